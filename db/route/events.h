/* What changed between two states of a network, in an operator's words: one event for one cause. */
#pragma once

#include "db/route/domain.h"

typedef enum event_kind {
    EVENT_SYNCHRONISED,
    EVENT_COVERAGE_LOST,
    EVENT_COVERAGE_RESUMED,
    EVENT_ROUTER_UNREACHABLE,
    EVENT_ROUTER_REACHABLE,
    EVENT_LINK_DOWN,
    EVENT_LINK_UP,
    EVENT_COST_CHANGED,
    EVENT_DR_CHANGED,
    EVENT_ROLE_CHANGED,
    EVENT_PREFIX_WITHDRAWN,
    EVENT_PREFIX_ADDED,
    EVENT_PREFIX_CHANGED,
    EVENT_KIND_COUNT,
} event_kind;

const char *event_kind_name(event_kind kind); /* stable: "link-down" */

/* How a prefix is announced. */
typedef enum announcement {
    ANNOUNCED_IN_AREA,
    ANNOUNCED_AS_SUMMARY,
    ANNOUNCED_AS_EXTERNAL,
} announcement;

typedef struct network_event {
    event_kind kind;
    timestamp time;
    instance_id instance;
    bool has_area;
    uint32_t area;           /* its ID */
    u32_vec routers;         /* the IDs of those concerned, the one that acted first */
    VEC(ow_prefix) prefixes; /* a link's subnet, or the prefixes concerned */
    announcement announced;  /* for prefix events */
    uint32_t old_cost;       /* NONE where there is none */
    uint32_t new_cost;
    bool derived;  /* only what a border router passes on: the cause may lie elsewhere */
    char *message; /* one line, with routers by name */
} network_event;

typedef VEC(network_event) network_events;

/* Two domains of one instance. Events come by kind, and bear the time of `after`. */
network_events events_between(const route_domain *before, const route_domain *after,
                              const name_table *names);
void network_event_free(network_event *event);
void events_free(network_events *events);
