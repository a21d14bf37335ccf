/* Links that only one end believes in, and costs that look unmeant. */
#include "db/audit/topology/audit.h"

typedef void edge_check(audit *self, uint32_t area, const domain_edge *edge);

static void check_live_edges(audit *self, edge_check *check)
{
    for (uint32_t a = 0; a < self->domain->areas.count; a++) {
        const domain_area *area = &self->domain->areas.at[a];
        for_each (const domain_edge, edge, &area->edges)
            if (!edge_is_down(area, edge) && survey_is_live(&self->survey, a, edge->from))
                check(self, a, edge);
    }
}

/* " on 10.0.1.0/30" for a numbered point-to-point link. */
static void say_subnet(const audit *self, finding *found, const domain_edge *edge)
{
    if (edge->kind == EDGE_POINT_TO_POINT && edge->prefix != NONE)
        string_add(&found->message, " on %s",
                   ow_prefix_text(domain_prefix(self->domain, edge->prefix)).s);
}

static void cite_link(const audit *self, finding *found, uint32_t area, const domain_edge *edge)
{
    finding_subject(found, "%s,%s", audit_vertex_id(self, area, edge->from).s,
                    audit_vertex_id(self, area, edge->to).s);
    audit_cite_vertex(self, found, area, edge->from);
    audit_cite_vertex(self, found, area, edge->to);
    if (edge->kind == EDGE_POINT_TO_POINT && edge->prefix != NONE) {
        const ow_prefix *subnet = domain_prefix(self->domain, edge->prefix);
        finding_subject(found, "%s", ow_prefix_text(subnet).s);
        finding_name_prefix(found, subnet);
    }
}

/* RFC 2328 16.1 step 2b, which any link back passes, even a parallel one. */
static void check_two_way(audit *self, uint32_t area, const domain_edge *edge)
{
    if (edge->to == NONE || edge_works(&self->domain->areas.at[area], edge))
        return;
    finding *found = audit_raise(self, ONE_WAY_LINK, area, "The %slink from %s to %s",
                                 edge->kind == EDGE_VIRTUAL ? "virtual " : "",
                                 audit_vertex_name(self, area, edge->from).s,
                                 audit_vertex_name(self, area, edge->to).s);
    say_subnet(self, found, edge);
    string_add(&found->message, " is not listed by its far end, %s.",
               edge->back == NONE ? "so no route uses it"
                                  : "but a parallel link is, so routes may still use it");
    if (edge->back != NONE)
        found->severity = SEVERITY_WARNING;
    cite_link(self, found, area, edge);
    audit_weigh(self, found);
}

/* Only a whole database can show that the far end has no LSA. */
static void check_far_end_exists(audit *self, uint32_t a, const domain_edge *edge)
{
    if (edge->to != NONE || !area_is_complete(self->missing, a))
        return;
    ow_text far = ow_id_text(edge->neighbor);
    finding *found = audit_raise(
        self, ONE_WAY_LINK, a,
        edge->kind == EDGE_TRANSIT
            ? "%s lists a link to the network of designated router %s, which has no network-LSA."
            : "%s lists a link to %s, which has no router-LSA.",
        audit_vertex_name(self, a, edge->from).s, far.s);
    found->severity = SEVERITY_WARNING; /* a capture can miss an update unnoticed */
    if (edge->kind != EDGE_TRANSIT) {
        found->severity = SEVERITY_INFO;
        found->advice = "That is as it should be for a passive listener such as ospf-speaker.";
    }
    finding_subject(found, "%s,%s", audit_vertex_id(self, a, edge->from).s, far.s);
    audit_cite_vertex(self, found, a, edge->from);
}

void check_one_way_links(audit *self)
{
    check_live_edges(self, check_two_way);
    check_live_edges(self, check_far_end_exists);
}

/* The ends of parallel unnumbered links cannot be paired, so any of them may be the way back. */
static bool has_equal_way_back(const domain_area *area, const domain_edge *edge)
{
    const domain_vertex *far = &area->vertices.at[edge->to];
    for (uint32_t e = far->first_edge; e < far->first_edge + far->edge_count; e++) {
        const domain_edge *back = &area->edges.at[e];
        if (back->to == edge->from && back->cost == edge->cost && back->prefix == NONE)
            return true;
    }
    return false;
}

