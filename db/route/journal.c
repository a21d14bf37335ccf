#include "db/route/journal.h"

#include "db/base/problem.h"
#include "db/route/clues.h"

/* A router may hold an LSA back for MinLSInterval, so one cause can be that long in showing. */
#define QUIET ((OW_MIN_LS_INTERVAL + 1) * SECOND)
#define LONGEST_BURST (30 * SECOND)
/* A database exchange has no such pauses. */
#define SYNC_QUIET (2 * SECOND)
/* A network that is just starting comes up in waves, at most this far apart. */
#define STARTUP_PAUSE (20 * SECOND)
/* Border routers take their time to pass a change on. */
#define ECHO_TIME (20 * SECOND)

/* An LSA that changed in the present burst, as it was before. */
typedef struct former {
    lsdb_entry entry;
    uint8_t *bytes; /* null if the LSA was not held */
    bool expired;
} former;

typedef struct instance_log {
    instance_id instance;
    bool syncing;       /* the present burst is the first word of an area */
    network_event sync; /* held back while the network may still be starting, if it has a message */
    timestamp last_sync;
    timestamp last_news;
} instance_log;

struct journal {
    lsdb *db;
    const name_table *names;
    journal_reader *reader;
    void *context;
    VEC(instance_log) instances;
    key_set areas; /* of uint64_t: those that have held an LSA */
    bool in_burst;
    bool growing; /* in this burst a router has joined a network that may be starting */
    timestamp first_change;
    timestamp last_change;
    key_set changed; /* of lsdb_key */
    VEC(former) formers;
    clues clues;
};

static instance_log *log_of(journal *log, instance_id instance)
{
    for_each (instance_log, each, &log->instances)
        if (each->instance == instance)
            return each;
    vec_push(&log->instances, (instance_log){instance, .last_news = TIME_UNKNOWN - ECHO_TIME});
    return vec_last(&log->instances);
}

static bool is_summary(ow_lsa_kind kind)
{
    return kind == OW_LSA_SUMMARY || kind == OW_LSA_ASBR_SUMMARY;
}

static bool is_topology(ow_lsa_kind kind)
{
    return !is_summary(kind) && kind != OW_LSA_EXTERNAL;
}

/*
 * The instance before the burst, or after it. Summaries and externals that did not change are left
 * out, and so is the graph unless it is needed. `undone` is a change that belongs to the next
 * burst.
 */
static route_domain *domain_at(const journal *log, instance_id instance, bool before,
                               bool with_graph, const lsdb_change *undone)
{
    const lsdb_key *undone_key =
        !undone ? NULL : &(undone->before ? undone->before : undone->after)->key;
    lsdb_entries entries = {0};
    uint32_t position = 0;
    for (const lsdb_entry *entry; with_graph && (entry = lsdb_next(log->db, &position));)
        if (entry->key.instance == instance && is_topology(entry->lsa.kind) &&
            key_set_find(&log->changed, &entry->key) == NONE)
            vec_push(&entries, entry);
    for_each (const former, was, &log->formers) {
        const lsdb_key *key = &was->entry.key;
        const lsdb_entry *entry = before ? (was->bytes ? &was->entry : NULL)
                                  : undone && lsdb_key_compare(key, undone_key) == 0
                                      ? undone->before
                                      : lsdb_find(log->db, key);
        if (entry && key->instance == instance)
            vec_push(&entries, entry);
    }
    lsdb_entries_sort(&entries);
    route_domain *domain = domain_build_from(&entries, instance, log->first_change);
    vec_free(&entries);
    return domain;
}

static void tell_sync(journal *log, instance_log *of)
{
    if (!of->sync.message)
        return;
    log->reader(log->context, &of->sync);
    network_event_free(&of->sync);
    of->sync.message = NULL;
}

