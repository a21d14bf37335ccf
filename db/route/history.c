#include "db/route/history.h"

struct route_history {
    const lsdb *db;
    instance_id instance;
    uint32_t root;
    domain_preparer *prepare;
    void *context;

    route_domain *domain; /* null when it must be built again */
    route_table *table;
    u32_vec touched; /* prefixes; NONE for an ASBR */
    bool internal;   /* some of them by a summary */

    key_set prefixes;          /* every prefix that has had a route */
    VEC(route_record) records; /* and the route that it has now */
    route_record scratch;
    history_step step;
    bool step_taken;
};

static void drop_domain(route_history *history)
{
    route_table_free(history->table);
    domain_free(history->domain);
    history->table = NULL;
    history->domain = NULL;
}

static void start_step(route_history *history)
{
    if (history->step_taken)
        history->step.causes.count = 0;
    history->step_taken = false;
}

static void hear(void *context, const lsdb_change *change)
{
    route_history *history = context;
    const lsdb_entry *subject = change->after ? change->after : change->before;
    ow_lsa_kind kind = subject->lsa.kind;
    if (subject->key.instance != history->instance || change->outcome == LSDB_REFRESHED ||
        kind == OW_LSA_OPAQUE || kind == OW_LSA_UNKNOWN)
        return;
    start_step(history);
    vec_push(&history->step.causes, (history_cause){change->outcome, subject->lsa.header});
    history->internal |= kind == OW_LSA_SUMMARY || kind == OW_LSA_ASBR_SUMMARY;
    if (history->domain &&
        !domain_follow(history->domain, change->before, change->after, &history->touched))
        drop_domain(history);
}

static void note_route(route_history *history, const ow_prefix *prefix, uint32_t number)
{
    record_take_prefix(&history->scratch, history->table, history->table ? number : NONE);
    uint32_t known = key_set_find(&history->prefixes, prefix);
    if (known == NONE && history->scratch.type == ROUTE_NONE)
        return;
    if (known == NONE) {
        known = key_set_add(&history->prefixes, prefix);
        vec_push(&history->records, (route_record){.type = ROUTE_NONE});
    }
    route_record *record = &history->records.at[known];
    route_changes_add(&history->step.changes, prefix, record, &history->scratch);
    route_record spare = *record;
    *record = history->scratch;
    history->scratch = spare;
}

static void compute_all(route_history *history)
{
    route_domain *domain = history->domain = domain_build(history->db, history->instance);
    if (history->prepare)
        history->prepare(history->context, domain);
    uint32_t root = domain_find_router(domain, history->root);
    if (root != NONE && domain->routers.at[root].areas.count) {
        history->table = route_table_new(domain);
        route_compute(history->table, root);
    }
    for (uint32_t known = 0; known < history->prefixes.count; known++) {
        const ow_prefix *prefix = key_set_key(&history->prefixes, known);
        if (domain_find_prefix(domain, prefix) == NONE)
            note_route(history, prefix, NONE);
    }
    for (uint32_t prefix = 0; prefix < domain->prefixes.count; prefix++)
        note_route(history, domain_prefix(domain, prefix), prefix);
}

/* RFC 2328 16.5: a summary may be the way to an ASBR, or to a forwarding address. */
static void touch_dependent_externals(route_history *history)
{
    const route_domain *domain = history->domain;
    u32_vec *touched = &history->touched;
    bool any_asbr = *vec_last(touched) == NONE;
    touched->count -= any_asbr;
    for_each (const uint32_t, prefix, touched)
        route_update_internal(history->table, *prefix);
    route_forget_paths(history->table);
    for_each (const domain_external, external, &domain->externals)
        if (any_asbr || external->forwarding.family)
            vec_push(touched, external->prefix);
    u32_vec_make_set(touched);
}

static void compute_touched(route_history *history)
{
    u32_vec_make_set(&history->touched);
    if (history->internal)
        touch_dependent_externals(history);
    for_each (const uint32_t, prefix, &history->touched) {
        route_update_external(history->table, *prefix);
        note_route(history, domain_prefix(history->domain, *prefix), *prefix);
    }
}

static int compare_changes(const void *a, const void *b)
{
    return ow_prefix_compare(&((const route_change *)a)->prefix,
                             &((const route_change *)b)->prefix);
}

const history_step *route_history_catch_up(route_history *history)
{
    start_step(history);
    route_changes_clear(&history->step.changes);
    history->step.incremental = history->domain != NULL;
    if (!history->domain)
        compute_all(history);
    else if (history->table && history->touched.count)
        compute_touched(history);
    vec_sort(&history->step.changes, compare_changes);
    history->touched.count = 0;
    history->internal = false;
    history->step_taken = true;
    return &history->step;
}

const route_table *route_history_table(const route_history *history)
{
    return history->table;
}

route_history *route_history_new(lsdb *db, instance_id instance, uint32_t root,
                                 domain_preparer *prepare, void *context)
{
    route_history *history = mem_zeroed(1, sizeof *history);
    *history =
        (route_history){db, instance, root, prepare, context, .prefixes = KEY_SET(ow_prefix)};
    lsdb_listen(db, hear, history);
    return history;
}

void route_history_free(route_history *history)
{
    drop_domain(history);
    for_each (route_record, record, &history->records)
        vec_free(&record->hops);
    route_changes_clear(&history->step.changes);
    vec_free(&history->step.changes);
    vec_free(&history->step.causes);
    vec_free(&history->scratch.hops);
    vec_free(&history->records);
    vec_free(&history->touched);
    key_set_free(&history->prefixes);
    free(history);
}
