/* Where a packet goes, by the table of each router on its way. */
#pragma once

#include "db/route/record.h"

typedef enum trace_outcome {
    TRACE_GOES_ON,
    TRACE_DELIVERED,   /* the router is on the destination's network */
    TRACE_LEAVES_OSPF, /* the router, or its next hop, has the route from elsewhere */
    TRACE_NOT_SEEN,    /* it goes into an area that the source does not show */
    TRACE_NO_ROUTE,
    TRACE_DISCARDED, /* by an area range */
    TRACE_LOOP,
} trace_outcome;

const char *trace_outcome_name(trace_outcome outcome); /* stable: "delivered", "no-route" */

/* What one router does with the packet. */
typedef struct trace_stop {
    uint32_t router;       /* its ID */
    trace_outcome outcome; /* TRACE_GOES_ON if it has next hops */
    ow_prefix prefix;      /* the match; no family if there is none */
    route_record route;    /* ROUTE_NONE unless the match is in its table */
    u32_vec next;          /* for each of the route's hops, the stop that it leads to, or NONE */
} trace_stop;

typedef struct trace_step {
    uint32_t stop;
    uint32_t hop; /* the one taken; NONE at the end of a path that takes none */
} trace_step;

typedef struct trace_path {
    VEC(trace_step) steps;
    trace_outcome outcome;
} trace_path;

enum { TRACE_MOST_PATHS = 256 };

typedef struct trace {
    VEC(trace_stop) stops; /* the root first; every router on any path, once */
    VEC(trace_path) paths; /* at most TRACE_MOST_PATHS */
    bool more_paths;
    bool outcomes[TRACE_LOOP + 1]; /* of all paths, listed or not */
} trace;

/* `target` is a host's prefix for an address; a shorter one asks for what carries all of it. */
trace trace_follow(const route_domain *domain, uint32_t root, const ow_prefix *target);
void trace_free(trace *found);
