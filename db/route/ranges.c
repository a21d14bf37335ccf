/*
 * Area ranges (RFC 2328 3.5) are in no LSA. A border router's summary is taken for one when it
 * stands in for a network of another of the router's areas, and is no route that the router merely
 * passes on.
 */
#include "db/route/build.h"

static bool announces(const route_domain *domain, uint32_t router, uint32_t area, uint32_t prefix)
{
    for_each_source (source, domain, domain->first_source.at[prefix])
        if (source->kind == SOURCE_SUMMARY && source->area == area &&
            domain->areas.at[area].summaries.at[source->index].router == router)
            return true;
    return false;
}

/* Whether the router has the very prefix from elsewhere: its own areas, or the backbone's
 * summaries. */
static bool passes_on(const route_domain *domain, uint32_t router, uint32_t into, uint32_t prefix)
{
    bool into_backbone = domain->areas.at[into].id == 0;
    bool in_backbone = false;
    for_each_source (source, domain, domain->first_source.at[prefix]) {
        if (source->kind == SOURCE_STUB && domain_vertex_of(domain, router, source->area) != NONE)
            return true;
        in_backbone |= source->kind == SOURCE_SUMMARY && domain->areas.at[source->area].id == 0;
    }
    bool is_default = domain_prefix(domain, prefix)->length == 0;
    return !into_backbone && (is_default || (in_backbone && !announces(domain, router, 0, prefix)));
}

/* For each prefix, the longest other one that covers it and is in some summary; or NONE. */
static uint32_t *find_summarised_parents(const route_domain *domain)
{
    uint32_t *parents = mem_zeroed(domain->prefixes.count, sizeof *parents);
    uint32_t open = NONE;
    for_each (const uint32_t, prefix, &domain->prefix_order) {
        while (open != NONE &&
               !ow_prefix_covers(domain_prefix(domain, open), domain_prefix(domain, *prefix)))
            open = parents[open];
        parents[*prefix] = open;
        for_each_source (source, domain, domain->first_source.at[*prefix])
            if (source->kind == SOURCE_SUMMARY)
                open = *prefix;
    }
    return parents;
}

/* `judged` holds the router's summaries that were already weighed for this pair of areas. */
static void infer_between(route_domain *domain, const uint32_t *parents, uint32_t router,
                          uint32_t from, uint32_t into, key_set *judged)
{
    key_set_clear(judged);
    for_each (const domain_stub, stub, &domain->areas.at[from].stubs) {
        uint32_t cover = parents[stub->prefix];
        while (cover != NONE && !announces(domain, router, into, cover))
            cover = parents[cover];
        if (cover == NONE || key_set_find(judged, &cover) != NONE ||
            announces(domain, router, into, stub->prefix))
            continue;
        key_set_add(judged, &cover);
        if (!passes_on(domain, router, into, cover))
            vec_push(&domain->routers.at[router].ranges, (area_range){from, cover});
    }
}

static int compare_ranges(const void *left, const void *right)
{
    const area_range *a = left;
    const area_range *b = right;
    return a->prefix != b->prefix ? COMPARE(a->prefix, b->prefix) : COMPARE(a->area, b->area);
}

static void drop_repeats(domain_router *router)
{
    vec_sort(&router->ranges, compare_ranges);
    uint32_t kept = 0;
    for_each (const area_range, range, &router->ranges)
        if (kept == 0 || compare_ranges(range, &router->ranges.at[kept - 1]) != 0)
            router->ranges.at[kept++] = *range;
    router->ranges.count = kept;
}

void ranges_infer(route_domain *domain)
{
    if (domain->areas.count < 2)
        return;
    uint32_t *parents = find_summarised_parents(domain);
    key_set judged = KEY_SET(uint32_t);
    for (uint32_t r = 0; r < domain->routers.count; r++) {
        domain_router *router = &domain->routers.at[r];
        for_each (const attachment, into, &router->areas)
            for_each (const attachment, from, &router->areas)
                if (from != into && domain->areas.at[into->area].summaries.count)
                    infer_between(domain, parents, r, from->area, into->area, &judged);
        drop_repeats(router);
    }
    key_set_free(&judged);
    free(parents);
}

static bool has_source(const route_domain *domain, uint32_t prefix, source_kind kind)
{
    if (prefix != NONE)
        for_each_source (source, domain, domain->first_source.at[prefix])
            if (source->kind == kind)
                return true;
    return false;
}

bool ranges_may_concern(const route_domain *domain, const ow_prefix *prefix)
{
    if (domain->areas.count < 2)
        return false;
    const u32_vec *order = &domain->prefix_order;
    for (uint32_t rank = domain_prefix_rank(domain, prefix); rank < order->count; rank++) {
        const ow_prefix *inner = domain_prefix(domain, order->at[rank]);
        if (!ow_prefix_covers(prefix, inner))
            break;
        if (inner->length > prefix->length && has_source(domain, order->at[rank], SOURCE_STUB))
            return true;
    }
    if (!has_source(domain, domain_find_prefix(domain, prefix), SOURCE_STUB))
        return false;
    for (unsigned length = prefix->length; length-- > 1;) {
        ow_prefix outer = ow_prefix_of(prefix->address, length);
        if (domain->has_length[length] &&
            has_source(domain, domain_find_prefix(domain, &outer), SOURCE_SUMMARY))
            return true;
    }
    return false;
}

bool summary_has_seen_origin(const route_domain *domain, const domain_summary *summary)
{
    for_each (const area_range, range, &domain->routers.at[summary->router].ranges)
        if (range->prefix == summary->destination)
            return true;
    return has_source(domain, summary->destination, SOURCE_STUB);
}
