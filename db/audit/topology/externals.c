/* External routes that cannot be used, or whose choice hangs on a setting that no LSA tells. */
#include "db/audit/topology/audit.h"

#include "db/base/parallel.h"

/* An area's internal routers agree on what is usable; of two, one is not the originator. */
enum { WITNESSES_OF_AN_AREA = 2 };

/* External LSAs that agree in this are usable or not together. Has no padding. */
typedef struct exit_key {
    uint32_t router;
    uint32_t area;
    ow_address forwarding;
    uint8_t unused[3];
} exit_key;

typedef struct exit_point {
    u32_vec externals;
    u32_vec failed_areas;
    external_verdict fault;
    bool usable; /* somewhere */
} exit_point;

typedef VEC(exit_point) exit_points;

static exit_points list_exits(const route_domain *domain)
{
    exit_points exits = {0};
    key_set keys = KEY_SET(exit_key);
    for (uint32_t x = 0; x < domain->externals.count; x++) {
        const domain_external *it = &domain->externals.at[x];
        uint32_t number = key_set_add(&keys, &(exit_key){it->router, it->area, it->forwarding});
        if (number >= exits.count)
            vec_push(&exits, (exit_point){0});
        vec_push(&exits.at[number].externals, x);
    }
    key_set_free(&keys);
    return exits;
}

/* Whether the ASBR is in a part that nothing joins to the witness's: a finding of its own. */
static bool is_apart(const audit *self, uint32_t asbr, attachment witness)
{
    const domain_router *router = &self->domain->routers.at[asbr];
    if (router->areas.count == 0)
        return false;
    attachment there = router->areas.at[0];
    return survey_piece(&self->survey, there.area, there.vertex)->realm !=
           survey_piece(&self->survey, witness.area, witness.vertex)->realm;
}

static void try_exit(const audit *self, route_table *table, attachment witness, exit_point *way)
{
    uint32_t x = *vec_last(&way->externals);
    const domain_external *external = &self->domain->externals.at[x];
    route path;
    external_verdict verdict = route_external_path(table, x, &path);
    way->usable |= verdict == EXTERNAL_USABLE;
    if ((verdict != EXTERNAL_NO_ASBR && verdict != EXTERNAL_NO_FORWARDING_ROUTE) ||
        is_apart(self, external->router, witness))
        return;
    /* RFC 3101 2.5: an NSSA's border routers use the type 7 LSA, never its translation. */
    if (table->routes.at[external->prefix].type != ROUTE_NONE &&
        !external_is_redistributed(self->domain, x))
        return;
    way->fault = verdict;
    if (!way->failed_areas.count || *vec_last(&way->failed_areas) != witness.area)
        vec_push(&way->failed_areas, witness.area);
}

static void try_exits_from_area(const audit *self, route_table *table, uint32_t a,
                                exit_points *exits)
{
    const domain_area *area = &self->domain->areas.at[a];
    const area_survey *parts = &self->survey.at[a];
    uint32_t witnesses = 0;
    for (int borders = 0; borders <= 1; borders++)
        for (uint32_t v = 0; v < area->router_count && witnesses < WITNESSES_OF_AN_AREA; v++) {
            const domain_vertex *vertex = &area->vertices.at[v];
            if (parts->piece_of[v] != parts->main ||
                (self->domain->routers.at[vertex->router].areas.count > 1) != borders ||
                !audit_trusts_table(self, vertex->router))
                continue;
            witnesses++;
            route_compute(table, vertex->router);
            for_each (exit_point, way, exits)
                try_exit(self, table, (attachment){a, v}, way);
        }
}

static void say_where(const audit *self, finding *found, const exit_point *way)
{
    uint32_t more = way->failed_areas.count - 1;
    string_add(&found->message, " from area %s",
               ow_id_text(self->domain->areas.at[way->failed_areas.at[0]].id).s);
    if (more)
        string_add(&found->message, " and %u more", more);
}

static void report_exit(audit *self, const exit_point *way)
{
    const route_domain *domain = self->domain;
    const domain_external *first = &domain->externals.at[way->externals.at[0]];
    bool live = survey_router_is_live(&self->survey, domain, first->router);
    if (!live && domain->routers.at[first->router].areas.count)
        return; /* leftovers, which have their own finding */

    finding *found = audit_raise(self, UNUSABLE_EXTERNAL, first->area, "%s announces ",
                                 audit_router_name(self, first->router).s);
    finding_subject(found, "%s", audit_router_id(self, first->router).s);
    audit_cite_router(self, found, first->router);
    u32_vec prefixes = {0};
    for_each (const uint32_t, x, &way->externals) {
        vec_push(&prefixes, domain->externals.at[*x].prefix);
        audit_cite_lsa(self, found, first->area, domain->externals.at[*x].lsa);
    }
    audit_list_prefixes(self, found, &prefixes);
    found->weight = prefixes.count;
    vec_free(&prefixes);

    ow_text forwarding = ow_address_text(&first->forwarding);
    if (first->forwarding.family != OW_NO_FAMILY)
        finding_subject(found, "%s", forwarding.s);
    if (way->fault == EXTERNAL_NO_ASBR)
        string_add(&found->message, ", but is not reachable as an ASBR");
    else
        string_add(&found->message, ", but the forwarding address %s is not reachable",
                   forwarding.s);
    say_where(self, found, way);
    string_add(&found->message, ".");
    /* It may be filtered on purpose, or have died in an area that was not seen. */
    if (way->usable || (!live && way->fault == EXTERNAL_NO_ASBR))
        found->severity = SEVERITY_WARNING;
    audit_weigh_tables(self, found);
}