/* The far router's edge, on a point-to-point link or a network of two routers; else null. */
static const domain_edge *opposite_edge(const domain_area *area, const domain_edge *edge)
{
    if (edge->kind == EDGE_POINT_TO_POINT)
        return &area->edges.at[edge->back];
    const domain_vertex *network = &area->vertices.at[edge->to];
    if (edge->kind != EDGE_TRANSIT || network->edge_count != 2)
        return NULL;
    const domain_edge *other =
        &area->edges.at[network->first_edge + (edge->back == network->first_edge)];
    return edge_works(area, other) ? &area->edges.at[other->back] : NULL;
}

static void check_symmetry(audit *self, uint32_t a, const domain_edge *edge)
{
    const domain_area *area = &self->domain->areas.at[a];
    const domain_edge *back = edge_works(area, edge) ? opposite_edge(area, edge) : NULL;
    if (!back || back->from < edge->from || back->cost == edge->cost ||
        MAX(edge->cost, back->cost) == OW_MAX_LINK_METRIC)
        return;
    if (edge->kind == EDGE_POINT_TO_POINT && edge->prefix == NONE &&
        has_equal_way_back(area, edge) && has_equal_way_back(area, back))
        return;

    domain_edge link = {.kind = EDGE_POINT_TO_POINT, .from = edge->from, .to = back->from};
    link.prefix = edge->kind == EDGE_TRANSIT ? area->vertices.at[edge->to].prefix : edge->prefix;
    finding *found =
        audit_raise(self, ASYMMETRIC_COST, a, "The link from %s to %s",
                    audit_vertex_name(self, a, link.from).s, audit_vertex_name(self, a, link.to).s);
    say_subnet(self, found, &link);
    string_add(&found->message, " costs %u, and %u the other way.", edge->cost, back->cost);
    found->weight = MAX(edge->cost, back->cost) - MIN(edge->cost, back->cost);
    cite_link(self, found, a, &link);
}

void check_asymmetric_costs(audit *self)
{
    check_live_edges(self, check_symmetry);
}

/* RFC 6987. */
static bool is_stub_router(const domain_area *area, const domain_vertex *vertex)
{
    for (uint32_t e = vertex->first_edge; e < vertex->first_edge + vertex->edge_count; e++)
        if (area->edges.at[e].cost < OW_MAX_LINK_METRIC)
            return vertex->no_transit;
    return vertex->edge_count > 0;
}

static void check_router_metric(audit *self, uint32_t router)
{
    finding *found = NULL;
    for_each (const attachment, at, &self->domain->routers.at[router].areas) {
        const domain_area *area = &self->domain->areas.at[at->area];
        const domain_vertex *vertex = &area->vertices.at[at->vertex];
        if (!survey_is_live(&self->survey, at->area, at->vertex) || !is_stub_router(area, vertex))
            continue;
        if (!found) {
            found = audit_raise(
                self, MAX_METRIC_ROUTER, at->area, "%s %s.", audit_router_name(self, router).s,
                vertex->no_transit ? "has cleared its R-bit, so no traffic passes through it"
                                   : "announces its links at maximum metric, so traffic avoids it");
            finding_subject(found, "%s", audit_router_id(self, router).s);
        } else {
            found->has_area = false;
        }
        audit_cite_vertex(self, found, at->area, at->vertex);
    }
}

static void check_link_metric(audit *self, uint32_t a, const domain_edge *edge)
{
    const domain_area *area = &self->domain->areas.at[a];
    if (edge->to == NONE || edge->cost < OW_MAX_LINK_METRIC ||
        is_stub_router(area, &area->vertices.at[edge->from]))
        return;
    finding *found = audit_raise(self, MAX_METRIC_LINK, a, "The link from %s to %s",
                                 audit_vertex_name(self, a, edge->from).s,
                                 audit_vertex_name(self, a, edge->to).s);
    say_subnet(self, found, edge);
    string_add(&found->message, " is at maximum metric, so it is used only as a last resort.");
    cite_link(self, found, a, edge);
}

void check_max_metrics(audit *self)
{
    for (uint32_t r = 0; r < self->domain->routers.count; r++)
        check_router_metric(self, r);
    check_live_edges(self, check_link_metric);
}
