/* Keeping a domain: its indexes, finding things in it, copying and freeing it. */
#include "db/route/build.h"

const char *area_kind_name(area_kind kind)
{
    static const char *const names[] = {"normal", "stub", "nssa"};
    return names[kind];
}

/* Routers and areas both start with their ID. */
static uint32_t find_id(const void *items, uint32_t count, size_t size, uint32_t id)
{
    const char *found = count ? bsearch(&id, items, count, size, compare_u32) : NULL;
    return found ? (uint32_t)((size_t)(found - (const char *)items) / size) : NONE;
}

uint32_t domain_find_router(const route_domain *domain, uint32_t id)
{
    return find_id(domain->routers.at, domain->routers.count, sizeof(domain_router), id);
}

uint32_t domain_find_area(const route_domain *domain, uint32_t id)
{
    return find_id(domain->areas.at, domain->areas.count, sizeof(domain_area), id);
}

uint32_t domain_find_prefix(const route_domain *domain, const ow_prefix *prefix)
{
    return key_set_find(&domain->prefixes, prefix);
}

uint32_t domain_vertex_of(const route_domain *domain, uint32_t router, uint32_t area)
{
    if (router != NONE)
        for_each (const attachment, each, &domain->routers.at[router].areas)
            if (each->area == area)
                return each->vertex;
    return NONE;
}

