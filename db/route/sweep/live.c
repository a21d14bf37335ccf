#include "db/route/sweep/live.h"

#include "db/route/scratch.h"

live_table live_table_new(const route_domain *domain, const atlas *map)
{
    uint32_t count = domain->prefixes.count;
    live_table live = {route_table_new(domain), map, .before = mem_zeroed(count, sizeof(route)),
                       .turns = mem_zeroed(count, sizeof(uint32_t))};
    vec_reserve(&live.touched, (size_t)count + 1);
    return live;
}

void live_table_free(live_table *live)
{
    for_each (live_area, in, &live->areas) {
        tree_free(&in->tree);
        vec_free(&in->first_plain);
        vec_free(&in->plain);
        vec_free(&in->first_served);
        vec_free(&in->served);
    }
    vec_free(&live->areas);
    vec_free(&live->touched);
    free(live->before);
    free(live->turns);
    route_table_free(live->table);
}

static const domain_router *root_of(const live_table *live)
{
    return &live->table->domain->routers.at[live->table->root];
}

/* A stub that has lost matters only once it comes nearer, or the winner changes. */
static void list_winners(live_area *in, const live_table *live)
{
    const domain_area *area = &live->table->domain->areas.at[in->area];
    const tree_node *nodes = live->table->trees[in->area].nodes;
    in->first_plain.count = in->plain.count = in->first_served.count = in->served.count = 0;
    vec_reserve(&in->served, area->stubs.count);
    for (uint32_t v = 0, i = 0; v <= area->vertices.count; v++) {
        vec_push(&in->first_plain, in->plain.count);
        vec_push(&in->first_served, in->served.count);
        for (const domain_stub *stub; (stub = stub_of(area, v, i)); i++) {
            const route *best = &live->before[stub->prefix];
            if (stub->down || (nodes[v].distance + stub->cost != best->cost && !best->via_transit))
                continue;
            uint32_t twin = live->is_border ? NONE : in->tree.map->twins[i];
            const domain_stub *other = twin == NONE ? NULL : &area->stubs.at[twin];
            if (other && !other->down)
                vec_push(&in->plain, (plain_stub){stub->prefix, stub->cost, other->vertex,
                                                  other->cost, best->hops});
            else
                vec_push(&in->served, stub->prefix);
        }
    }
}

void live_compute(live_table *live, uint32_t root)
{
    route_table *table = live->table;
    route_compute(table, root);
    for (uint32_t prefix = 0; prefix < table->routes.count; prefix++) {
        live->before[prefix] = table->routes.at[prefix];
        live->turns[prefix] = live->turn = 0;
    }
    live->pool_mark = table->pool.words.count;
    live->is_border = table->scratch->is_border;
    live->area_count = root_of(live)->areas.count;
    while (live->areas.count < live->area_count)
        vec_push(&live->areas, (live_area){0});
    for (uint32_t i = 0; i < live->area_count; i++) {
        live_area *in = &live->areas.at[i];
        in->area = root_of(live)->areas.at[live->area_count - 1 - i].area;
        const area_atlas *map = &live->map->areas[in->area];
        in->as_computed = table->trees[in->area];
        in->is_delicate = map->has_free_links || (map->has_virtual_links && live->is_border);
        tree_adopt(&in->tree, table, in->area, map);
        list_winners(in, live);
    }
}

bool live_is_cut(const live_table *live, const scenario *story)
{
    for_each (const scene, part, story) {
        if (part->area == NONE || live->table->trees[part->area].root == NONE)
            continue;
        const tree_node *nodes = live->table->trees[part->area].nodes;
        for_each (const arc_change, cut, &part->arcs)
            if (nodes[cut->from].distance + cut->before.cost == nodes[cut->before.to].distance)
                return true;
    }
    return false;
}

/* Without a branch, which would be taken at random; `touched` has room for one too many. */
static inline void touch_listed(live_table *live, const number_lists *lists, uint32_t key)
{
    uint32_t *touched = live->touched.at;
    uint32_t *turns = live->turns;
    uint32_t turn = live->turn;
    uint32_t count = live->touched.count;
    for_each_listed (prefix, lists, key) {
        touched[count] = *prefix;
        count += turns[*prefix] != turn;
        turns[*prefix] = turn;
    }
    live->touched.count = count;
}

static void touch(live_table *live, uint32_t prefix)
{
    if (live->turns[prefix] != live->turn)
        live->touched.at[live->touched.count++] = prefix;
    live->turns[prefix] = live->turn;
}

