#include "db/audit/topology/history.h"

/* RFC 2328 13.4: each of two routers with one ID answers the other's LSA within MinLSInterval. */
#define REWRITE_GAP (4 * SECOND * OW_MIN_LS_INTERVAL)
#define FIGHT_LENGTH (4 * SECOND * OW_MIN_LS_INTERVAL)
enum { FIGHT_REWRITES = 4, SAMPLED_SUBNETS = 16 };

typedef struct instance_change {
    instance_id instance;
    timestamp time;
} instance_change;

typedef VEC(link_end) link_ends;
typedef VEC(ow_prefix) subnets;

static void tally_add(tally *run, timestamp time)
{
    if (run->count++ == 0)
        run->first = time;
    run->last = time;
}

static timestamp originated(const lsdb_entry *entry)
{
    return entry->seen - ow_lsa_age(&entry->lsa.header) * SECOND;
}

static instance_change *find_latest(const lsa_history *history, instance_id instance)
{
    for_each (instance_change, latest, &history->latest)
        if (latest->instance == instance)
            return latest;
    return NULL;
}

static void note_latest(lsa_history *history, instance_id instance, timestamp time)
{
    instance_change *latest = find_latest(history, instance);
    if (latest)
        latest->time = MAX(latest->time, time);
    else
        vec_push(&history->latest, (instance_change){instance, time});
}

static int compare_ends(const void *left, const void *right)
{
    const link_end *a = left, *b = right;
    int order = COMPARE(a->interface, b->interface);
    return order ? order : COMPARE(a->neighbor, b->neighbor);
}

static link_ends adjacencies_of(const lsdb_entry *entry)
{
    link_ends ends = {0};
    if (entry->lsa.kind != OW_LSA_ROUTER)
        return ends;
    ow_router_lsa body = ow_router_body(&entry->lsa);
    for (ow_router_link link; ow_next_router_link(&body, &link);)
        if (link.type != OW_LINK_STUB)
            vec_push(&ends,
                     (link_end){entry->key, link.data, link.type == OW_LINK_TRANSIT ? 0 : link.id});
    vec_sort(&ends, compare_ends);
    return ends;
}

static void note_down(lsa_history *history, const link_end *end, timestamp time)
{
    uint32_t number = key_set_add(&history->links, end);
    if (number == history->downs.count)
        vec_push(&history->downs, (tally){0});
    tally_add(&history->downs.at[number], time);
}

static void note_rewrite(lsa_record *record, timestamp time)
{
    if (time - record->rewrites.last > REWRITE_GAP)
        record->rewrites.count = 0;
    tally_add(&record->rewrites, time);
    if (record->rewrites.count >= FIGHT_REWRITES && time - record->rewrites.first >= FIGHT_LENGTH)
        record->fight = record->rewrites;
}

/* Where its originator is plugged in. Host routes are left out: twins often share a loopback. */
static subnets subnets_of(const ow_lsa *lsa)
{
    subnets list = {0};
    if (lsa->kind == OW_LSA_INTRA_AREA_PREFIX) {
        ow_intra_area_prefix_lsa body = ow_intra_area_prefix_body(lsa);
        for (ow_listed_prefix listed; ow_next_prefix(&body.prefixes, &listed);)
            if (listed.prefix.length < ow_address_bits(&listed.prefix.address))
                vec_push(&list, listed.prefix);
    } else if (lsa->kind == OW_LSA_ROUTER && lsa->dialect == OW_V2) {
        ow_router_lsa body = ow_router_body(lsa);
        for (ow_router_link link; ow_next_router_link(&body, &link);)
            if (link.type != OW_LINK_STUB)
                vec_push(&list, ow_prefix_of(ow_ipv4(link.data), 32));
            else if (link.data != UINT32_MAX)
                vec_push(&list, ow_prefix_of_mask(link.id, link.data));
    }
    return list;
}

static bool has_other_subnets(const lsdb_change *change)
{
    subnets before = subnets_of(&change->before->lsa), after = subnets_of(&change->after->lsa);
    bool other = before.count && after.count;
    for (uint32_t i = 0; other && i < MIN(before.count, SAMPLED_SUBNETS); i++)
        for_each (const ow_prefix, subnet, &after)
            other &= !ow_prefix_covers(subnet, &before.at[i]) &&
                     !ow_prefix_covers(&before.at[i], subnet);
    vec_free(&before);
    vec_free(&after);
    return other;
}

/* An instance with none of the last one's adjacencies, or subnets, is another router's. */
static void compare_instances(lsa_history *history, lsa_record *record, const lsdb_change *change)
{
    link_ends before = adjacencies_of(change->before), after = adjacencies_of(change->after);
    link_ends lost = {0};
    for_each (const link_end, end, &before)
        if (!after.count || !bsearch(end, after.at, after.count, sizeof *end, compare_ends))
            vec_push(&lost, *end);

    if ((after.count && lost.count && lost.count == before.count) || has_other_subnets(change))
        note_rewrite(record, change->time);
    else
        for_each (const link_end, end, &lost)
            note_down(history, end, change->time);
    vec_free(&before);
    vec_free(&after);
    vec_free(&lost);
}

static lsa_record *record_of(lsa_history *history, const lsdb_change *change)
{
    if (!change->before) {
        uint32_t number = key_set_find(&history->lsas, &change->after->key);
        return number == NONE ? NULL : &history->records.at[number];
    }
    uint32_t number = key_set_add(&history->lsas, &change->before->key);
    if (number == history->records.count)
        vec_push(&history->records, (lsa_record){.since = originated(change->before)});
    return &history->records.at[number];
}

static void on_change(void *context, const lsdb_change *change)
{
    lsa_history *history = context;
    const lsdb_entry *entry = change->after ? change->after : change->before;
    if (!entry || entry->partial || change->time == TIME_UNKNOWN)
        return;

    lsa_record *record = record_of(history, change);

    if (change->outcome == LSDB_REFRESHED) {
        if (record && entry->lsa.kind == OW_LSA_ROUTER)
            note_rewrite(record, change->time);
        return;
    }
    timestamp since = change->after ? originated(entry) : change->time;
    note_latest(history, entry->key.instance, since);
    if (!record)
        return;
    record->since = since;
    tally_add(&record->changes, change->time);
    if (change->before && change->after && !change->before->partial)
        compare_instances(history, record, change);
}

lsa_history *history_new(lsdb *db)
{
    lsa_history *history = mem_zeroed(1, sizeof *history);
    *history = (lsa_history){.db = db, .lsas = KEY_SET(lsdb_key), .links = KEY_SET(link_end)};
    lsdb_listen(db, on_change, history);
    return history;
}

void history_free(lsa_history *history)
{
    key_set_free(&history->lsas);
    key_set_free(&history->links);
    vec_free(&history->records);
    vec_free(&history->downs);
    vec_free(&history->latest);
    free(history);
}

timestamp history_unchanged_for(const lsa_history *history, const lsdb_key *key)
{
    const lsdb_entry *entry = lsdb_find(history->db, key);
    if (!entry || entry->partial)
        return TIME_NEVER;
    if (entry->seen == TIME_UNKNOWN)
        return ow_lsa_age(&entry->lsa.header) * SECOND;
    uint32_t number = key_set_find(&history->lsas, key);
    return lsdb_now(history->db) -
           (number == NONE ? originated(entry) : history->records.at[number].since);
}

timestamp history_quiet_for(const lsa_history *history, instance_id instance)
{
    const instance_change *latest = find_latest(history, instance);
    return latest ? lsdb_now(history->db) - latest->time : TIME_NEVER;
}
