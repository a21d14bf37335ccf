#include "db/route/completeness.h"

#include "db/base/problem.h"
#include "db/route/islands.h"

#define GET_IT_ALL                                                                           \
    "Capture while an adjacency forms or for 30 minutes, paste a router's database, or run " \
    "ospf-speaker."

typedef struct judge {
    const lsdb *db;
    const route_domain *domain;
    const name_table *names;
    shortfalls found;
} judge;

static void add(judge *j, const char *code, uint32_t area, uint32_t router, char *message,
                const char *advice)
{
    vec_push(&j->found, (shortfall){code, area, router, message, advice});
}

static ow_text area_text(const judge *j, uint32_t area)
{
    return ow_id_text(j->domain->areas.at[area].id);
}

static bool bears_on_costs(ow_lsa_kind kind)
{
    return kind != OW_LSA_UNKNOWN && kind != OW_LSA_OPAQUE && kind != OW_LSA_LINK &&
           kind != OW_LSA_GROUP_MEMBERSHIP;
}

/* The lacks of one area lie side by side, and those of AS scope last. */
static void judge_named_lsas(judge *j)
{
    ow_dialect dialect = instance_dialect(j->domain->instance);
    lsdb_lacks lacks = lsdb_lacking(j->db);
    uint32_t kept = 0;
    for_each (const lsdb_lack, lack, &lacks)
        if (lack->key.instance == j->domain->instance &&
            bears_on_costs(ow_lsa_kind_of(dialect, lack->key.type)))
            lacks.at[kept++] = *lack;
    for (uint32_t i = 0, count; i < kept; i += count) {
        const lsdb_key *first = &lacks.at[i].key;
        ow_scope scope = ow_lsa_scope(dialect, first->type);
        for (count = 1; i + count < kept; count++) {
            const lsdb_key *next = &lacks.at[i + count].key;
            if (next->area != first->area || ow_lsa_scope(dialect, next->type) != scope)
                break;
        }
        bool external = scope == OW_SCOPE_AS;
        add(j, "lsas-not-seen", external ? NONE : domain_find_area(j->domain, first->area), NONE,
            mem_format("%u %sLSA%s%s%s %s named but never shown, such as %s %s from %s.", count,
                       external ? "external " : "", plural(count), external ? "" : " of area ",
                       external ? "" : ow_id_text(first->area).s, count == 1 ? "was" : "were",
                       ow_lsa_type_name(dialect, first->type), ow_id_text(first->id).s,
                       names_short(j->names, first->advertising_router).s),
            GET_IT_ALL);
    }
    vec_free(&lacks);
}

static void judge_dangling_links(judge *j, uint32_t a, const islands *map)
{
    const domain_area *area = &j->domain->areas.at[a];
    u32_vec routers = {0};
    u32_vec networks = {0};
    for_each (const domain_edge, edge, &area->edges)
        if (edge->to == NONE && (map->mainland == NONE || is_on_mainland(map, edge->from)))
            vec_push(edge->kind == EDGE_TRANSIT ? &networks : &routers, edge->neighbor);
    for_each (const domain_summary, summary, &area->summaries)
        if (domain_vertex_of(j->domain, summary->router, a) == NONE)
            vec_push(&routers, summary->lsa.advertising_router);
    u32_vec_make_set(&routers);
    u32_vec_make_set(&networks);
    string what = {0};
    if (routers.count) {
        string_add(&what, "the router-LSA%s of ", plural(routers.count));
        string_add_routers(&what, j->names, &routers);
    }
    if (networks.count) {
        string_separate(&what, ", and ");
        string_add(&what, "the network-LSA%s of ", plural(networks.count));
        string_add_routers(&what, NULL, &networks);
    }
    if (what.count)
        add(j, "dangling-links", a, NONE,
            mem_format("Area %s lacks %s.", area_text(j, a).s, what.at), GET_IT_ALL);
    vec_free(&what);
    vec_free(&routers);
    vec_free(&networks);
}

/* Bits B and E promise summaries and externals, and routers without any prefix are unheard of. */
static void judge_promises(judge *j, uint32_t a, const islands *map, const bool *has_externals)
{
    const domain_area *area = &j->domain->areas.at[a];
    u32_vec silent = {0};
    for (uint32_t v = 0; v < area->router_count; v++) {
        const domain_vertex *vertex = &area->vertices.at[v];
        bool border = vertex->flags & OW_ROUTER_B;
        bool kept = border ? area->summaries.count > 0
                           : !(vertex->flags & OW_ROUTER_E) || has_externals[vertex->router];
        if (!kept && is_on_mainland(map, v))
            vec_push(&silent, vertex->lsa.advertising_router);
    }
    if (silent.count) {
        string who = {0};
        string_add_routers(&who, j->names, &silent);
        add(j, "announcements-not-seen", a, NONE,
            mem_format("Area %s lacks the summaries or externals of %s.", area_text(j, a).s,
                       who.at),
            GET_IT_ALL);
        vec_free(&who);
    } else if (area->stubs.count == 0 && area->router_count > 0) {
        add(j, "announcements-not-seen", a, NONE,
            mem_format("Area %s lacks its prefixes.", area_text(j, a).s), GET_IT_ALL);
    }
    vec_free(&silent);
}

