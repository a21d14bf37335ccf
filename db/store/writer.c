#include "db/store/queue.h"
#include "db/store/store.h"
#include "db/store/timeline.h"

enum { DEFAULT_PATIENCE = 1 * SECOND, NO_SERIAL = -1 };

#define HEARTBEAT "heartbeat"

typedef struct setting {
    char *name;
    int64_t value;
} setting;

/* Nothing here mirrors the file, so neither a rollback nor another writer can make it wrong. */
struct store {
    connection file;
    lsdb *naming;    /* stays empty: it only makes keys */
    timestamp clock; /* the latest time added */
    int64_t own_serials;
    store_totals totals;

    queue waiting;
    uint64_t waiting_lsas;
    timestamp first, last; /* of the queue */
    timestamp lateness;
    VEC(setting) settings;
};

store *store_open(const char *path, problem *why)
{
    store *writer = mem_zeroed(1, sizeof *writer);
    writer->naming = lsdb_new();
    writer->clock = TIME_UNKNOWN;
    writer->waiting = queue_new();
    writer->own_serials = NO_SERIAL;
    writer->first = writer->last = TIME_UNKNOWN;
    connection_open_to_write(&writer->file, path);
    if (writer->file.result != STORE_OK) {
        *why = writer->file.why;
        store_close(writer);
        return NULL;
    }
    store_set_patience(writer, DEFAULT_PATIENCE);
    return writer;
}

void store_set_patience(store *writer, timestamp duration)
{
    sqlite3_busy_timeout(writer->file.db, (int)(duration / MILLISECOND));
}

static void clear_queue(store *writer)
{
    queue_free(&writer->waiting);
    writer->waiting = queue_new();
    writer->waiting_lsas = 0;
    writer->first = writer->last = TIME_UNKNOWN;
    for_each (setting, each, &writer->settings)
        free(each->name);
    vec_free(&writer->settings);
}

void store_close(store *writer)
{
    clear_queue(writer);
    connection_close(&writer->file);
    lsdb_free(writer->naming);
    free(writer);
}

static void enqueue(store *writer, const observation *seen, timestamp time)
{
    lsdb_key key = {0};
    if (!concerns_area(seen))
        key =
            lsdb_key_of(writer->naming, seen->instance, seen->area, seen->link, &seen->lsa.header);
    queue_add(&writer->waiting, &key, seen, time);
    writer->waiting_lsas += seen->kind == OBSERVED_LSA;
    writer->lateness = MAX(writer->lateness, time - seen->time);
}

static timestamp extend_span(store *writer, timestamp time)
{
    if (time == TIME_UNKNOWN)
        return time;
    writer->last = writer->clock = MAX(writer->clock, time);
    if (writer->first == TIME_UNKNOWN)
        writer->first = writer->clock;
    return writer->clock;
}

void store_add(store *writer, const observation *seen)
{
    timestamp time = extend_span(writer, seen->time);
    if (seen->kind != OBSERVED_TIME)
        enqueue(writer, seen, time);
}

void store_observe(store *writer, lsdb *db, const observation *seen)
{
    /* An absence may concern an LSA that only an earlier writer saw. */
    if (lsdb_observe(db, seen) != LSDB_NO_NEWS || seen->kind == OBSERVED_ABSENCE)
        store_add(writer, seen);
    else
        extend_span(writer, seen->time);
}

size_t store_backlog(const store *writer)
{
    return writer->waiting.size;
}

/* A lane of the queue, and the LSA's row in `lsa_key`. */
typedef struct destination {
    uint32_t lane;
    bool is_new;
    int64_t lsa;
} destination;

static void find_key(connection *file, const observation *seen, destination *found)
{
    const ow_lsa_header *header = &seen->lsa.header;
    ow_dialect dialect = instance_dialect(seen->instance);
    ow_scope scope = ow_lsa_scope(dialect, header->type);
    ow_text instance = instance_text(seen->instance);
    const sql_value key[] = {
        sql_int(seen->instance),
        sql_int(scope == OW_SCOPE_AS ? -1 : (int64_t)seen->area),
        sql_int(header->type),
        sql_int(header->id),
        sql_int(header->advertising_router),
        sql_text(scope == OW_SCOPE_LINK ? seen->link : NULL),
        sql_text(instance.s),
        sql_text(ow_lsa_type_name(dialect, header->type)),
    };
    static const char find[] = "SELECT id FROM lsa_key WHERE"
                               " (instance, area, type, ls_id, router, link) = (?, ?, ?, ?, ?, ?)";
    static const char add[] = "INSERT INTO lsa_key (instance, area, type, ls_id, router, link,"
                              " instance_name, type_name) VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
    found->lsa = sql_number(file, sql_query(file, find, key, COUNT_OF(key) - 2), 0);
    found->is_new = found->lsa == 0;
    if (found->is_new) {
        sql_next(file, sql_query(file, add, key, COUNT_OF(key)));
        found->lsa = sqlite3_last_insert_rowid(file->db);
    }
}

static int compare_destinations(const void *a, const void *b)
{
    return COMPARE(((const destination *)a)->lsa, ((const destination *)b)->lsa);
}

