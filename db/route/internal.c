/* Routes within the AS: RFC 2328 16.1 (second stage), 16.2 and 16.3. */
#include "db/route/scratch.h"

/*
 * Hop sets are interned, which is no change that a reader of the table can see. Paths to ASBRs are
 * worked out when asked for, so they need the pool of a table that is otherwise only read.
 */
static hop_pool *pool_of(const route_table *table)
{
    return table->scratch->pool;
}

static const domain_router *root_of(const route_table *table)
{
    return &table->domain->routers.at[table->root];
}

static bool is_backbone(const route_table *table, uint32_t area)
{
    return table->domain->areas.at[area].id == 0;
}

static inline void offer(hop_pool *pool, route *held, route path)
{
    if (path.type < held->type || (path.type == held->type && path.cost < held->cost))
        *held = path;
    else if (path.type == held->type && path.cost == held->cost)
        held->hops = hops_union(pool, held->hops, path.hops);
}

/*
 * Most of a table's time goes here. Both ends of a link offer its subnet, and which is nearer is a
 * coin's toss, so the better one is picked by masks rather than by a branch.
 */
static inline void offer_stub(route_table *table, const tree_node *nodes, uint32_t area,
                              const domain_stub *stubs, uint32_t index)
{
    const domain_stub *stub = &stubs[index];
    tree_node node = nodes[stub->vertex];
    if (node.distance == UNREACHABLE || stub->down)
        return;
    route *held = &table->routes.at[stub->prefix];
    uint64_t cost = node.distance + stub->cost;
    uint64_t old_stays = -(uint64_t)(held->cost <= cost);
    uint64_t new_counts = -(uint64_t)(cost <= held->cost);
    held->hops = hops_union(&table->pool, held->hops & old_stays, node.hops & new_counts);
    held->cost = MIN(held->cost, cost);
    held->area = area ^ ((area ^ held->area) & (uint32_t)old_stays);
    held->origin = index ^ ((index ^ held->origin) & (uint32_t)old_stays);
    held->type = ROUTE_INTRA;
}

void add_intra_area_routes(route_table *table)
{
    for_each (const attachment, at, &root_of(table)->areas) {
        const area_tree *tree = &table->trees[at->area];
        const domain_area *area = &table->domain->areas.at[at->area];
        const tree_node *nodes = tree->nodes;
        const domain_stub *stubs = area->stubs.at;
        for (uint32_t i = 0, count = tree->root == NONE ? 0 : area->stubs.count; i < count; i++)
            offer_stub(table, nodes, at->area, stubs, i);
    }
}

/* RFC 2328 11.1 and 16.2 step 3. A range is active if it covers a route within its own area. */
static void add_discard_route(route_table *table, const area_range *range)
{
    const route_domain *domain = table->domain;
    const ow_prefix *outer = domain_prefix(domain, range->prefix);
    route *held = &table->routes.at[range->prefix];
    for (uint32_t rank = domain_prefix_rank(domain, outer) + 1;
         held->type != ROUTE_INTRA && rank < domain->prefix_order.count; rank++) {
        uint32_t prefix = domain->prefix_order.at[rank];
        const route *inner = &table->routes.at[prefix];
        if (!ow_prefix_covers(outer, domain_prefix(domain, prefix)))
            break;
        if (inner->type == ROUTE_INTRA && inner->area == range->area &&
            (held->type == ROUTE_NONE || inner->cost > held->cost))
            *held = (route){inner->cost, NO_HOPS, 0, range->area, NONE, ROUTE_INTER, true};
    }
}

void add_discard_routes(route_table *table)
{
    for_each (const area_range, range, &root_of(table)->ranges)
        add_discard_route(table, range);
}

static bool has_backbone_neighbor(const route_table *table)
{
    const area_tree *tree = &table->trees[0];
    if (!is_backbone(table, 0) || tree->root == NONE)
        return false;
    for (uint32_t v = 0; v < table->domain->areas.at[0].router_count; v++)
        if (v != tree->root && tree->nodes[v].distance != UNREACHABLE)
            return true;
    return false;
}

/* RFC 2328 16.2, RFC 3509 2.2. Bit B tells of areas that the source does not show. */
void choose_summaries(route_table *table)
{
    const domain_router *root = root_of(table);
    uint32_t attached = 0;
    uint8_t flags = 0;
    table->scratch->hears_type5 = false;
    for_each (const attachment, at, &root->areas) {
        const domain_area *area = &table->domain->areas.at[at->area];
        if (table->trees[at->area].root == NONE)
            continue;
        attached++;
        flags |= area->vertices.at[at->vertex].flags;
        table->scratch->hears_type5 |= area->kind == AREA_NORMAL;
    }
    bool backbone_unseen = root->areas.count == 1 && (flags & OW_ROUTER_B);
    table->scratch->is_border = attached > 1 || backbone_unseen;
    bool only_backbone =
        backbone_unseen || (attached > 1 && (table->settings.border == BORDER_STANDARD ||
                                             has_backbone_neighbor(table)));
    for_each (const attachment, at, &root->areas) {
        area_tree *tree = &table->trees[at->area];
        tree->summaries_read =
            tree->root != NONE && (!only_backbone || is_backbone(table, at->area));
    }
}

/* A router's vertex, if the root reaches it in that area and it has all of these flags there. */
static uint32_t reached_vertex(const route_table *table, uint32_t area, uint32_t router,
                               uint8_t flags)
{
    const area_tree *tree = &table->trees[area];
    uint32_t vertex = tree->root == NONE ? NONE : domain_vertex_of(table->domain, router, area);
    if (vertex == NONE || tree->nodes[vertex].distance == UNREACHABLE)
        return NONE;
    const domain_vertex *reached = &table->domain->areas.at[area].vertices.at[vertex];
    /* RFC 5340 A.2: what lies beyond a router whose R-bit is clear would be reached through it. */
    uint8_t roles = reached->no_transit ? 0 : reached->flags;
    return (roles & flags) == flags ? vertex : NONE;
}

