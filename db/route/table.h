/*
 * One router's routing table: RFC 2328 11 and 16, RFC 3101 2.5, RFC 5340 4.8. A table is also the
 * scratch space for computing it, so keep one for each thread and use it for root after root.
 */
#pragma once

#include "db/route/domain.h"
#include "db/route/hops.h"

#define UNREACHABLE UINT64_MAX

/* In order of preference. */
typedef enum route_type {
    ROUTE_INTRA,
    ROUTE_INTER,
    ROUTE_EXT1,
    ROUTE_EXT2,
    ROUTE_NONE,
} route_type;

const char *route_type_name(route_type type); /* "intra", "inter", "ext1", "ext2" */

/* Unless `type` is ROUTE_NONE; then the other members mean nothing. */
typedef struct route {
    uint64_t cost; /* for ROUTE_EXT2, only as far as the ASBR or forwarding address */
    hop_set hops;
    uint32_t type2_cost;
    uint32_t area; /* NONE for externals */
    /*
     * One of the sources of the best paths: for ROUTE_INTRA an index in the area's stubs (for a
     * route to a router, its vertex), for ROUTE_INTER in its summaries, else in the externals.
     */
    uint32_t origin;
    uint8_t type;     /* a route_type */
    bool discard;     /* one of the root's own active area ranges (11.1); it has no hops */
    bool via_transit; /* improved or widened by 16.3 */
    bool preferred;   /* externals: reached inside a non-backbone area (16.4.1) */
} route;

/* The steps of RFC 2328 16.4 (6), which also order internal paths. */
typedef enum route_criterion {
    BY_TYPE,
    BY_TYPE2_COST,
    BY_PATH_PREFERENCE,
    BY_COST,
    BY_NOTHING,
} route_criterion;

/* Returns what tells two paths apart. `*order` is negative if `a` is the better. */
route_criterion route_compare(const route *a, const route *b, int *order);

typedef struct tree_node {
    uint64_t distance; /* or UNREACHABLE */
    hop_set hops;
} tree_node;

/* The shortest-path tree of one area. */
typedef struct area_tree {
    uint32_t root;       /* its vertex; NONE if the root is not in the area, and `nodes` is stale */
    bool summaries_read; /* 16.2 examines this area's */
    bool transit;        /* TransitCapability */
    tree_node *nodes;    /* by vertex */
} area_tree;

typedef struct route_table {
    const route_domain *domain;
    uint32_t root; /* an index in the domain's routers */
    router_settings settings;
    area_tree *trees;  /* by area */
    VEC(route) routes; /* by prefix */
    hop_pool pool;
    struct route_scratch *scratch;
} route_table;

/* The table follows changes to the domain, as long as no area, router or vertex is added. */
route_table *route_table_new(const route_domain *domain);
void route_table_free(route_table *table);

/* With the root's own settings, or with others. */
void route_compute(route_table *table, uint32_t root);
void route_compute_with(route_table *table, uint32_t root, router_settings settings);

/*
 * RFC 2328 16.5 and 16.6: one destination again, from the trees as they stand. The first
 * does 16.1's second stage, 16.2 and 16.3, and overwrites the route; an area range depends on the
 * routes that it covers. The second does 16.4, unless there is an internal route.
 */
void route_update_internal(route_table *table, uint32_t prefix);
void route_update_external(route_table *table, uint32_t prefix);
/* Paths to ASBRs and forwarding addresses are remembered: call this when they may have changed. */
void route_forget_paths(route_table *table);

/* RFC 2328 11.1: the prefix whose route carries `address`, or NONE. It may be a discard entry. */
uint32_t route_lookup(const route_table *table, const ow_address *address);

/* The same for all addresses of a prefix. */
uint32_t route_lookup_prefix(const route_table *table, const ow_prefix *target);

/* The path to a router within one area; failing that, to an ASBR by that area's summaries. */
route route_to_router(const route_table *table, uint32_t area, uint32_t router);
/* RFC 2328 16.4 step 3: the preferred path to an ASBR, through areas that carry type 5 LSAs. */
route route_to_asbr(const route_table *table, uint32_t router);

/* Why a summary-LSA gives the root no path. */
typedef enum summary_verdict {
    SUMMARY_USABLE,
    SUMMARY_OWN,
    SUMMARY_NOT_READ, /* a border router reads only the backbone's, and those of transit areas */
    SUMMARY_NO_BORDER_ROUTER,
} summary_verdict;

/* The path that one of an area's `summaries` offers, whether or not it won. */
summary_verdict route_summary_path(const route_table *table, uint32_t area, uint32_t summary,
                                   route *path);

/* Why an external LSA gives the root no path. */
typedef enum external_verdict {
    EXTERNAL_USABLE,
    EXTERNAL_OWN,
    EXTERNAL_NOT_FLOODED, /* it does not reach the root's areas */
    EXTERNAL_NO_ASBR,
    EXTERNAL_NO_FORWARDING_ROUTE,
    EXTERNAL_NSSA_DEFAULT, /* RFC 3101 2.5 step 3: not for border routers */
} external_verdict;

/* The path that one external LSA offers, whether or not it won. */
external_verdict route_external_path(route_table *table, uint32_t external, route *path);

/* A route's hops in a stable order, cut to the root's `max_paths`. Replaces what `hops` held. */
typedef VEC(next_hop) next_hops;
void route_list_hops(const route_table *table, hop_set set, next_hops *hops);
