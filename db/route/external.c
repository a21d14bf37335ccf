/* Routes out of the AS: RFC 2328 16.4 as RFC 3101 2.5 extends it. */
#include "db/route/scratch.h"
#include "db/route/spf.h"

void route_forget_paths(route_table *table)
{
    struct route_scratch *scratch = table->scratch;
    scratch->era++;
    scratch->forwarding_paths.count = 0;
    key_set_clear(&scratch->forwarding_addresses);
}

/* RFC 2328 16.4.1. */
static bool is_preferred(const route_table *table, const route *path)
{
    return !table->settings.rfc1583_compatible && path->type == ROUTE_INTRA &&
           table->domain->areas.at[path->area].id != 0;
}

route route_to_asbr(const route_table *table, uint32_t router)
{
    route best = no_route;
    for_each (const attachment, at, &table->domain->routers.at[table->root].areas) {
        if (table->domain->areas.at[at->area].kind != AREA_NORMAL)
            continue;
        route path = route_to_asbr_in(table, at->area, router);
        if (path.type == ROUTE_NONE)
            continue;
        path.preferred = is_preferred(table, &path);
        /* Areas ascend, so a tie goes to the largest ID. */
        if (best.type == ROUTE_NONE || path.preferred > best.preferred ||
            (path.preferred == best.preferred && path.cost <= best.cost))
            best = path;
    }
    return best;
}

static route path_to_originator(route_table *table, const domain_external *external)
{
    if (external->area != NONE) {
        route path = route_to_asbr_in(table, external->area, external->router);
        path.preferred = is_preferred(table, &path);
        return path.type == ROUTE_INTRA ? path : no_route;
    }
    remembered_path *known = &table->scratch->asbrs[external->router];
    if (known->era != table->scratch->era)
        *known = (remembered_path){table->scratch->era, route_to_asbr(table, external->router)};
    return known->path;
}

static bool has_address(const domain_edge *edge, const ow_address *address)
{
    return ow_address_compare(&edge->address, address) == 0;
}

static bool is_own_address(const route_table *table, const ow_address *address, uint32_t prefix)
{
    const route *path = &table->routes.at[prefix];
    const domain_area *area = &table->domain->areas.at[path->area];
    uint32_t root = table->trees[path->area].root;
    const domain_vertex *vertex = &area->vertices.at[root];
    for (uint32_t i = 0; i < vertex->edge_count; i++)
        if (has_address(&area->edges.at[vertex->first_edge + i], address))
            return true;
    /* A host route that costs nothing is a loopback; one that costs is the neighbor's address. */
    return path->type == ROUTE_INTRA && area->stubs.at[path->origin].vertex == root &&
           path->cost == 0 &&
           domain_prefix(table->domain, prefix)->length == ow_address_bits(address);
}

/* On an attached network the forwarding address is itself the next hop, whoever has it. */
static next_hop hop_to_address(const route_table *table, uint32_t area, next_hop direct,
                               const ow_address *address)
{
    const domain_area *graph = &table->domain->areas.at[area];
    const domain_vertex *root = &graph->vertices.at[table->trees[area].root];
    for (uint32_t near = root->first_edge; near < root->first_edge + root->edge_count; near++) {
        const domain_edge *link = &graph->edges.at[near];
        if (!edge_is_paired(graph, near) || link->kind == EDGE_VIRTUAL ||
            (direct.edge != NONE && direct.edge != near))
            continue;
        if (has_address(&graph->edges.at[link->back], address))
            return spf_hop_between(table->domain, area, near, link->back);
        const domain_vertex *beyond = &graph->vertices.at[link->to];
        for (uint32_t i = 0; beyond->is_network && i < beyond->edge_count; i++) {
            uint32_t far = graph->edges.at[beyond->first_edge + i].back;
            if (far != NONE && has_address(&graph->edges.at[far], address))
                return spf_hop_between(table->domain, area, near, far);
        }
    }
    direct.address = *address;
    return direct;
}

static route resolve_forwarding_address(route_table *table, const ow_address *address)
{
    uint32_t prefix =
        route_lookup_among(table, ow_prefix_of(*address, ow_address_bits(address)), ROUTE_INTER);
    if (prefix == NONE || table->routes.at[prefix].discard ||
        is_own_address(table, address, prefix))
        return no_route;
    route path = table->routes.at[prefix];
    hop_set hops = NO_HOPS;
    uint32_t position = 0;
    for (const next_hop *hop; (hop = hops_next(&table->pool, path.hops, &position));) {
        uint32_t area = hop->area == NONE ? path.area : hop->area;
        next_hop next = hop_is_direct(hop) ? hop_to_address(table, area, *hop, address) : *hop;
        hops = hops_union(&table->pool, hops, hops_of(&table->pool, &next));
    }
    path.hops = hops;
    path.preferred = is_preferred(table, &path);
    return path;
}

