/* RFC 2328 15: a virtual link is up while its transit area has a path, and costs what that does. */
#include "db/route/spf.h"
#include "db/route/whatif/duties.h"

enum { BACKBONE = 0 }; /* its index, if it is seen */

void virtual_links_learn(border *self, route_table *table)
{
    const route_domain *domain = table->domain;
    const domain_area *backbone = &domain->areas.at[BACKBONE];
    uint32_t root = table->trees[BACKBONE].root;
    if (backbone->id != 0 || root == NONE)
        return;
    for (uint32_t arc = backbone->first_arc.at[root]; arc < backbone->first_arc.at[root + 1];
         arc++) {
        uint32_t number = backbone->arc_edges.at[arc];
        const domain_edge *edge = &backbone->edges.at[number];
        if (edge->kind != EDGE_VIRTUAL)
            continue;
        uint32_t position = 0;
        hop_set hops = spf_hops_over(table, BACKBONE, root, arc);
        const next_hop *hop = hops_next(&table->pool, hops, &position);
        if (!hop || hop->area == BACKBONE)
            continue; /* its transit area is not seen */
        uint32_t peer = domain_vertex_of(domain, backbone->vertices.at[edge->to].router, hop->area);
        vec_push(
            &self->virtual_links,
            (virtual_link){number, hop->area, peer, table->trees[hop->area].nodes[peer].distance});
    }
}

static bool still_crosses(const review *r, uint32_t area)
{
    const domain_area *backbone = &r->pen->domain->areas.at[BACKBONE];
    for_each (const virtual_link, link, &r->self->virtual_links)
        if (link->transit_area == area && edge_is_usable(backbone, link->edge))
            return true;
    return false;
}

void virtual_links_review(const review *r)
{
    for_each (const virtual_link, link, &r->self->virtual_links) {
        uint64_t distance = r->table->trees[link->transit_area].nodes[link->peer].distance;
        if (distance == link->basis)
            continue;
        if (distance > OW_MAX_LINK_METRIC)
            editor_take_down(r->pen, PART_EDGE, BACKBONE, link->edge);
        else
            editor_set_cost(r->pen, PART_EDGE, BACKBONE, link->edge, (uint32_t)distance);
    }
    for_each (const virtual_link, link, &r->self->virtual_links) {
        uint32_t area = link->transit_area;
        if (!still_crosses(r, area))
            editor_clear_flag(r->pen, area, r->table->trees[area].root, OW_ROUTER_V);
    }
}
