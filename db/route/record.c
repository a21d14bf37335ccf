#include "db/route/record.h"

static hop_record record_hop(const route_domain *domain, const next_hop *hop)
{
    hop_record record = {hop->router != NONE, 0, hop->address, hop->interface};
    if (record.has_router)
        record.router = domain->routers.at[hop->router].id;
    if (hop->edge != NONE) {
        const domain_area *area = &domain->areas.at[hop->area];
        const domain_edge *edge = &area->edges.at[hop->edge];
        record.interface_id = area->vertices.at[edge->from].partial ? 0 : edge->interface;
    }
    return record;
}

void record_take_router(route_record *record, const route_table *table, const route *path)
{
    *record = (route_record){.type = path->type, .hops = record->hops};
    record->hops.count = 0;
    if (path->type == ROUTE_NONE)
        return;
    record->discard = path->discard;
    record->area = path->area == NONE ? 0 : table->domain->areas.at[path->area].id;
    record->cost = path->cost;
    record->type2_cost = path->type2_cost;

    uint32_t position = 0;
    if (hops_count(&table->pool, path->hops) ==
        1) { /* by far the most common, and needs no sorting */
        const next_hop *only = hops_next(&table->pool, path->hops, &position);
        vec_push(&record->hops, record_hop(table->domain, only));
        return;
    }
    next_hops hops = {0};
    route_list_hops(table, path->hops, &hops);
    for_each (const next_hop, hop, &hops)
        vec_push(&record->hops, record_hop(table->domain, hop));
    vec_free(&hops);
}

void record_take(route_record *record, const route_table *table, const route *path)
{
    record_take_router(record, table, path);
    if (path->type == ROUTE_NONE || path->discard)
        return;
    const route_domain *domain = table->domain;
    if (path->type >= ROUTE_EXT1) {
        const domain_external *external = &domain->externals.at[path->origin];
        record->nssa = external->area != NONE;
        record->tag = external->tag;
        record->forwarding = external->forwarding;
        record->advertising_router = external->lsa.advertising_router;
        return;
    }
    const domain_area *area = &domain->areas.at[path->area];
    record->advertising_router =
        path->type == ROUTE_INTER
            ? area->summaries.at[path->origin].lsa.advertising_router
            : area->vertices.at[area->stubs.at[path->origin].vertex].lsa.advertising_router;
}

static bool is_direct(const hop_record *hop)
{
    return !hop->has_router && !hop->address.family;
}

static bool same_hop(const hop_record *a, const hop_record *b)
{
    if (a->has_router && b->has_router && a->router != b->router)
        return false;
    if (a->address.family && b->address.family)
        return ow_address_compare(&a->address, &b->address) == 0 &&
               (a->address.family == OW_IPV4 || !a->interface_id || !b->interface_id ||
                a->interface_id == b->interface_id); /* one link-local address serves many links */
    if (is_direct(a) || is_direct(b))
        return is_direct(a) && is_direct(b);
    return a->has_router && b->has_router &&
           (!a->interface_id || !b->interface_id || a->interface_id == b->interface_id);
}

static bool same_hops(const route_record *a, const route_record *b)
{
    if (a->hops.count != b->hops.count)
        return false;
    for (uint32_t i = 0; i < a->hops.count; i++) {
        /* They are sorted, but what one of the two does not know can shift the order. */
        bool found = false;
        for (uint32_t k = 0; k < b->hops.count && !found; k++)
            found = same_hop(&a->hops.at[i], &b->hops.at[(i + k) % b->hops.count]);
        if (!found)
            return false;
    }
    return true;
}

unsigned record_differences(const route_record *a, const route_record *b)
{
    return (a->type != b->type || a->discard != b->discard ? DIFFERS_IN_TYPE : 0U) |
           (a->cost != b->cost || a->type2_cost != b->type2_cost ? DIFFERS_IN_COST : 0U) |
           (same_hops(a, b) ? 0U : DIFFERS_IN_HOPS);
}
