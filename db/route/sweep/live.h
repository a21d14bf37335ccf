/* One router's table, which follows a scenario by redoing only what it touches: RFC
 * 2328 16.5, 16.6. */
#pragma once

#include "db/route/sweep/repair.h"

typedef struct live_area {
    uint32_t area;
    area_tree as_computed;
    bool is_delicate; /* its tree cannot be repaired, only grown again */
    mendable_tree tree;
    u32_vec first_served; /* with `served`, by vertex: the prefixes of its stubs that won or tied */
    u32_vec served;
} live_area;

typedef struct live_table {
    route_table *table;
    const atlas *map;
    VEC(live_area) areas; /* the root's, with the backbone last */
    uint32_t area_count;  /* how many of those are in use */
    bool is_border;
    route *before;    /* by prefix: the table as computed */
    bool *is_touched; /* by prefix */
    u32_vec touched;  /* the prefixes whose routes may differ from `before` */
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
/* Goes back to the table as computed. */
void live_restore(live_table *live);