static void judge_cut_off_routers(judge *j, uint32_t a, const islands *map)
{
    const domain_area *area = &j->domain->areas.at[a];
    for (uint32_t v = 0; v < area->router_count; v++) {
        const domain_vertex *vertex = &area->vertices.at[v];
        if (!is_on_mainland(map, v))
            add(j, "router-cut-off", a, vertex->router,
                mem_format("%s is cut off from the rest of area %s, so its LSAs may be stale.",
                           names_short(j->names, vertex->lsa.advertising_router).s,
                           area_text(j, a).s),
                "If it is still running, add a capture or a database from its side.");
    }
}

static void judge_area(judge *j, uint32_t a, const bool *has_externals)
{
    const domain_area *area = &j->domain->areas.at[a];
    const lsdb_area *watched = lsdb_find_area(j->db, j->domain->instance, area->id);
    const lsdb_gap *gap = watched ? lsdb_open_gap(watched) : NULL;
    islands map = islands_find(area);
    bool not_printed = gap && gap->cause == GAP_NOT_PRINTED;
    if (not_printed)
        add(j, "lsas-not-printed", a, NONE,
            mem_format("The router's text shows only a part of area %s.", area_text(j, a).s),
            "Save the whole output of the commands for every type of LSA.");
    else if (gap)
        add(j, "coverage-gap", a, NONE,
            mem_format("Changes to area %s since %s may have been missed: %s.", area_text(j, a).s,
                       timestamp_text(gap->from).s, gap_cause_text(gap->cause)),
            "Ask about an earlier time, or wait until the speaker is in step again.");
    if (area->router_count == 0 && !gap)
        add(j, "area-empty", a, NONE,
            mem_format("Area %s has no router-LSA: none was seen, or all have aged out.",
                       area_text(j, a).s),
            GET_IT_ALL);
    /* Once a whole exchange was seen, what is not there is not in the routers either. */
    if (not_printed || (!gap && !(watched && watched->synchronised))) {
        judge_dangling_links(j, a, &map);
        judge_promises(j, a, &map, has_externals);
    }
    judge_cut_off_routers(j, a, &map);
    free(map.of);
}

/* What a border router tells the backbone, it has from within its own areas. */
static void judge_unseen_areas(judge *j)
{
    const route_domain *domain = j->domain;
    bool *knows_more = mem_zeroed(domain->routers.count, sizeof *knows_more);
    if (domain_find_area(domain, 0) != NONE)
        for_each (const domain_summary, summary, &domain->areas.at[0].summaries)
            knows_more[summary->router] |= !summary_has_seen_origin(domain, summary);
    for (uint32_t r = 0; r < domain->routers.count; r++) {
        const domain_router *router = &domain->routers.at[r];
        if (router->areas.count == 0)
            continue;
        const domain_area *first = &domain->areas.at[router->areas.at[0].area];
        bool border = first->vertices.at[router->areas.at[0].vertex].flags & OW_ROUTER_B;
        bool backbone_unseen = domain_find_area(domain, 0) == NONE;
        if (border && (router->areas.count == 1 || backbone_unseen || knows_more[r]))
            add(j, "area-not-seen", NONE, r,
                mem_format("%s is a border router, and the source does not show all of its areas.",
                           names_short(j->names, router->id).s),
                "Add a capture or a database from each of its areas.");
    }
    free(knows_more);
}

shortfalls completeness_judge(const lsdb *db, const route_domain *domain, const name_table *names)
{
    judge j = {db, domain, names};
    bool *has_externals = mem_zeroed(domain->routers.count, sizeof *has_externals);
    for_each (const domain_external, external, &domain->externals)
        has_externals[external->router] = true;
    judge_named_lsas(&j);
    for (uint32_t a = 0; a < domain->areas.count; a++)
        judge_area(&j, a, has_externals);
    judge_unseen_areas(&j);
    free(has_externals);
    return j.found;
}

void shortfalls_free(shortfalls *list)
{
    for_each (shortfall, each, list)
        free(each->message);
    vec_free(list);
}

bool shortfall_affects(const shortfall *lack, const route_domain *domain, uint32_t root)
{
    if (root == NONE)
        return true;
    if (lack->router != NONE)
        return lack->router == root;
    for_each (const attachment, at, &domain->routers.at[root].areas)
        if (lack->area == NONE ? domain->areas.at[at->area].kind == AREA_NORMAL
                               : at->area == lack->area)
            return true;
    return false;
}