/* `undone` is as for domain_at. */
static void draft_sync(journal *log, instance_log *of, const lsdb_change *undone)
{
    u32_vec routers = {0};
    u32_vec areas = {0};
    lsdb_entries entries = {0};
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(log->db, &position));)
        if (entry->key.instance == of->instance && !(undone && entry == undone->after))
            vec_push(&entries, entry);
    if (undone && undone->before && undone->before->key.instance == of->instance)
        vec_push(&entries, undone->before);
    for_each (const lsdb_entry *const, each, &entries)
        if ((*each)->lsa.kind == OW_LSA_ROUTER) {
            vec_push(&routers, (*each)->key.advertising_router);
            vec_push(&areas, (*each)->key.area);
        }
    u32_vec_make_set(&routers);
    u32_vec_make_set(&areas);
    free(of->sync.message);
    of->sync = (network_event){
        EVENT_SYNCHRONISED,
        log->last_change,
        of->instance,
        areas.count == 1,
        areas.count == 1 ? areas.at[0] : 0,
        .old_cost = NONE,
        .new_cost = NONE,
        .message = mem_format("synchronised: %u router%s in %u area%s, %u LSA%s", routers.count,
                              plural(routers.count), areas.count, plural(areas.count),
                              entries.count, plural(entries.count))};
    vec_free(&entries);
    vec_free(&routers);
    vec_free(&areas);
}

/* Routers that join in numbers are a network that is starting; so is a link that comes up at once.
 */
static bool is_still_starting(const network_events *events, timestamp pause)
{
    bool grew = false;
    for_each (const network_event, event, events) {
        if (event->kind == EVENT_COST_CHANGED || event->kind == EVENT_LINK_DOWN)
            return false;
        bool joined = event->kind == EVENT_ROUTER_REACHABLE;
        grew |= (joined && event->routers.count > 1) ||
                ((joined || event->kind == EVENT_LINK_UP) && pause <= QUIET);
    }
    return grew;
}

static void gather_events(journal *log, instance_log *of, const lsdb_change *undone,
                          network_events *all)
{
    bool changed = false;
    bool with_graph = false;
    for_each (const former, was, &log->formers) {
        if (was->entry.key.instance != of->instance)
            continue;
        changed = true;
        with_graph |= was->expired || ow_lsa_kind_of(instance_dialect(of->instance),
                                                     was->entry.key.type) != OW_LSA_EXTERNAL;
    }
    if (!changed)
        return;
    route_domain *before = domain_at(log, of->instance, true, with_graph, undone);
    route_domain *after = domain_at(log, of->instance, false, with_graph, undone);
    network_events events = events_between(before, after, log->names);
    bool starting =
        of->sync.message && is_still_starting(&events, log->first_change - of->sync.time);
    bool echoing = log->first_change - of->last_news < ECHO_TIME;
    if (starting)
        draft_sync(log, of, undone);
    for_each (network_event, event, &events) {
        timestamp first_sign = clues_date(&log->clues, event);
        event->time = first_sign == TIME_NEVER ? log->first_change : first_sign;
        if (!event->derived)
            of->last_news = log->last_change;
        if (starting || (event->derived && echoing))
            network_event_free(event);
        else
            vec_push(all, *event);
    }
    vec_free(&events);
    domain_free(before);
    domain_free(after);
}

static int compare_times(const void *left, const void *right)
{
    const network_event *a = *(const network_event *const *)left;
    const network_event *b = *(const network_event *const *)right;
    return a->time != b->time ? COMPARE(a->time, b->time) : COMPARE(a, b);
}

static void forget_burst(journal *log)
{
    for_each (former, was, &log->formers)
        free(was->bytes);
    vec_free(&log->formers);
    key_set_free(&log->changed);
    clues_free(&log->clues);
    log->in_burst = log->growing = false;
}

