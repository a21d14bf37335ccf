#include "db/store/timeline.h"

#include "db/store/held.h"

/* For this long an lsdb tells late copies of a flushed instance from its return. */
#define FLUSH_MEMORY (OW_MAX_AGE * SECOND)

typedef struct timeline {
    merging *work;
    int64_t lsa;
    lsdb *db;                   /* of this LSA alone */
    rows stored;                /* all that was read from the file */
    rows revised;               /* those of them whose effect has changed */
    timestamp flush_remembered; /* until then */
    bool may_lack;              /* a header has been replayed since the last anchor */
    bool altered; /* the last instance may differ in contents from the one that the file had */
} timeline;

static bool lacks_any(const lsdb *db)
{
    lsdb_lacks lacks = lsdb_lacking(db);
    bool any = lacks.count > 0;
    vec_free(&lacks);
    return any;
}

static void take_note(timeline *line, const row *item)
{
    line->may_lack |= item->seen.kind == OBSERVED_HEADER;
    if (item->effect == EFFECT_FLUSHED)
        line->flush_remembered = item->time + FLUSH_MEMORY;
}

/* Whether all that the database now knows of the LSA follows from this row. */
static bool is_anchor(const timeline *line, const row *item)
{
    return row_is_instance(item) &&
           (item->effect == EFFECT_FLUSHED || item->time >= line->flush_remembered) &&
           !(line->may_lack && lacks_any(line->db));
}

static void judge(timeline *line, row *item)
{
    static const stored_effect effects[] = {
        [LSDB_NO_NEWS] = EFFECT_NONE,    [LSDB_NOTED] = EFFECT_NOTED,
        [LSDB_ADDED] = EFFECT_ADDED,     [LSDB_CHANGED] = EFFECT_CHANGED,
        [LSDB_FLUSHED] = EFFECT_FLUSHED, [LSDB_REFRESHED] = EFFECT_REFRESHED,
        [LSDB_RETIRED] = EFFECT_RETIRED,
    };
    item->effect = effects[row_replay(item, line->db)];
    take_note(line, item);
    item->anchor = is_anchor(line, item);
    line->may_lack &= !item->anchor;
    line->altered |= item->effect > EFFECT_REFRESHED;
}

/* Returns whether the row was an anchor and still is, so that nothing after it can have changed. */
static bool judge_again(timeline *line, row *item)
{
    row before = *item;
    judge(line, item);
    line->altered = true;
    line->work->instances += row_is_instance(item) - row_is_instance(&before);
    if (item->effect != before.effect || item->anchor != before.anchor)
        vec_push(&line->revised, item);
    return before.anchor && item->anchor;
}

static void replay_until(timeline *line, timestamp time)
{
    rows_as_of(&line->work->stored, line->lsa, time, &line->stored);
    for_each (row *, item, &line->stored) {
        row_replay(*item, line->db);
        take_note(line, *item);
    }
    rows_clear(&line->stored);
}

/* How often each fingerprint occurs among some rows. */
typedef struct census {
    key_set fingerprints;
    u32_vec counts;
} census;

static uint32_t *count_of(census *twins, const row *item)
{
    uint64_t fingerprint = row_fingerprint(item);
    uint32_t number = key_set_add(&twins->fingerprints, &fingerprint);
    if (number >= twins->counts.count)
        vec_push(&twins->counts, 0);
    return &twins->counts.at[number];
}

/* Gives the stored rows and the arrivals, less each arrival that has a twin among the former. */
static rows unite(const timeline *line, const rows *arrivals)
{
    rows united = {0};
    census twins = {KEY_SET(uint64_t)};
    vec_reserve(&united, (size_t)line->stored.count + arrivals->count);
    for_each (row *const, item, &line->stored) {
        vec_push(&united, *item);
        if ((*item)->serial < line->work->own_serials)
            ++*count_of(&twins, *item);
    }
    for_each (row *const, item, arrivals) {
        uint32_t *left = twins.counts.count ? count_of(&twins, *item) : NULL;
        if (left && *left > 0) {
            --*left;
            free(*item);
        } else {
            vec_push(&united, *item);
        }
    }
    key_set_free(&twins.fingerprints);
    vec_free(&twins.counts);
    rows_sort(&united);
    return united;
}

