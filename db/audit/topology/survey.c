#include "db/audit/topology/survey.h"

#include "db/audit/topology/groups.h"
#include "db/route/islands.h"

#include <stdio.h>

bool edge_is_down(const domain_area *area, const domain_edge *edge)
{
    return edge->down || area->vertices.at[edge->from].down ||
           (edge->to != NONE && area->vertices.at[edge->to].down) ||
           (edge->back != NONE && area->edges.at[edge->back].down);
}

static area_survey find_pieces(const domain_area *area)
{
    islands map = islands_find(area);
    area_survey found = {.piece_of = map.of, .main = map.mainland};
    vec_reserve(&found.pieces, map.count);
    for (uint32_t v = 0; v < area->vertices.count; v++) {
        const domain_vertex *vertex = &area->vertices.at[v];
        if (map.of[v] == found.pieces.count)
            vec_push(&found.pieces, (piece){.first = v});
        if (!vertex->is_network && !vertex->down) {
            found.pieces.at[map.of[v]].router_count++;
            found.pieces.at[map.of[v]].has_border_router |= (vertex->flags & OW_ROUTER_B) != 0;
        }
    }
    return found;
}

static void mark_abandoned(area_survey *found, const domain_area *area)
{
    for_each (const domain_edge, edge, &area->edges) {
        uint32_t from = found->piece_of[edge->from];
        if (edge_is_down(area, edge))
            found->pieces.at[from].stranded |= edge->back != NONE;
        else if (edge->to == NONE || found->piece_of[edge->to] != from)
            found->pieces.at[from].abandoned = true;
    }
}

static void mark_realms(survey *areas, const route_domain *domain)
{
    uint32_t *groups = groups_new(domain->routers.count);
    for (uint32_t r = 0; r < domain->routers.count; r++)
        for_each (const attachment, at, &domain->routers.at[r].areas) {
            uint32_t first = survey_piece(areas, at->area, at->vertex)->first;
            groups_join(groups, r, domain->areas.at[at->area].vertices.at[first].router);
        }
    for (uint32_t a = 0; a < areas->count; a++)
        for_each (piece, part, &areas->at[a].pieces)
            part->realm = groups_find(groups, domain->areas.at[a].vertices.at[part->first].router);
    free(groups);
}

/* A lone router that is in service elsewhere, yet abandoned here, has left this area. */
static void mark_live(area_survey *found, const bool *realm_has_main)
{
    for_each (piece, part, &found->pieces) {
        bool elsewhere = part->router_count && realm_has_main[part->realm];
        if (part->router_count > 1)
            part->live = elsewhere || !part->abandoned;
        else
            part->live = part->router_count && (elsewhere || part->stranded) && !part->abandoned;
    }
    if (found->main != NONE)
        found->pieces.at[found->main].live = true;
}

/* Whatever the main piece still claims a link to, or names as a DR, has sent Hellos lately. */
static void mark_heard(area_survey *found, const domain_area *area, bool dr_by_address)
{
    key_set drs = KEY_SET(uint32_t);
    for_each (const domain_edge, edge, &area->edges) {
        if (found->piece_of[edge->from] != found->main || edge_is_down(area, edge))
            continue;
        if (edge->to != NONE)
            found->pieces.at[found->piece_of[edge->to]].live = true;
        else if (edge->kind == EDGE_TRANSIT)
            key_set_add(&drs, &edge->neighbor);
    }
    for_each (const domain_edge, edge, &area->edges) {
        const uint32_t *id = &area->vertices.at[edge->from].lsa.advertising_router;
        if (edge->kind == EDGE_POINT_TO_POINT &&
            key_set_find(&drs, dr_by_address ? &edge->interface : id) != NONE)
            found->pieces.at[found->piece_of[edge->from]].live = true;
    }
    key_set_free(&drs);
}

survey survey_domain(const route_domain *domain)
{
    survey areas = {0};
    vec_reserve(&areas, domain->areas.count);
    for_each (const domain_area, area, &domain->areas) {
        area_survey found = find_pieces(area);
        mark_abandoned(&found, area);

        vec_push(&areas, found);
    }
    mark_realms(&areas, domain);

    bool *realm_has_main = mem_zeroed(domain->routers.count, sizeof *realm_has_main);
    for_each (const area_survey, area, &areas)
        if (area->main != NONE)
            realm_has_main[area->pieces.at[area->main].realm] = true;
    for (uint32_t a = 0; a < areas.count; a++) {
        mark_live(&areas.at[a], realm_has_main);
        mark_heard(&areas.at[a], &domain->areas.at[a], instance_dialect(domain->instance) == OW_V2);
    }
    free(realm_has_main);
    return areas;
}

void survey_free(survey *areas)
{
    for_each (area_survey, area, areas) {
        free(area->piece_of);
        vec_free(&area->pieces);
    }
    vec_free(areas);
}

bool survey_router_is_live(const survey *areas, const route_domain *domain, uint32_t router)
{
    for_each (const attachment, at, &domain->routers.at[router].areas)
        if (survey_is_live(areas, at->area, at->vertex))
            return true;
    return false;
}

bool area_is_complete(const shortfalls *missing, uint32_t area)
{
    for_each (const shortfall, lack, missing)
        if (lack->router == NONE && (area == NONE || lack->area == NONE || lack->area == area))
            return false;
    return true;
}

ow_text interface_text(uint32_t router, uint32_t interface)
{
    ow_text text;
    snprintf(text.s, sizeof text.s, "%.15s[%u]", ow_id_text(router).s, interface);
    return text;
}

ow_text network_text(const route_domain *domain, const domain_vertex *network)
{
    if (network->prefix != NONE)
        return ow_prefix_text(domain_prefix(domain, network->prefix));
    if (instance_dialect(domain->instance) == OW_V2)
        return ow_id_text(network->lsa.id);
    return interface_text(network->lsa.advertising_router, network->lsa.id);
}
