/* What the files that turn differences into events share. Each marks the differences that it tells.
 */
#pragma once

#include "db/route/events.h"
#include "db/route/facts.h"

typedef struct difference_run {
    difference *at;
    uint32_t count;
} difference_run;

typedef struct teller {
    const route_domain *after;
    const name_table *names;
    differences changes;
    network_events events;
    u32_vec lost;    /* the IDs of routers that became unreachable, ascending */
    u32_vec gained;  /* and of those that became reachable */
    u32_vec absent;  /* and of those that were unreachable already */
    u32_vec lost_by; /* the neighbors whose links to the lost went down */
    u32_vec gained_by;
} teller;

/* events.c */
network_event *tell(teller *t, event_kind kind, const fact *about, char *message);
difference_run changes_of_kind(const teller *t, fact_kind kind);
difference_run changes_of_router(const teller *t, fact_kind kind, uint32_t area, uint32_t router);
/* Whether the router came or went, which is the cause of all else that changed about it. */
bool came_or_went(const teller *t, uint32_t router);

/* link_events.c. The links of routers that came or went only fill `lost_by` and `gained_by`. */
void tell_links(teller *t);
void tell_costs(teller *t);
void tell_designated_routers(teller *t);

/* prefix_events.c */
void tell_prefixes(teller *t);