static void touch_edited(live_table *live, const scene *part)
{
    const route_domain *domain = live->table->domain;
    for_each (const domain_edit, edit, &part->edits) {
        if (edit->part == PART_EXTERNAL) {
            touch(live, domain->externals.at[edit->index].prefix);
            continue;
        }
        const domain_area *area = &domain->areas.at[edit->area];
        if (edit->part == PART_VERTEX)
            touch_listed(live, &live->map->areas[edit->area].prefixes, edit->index);
        else if (edit->part == PART_STUB)
            touch(live, area->stubs.at[edit->index].prefix);
        else if (edit->part == PART_SUMMARY)
            touch(live, area->summaries.at[edit->index].destination);
        else if (edit->part == PART_ASBR_SUMMARY)
            touch_listed(live, &live->map->originated,
                         area->asbr_summaries.at[edit->index].destination);
    }
}

static void touch_moved(live_table *live, const live_area *in)
{
    const tree_node *nodes = live->table->trees[in->area].nodes;
    const number_lists served = {in->first_served.at, in->served.at};
    for_each (const saved_node, saved, &in->tree.saved) {
        if (!tree_has_moved(nodes, saved))
            continue;
        touch_listed(live, &served, saved->vertex);
        touch_listed(live, &in->tree.map->prefixes, saved->vertex);
        if (nodes[saved->vertex].distance < saved->node.distance)
            for_each_stub (stub, &live->table->domain->areas.at[in->area], saved->vertex)
                touch(live, stub->prefix);
    }
}

/* A virtual link takes its hops from another area, so a change in one may reach all that follow. */
static void mend_trees(live_table *live, const scenario *story)
{
    bool is_shaken = false;
    for (live_area *in = live->areas.at; in < live->areas.at + live->area_count; in++) {
        const scene *part = scenario_scene(story, in->area);
        if (part) {
            is_shaken |= part->arcs.count || part->is_reshaped;
            for_each (const uint32_t, prefix, &part->gone)
                live->turns[*prefix] = live->turn;
            touch_edited(live, part);
        }
        if ((is_shaken && in->is_delicate) || (part && part->is_reshaped))
            tree_regrow(&in->tree);
        else if (part)
            tree_repair(&in->tree, part);
        touch_moved(live, in);
    }
}

/* RFC 3509 2.2 and RFC 2328 16.3: a border router may come to read other areas' summaries. */
static void reconsider_summaries(live_table *live)
{
    route_table *table = live->table;
    choose_summaries(table);
    for (const live_area *in = live->areas.at; in < live->areas.at + live->area_count; in++) {
        const area_tree *now = &table->trees[in->area];
        if (now->summaries_read != in->as_computed.summaries_read ||
            now->transit != in->as_computed.transit)
            for (uint32_t prefix = 0; prefix < table->routes.count; prefix++)
                touch(live, prefix);
    }
}

static bool covers_touched(const live_table *live, uint32_t range)
{
    const route_domain *domain = live->table->domain;
    for_each (const uint32_t, prefix, &live->touched)
        if (ow_prefix_covers(domain_prefix(domain, range), domain_prefix(domain, *prefix)))
            return true;
    return false;
}

static void update_routes(live_table *live)
{
    route_table *table = live->table;
    for_each (const uint32_t, prefix, &live->touched)
        route_update_internal(table, *prefix);
    for_each (const area_range, range, &root_of(live)->ranges) {
        if (covers_touched(live, range->prefix)) {
            touch(live, range->prefix);
            route_update_internal(table, range->prefix);
        }
    }
    if (table->domain->externals.count == 0)
        return;
    for (uint32_t i = 0, count = live->touched.count; i < count; i++)
        touch_listed(live, &live->map->forwarded, live->touched.at[i]);
    route_forget_paths(table);
    for_each (const uint32_t, prefix, &live->touched)
        if (live->map->is_external[*prefix])
            route_update_external(table, *prefix);
}

void live_follow(live_table *live, const scenario *story)
{
    live->turn++;
    mend_trees(live, story);
    if (live->is_border)
        reconsider_summaries(live);
    const scene *externals = scenario_scene(story, NONE);
    if (externals)
        touch_edited(live, externals);
    update_routes(live);
}

void live_touch_plain(live_table *live, uint32_t prefix)
{
    live->touched.at[live->touched.count++] = prefix;
    route_update_internal(live->table, prefix);
    if (live->map->is_external[prefix])
        route_update_external(live->table, prefix);
}

void live_restore(live_table *live)
{
    route *routes = live->table->routes.at;
    for_each (const uint32_t, prefix, &live->touched)
        routes[*prefix] = live->before[*prefix];
    live->touched.count = 0;
    live->table->scratch->is_border = live->is_border;
    for (live_area *in = live->areas.at; in < live->areas.at + live->area_count; in++) {
        tree_restore(&in->tree);
        live->table->trees[in->area] = in->as_computed;
    }
    if (live->table->pool.words.count > live->pool_mark) {
        hop_pool_rewind(&live->table->pool, live->pool_mark);
        route_forget_paths(live->table);
    }
}
