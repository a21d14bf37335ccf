#include "db/route/sweep/scale.h"

/* A router with a cap on paths does not notice a change beyond it. */
static bool has_other_hops_within_cap(scale *self, const route_table *table, hop_set before,
                                      hop_set after)
{
    next_hops *a = &self->hops[0];
    next_hops *b = &self->hops[1];
    route_list_hops(table, before, a);
    route_list_hops(table, after, b);
    return a->count != b->count || memcmp(a->at, b->at, a->count * sizeof *a->at) != 0;
}

static inline bool has_other_hops(scale *self, const route_table *table, hop_set before,
                                  hop_set after)
{
    if (table->settings.max_paths == 0)
        return before != after;
    return before != after && has_other_hops_within_cap(self, table, before, after);
}

static inline void note_rise(const scale *self, effect *found, uint32_t prefix, uint64_t rise)
{
    uint32_t rank = self->ranks[prefix];
    if ((rise > found->worst_rise) | ((rise == found->worst_rise) & (rank < found->worst_rank))) {
        found->worst_rise = rise;
        found->worst_rank = rank;
    }
}

/* RFC 2328 16.1, second stage, for two stubs. One that is out of reach gets the full treatment. */
static inline void weigh_plain(scale *self, live_table *live, const tree_node *nodes,
                               const saved_node *saved, const plain_stub *stub, effect *found)
{
    if (live->turns[stub->prefix] == live->turn)
        return;
    live->turns[stub->prefix] = live->turn;
    uint64_t own = distance_plus(nodes[saved->vertex].distance, stub->cost);
    uint64_t twin = distance_plus(nodes[stub->twin_vertex].distance, stub->twin_cost);
    uint64_t cost = MIN(own, twin);
    if (cost == UNREACHABLE) {
        live_touch_plain(live, stub->prefix);
        return;
    }
    hop_set hops =
        hops_union(&live->table->pool, nodes[saved->vertex].hops & -(hop_set)(own == cost),
                   nodes[stub->twin_vertex].hops & -(hop_set)(twin == cost));
    uint64_t rise = cost - saved->node.distance - stub->cost;
    found->moved += (rise > 0) | has_other_hops(self, live->table, stub->hops, hops);
    note_rise(self, found, stub->prefix, rise);
}

static inline bool is_route(const route *entry)
{
    return entry->type != ROUTE_NONE && !entry->discard;
}

static inline void weigh_touched(scale *self, const live_table *live, uint32_t prefix,
                                 const u32_vec *excused, effect *found)
{
    const route *before = &live->before[prefix];
    const route *after = &live->table->routes.at[prefix];
    if (!is_route(before))
        return;
    if (is_route(after)) {
        found->moved += after->cost != before->cost || after->type != before->type ||
                        after->type2_cost != before->type2_cost ||
                        has_other_hops(self, live->table, before->hops, after->hops);
        note_rise(self, found, prefix, MAX(after->cost, before->cost) - before->cost);
    } else if (!u32_set_has(excused, prefix)) {
        vec_push(&self->lost, self->ranks[prefix]);
        found->lost++;
    }
}

effect scale_weigh(scale *self, live_table *live, const u32_vec *excused)
{
    effect found = {0};
    const live_area *in = live->areas.at; /* only a router in one area has plain stubs */
    const tree_node *nodes = live->table->trees[in->area].nodes;
    for_each (const saved_node, saved, &in->tree.saved) {
        const uint32_t *first = &in->first_plain.at[saved->vertex];
        if (tree_has_moved(nodes, saved))
            for (uint32_t i = first[0], end = first[1]; i < end; i++)
                weigh_plain(self, live, nodes, saved, &in->plain.at[i], &found);
    }
    for_each (const uint32_t, prefix, &live->touched)
        weigh_touched(self, live, *prefix, excused, &found);
    if (found.lost)
        sort_items(self->lost.at + self->lost.count - found.lost, found.lost, sizeof(uint32_t),
                   compare_u32);
    return found;
}

void scale_free(scale *self)
{
    vec_free(&self->lost);
    vec_free(&self->hops[0]);
    vec_free(&self->hops[1]);
}
