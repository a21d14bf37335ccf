#include "db/audit/topology/audit.h"

#include <stdio.h>

/* Longer than the default RouterDeadInterval and wait timer, and the LSAs that follow them. */
#define SETTLING_TIME (60 * SECOND)
/* Long enough for border routers to answer a change with new summaries. */
#define QUIET_TIME (3 * SECOND * OW_MIN_LS_INTERVAL)

enum { LISTED_ITEMS = 3 };

finding *audit_raise(audit *self, topology_code code, uint32_t area, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    finding *found =
        finding_add_list(self->found, &topology_finding_kinds[code], format, arguments);
    va_end(arguments);
    found->instance = self->domain->instance;
    if (area != NONE)
        finding_set_area(found, self->domain->areas.at[area].id);
    return found;
}

bool audit_trusts_table(const audit *self, uint32_t router)
{
    const domain_router *it = &self->domain->routers.at[router];
    for_each (const attachment, at, &it->areas)
        if (!survey_is_live(&self->survey, at->area, at->vertex))
            return false;
    for_each (const shortfall, lack, self->missing)
        if (shortfall_affects(lack, self->domain, router))
            return false;
    return it->areas.count > 0;
}

static void doubt(finding *found, const char *reason)
{
    if (found->severity != SEVERITY_ERROR)
        return;
    found->severity = SEVERITY_WARNING;
    string_add(&found->message, " %s", reason);
}

static void doubt_if_recent(finding *found, timestamp unchanged, timestamp enough)
{
    if (unchanged < enough)
        doubt(found, "This is recent, so the network may still be converging.");
}

void audit_weigh(const audit *self, finding *found)
{
    uint32_t area = found->has_area ? domain_find_area(self->domain, found->area) : NONE;
    if (!area_is_complete(self->missing, area))
        doubt(found, "The source lacks LSAs, which may tell otherwise.");
    if (self->history)
        for_each (const lsdb_key, key, &found->lsas)
            doubt_if_recent(found, history_unchanged_for(self->history, key), SETTLING_TIME);
}

void audit_weigh_tables(const audit *self, finding *found)
{
    audit_weigh(self, found);
    if (self->history)
        doubt_if_recent(found, history_quiet_for(self->history, found->instance), QUIET_TIME);
}

void audit_cite_lsa(const audit *self, finding *found, uint32_t area, lsa_name lsa)
{
    lsdb_key key = {
        .instance = self->domain->instance,
        .type = lsa.type,
        .area = area == NONE ? 0 : self->domain->areas.at[area].id,
        .id = lsa.id,
        .advertising_router = lsa.advertising_router,
    };
    finding_cite_lsa(found, &key);
}

void audit_cite_vertex(const audit *self, finding *found, uint32_t area, uint32_t vertex)
{
    const domain_vertex *it = &self->domain->areas.at[area].vertices.at[vertex];
    if (!it->is_network)
        finding_name_router(found, self->domain->routers.at[it->router].id);
    else if (it->prefix != NONE)
        finding_name_prefix(found, domain_prefix(self->domain, it->prefix));
    if (!it->is_network || !it->partial)
        audit_cite_lsa(self, found, area, it->lsa);
}

void audit_cite_router(const audit *self, finding *found, uint32_t router)
{
    finding_name_router(found, self->domain->routers.at[router].id);
    for_each (const attachment, at, &self->domain->routers.at[router].areas)
        audit_cite_vertex(self, found, at->area, at->vertex);
}

router_label audit_router_name(const audit *self, uint32_t router)
{
    return names_short(self->names, self->domain->routers.at[router].id);
}

ow_text audit_router_id(const audit *self, uint32_t router)
{
    return ow_id_text(self->domain->routers.at[router].id);
}

router_label audit_vertex_name(const audit *self, uint32_t area, uint32_t vertex)
{
    const domain_vertex *it = &self->domain->areas.at[area].vertices.at[vertex];
    if (!it->is_network)
        return audit_router_name(self, it->router);
    router_label label;
    snprintf(label.s, sizeof label.s, "network %s", audit_vertex_id(self, area, vertex).s);
    return label;
}

ow_text audit_vertex_id(const audit *self, uint32_t area, uint32_t vertex)
{
    const domain_vertex *it = &self->domain->areas.at[area].vertices.at[vertex];
    return it->is_network ? network_text(self->domain, it) : audit_router_id(self, it->router);
}

static void list_item(finding *found, uint32_t place, uint32_t count, const char *text)
{
    if (place < LISTED_ITEMS || count == LISTED_ITEMS + 1) {
        const char *joint = place == 0 ? "" : place + 1 == count ? " and " : ", ";
        string_add(&found->message, "%s%s", joint, text);
    } else if (place == LISTED_ITEMS) {
        string_add(&found->message, " and %u more", count - LISTED_ITEMS);
    }
}

void audit_list_routers(const audit *self, finding *found, const u32_vec *routers)
{
    for (uint32_t i = 0; i < MIN(routers->count, MAX_EVIDENCE); i++) {
        list_item(found, i, routers->count, audit_router_name(self, routers->at[i]).s);
        finding_name_router(found, self->domain->routers.at[routers->at[i]].id);
    }
}

void audit_list_prefixes(const audit *self, finding *found, const u32_vec *prefixes)
{
    for (uint32_t i = 0; i < MIN(prefixes->count, MAX_EVIDENCE); i++) {
        const ow_prefix *prefix = domain_prefix(self->domain, prefixes->at[i]);
        list_item(found, i, prefixes->count, ow_prefix_text(prefix).s);
        finding_name_prefix(found, prefix);
    }
}
