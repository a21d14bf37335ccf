/* What history shows: two routers with one ID, and the links and LSAs that change most. */
#include "db/audit/topology/audit.h"

/* A router that starts changes its LSA once for each adjacency, but takes no link down. */
enum { CHURNING_LINK_DOWNS = 3, CHURNING_LSA_CHANGES = 10 };

/* A fight is over when no rewrite has followed for this long. */
#define TRUCE (60 * SECOND)

static finding *raise_about(audit *self, topology_code code, const lsdb_key *key, const tally *run)
{
    finding *found = audit_raise(self, code, NONE, "%s", "");
    if (ow_lsa_scope(instance_dialect(key->instance), key->type) != OW_SCOPE_AS)
        finding_set_area(found, key->area);
    found->weight = run->count;
    finding_subject(found, "%s", ow_id_text(key->advertising_router).s);
    finding_name_router(found, key->advertising_router);
    finding_cite_lsa(found, key);
    return found;
}

static const char *type_name(const lsdb_key *key)
{
    return ow_lsa_type_name(instance_dialect(key->instance), key->type);
}

static void say_how_often(finding *found, const tally *run)
{
    string_add(&found->message, " %u times in %s, last at %s.", run->count,
               duration_text(run->last - run->first).s,
               timestamp_text(run->last - run->last % SECOND).s);
}

/*
 * The IDs of routers whose links keep going down. What one originates while it is cut off is never
 * seen, and what it originates on its return looks like a needless rewrite.
 */
static u32_vec list_flapping_routers(const audit *self)
{
    u32_vec routers = {0};
    for (uint32_t i = 0; i < self->history->downs.count; i++) {
        const link_end *end = key_set_key(&self->history->links, i);
        if (end->lsa.instance == self->domain->instance &&
            self->history->downs.at[i].count >= CHURNING_LINK_DOWNS)
            vec_push(&routers, end->neighbor);
    }
    u32_vec_make_set(&routers);
    return routers;
}

/* Returns the IDs. */
static u32_vec check_router_id_fights(audit *self)
{
    const lsa_history *history = self->history;
    u32_vec flapping = list_flapping_routers(self), twins = {0};
    for (uint32_t i = 0; i < history->records.count; i++) {
        const lsdb_key *key = key_set_key(&history->lsas, i);
        const tally *fight = &history->records.at[i].fight;
        if (key->instance != self->domain->instance || fight->count == 0 ||
            u32_vec_has(&flapping, key->advertising_router) ||
            u32_vec_has(&twins, key->advertising_router))
            continue;
        vec_push(&twins, key->advertising_router);
        bool over = lsdb_now(history->db) - fight->last > TRUCE;
        finding *found = raise_about(self, DUPLICATE_ROUTER_ID, key, fight);
        string_add(&found->message, "Two routers %s the ID %s: its %s LSA was rewritten",
                   over ? "used" : "use", ow_id_text(key->advertising_router).s, type_name(key));
        say_how_often(found, fight);
        if (over)
            found->severity = SEVERITY_WARNING;
    }
    vec_free(&flapping);
    return twins;
}

static void report_link(audit *self, const link_end *end, const tally *downs)
{
    bool v2 = instance_dialect(end->lsa.instance) == OW_V2;
    finding *found = raise_about(self, LINK_CHURN, &end->lsa, downs);
    router_label name = names_short(self->names, end->lsa.advertising_router);
    if (end->neighbor) {
        string_add(&found->message, "The link between %s and %s", name.s,
                   names_short(self->names, end->neighbor).s);
        finding_subject(found, "%s", ow_id_text(end->neighbor).s);
        finding_name_router(found, end->neighbor);
    } else if (v2) {
        string_add(&found->message, "The link of %s at %s", name.s, ow_id_text(end->interface).s);
        finding_subject(found, "%s", ow_id_text(end->interface).s);
    } else {
        string_add(&found->message, "The link of %s with interface ID %u", name.s, end->interface);
        finding_subject(found, "%u", end->interface);
    }
    string_add(&found->message, " went down");
    say_how_often(found, downs);
}

/* Both ends of a point-to-point link tell of it. The first to have told speaks for both. */
static void check_link_churn(audit *self, const u32_vec *twins)
{
    const lsa_history *history = self->history;
    key_set told = KEY_SET(uint32_t[2]);
    for (uint32_t i = 0; i < history->downs.count; i++) {
        const link_end *end = key_set_key(&history->links, i);
        uint32_t router = end->lsa.advertising_router;
        if (end->lsa.instance != self->domain->instance ||
            history->downs.at[i].count < CHURNING_LINK_DOWNS || u32_vec_has(twins, router) ||
            key_set_find(&told, (uint32_t[2]){end->neighbor, router}) != NONE)
            continue;
        key_set_add(&told, (uint32_t[2]){router, end->neighbor});
        report_link(self, end, &history->downs.at[i]);
    }
    key_set_free(&told);
}

static void check_lsa_churn(audit *self, const u32_vec *twins)
{
    const lsa_history *history = self->history;
    for (uint32_t i = 0; i < history->records.count; i++) {
        const lsdb_key *key = key_set_key(&history->lsas, i);
        const lsa_record *record = &history->records.at[i];
        if (key->instance != self->domain->instance ||
            record->changes.count < CHURNING_LSA_CHANGES ||
            u32_vec_has(twins, key->advertising_router))
            continue;
        const char *type = type_name(key);
        finding *found = raise_about(self, LSA_CHURN, key, &record->changes);
        string_add(&found->message, "The %s LSA %s of %s changed", type, ow_id_text(key->id).s,
                   names_short(self->names, key->advertising_router).s);
        say_how_often(found, &record->changes);
        finding_subject(found, "%s,%s", type, ow_id_text(key->id).s);
    }
}

/* A duplicate ID explains the churn that comes with it. */
void check_history(audit *self)
{
    u32_vec twins = check_router_id_fights(self);
    check_link_churn(self, &twins);
    check_lsa_churn(self, &twins);
    vec_free(&twins);
}
