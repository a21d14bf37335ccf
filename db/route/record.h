/* A route in terms of IDs and addresses: for showing, and for comparing across domains. */
#pragma once

#include "db/route/table.h"

typedef struct hop_record {
    bool has_router;
    uint32_t router;
    ow_address address;
    ow_address interface;
    uint32_t
        interface_id; /* the root's Link Data or Interface ID, or 0: tells parallel links apart */
} hop_record;

/* All zeros to begin with; release `hops` with vec_free. */
typedef struct route_record {
    route_type type;
    bool discard;
    bool nssa;
    uint32_t area; /* its ID; not for externals */
    uint64_t cost;
    uint32_t type2_cost;
    uint32_t tag;
    uint32_t advertising_router; /* one of those behind the best paths; not for discard entries */
    ow_address forwarding;
    VEC(hop_record) hops;
} route_record;

/* Overwrites `record`, using its vector again. `path` is a route to a network. */
void record_take(route_record *record, const route_table *table, const route *path);
/* The same for a route to a router. */
void record_take_router(route_record *record, const route_table *table, const route *path);

/* The ways in which two routes can differ, as bits. */
enum { DIFFERS_IN_TYPE = 1, DIFFERS_IN_COST = 2, DIFFERS_IN_HOPS = 4 };

/* An address that only one of the two knows is no difference. */
unsigned record_differences(const route_record *a, const route_record *b);
