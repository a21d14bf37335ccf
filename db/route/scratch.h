/* The private half of a route_table, and the steps of RFC 2328 16 that fill the public one. */
#pragma once

#include "db/route/buckets.h"
#include "db/route/table.h"

typedef struct remembered_path {
    uint64_t era;
    route path;
} remembered_path;

struct route_scratch {
    hop_pool *pool;      /* the table's own */
    bool *settled;       /* by vertex */
    hop_set direct;      /* towards the root's own stubs */
    uint32_t area_count; /* so that a table can be freed after its domain */
    bool is_border;
    bool hears_type5;
    uint64_t era;           /* of the paths that are still good */
    remembered_path *asbrs; /* by router */
    key_set forwarding_addresses;
    VEC(route) forwarding_paths;
    bucket_queue queue;
};

static const route no_route = {.cost = UNREACHABLE, .type = ROUTE_NONE};

/* internal.c */
void choose_summaries(route_table *table);
void add_intra_area_routes(route_table *table);
void add_discard_routes(route_table *table);
void add_inter_area_routes(route_table *table);
void shorten_through_transit_areas(route_table *table);
/* As route_to_router, but only for a router that is an ASBR in that area. */
route route_to_asbr_in(const route_table *table, uint32_t area, uint32_t router);

/* external.c */
void add_external_routes(route_table *table);

/* table.c: the longest match among routes of types up to `worst`. */
uint32_t route_lookup_among(const route_table *table, ow_prefix target, route_type worst);
/* Makes room for prefixes that were added to the domain. */
void route_table_catch_up(route_table *table);