void check_unusable_externals(audit *self)
{
    if (self->domain->externals.count == 0)
        return;
    exit_points exits = list_exits(self->domain);
    route_table *table = route_table_new(self->domain);
    for (uint32_t a = 0; a < self->domain->areas.count; a++)
        try_exits_from_area(self, table, a, &exits);
    route_table_free(table);

    for_each (exit_point, way, &exits) {
        if (way->failed_areas.count)
            report_exit(self, way);
        vec_free(&way->externals);
        vec_free(&way->failed_areas);
    }
    vec_free(&exits);
}

/* RFC1583Compatibility (RFC 2328 16.4.1). */

typedef struct table_pair {
    route_table *tables[2]; /* with the setting off and on */
    next_hops hops[2];
} table_pair;

typedef struct comparison {
    audit *audit;
    const u32_vec *roots;
    table_pair *pairs;  /* by worker */
    u32_vec *dependent; /* by root: prefixes */
} comparison;

static bool routes_differ(table_pair *pair, uint32_t prefix)
{
    const route *off = &pair->tables[0]->routes.at[prefix],
                *on = &pair->tables[1]->routes.at[prefix];
    if (off->type != ROUTE_EXT1 && off->type != ROUTE_EXT2)
        return false;
    if (on->type != off->type || on->cost != off->cost)
        return true;
    route_list_hops(pair->tables[0], off->hops, &pair->hops[0]);
    route_list_hops(pair->tables[1], on->hops, &pair->hops[1]);
    return pair->hops[0].count != pair->hops[1].count ||
           (pair->hops[0].count &&
            memcmp(pair->hops[0].at, pair->hops[1].at, pair->hops[0].count * sizeof(next_hop)));
}

/* The setting matters only to a router that has some path within a non-backbone area to prefer. */
static bool prefers_some_path(const route_table *table)
{
    for_each (const domain_external, external, &table->domain->externals) {
        const route *best = &table->routes.at[external->prefix];
        if ((best->type == ROUTE_EXT1 || best->type == ROUTE_EXT2) && best->preferred)
            return true;
    }
    return false;
}

static void compare_settings(void *context, uint32_t worker, uint32_t job)
{
    comparison *work = context;
    const route_domain *domain = work->audit->domain;
    table_pair *pair = &work->pairs[worker];
    uint32_t root = work->roots->at[job];
    if (domain->areas.at[vec_last(&domain->routers.at[root].areas)->area].id == 0)
        return;

    router_settings settings = domain->routers.at[root].settings;
    settings.rfc1583_compatible = false;
    route_compute_with(pair->tables[0], root, settings);
    if (!prefers_some_path(pair->tables[0]))
        return;
    settings.rfc1583_compatible = true;
    route_compute_with(pair->tables[1], root, settings);
    for_each (const uint32_t, prefix, &domain->prefix_order)
        if (routes_differ(pair, *prefix))
            vec_push(&work->dependent[job], *prefix);
}

static void report_dependence(audit *self, uint32_t root, const u32_vec *prefixes)
{
    finding *found = audit_raise(self, RFC1583_DEPENDENT, NONE, "How %s reaches ",
                                 audit_router_name(self, root).s);
    audit_list_prefixes(self, found, prefixes);
    string_add(&found->message, " depends on RFC1583Compatibility, taken here to be %s.",
               self->domain->routers.at[root].settings.rfc1583_compatible ? "on" : "off");
    found->weight = prefixes->count;
    finding_subject(found, "%s", audit_router_id(self, root).s);
    audit_cite_router(self, found, root);
}

void check_rfc1583_dependence(audit *self, const u32_vec *roots)
{
    if (self->domain->externals.count == 0 || instance_dialect(self->domain->instance) != OW_V2)
        return;
    uint32_t workers = parallel_workers();
    comparison work = {self, roots, mem_zeroed(workers, sizeof *work.pairs),
                       mem_zeroed(roots->count, sizeof *work.dependent)};
    for (uint32_t i = 0; i < 2 * workers; i++)
        work.pairs[i / 2].tables[i % 2] = route_table_new(self->domain);
    parallel_run(
        &(parallel_work){.count = roots->count, .run = compare_settings, .context = &work});

    for (uint32_t i = 0; i < roots->count; i++) {
        if (work.dependent[i].count)
            report_dependence(self, roots->at[i], &work.dependent[i]);
        vec_free(&work.dependent[i]);
    }
    for (uint32_t i = 0; i < 2 * workers; i++) {
        route_table_free(work.pairs[i / 2].tables[i % 2]);
        vec_free(&work.pairs[i / 2].hops[i % 2]);
    }
    free(work.pairs);
    free(work.dependent);
}