static route path_to_forwarding_address(route_table *table, const domain_external *external)
{
    struct route_scratch *scratch = table->scratch;
    uint32_t number = key_set_add(&scratch->forwarding_addresses, &external->forwarding);
    if (number == scratch->forwarding_paths.count)
        vec_push(&scratch->forwarding_paths,
                 resolve_forwarding_address(table, &external->forwarding));
    route path = scratch->forwarding_paths.at[number];
    if (path.type == ROUTE_NONE)
        return path;
    bool allowed =
        external->area == NONE
            ? !table->settings.strict_nssa || table->domain->areas.at[path.area].kind == AREA_NORMAL
            : path.type == ROUTE_INTRA && path.area == external->area;
    return allowed ? path : no_route;
}

/* A border router that keeps summaries out of an NSSA gives it a default summary instead. */
static bool suppresses_summaries(const route_table *table, const domain_external *external)
{
    for_each_source (source, table->domain, table->domain->first_source.at[external->prefix])
        if (source->kind == SOURCE_SUMMARY && source->area == external->area) {
            const domain_summary *summary =
                &table->domain->areas.at[source->area].summaries.at[source->index];
            if (summary->router == table->root && !summary->down)
                return true;
        }
    return false;
}

/* Steps 1 to 5. */
external_verdict route_external_path(route_table *table, uint32_t external, route *path)
{
    const domain_external *lsa = &table->domain->externals.at[external];
    bool type7 = lsa->area != NONE;
    if (lsa->router == table->root)
        return EXTERNAL_OWN;
    if (lsa->down || (type7 ? table->trees[lsa->area].root == NONE : !table->scratch->hears_type5))
        return EXTERNAL_NOT_FLOODED;
    route via = path_to_originator(table, lsa);
    if (via.type == ROUTE_NONE)
        return EXTERNAL_NO_ASBR;
    if (type7 && table->scratch->is_border &&
        domain_prefix(table->domain, lsa->prefix)->length == 0 &&
        (!lsa->propagate || suppresses_summaries(table, lsa)))
        return EXTERNAL_NSSA_DEFAULT;
    if (lsa->forwarding.family != OW_NO_FAMILY)
        via = path_to_forwarding_address(table, lsa);
    if (via.type == ROUTE_NONE)
        return EXTERNAL_NO_FORWARDING_ROUTE;
    *path = (route){
        .type = lsa->type2 ? ROUTE_EXT2 : ROUTE_EXT1,
        .cost = via.cost + (lsa->type2 ? 0 : lsa->cost),
        .type2_cost = lsa->type2 ? lsa->cost : 0,
        .hops = via.hops,
        .area = NONE,
        .origin = external,
        .preferred = via.preferred,
    };
    return EXTERNAL_USABLE;
}

route_criterion route_compare(const route *a, const route *b, int *order)
{
    if ((*order = COMPARE(a->type, b->type)))
        return BY_TYPE;
    if ((*order = COMPARE(a->type2_cost, b->type2_cost)))
        return BY_TYPE2_COST;
    if ((*order = COMPARE(b->preferred, a->preferred)))
        return BY_PATH_PREFERENCE;
    *order = COMPARE(a->cost, b->cost);
    return *order ? BY_COST : BY_NOTHING;
}

/* RFC 3101 2.5 step 6e: type 7 with the P-bit, then type 5, then the higher router ID. */
static bool outranks(const domain_external *a, const domain_external *b)
{
    int order = COMPARE(a->propagate, b->propagate);
    order = order ? order : COMPARE(a->area == NONE, b->area == NONE);
    order = order ? order : COMPARE(a->router, b->router);
    order = order ? order : COMPARE(a->area, b->area);
    return order ? order > 0 : a->lsa.id > b->lsa.id;
}

/* Step 6. */
static void offer_external(route_table *table, uint32_t external)
{
    const domain_external *externals = table->domain->externals.at;
    route *held = &table->routes.at[externals[external].prefix];
    route path;
    if (held->type <= ROUTE_INTER || route_external_path(table, external, &path) != EXTERNAL_USABLE)
        return;
    int order;
    route_compare(&path, held, &order);
    if (order < 0) {
        *held = path;
    } else if (order == 0) {
        held->hops = hops_union(&table->pool, held->hops, path.hops);
        if (outranks(&externals[external], &externals[held->origin]))
            held->origin = external;
    }
}

void add_external_routes(route_table *table)
{
    route_forget_paths(table);
    for (uint32_t i = 0; i < table->domain->externals.count; i++)
        offer_external(table, i);
}

void route_update_external(route_table *table, uint32_t prefix)
{
    route_table_catch_up(table);
    if (table->routes.at[prefix].type <= ROUTE_INTER)
        return;
    table->routes.at[prefix] = no_route;
    for_each_source (source, table->domain, table->domain->first_source.at[prefix])
        if (source->kind == SOURCE_EXTERNAL)
            offer_external(table, source->index);
}
