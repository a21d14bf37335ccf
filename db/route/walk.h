/* Loops over the parts of a domain that belong together. Each declares a pointer to const. */
#pragma once

#include "db/route/domain.h"

static inline const domain_edge *first_edge_of(const domain_area *area, uint32_t vertex)
{
    return area->edges.count ? &area->edges.at[area->vertices.at[vertex].first_edge] : NULL;
}

#define for_each_edge(edge, area, vertex)                                                     \
    for (const domain_edge *edge = first_edge_of(area, vertex);                               \
         edge && edge < first_edge_of(area, vertex) + (area)->vertices.at[vertex].edge_count; \
         edge++)

static inline const domain_stub *stub_of(const domain_area *area, uint32_t vertex, size_t index)
{
    return index < area->stubs.count && area->stubs.at[index].vertex == vertex
               ? &area->stubs.at[index]
               : NULL;
}

static inline const domain_stub *first_stub_of(const domain_area *area, uint32_t vertex)
{
    uint32_t low = 0;
    for (uint32_t high = area->stubs.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (area->stubs.at[middle].vertex < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    return stub_of(area, vertex, low);
}

#define for_each_stub(stub, area, vertex)                             \
    for (const domain_stub *stub = first_stub_of(area, vertex); stub; \
         stub = stub_of(area, vertex, (size_t)(stub - (area)->stubs.at) + 1))

static inline const domain_external *first_external_of(const route_domain *domain, uint32_t prefix)
{
    for_each_source (source, domain, domain->first_source.at[prefix])
        if (source->kind == SOURCE_EXTERNAL)
            return &domain->externals.at[source->index];
    return NULL;
}

static inline const domain_external *next_external(const route_domain *domain,
                                                   const domain_external *last)
{
    return last < vec_last(&domain->externals) && last[1].prefix == last->prefix ? last + 1 : NULL;
}

/* Needs the order that domain_index gives. */
#define for_each_external(external, domain, prefix)                                     \
    for (const domain_external *external = first_external_of(domain, prefix); external; \
         external = next_external(domain, external))

/* Whether it has no vertex that is up: a what-if took it out, or it has no router-LSA. */
static inline bool router_is_down(const route_domain *domain, uint32_t router)
{
    for_each (const attachment, in, &domain->routers.at[router].areas)
        if (!domain->areas.at[in->area].vertices.at[in->vertex].down)
            return false;
    return true;
}
