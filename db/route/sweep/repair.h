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
    VEC(inward_arc) inward; /* the atlas's, with those that cannot be used turned into loops */
    u32_vec first_child;    /* with `child_arcs`, by vertex: its arcs on shortest paths */
    u32_vec child_arcs;
    const scene *cuts;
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

static inline bool tree_has_moved(const tree_node *nodes, const saved_node *saved)
{
    const tree_node *now = &nodes[saved->vertex];
    return now->distance != saved->node.distance || now->hops != saved->node.hops;
}

/* UNREACHABLE stays so. */
static inline uint64_t distance_plus(uint64_t distance, uint32_t cost)
{
    return distance + cost < distance ? UNREACHABLE : distance + cost;
}