/* Returns whether any of the arrivals was new to the file. */
static bool judge_united(timeline *line, const rows *arrivals)
{
    rows united = unite(line, arrivals);
    bool any_new = united.count > line->stored.count;
    for (uint32_t i = 0, stored = 0; any_new && i < united.count; i++) {
        row *item = united.at[i];
        if (stored < line->stored.count && item == line->stored.at[stored]) {
            stored++;
            judge_again(line, item);
            continue;
        }
        item->lsa = line->lsa;
        judge(line, item);
        line->work->instances += row_is_instance(item);
        row_insert(&line->work->out, item);
    }
    vec_free(&united);
    return any_new;
}

/* Returns whether the LSA's last instance may have changed. */
static bool weave(timeline *line, const rows *arrivals)
{
    row_reader *from = &line->work->stored;
    timestamp first = arrivals->at[0]->time, last = (*vec_last(arrivals))->time;
    replay_until(line, first - 1);

    sqlite3_stmt *query = rows_since(from->file, line->lsa, first);
    row *next;
    while ((next = row_next(from, query)) && next->time <= last)
        vec_push(&line->stored, next);
    bool settled = !judge_united(line, arrivals);
    while (next) {
        vec_push(&line->stored, next);
        settled = settled || judge_again(line, next);
        next = settled ? NULL : row_next(from, query);
    }
    sqlite3_reset(query);

    for_each (row *, item, &line->revised)
        row_update(&line->work->out, *item);
    return !settled;
}

static void update_held(const timeline *line, bool is_new)
{
    connection *file = line->work->out.file;
    const lsdb_entry *entry = lsdb_next(line->db, &(uint32_t){0});
    if (entry && !line->altered) {
        held_refresh(file, line->lsa, entry);
        return;
    }
    if (!is_new)
        held_remove(file, line->lsa);
    if (entry)
        held_add(file, line->lsa, entry);
}

void timeline_merge(merging *work, int64_t lsa, bool is_new, const rows *arrivals)
{
    timeline line = {work, lsa, lsdb_new(), .flush_remembered = TIME_UNKNOWN};
    if (is_new ? judge_united(&line, arrivals) : weave(&line, arrivals))
        update_held(&line, is_new);
    rows_free(&line.stored);
    vec_free(&line.revised);
    lsdb_free(line.db);
}

static void drop_rows_between(connection *file, int64_t lsa, const row *after, const row *before)
{
    SQL_RUN(file,
            "DELETE FROM observation"
            " WHERE lsa = ? AND (time, serial) > (?, ?) AND (time, serial) < (?, ?)",
            sql_int(lsa), sql_int(after->time), sql_int(after->serial), sql_int(before->time),
            sql_int(before->serial));
}

static void drop_key_if_unused(connection *file, int64_t lsa)
{
    sqlite3_stmt *query = SQL_QUERY(file,
                                    "DELETE FROM lsa_key WHERE id = ?1 AND NOT EXISTS"
                                    " (SELECT 1 FROM observation WHERE lsa = ?1) RETURNING 1",
                                    sql_int(lsa));
    if (sql_number(file, query, false))
        held_remove(file, lsa);
}

/* What is still to be found of the database at the time of pruning, going back from then. */
typedef struct needs {
    timestamp time;
    bool instance; /* the one held, or the one that a remembered flush removed */
    bool header;   /* of the instance that is lacking */
} needs;

static needs needs_at(const rows *past, timestamp time)
{
    lsdb *db = lsdb_new();
    for_each (row *const, item, past)
        row_replay(*item, db);
    lsdb_advance(db, time);
    needs found = {time, lsdb_count(db) > 0, lacks_any(db)};
    lsdb_free(db);
    return found;
}

static bool is_needed(needs *left, const row *item)
{
    if (item->effect == EFFECT_FLUSHED)
        return left->instance = item->time + FLUSH_MEMORY > left->time;
    bool *need = item->seen.kind == OBSERVED_HEADER ? &left->header : &left->instance;
    bool needed = *need && (row_is_instance(item) || item->seen.kind != OBSERVED_LSA);
    *need &= !needed;
    return needed;
}

void timeline_prune(connection *file, int64_t lsa, timestamp time)
{
    rows past = {0};
    rows_as_of(&(row_reader){file}, lsa, time - 1, &past);
    needs left = needs_at(&past, time);
    const row beginning = {.time = INT64_MIN}, end = {.time = time};
    const row *kept = &end;
    for (uint32_t i = past.count; i-- > 0;) {
        if (is_needed(&left, past.at[i])) {
            drop_rows_between(file, lsa, past.at[i], kept);
            kept = past.at[i];
        }
    }
    drop_rows_between(file, lsa, &beginning, kept);
    if (kept == &end)
        drop_key_if_unused(file, lsa);
    rows_free(&past);
}
