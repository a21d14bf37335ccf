#include "db/route/spf.h"

#include "db/route/scratch.h"

next_hop spf_hop_between(const route_domain *domain, uint32_t area, uint32_t near, uint32_t far)
{
    const domain_area *graph = &domain->areas.at[area];
    const domain_edge *far_end = &graph->edges.at[far];
    return (next_hop){
        .router = graph->vertices.at[far_end->from].router,
        .area = area,
        .edge = near,
        .address = far_end->address,
        .interface = graph->edges.at[near].address,
    };
}

static bool has_virtual_bit(const route_domain *domain, uint32_t area, uint32_t vertex)
{
    return vertex != NONE && (domain->areas.at[area].vertices.at[vertex].flags & OW_ROUTER_V);
}

/*
 * RFC 2328 15: the hops of the transit area's path to the other end. No LSA names that area. It is
 * one in which an end sets bit V; of several, or of none, the one whose path costs what the link
 * does.
 */
static hop_set virtual_link_hops(route_table *table, uint32_t backbone, uint32_t edge)
{
    const route_domain *domain = table->domain;
    const domain_area *graph = &domain->areas.at[backbone];
    const domain_edge *link = &graph->edges.at[edge];
    uint32_t peer = graph->vertices.at[link->to].router;
    bool area_seen = false;
    const tree_node no_path = {UNREACHABLE, NO_HOPS};
    tree_node best = no_path;
    hop_set unmarked = NO_HOPS;
    for_each (const attachment, at, &domain->routers.at[table->root].areas) {
        uint32_t there = domain_vertex_of(domain, peer, at->area);
        if (at->area == backbone || there == NONE)
            continue;
        const area_tree *tree = &table->trees[at->area];
        tree_node node = tree->root == NONE ? no_path : tree->nodes[there];
        if (!has_virtual_bit(domain, at->area, at->vertex) &&
            !has_virtual_bit(domain, at->area, there)) {
            if (node.distance == link->cost && domain->areas.at[at->area].kind == AREA_NORMAL)
                unmarked = node.hops;
            continue;
        }
        area_seen = true;
        if (node.distance == UNREACHABLE || best.distance == link->cost)
            continue;
        if (node.distance == link->cost || node.distance < best.distance)
            best = node;
    }
    if (area_seen || unmarked != NO_HOPS)
        return area_seen ? best.hops : unmarked;
    return hops_of(&table->pool, &(next_hop){.router = peer, .area = backbone, .edge = edge});
}

static hop_set hops_from_root(route_table *table, uint32_t area, uint32_t edge)
{
    const domain_area *graph = &table->domain->areas.at[area];
    const domain_edge *link = &graph->edges.at[edge];
    if (link->kind == EDGE_VIRTUAL && graph->id == 0)
        return virtual_link_hops(table, area, edge);
    next_hop hop = {.router = NONE, .area = area, .edge = edge, .interface = link->address};
    if (link->kind != EDGE_TRANSIT) {
        hop = spf_hop_between(table->domain, area, edge, link->back);
        if (!edge_is_paired(graph, edge))
            hop.address = (ow_address){0};
    }
    return hops_of(&table->pool, &hop);
}

static bool has_direct_hop(const hop_pool *pool, hop_set hops)
{
    uint32_t position = 0;
    for (const next_hop *hop; (hop = hops_next(pool, hops, &position));)
        if (hop_is_direct(hop))
            return true;
    return false;
}

/* Across a network of the root's, a direct hop becomes the router there; other hops carry on. */
static hop_set hops_across_network(route_table *table, uint32_t area, hop_set hops, uint32_t edge)
{
    uint32_t far = table->domain->areas.at[area].edges.at[edge].back;
    hop_set beyond = NO_HOPS;
    uint32_t position = 0;
    for (const next_hop *hop; (hop = hops_next(&table->pool, hops, &position));) {
        next_hop next =
            hop_is_direct(hop) ? spf_hop_between(table->domain, area, hop->edge, far) : *hop;
        beyond = hops_union(&table->pool, beyond, hops_of(&table->pool, &next));
    }
    return beyond;
}

/* Whether every arc from this vertex simply hands its hops on. */
static inline bool hands_hops_on(const route_table *table, uint32_t area, uint32_t vertex)
{
    const area_tree *tree = &table->trees[area];
    return vertex != tree->root && (vertex < table->domain->areas.at[area].router_count ||
                                    !has_direct_hop(&table->pool, tree->nodes[vertex].hops));
}

hop_set spf_hops_over(route_table *table, uint32_t area, uint32_t from, uint32_t arc)
{
    const area_tree *tree = &table->trees[area];
    if (hands_hops_on(table, area, from))
        return tree->nodes[from].hops;
    uint32_t edge = table->domain->areas.at[area].arc_edges.at[arc];
    return from == tree->root ? hops_from_root(table, area, edge)
                              : hops_across_network(table, area, tree->nodes[from].hops, edge);
}

/* What the inner loop needs, in one place that nothing else can write to. */
typedef struct search {
    tree_node *nodes;
    const bool *settled;
    bucket_queue *queue;
    hop_pool *pool;
    uint32_t router_count;
} search;

/*
 * Step 2d. Keys are twice the distance, and one more for a router, because step 3 takes networks
 * first. A link that costs nothing must not lead to a key below the last one taken.
 */
static inline void relax(const search *s, uint64_t distance, domain_arc arc, hop_set hops)
{
    tree_node *node = &s->nodes[arc.to];
    distance += arc.cost;
    if (distance < node->distance) {
        *node = (tree_node){distance, hops};
        buckets_push(s->queue, 2 * distance + (arc.to < s->router_count || arc.cost == 0), arc.to);
    } else if (distance == node->distance && !s->settled[arc.to]) {
        node->hops = hops_union(s->pool, node->hops, hops);
    }
}

void spf_grow_tree(route_table *table, uint32_t area)
{
    const domain_area *graph = &table->domain->areas.at[area];
    area_tree *tree = &table->trees[area];
    bool *settled = table->scratch->settled;
    const search s = {tree->nodes, settled, &table->scratch->queue, &table->pool,
                      graph->router_count};
    for (uint32_t v = 0; v < graph->vertices.count; v++)
        s.nodes[v] = (tree_node){UNREACHABLE, NO_HOPS};
    memset(settled, 0, graph->vertices.count);
    buckets_start(s.queue, 2 * graph->dearest_arc + 1, (size_t)graph->arcs.count + 1);
    relax(&s, 0, (domain_arc){tree->root, 0}, table->scratch->direct);

    uint8_t flags = 0;
    while (s.queue->waiting) {
        uint32_t v = buckets_pop(s.queue);
        if (settled[v])
            continue;
        settled[v] = true;
        const domain_vertex *vertex = &graph->vertices.at[v];
        flags |= vertex->flags;
        if (vertex->no_transit && v != tree->root)
            continue;
        tree_node from = s.nodes[v];
        uint32_t end = graph->first_arc.at[v + 1];
        const domain_arc *arcs = graph->arcs.at;
        if (hands_hops_on(table, area, v)) {
            for (uint32_t arc = graph->first_arc.at[v]; arc < end; arc++)
                relax(&s, from.distance, arcs[arc], from.hops);
            continue;
        }
        for (uint32_t arc = graph->first_arc.at[v]; arc < end; arc++) {
            hop_set hops = settled[arcs[arc].to] ? NO_HOPS : spf_hops_over(table, area, v, arc);
            if (hops != NO_HOPS)
                relax(&s, from.distance, arcs[arc], hops);
        }
    }
    tree->transit = graph->id != 0 && (flags & OW_ROUTER_V);
}