/* Steps 1, 2 and 4 of 16.2, which 16.3 repeats. */
static summary_verdict summary_path(const route_table *table, uint32_t area,
                                    const domain_summaries *summaries, uint32_t index, route *path)
{
    const domain_summary *summary = &summaries->at[index];
    if (summary->router == table->root)
        return SUMMARY_OWN;
    uint32_t border = reached_vertex(table, area, summary->router, OW_ROUTER_B);
    if (border == NONE || summary->down)
        return SUMMARY_NO_BORDER_ROUTER;
    tree_node node = table->trees[area].nodes[border];
    *path = (route){node.distance + summary->cost, node.hops, 0, area, index, ROUTE_INTER};
    return SUMMARY_USABLE;
}

summary_verdict route_summary_path(const route_table *table, uint32_t area, uint32_t summary,
                                   route *path)
{
    const area_tree *tree = &table->trees[area];
    if (tree->root == NONE || (!tree->summaries_read && !tree->transit))
        return SUMMARY_NOT_READ;
    return summary_path(table, area, &table->domain->areas.at[area].summaries, summary, path);
}

/* One of the two uses that a summary has. */
typedef void summary_step(const route_table *table, route *held, route path);

/* RFC 2328 16.2 steps 3 and 5 to 7. */
static void as_inter_area_path(const route_table *table, route *held, route path)
{
    if (table->trees[path.area].summaries_read && !(held->type == ROUTE_INTER && held->discard))
        offer(pool_of(table), held, path);
}

/* RFC 2328 16.3 steps 3 and 5. */
static void as_transit_path(const route_table *table, route *held, route path)
{
    if (!table->trees[path.area].transit || held->type > ROUTE_INTER || held->discard ||
        !is_backbone(table, held->area) || path.cost > held->cost)
        return;
    hop_set hops =
        path.cost < held->cost ? path.hops : hops_union(pool_of(table), held->hops, path.hops);
    held->via_transit |= path.cost < held->cost || hops != held->hops;
    held->cost = path.cost;
    held->hops = hops;
}

static inline void examine_area(route_table *table, uint32_t area, summary_step *step)
{
    const domain_summaries *summaries = &table->domain->areas.at[area].summaries;
    route path;
    for (uint32_t i = 0; i < summaries->count; i++)
        if (summary_path(table, area, summaries, i, &path) == SUMMARY_USABLE)
            step(table, &table->routes.at[summaries->at[i].destination], path);
}

void add_inter_area_routes(route_table *table)
{
    for_each (const attachment, at, &root_of(table)->areas)
        if (table->trees[at->area].summaries_read)
            examine_area(table, at->area, as_inter_area_path);
}

void shorten_through_transit_areas(route_table *table)
{
    for_each (const attachment, at, &root_of(table)->areas)
        if (table->trees[at->area].transit && table->scratch->is_border)
            examine_area(table, at->area, as_transit_path);
}

/* One destination's summaries: those of `only_area`, or of any if that is NONE. */
static void examine_destination(const route_table *table, uint32_t first_source, uint32_t only_area,
                                summary_step *step, route *held)
{
    for_each_source (source, table->domain, first_source) {
        if ((source->kind != SOURCE_SUMMARY && source->kind != SOURCE_ASBR_SUMMARY) ||
            (only_area != NONE && source->area != only_area))
            continue;
        const domain_area *area = &table->domain->areas.at[source->area];
        const domain_summaries *summaries =
            source->kind == SOURCE_SUMMARY ? &area->summaries : &area->asbr_summaries;
        route path;
        if (summary_path(table, source->area, summaries, source->index, &path) == SUMMARY_USABLE)
            step(table, held, path);
    }
}

void route_update_internal(route_table *table, uint32_t prefix)
{
    const route_domain *domain = table->domain;
    route_table_catch_up(table);
    route *held = &table->routes.at[prefix];
    uint32_t first = domain->first_source.at[prefix];
    *held = no_route;
    for_each_source (source, domain, first)
        if (source->kind == SOURCE_STUB && table->trees[source->area].root != NONE)
            offer_stub(table, table->trees[source->area].nodes, source->area,
                       domain->areas.at[source->area].stubs.at, source->index);
    for_each (const area_range, range, &root_of(table)->ranges)
        if (range->prefix == prefix)
            add_discard_route(table, range);
    if (held->type != ROUTE_INTRA)
        examine_destination(table, first, NONE, as_inter_area_path, held);
    if (table->scratch->is_border)
        examine_destination(table, first, NONE, as_transit_path, held);
}

static route path_to_vertex(const route_table *table, uint32_t area, uint32_t vertex)
{
    if (vertex == NONE)
        return no_route;
    tree_node node = table->trees[area].nodes[vertex];
    return (route){node.distance, node.hops, 0, area, vertex, ROUTE_INTRA};
}

route route_to_asbr_in(const route_table *table, uint32_t area, uint32_t router)
{
    uint32_t first = table->domain->routers.at[router].first_source;
    route path = path_to_vertex(table, area, reached_vertex(table, area, router, OW_ROUTER_E));
    if (router != table->root) {
        examine_destination(table, first, area, as_inter_area_path, &path);
        examine_destination(table, first, NONE, as_transit_path, &path);
    }
    return path;
}

route route_to_router(const route_table *table, uint32_t area, uint32_t router)
{
    route as_asbr = route_to_asbr_in(table, area, router);
    route within = path_to_vertex(table, area, reached_vertex(table, area, router, 0));
    return as_asbr.type <= within.type ? as_asbr : within;
}
