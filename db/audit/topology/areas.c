/* Areas that have come apart or lost the backbone, and what dead routers leave behind. */
#include "db/audit/topology/audit.h"

#include "db/route/whatif.h"

/* The routers of each piece of an area. */
static u32_vec *list_members(const audit *self, uint32_t a)
{
    const domain_area *area = &self->domain->areas.at[a];
    const area_survey *parts = &self->survey.at[a];
    u32_vec *members = mem_zeroed(parts->pieces.count, sizeof *members);
    for (uint32_t v = 0; v < area->router_count; v++)
        vec_push(&members[parts->piece_of[v]], area->vertices.at[v].router);
    return members;
}

/* Cites what a vertex's one-way links lead to. Returns whether it has links, and all are such. */
static bool cite_withdrawn(const audit *self, finding *found, uint32_t a, uint32_t v)
{
    const domain_area *area = &self->domain->areas.at[a];
    const domain_vertex *vertex = &area->vertices.at[v];
    uint32_t withdrawn = 0;
    for (uint32_t e = vertex->first_edge; e < vertex->first_edge + vertex->edge_count; e++) {
        const domain_edge *edge = &area->edges.at[e];
        if (edge->to == NONE || edge->back != NONE)
            continue;
        withdrawn++;
        if (found)
            audit_cite_lsa(self, found, a, area->vertices.at[edge->to].lsa);
    }
    return withdrawn > 0 && withdrawn == vertex->edge_count;
}

static void report_leftover(audit *self, uint32_t a, uint32_t v)
{
    const domain_vertex *vertex = &self->domain->areas.at[a].vertices.at[v];
    router_label name = audit_router_name(self, vertex->router);
    finding *found;
    if (vertex->is_network) {
        found = audit_raise(self, LEFTOVER_LSAS, a,
                            "No router is attached to %s as %s describes it, but the network-LSA "
                            "remains.",
                            audit_vertex_name(self, a, v).s, name.s);
        found->severity = SEVERITY_INFO;
        found->advice = "It does no harm, and ages out within an hour.";
    } else if (survey_router_is_live(&self->survey, self->domain, vertex->router)) {
        found = audit_raise(self, LEFTOVER_LSAS, a,
                            "%s works in another area, but no neighbor here lists a link to it, so "
                            "its LSAs here are stale.",
                            name.s);
    } else {
        found = audit_raise(self, LEFTOVER_LSAS, a,
                            "No neighbor lists a link to %s: it is down or cut off, unless an "
                            "adjacency is still forming.",
                            name.s);
    }
    finding_subject(found, "%s", audit_vertex_id(self, a, v).s);
    audit_cite_vertex(self, found, a, v);
    cite_withdrawn(self, found, a, v);
}

/* RFC 2328 3.7: only the backbone must be in one piece, as long as each piece can reach it. */
static void report_partition(audit *self, uint32_t a, const piece *part, const u32_vec *routers)
{
    const area_survey *parts = &self->survey.at[a];
    const piece *main = &parts->pieces.at[parts->main];
    uint32_t id = self->domain->areas.at[a].id;
    finding *found = audit_raise(self, AREA_PARTITIONED, a, "Area %s is split: ", ow_id_text(id).s);
    audit_list_routers(self, found, routers);
    string_add(&found->message, " %s no path within it to %s", routers->count > 1 ? "have" : "has",
               audit_vertex_name(self, a, main->first).s);
    if (main->router_count > 1)
        string_add(&found->message, " and %u more", main->router_count - 1);
    string_add(&found->message, ".");

    if (!part->live) {
        found->severity = SEVERITY_WARNING;
        string_add(&found->message, " They are cut off, or went down together.");
    } else if (id != 0 && part->has_border_router && main->has_border_router) {
        found->severity = SEVERITY_WARNING;
        string_add(&found->message, " Traffic between the parts must cross the backbone.");
    }
    found->weight = routers->count;
    finding_subject(found, "%s,%s", ow_id_text(id).s, audit_vertex_id(self, a, part->first).s);
    for (uint32_t i = 0; i < MIN(routers->count, MAX_EVIDENCE); i++) {
        uint32_t vertex = domain_vertex_of(self->domain, routers->at[i], a);
        audit_cite_vertex(self, found, a, vertex);
        cite_withdrawn(self, found, a, vertex);
    }
    audit_weigh_tables(self, found);
}