static void end_burst(journal *log, const lsdb_change *undone)
{
    network_events events = {0};
    for_each (instance_log, of, &log->instances) {
        if (of->syncing) {
            draft_sync(log, of, undone);
            of->last_sync = of->last_news = log->last_change;
        } else {
            gather_events(log, of, undone, &events);
        }
        of->syncing = false;
    }
    VEC(const network_event *) in_order = {0};
    for_each (const network_event, event, &events)
        vec_push(&in_order, event);
    vec_sort(&in_order, compare_times);
    if (events.count)
        for_each (instance_log, of, &log->instances)
            tell_sync(log, of);
    for_each (const network_event *const, event, &in_order)
        log->reader(log->context, *event);
    vec_free(&in_order);
    events_free(&events);
    forget_burst(log);
}

static timestamp burst_deadline(const journal *log)
{
    if (!log->in_burst)
        return TIME_NEVER;
    return log->formers.count ? MIN(log->last_change + QUIET, log->first_change + LONGEST_BURST)
                              : log->last_change + SYNC_QUIET;
}

timestamp journal_deadline(const journal *log)
{
    timestamp deadline = burst_deadline(log);
    for_each (const instance_log, of, &log->instances)
        if (of->sync.message && !log->in_burst)
            deadline = MIN(deadline, of->sync.time + STARTUP_PAUSE);
    return deadline;
}

void journal_tick(journal *log, timestamp now)
{
    if (log->in_burst && now >= burst_deadline(log))
        end_burst(log, NULL);
    for_each (instance_log, of, &log->instances)
        if (!log->in_burst && now >= of->sync.time + STARTUP_PAUSE)
            tell_sync(log, of);
}

void journal_settle(journal *log)
{
    journal_tick(log, TIME_NEVER);
}

/* Whether it is the first word of its area. */
static bool note_area(journal *log, const lsdb_entry *entry)
{
    uint32_t known = log->areas.count;
    uint64_t area = (uint64_t)entry->key.instance << 32 | entry->key.area;
    return ow_lsa_scope(entry->lsa.dialect, entry->key.type) != OW_SCOPE_AS &&
           key_set_add(&log->areas, &area) == known;
}

/* Whether a whole database exchange was seen where this LSA is flooded. */
static bool was_exchanged(const journal *log, const lsdb_entry *entry)
{
    for_each (const lsdb_area, area, lsdb_areas_of(log->db))
        if (area->instance == entry->key.instance && (area->synchronised || area->gaps.count) &&
            (area->id == entry->key.area || entry->lsa.kind == OW_LSA_EXTERNAL))
            return true;
    return false;
}

/*
 * Without a database exchange, an LSA's first showing is mostly a refresh of what was always there,
 * until all have had their turn.
 */
static bool is_only_discovered(const journal *log, const instance_log *of,
                               const lsdb_change *change)
{
    const lsdb_entry *entry = change->after;
    if (change->before || change->returned)
        return false;
    if (of->sync.message && ow_lsa_age(&entry->lsa.header) * SECOND > STARTUP_PAUSE)
        return true;
    return !was_exchanged(log, entry) && entry->lsa.header.sequence != OW_INITIAL_SEQUENCE &&
           change->time <= of->last_sync + OW_MAX_AGE * SECOND;
}

static void remember(journal *log, const lsdb_change *change, const lsdb_key *key,
                     const lsdb_entry *was)
{
    if (key_set_add(&log->changed, key) < log->formers.count)
        return;
    former kept = {.entry.key = *key, .expired = change->outcome == LSDB_EXPIRED};
    if (was) {
        kept.entry = *was;
        kept.bytes = mem_copy(was->lsa.bytes.data, was->lsa.bytes.size);
        kept.entry.lsa.bytes.data = kept.bytes;
    }
    vec_push(&log->formers, kept);
}

static bool turns_back(const journal *log, const lsdb_change *change, const lsdb_entry *subject)
{
    uint32_t number = key_set_find(&log->changed, &subject->key);
    if (number >= log->formers.count || is_summary(subject->lsa.kind))
        return false;
    const former *was = &log->formers.at[number];
    return change->after ? was->bytes && ow_lsa_same_contents(&was->entry.lsa, &change->after->lsa)
                         : !was->bytes;
}

