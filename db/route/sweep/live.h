/* One router's table, which follows a scenario by redoing only what it touches: RFC
 * 2328 16.5, 16.6. */
#pragma once

#include "db/route/sweep/repair.h"

/*
 * Most prefixes are loopbacks and links: one or two stubs, on which nothing else hangs. While a
 * router in one area reaches either, its route follows from the tree alone, and is not kept up.
 */
typedef struct plain_stub {
    uint32_t prefix;
    uint32_t cost;
    uint32_t twin_vertex;
    uint32_t twin_cost;
    hop_set hops; /* of the route as computed */
} plain_stub;

typedef struct live_area {
    uint32_t area;
    area_tree as_computed;
    bool is_delicate; /* its tree cannot be repaired, only grown again */
    mendable_tree tree;

    /* By vertex, its stubs that won or tied: the plain ones, and the prefixes of the others. */
    u32_vec first_plain;
    VEC(plain_stub) plain;
    u32_vec first_served;
    u32_vec served;
} live_area;

typedef struct live_table {
    route_table *table;
    const atlas *map;
    VEC(live_area) areas; /* the root's, with the backbone last */
    uint32_t area_count;  /* how many of those are in use */
    uint32_t pool_mark;
    bool is_border;
    route *before;   /* by prefix: the table as computed */
    u32_vec touched; /* the prefixes whose routes were worked out again */
    uint32_t turn;   /* counts the scenarios */
    uint32_t *turns; /* by prefix: the last in which it was dealt with */
} live_table;

/* `domain` is a copy of the atlas's, in which scenes are entered and left. */
live_table live_table_new(const route_domain *domain, const atlas *map);
void live_table_free(live_table *live);

/* With no scene entered. */
void live_compute(live_table *live, uint32_t root);

/* Whether the scenario cuts any arc of the root's shortest paths. */
bool live_is_cut(const live_table *live, const scenario *story);

/* The scenes of the root's areas and of the externals must have been entered. */
void live_follow(live_table *live, const scenario *story);
/* After that, works out the route of a plain prefix too. */
void live_touch_plain(live_table *live, uint32_t prefix);
/* Goes back to the table as computed. */
void live_restore(live_table *live);
