/*
 * A shortest-path tree that follows the loss of arcs, in time that grows only with what changes
 * (the method of Ramalingam and Reps), and that can be put back.
 */
#pragma once

#include "db/base/heap.h"
#include "db/route/sweep/atlas.h"
#include "db/route/sweep/scenario.h"
#include "db/route/table.h"

typedef struct saved_node {
    tree_node node;
    uint32_t vertex;
    uint32_t parents;
} saved_node;

/* All zeros to begin with. */
typedef struct mendable_tree {
    route_table *table;
    uint32_t area;
    const area_atlas *map;
    VEC(struct vertex_state) states;
    VEC(saved_node) saved; /* the vertices that may have changed, as they were */
    u32_vec orphans;
    min_heap queue;
} mendable_tree;

/* Call after route_compute. */
void tree_adopt(mendable_tree *tree, route_table *table, uint32_t area, const area_atlas *map);
void tree_free(mendable_tree *tree);

/* The scene, already entered, must only cut arcs, and no router's link may cost nothing. */
void tree_repair(mendable_tree *tree, const scene *part);
/* Follows any change, by computing the tree again. */
void tree_regrow(mendable_tree *tree);
void tree_restore(mendable_tree *tree);