/* Only a burst's net effect is told, so what would hide or be hidden in it starts a new one. */
static bool starts_a_burst(const journal *log, const instance_log *of, const lsdb_change *change,
                           const edits *changed, bool new_area)
{
    const lsdb_entry *subject = change->after ? change->after : change->before;
    if (change->time >= burst_deadline(log))
        return true;
    if (of->syncing) /* an exchange itself makes the two routers change their LSAs */
        return change->before && !was_exchanged(log, subject) &&
               change->time >= log->last_change + OW_MIN_LS_ARRIVAL * SECOND;
    if (new_area)
        return log->formers.count > 0 && !of->sync.message;
    return !log->growing &&
           (turns_back(log, change, subject) || clues_repeat(&log->clues, &subject->key, changed));
}

static void hear(void *context, const lsdb_change *change)
{
    journal *log = context;
    const lsdb_entry *subject = change->after ? change->after : change->before;
    ow_lsa_kind kind = subject->lsa.kind;
    if (change->outcome == LSDB_REFRESHED || kind == OW_LSA_OPAQUE || kind == OW_LSA_UNKNOWN)
        return;
    uint32_t known = log->instances.count;
    instance_log *of = log_of(log, subject->key.instance);
    bool new_area = note_area(log, subject) || log->instances.count > known;
    edits changed = edits_between(change->before, change->after);
    if (log->in_burst && starts_a_burst(log, of, change, &changed, new_area)) {
        /* The database has changed already, and the burst that ends must not see that. */
        remember(log, change, &subject->key, change->before);
        end_burst(log, change);
    }
    journal_tick(log, change->time);

    of->syncing |= new_area;
    if (!log->in_burst)
        log->first_change = log->last_change = change->time;
    log->last_change = MAX(log->last_change, change->time);
    log->in_burst = true;
    log->growing |= of->sync.message && !change->before && kind == OW_LSA_ROUTER;
    if (!of->syncing) {
        bool discovered = is_only_discovered(log, of, change);
        remember(log, change, &subject->key, discovered ? subject : change->before);
        if (!discovered)
            clues_add(&log->clues, &subject->key, &changed, change->time);
    }
    vec_free(&changed);
}

void journal_note(journal *log, const observation *seen)
{
    const lsdb_area *area = lsdb_find_area(log->db, seen->instance, seen->area);
    bool resumed = seen->kind == OBSERVED_SYNC && area && area->gaps.count;
    if (seen->kind != OBSERVED_GAP && !resumed)
        return;
    journal_settle(log);
    network_event event = {resumed ? EVENT_COVERAGE_RESUMED : EVENT_COVERAGE_LOST,
                           seen->time,
                           seen->instance,
                           true,
                           seen->area,
                           .old_cost = NONE,
                           .new_cost = NONE};
    event.message = resumed ? mem_format("coverage resumed after %s",
                                         duration_text(seen->time - vec_last(&area->gaps)->from).s)
                            : mem_format("coverage lost: %s", gap_cause_text(seen->cause));
    log->reader(log->context, &event);
    network_event_free(&event);
}

journal *journal_new(lsdb *db, const name_table *names, journal_reader *reader, void *context)
{
    journal *log = mem_zeroed(1, sizeof *log);
    *log = (journal){db,
                     names,
                     reader,
                     context,
                     .areas = KEY_SET(uint64_t),
                     .changed = KEY_SET(lsdb_key),
                     .clues = clues_new()};
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));) {
        log_of(log, entry->key.instance);
        note_area(log, entry);
    }
    lsdb_listen(db, hear, log);
    return log;
}

void journal_free(journal *log)
{
    if (!log)
        return;
    forget_burst(log);
    for_each (instance_log, of, &log->instances)
        free(of->sync.message);
    vec_free(&log->instances);
    key_set_free(&log->areas);
    free(log);
}