/* Goes through the LSAs in the order of their rows in the file. */
static void merge_queue(const queue *waiting, int64_t first_serial, merging *work)
{
    connection *file = work->out.file;
    VEC(destination) order = {0};
    for (uint32_t lane = 0; lane < waiting->lanes.count; lane++) {
        row *first = queue_peek(waiting, lane);
        vec_push(&order, (destination){lane, .lsa = WHOLE_AREA});
        if (!concerns_area(&first->seen))
            find_key(file, &first->seen, vec_last(&order));
        free(first);
    }
    vec_sort(&order, compare_destinations);

    rows arrivals = {0};
    for (uint32_t i = 0; i < order.count && file->result == STORE_OK; i++) {
        arrivals.count = 0;
        queue_unpack(waiting, order.at[i].lane, first_serial, &arrivals);
        timeline_merge(work, order.at[i].lsa, order.at[i].is_new, &arrivals);
    }
    row_writer_finish(&work->out);
    vec_free(&arrivals);
    vec_free(&order);
}

static void write_span(store *writer, int64_t next_serial)
{
    SQL_RUN(&writer->file,
            "UPDATE span SET last = max(last, ?2), next_serial = ?3, lateness = max(lateness, ?4),"
            " first = CASE WHEN first = -1 OR ?1 BETWEEN 0 AND first THEN ?1 ELSE first END",
            sql_int(writer->first), sql_int(writer->last), sql_int(next_serial),
            sql_int(writer->lateness));
}

store_result store_commit(store *writer, problem *why)
{
    connection *file = &writer->file;
    connection_begin(file);
    int64_t serial = sql_number(
        file, sql_query(file, "SELECT next_serial & ((1 << 62) - 1) FROM span", NULL, 0), 0);
    merging work = {{file},
                    row_writer_of(file),
                    writer->own_serials == NO_SERIAL ? serial : writer->own_serials};
    merge_queue(&writer->waiting, serial, &work);
    write_span(writer, serial + writer->waiting.count);
    for_each (const setting, each, &writer->settings)
        SQL_RUN(file, "REPLACE INTO state (name, value) VALUES (?, ?)", sql_text(each->name),
                sql_int(each->value));

    store_result result = connection_commit(file, why);
    if (result == STORE_OK) {
        uint64_t added = (uint64_t)MAX(work.instances, 0);
        writer->own_serials = work.own_serials;
        writer->totals.added += added;
        writer->totals.known += writer->waiting_lsas - MIN(added, writer->waiting_lsas);
        clear_queue(writer);
    }
    return result;
}

/* An area's last synchronisation makes all that went before it of no account. */
static void prune_areas(connection *file, timestamp time)
{
    SQL_RUN(file,
            "DELETE FROM observation WHERE lsa = 0 AND serial IN ("
            " SELECT serial FROM (SELECT serial, max(kind = ?) OVER ("
            "  PARTITION BY instance, area ORDER BY time, serial"
            "  ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS outdated"
            "  FROM observation JOIN vantage ON vantage.id = vantage WHERE lsa = 0 AND time < ?"
            " ) WHERE outdated)",
            sql_int(STORED_SYNC), sql_int(time));
}

store_result store_prune(store *writer, timestamp time, problem *why)
{
    connection *file = &writer->file;
    connection_begin(file);
    time =
        sql_number(file, SQL_QUERY(file, "SELECT max(min(last, ?), -1) FROM span", sql_int(time)),
                   TIME_UNKNOWN);
    sqlite3_stmt *keys = sql_query(file, "SELECT id FROM lsa_key", NULL, 0);
    while (sql_next(file, keys))
        timeline_prune(file, sqlite3_column_int64(keys, 0), time);
    prune_areas(file, time);
    SQL_RUN(file, "UPDATE span SET first = ?1, pruned = 1 WHERE first < ?1", sql_int(time));
    return connection_commit(file, why);
}

static setting *queued_setting(store *writer, const char *name)
{
    for_each (setting, each, &writer->settings)
        if (strcmp(each->name, name) == 0)
            return each;
    return NULL;
}

bool store_get_state(store *writer, const char *name, int64_t *value)
{
    const setting *queued = queued_setting(writer, name);
    if (queued) {
        *value = queued->value;
        return true;
    }
    connection *file = &writer->file;
    file->result = STORE_OK;
    sqlite3_stmt *query = SQL_QUERY(file, "SELECT value FROM state WHERE name = ?", sql_text(name));
    bool found = sql_next(file, query);
    if (found)
        *value = sqlite3_column_int64(query, 0);
    sqlite3_reset(query);
    return found;
}

void store_set_state(store *writer, const char *name, int64_t value)
{
    setting *queued = queued_setting(writer, name);
    if (queued)
        queued->value = value;
    else
        vec_push(&writer->settings, (setting){mem_string(name), value});
}

void store_heartbeat(store *writer, timestamp now)
{
    store_add(writer, &(observation){.kind = OBSERVED_TIME, .time = now});
    store_set_state(writer, HEARTBEAT, now);
}

timestamp store_last_heartbeat(store *writer)
{
    int64_t time;
    bool known = store_get_state(writer, HEARTBEAT, &time) && time >= 0 && time <= TIME_LIMIT;
    return known ? time : TIME_UNKNOWN;
}

store_totals store_written(const store *writer)
{
    return writer->totals;
}