uint32_t domain_prefix_rank(const route_domain *domain, const ow_prefix *prefix)
{
    uint32_t low = 0;
    for (uint32_t high = domain->prefix_order.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (ow_prefix_compare(domain_prefix(domain, domain->prefix_order.at[middle]), prefix) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t domain_number_prefix(route_domain *domain, const ow_prefix *prefix)
{
    uint32_t number = key_set_add(&domain->prefixes, prefix);
    if (number == domain->first_source.count)
        vec_push(&domain->first_source, NONE);
    domain->has_length[prefix->length] = true;
    return number;
}

static int compare_prefix_numbers(const void *a, const void *b, void *domain)
{
    return ow_prefix_compare(domain_prefix(domain, *(const uint32_t *)a),
                             domain_prefix(domain, *(const uint32_t *)b));
}

void domain_order_prefixes(route_domain *domain)
{
    u32_vec *order = &domain->prefix_order;
    if (order->count + 1 == domain->prefixes.count) {
        uint32_t number = order->count;
        uint32_t rank = domain_prefix_rank(domain, domain_prefix(domain, number));
        vec_push(order, number);
        memmove(&order->at[rank + 1], &order->at[rank], (number - rank) * sizeof *order->at);
        order->at[rank] = number;
    } else if (order->count < domain->prefixes.count) {
        while (order->count < domain->prefixes.count)
            vec_push(order, order->count);
        qsort_r(order->at, order->count, sizeof *order->at, compare_prefix_numbers, domain);
    }
}

uint32_t domain_add_prefix(route_domain *domain, const ow_prefix *prefix)
{
    uint32_t number = domain_number_prefix(domain, prefix);
    domain_order_prefixes(domain);
    return number;
}

bool edge_is_usable(const domain_area *area, uint32_t edge)
{
    const domain_edge *link = &area->edges.at[edge];
    if (link->down || link->back == NONE || area->edges.at[link->back].down)
        return false;
    const domain_vertex *from = &area->vertices.at[link->from];
    const domain_vertex *to = &area->vertices.at[link->to];
    return !from->down && !to->down && !from->excluded && !to->excluded;
}

bool external_is_redistributed(const route_domain *domain, uint32_t external)
{
    const domain_external *lsa = &domain->externals.at[external];
    for_each_source (source, domain, domain->first_source.at[lsa->prefix]) {
        if (source->kind != SOURCE_EXTERNAL || lsa->area != NONE)
            continue;
        const domain_external *type7 = &domain->externals.at[source->index];
        if (type7->propagate && type7->router != lsa->router &&
            ow_address_compare(&type7->forwarding, &lsa->forwarding) == 0 &&
            domain_vertex_of(domain, lsa->router, type7->area) != NONE)
            return false;
    }
    /* An NSSA's border router gives it a default whether or not it has one. */
    bool courtesy = lsa->area != NONE && !lsa->propagate &&
                    domain_prefix(domain, lsa->prefix)->length == 0 &&
                    domain->routers.at[lsa->router].areas.count > 1;
    return !lsa->down && !courtesy;
}

static void index_arcs(domain_area *area)
{
    area->first_arc.count = area->arcs.count = area->arc_edges.count = area->dearest_arc = 0;
    for_each (const domain_vertex, vertex, &area->vertices) {
        vec_push(&area->first_arc, area->arcs.count);
        for (uint32_t e = vertex->first_edge; e < vertex->first_edge + vertex->edge_count; e++) {
            if (!edge_is_usable(area, e))
                continue;
            uint32_t cost = MIN(area->edges.at[e].cost, OW_MAX_LINK_METRIC);
            vec_push(&area->arcs, (domain_arc){area->edges.at[e].to, cost});
            vec_push(&area->arc_edges, e);
            area->dearest_arc = MAX(area->dearest_arc, cost);
        }
    }
    vec_push(&area->first_arc, area->arcs.count);
}

static int compare_summaries(const void *left, const void *right)
{
    const domain_summary *a = left;
    const domain_summary *b = right;
    int order = COMPARE(a->destination, b->destination);
    order = order ? order : COMPARE(a->router, b->router);
    return order ? order : COMPARE(a->lsa.id, b->lsa.id);
}

static int compare_externals(const void *left, const void *right)
{
    const domain_external *a = left;
    const domain_external *b = right;
    int order = COMPARE(a->prefix, b->prefix);
    order = order ? order : COMPARE(a->router, b->router);
    order = order ? order : COMPARE(a->area, b->area);
    return order ? order : COMPARE(a->lsa.id, b->lsa.id);
}

void domain_link_source(route_domain *domain, source_kind kind, uint32_t area, uint32_t index,
                        uint32_t destination)
{
    uint32_t *first = kind == SOURCE_ASBR_SUMMARY ? &domain->routers.at[destination].first_source
                                                  : &domain->first_source.at[destination];
    vec_push(&domain->sources, (domain_source){kind, area, index, *first});
    *first = domain->sources.count - 1;
}

/* From the last to the first, so that each list comes out in the order of the arrays. */
static void index_sources(route_domain *domain)
{
    domain->sources.count = 0;
    for_each (uint32_t, first, &domain->first_source)
        *first = NONE;
    for_each (domain_router, router, &domain->routers)
        router->first_source = NONE;
    for (uint32_t i = domain->externals.count; i-- > 0;)
        domain_link_source(domain, SOURCE_EXTERNAL, NONE, i, domain->externals.at[i].prefix);
    for (uint32_t a = domain->areas.count; a-- > 0;) {
        const domain_area *area = &domain->areas.at[a];
        for (uint32_t i = area->asbr_summaries.count; i-- > 0;)
            domain_link_source(domain, SOURCE_ASBR_SUMMARY, a, i,
                               area->asbr_summaries.at[i].destination);
        for (uint32_t i = area->summaries.count; i-- > 0;)
            domain_link_source(domain, SOURCE_SUMMARY, a, i, area->summaries.at[i].destination);
        for (uint32_t i = area->stubs.count; i-- > 0;)
            domain_link_source(domain, SOURCE_STUB, a, i, area->stubs.at[i].prefix);
    }
}

void domain_index(route_domain *domain)
{
    for_each (domain_area, area, &domain->areas) {
        index_arcs(area);
        vec_sort(&area->summaries, compare_summaries);
        vec_sort(&area->asbr_summaries, compare_summaries);
    }
    vec_sort(&domain->externals, compare_externals);
    index_sources(domain);
}

/* Applies a vector macro to every vector of a domain but `routers` and `areas` themselves. */
#define EACH_INNER_VECTOR(domain, apply)                   \
    for_each (domain_router, router, &(domain)->routers) { \
        apply(&router->areas);                             \
        apply(&router->ranges);                            \
    }                                                      \
    for_each (domain_area, area, &(domain)->areas) {       \
        apply(&area->vertices);                            \
        apply(&area->edges);                               \
        apply(&area->stubs);                               \
        apply(&area->summaries);                           \
        apply(&area->asbr_summaries);                      \
        apply(&area->first_arc);                           \
        apply(&area->arcs);                                \
        apply(&area->arc_edges);                           \
    }                                                      \
    apply(&(domain)->externals);                           \
    apply(&(domain)->prefix_order);                        \
    apply(&(domain)->sources);                             \
    apply(&(domain)->first_source)

route_domain *domain_copy(const route_domain *domain)
{
    route_domain *copy = mem_copy(domain, sizeof *domain);
    copy->prefixes = key_set_copy(&domain->prefixes);
    vec_unshare(&copy->routers);
    vec_unshare(&copy->areas);
    EACH_INNER_VECTOR(copy, vec_unshare);
    return copy;
}

void domain_free(route_domain *domain)
{
    if (!domain)
        return;
    EACH_INNER_VECTOR(domain, vec_free);
    vec_free(&domain->routers);
    vec_free(&domain->areas);
    key_set_free(&domain->prefixes);
    free(domain);
}