/* A router with no interface left in one of its areas is no longer a part of it. */
static bool has_left(const audit *self, uint32_t a, uint32_t v)
{
    uint32_t router = self->domain->areas.at[a].vertices.at[v].router;
    return self->domain->routers.at[router].areas.count > 1 &&
           !attachment_is_active(self->domain, (attachment){a, v});
}

/* Where LSAs are missing, pieces mean nothing; only the neighbors' own word does. */
static void check_piece(audit *self, uint32_t a, const piece *part, const u32_vec *routers)
{
    bool complete = area_is_complete(self->missing, a);
    if (self->domain->areas.at[a].vertices.at[part->first].down)
        return;
    if (part->router_count > 1 || (part->router_count == 1 && part->live)) {
        if (complete && !has_left(self, a, part->first))
            report_partition(self, a, part, routers);
    } else if (!part->live && (complete || cite_withdrawn(self, NULL, a, part->first))) {
        report_leftover(self, a, part->first);
    }
}

void check_pieces(audit *self)
{
    for (uint32_t a = 0; a < self->survey.count; a++) {
        const area_survey *parts = &self->survey.at[a];
        u32_vec *members = list_members(self, a);
        for (uint32_t p = 0; p < parts->pieces.count; p++) {
            if (p != parts->main)
                check_piece(self, a, &parts->pieces.at[p], &members[p]);
            vec_free(&members[p]);
        }
        free(members);
    }
}

/* A border router may lead to a backbone that was not seen, such as a VPN's (RFC 4577). */
static bool reaches_backbone(const audit *self, const domain_vertex *vertex)
{
    if (self->domain->areas.at[0].id != 0 ||
        self->domain->routers.at[vertex->router].areas.count == 1)
        return vertex->flags & OW_ROUTER_B;
    uint32_t there = domain_vertex_of(self->domain, vertex->router, 0);
    if (there == NONE)
        return false;
    const piece *part = survey_piece(&self->survey, 0, there);
    return part->live && (part->router_count > 1 ||
                          self->survey.at[0].piece_of[there] == self->survey.at[0].main);
}

static void check_attachment(audit *self, uint32_t a)
{
    const domain_area *area = &self->domain->areas.at[a];
    u32_vec borders = {0};
    bool attached = false, in_use = false;
    for (uint32_t v = 0; v < area->router_count; v++) {
        const domain_vertex *vertex = &area->vertices.at[v];
        bool takes_part = survey_is_live(&self->survey, a, v) && !has_left(self, a, v);
        in_use |= takes_part;
        attached |= takes_part && reaches_backbone(self, vertex);
        if (vertex->flags & OW_ROUTER_B || self->domain->routers.at[vertex->router].areas.count > 1)
            vec_push(&borders, vertex->router);
    }
    /* A network may well consist of one area with any number. */
    if (in_use && !attached && (borders.count || self->domain->areas.at[0].id == 0)) {
        finding *found = audit_raise(self, AREA_CUT_OFF, a,
                                     "No router joins area %s to the backbone, so routes to and "
                                     "from other areas are missing.",
                                     ow_id_text(area->id).s);
        if (borders.count) {
            string_add(&found->message, " At its border: ");
            audit_list_routers(self, found, &borders);
            string_add(&found->message, ".");
        }
        finding_subject(found, "%s", ow_id_text(area->id).s);
        for_each (const uint32_t, router, &borders)
            audit_cite_router(self, found, *router);
        for (uint32_t v = 0; v < MIN(area->router_count, MAX_EVIDENCE); v++)
            audit_cite_vertex(self, found, a, v);
        audit_weigh_tables(self, found);
    }
    vec_free(&borders);
}

void check_backbone_attachment(audit *self)
{
    const route_domain *domain = self->domain;
    for (uint32_t a = 0; a < domain->areas.count; a++)
        if (domain->areas.at[a].id != 0 && self->survey.at[a].main != NONE &&
            area_is_complete(self->missing, a) &&
            (domain->areas.at[0].id != 0 || area_is_complete(self->missing, 0)))
            check_attachment(self, a);
}
