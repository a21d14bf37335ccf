#include "db/store/row.h"

#include "db/lsdb/announced.h"

static const struct {
    observation_kind kind;
    gap_cause cause;
} meanings[] = {
    [STORED_LSA] = {OBSERVED_LSA},
    [STORED_HEADER] = {OBSERVED_HEADER},
    [STORED_ABSENCE] = {OBSERVED_ABSENCE},
    [STORED_SYNC] = {OBSERVED_SYNC},
    [STORED_GAP_NOT_RUNNING] = {OBSERVED_GAP, GAP_NOT_RUNNING},
    [STORED_GAP_NO_ADJACENCY] = {OBSERVED_GAP, GAP_NO_ADJACENCY},
    [STORED_GAP_HISTORY_DROPPED] = {OBSERVED_GAP, GAP_HISTORY_DROPPED},
    [STORED_GAP_NOT_PRINTED] = {OBSERVED_GAP, GAP_NOT_PRINTED},
};

static stored_kind kind_of(const observation *seen)
{
    stored_kind kind = STORED_LSA;
    while (meanings[kind].kind != seen->kind ||
           (seen->kind == OBSERVED_GAP && meanings[kind].cause != seen->cause))
        kind++;
    return kind;
}

bool concerns_area(const observation *seen)
{
    return seen->kind == OBSERVED_SYNC || seen->kind == OBSERVED_GAP;
}

bool row_is_instance(const row *item)
{
    return item->seen.kind == OBSERVED_LSA && item->effect >= EFFECT_REFRESHED;
}

ow_bytes wire_bytes_of(const observation *seen, uint8_t buffer[OW_LSA_HEADER_SIZE])
{
    if (seen->kind == OBSERVED_LSA)
        return seen->lsa.bytes;
    ow_builder out = ow_builder_over(buffer, OW_LSA_HEADER_SIZE);
    if (!concerns_area(seen))
        ow_write_lsa_header(&out, instance_dialect(seen->instance), &seen->lsa.header);
    return ow_built(&out);
}

row *row_new(const observation *seen, timestamp time)
{
    uint8_t header[OW_LSA_HEADER_SIZE];
    ow_bytes bytes = wire_bytes_of(seen, header);
    size_t link_size = seen->link ? strlen(seen->link) + 1 : 0;
    row *item = mem_resize(NULL, 1, sizeof *item + bytes.size + link_size);
    uint8_t *tail = (uint8_t *)(item + 1);
    *item = (row){.seen = *seen, .time = time};
    item->seen.lsa.bytes = (ow_bytes){memcpy(tail, bytes.data, bytes.size), bytes.size};
    if (seen->link)
        item->seen.link = memcpy(tail + bytes.size, seen->link, link_size);
    return item;
}

uint64_t vantage_fingerprint(const observation *seen)
{
    uint64_t place = hash_pair((uint64_t)seen->area << 32 | seen->sender,
                               (uint64_t)seen->instance << 1 | seen->partial);
    return seen->link && *seen->link ? hash_pair(place, hash_bytes(seen->link, strlen(seen->link)))
                                     : place;
}

uint64_t row_fingerprint(const row *item)
{
    const observation *seen = &item->seen;
    uint64_t what =
        hash_pair(kind_of(seen), hash_bytes(seen->lsa.bytes.data, seen->lsa.bytes.size));
    uint64_t when = hash_pair((uint64_t)item->time, (uint64_t)seen->time);
    return hash_pair(hash_pair(what, when), vantage_fingerprint(seen));
}

lsdb_outcome row_replay(const row *item, lsdb *db)
{
    if (item->time != item->seen.time)
        lsdb_advance(db, item->time);
    return lsdb_observe(db, &item->seen);
}

static int compare_rows(const void *a, const void *b)
{
    const row *left = *(row *const *)a, *right = *(row *const *)b;
    return left->time != right->time ? COMPARE(left->time, right->time)
                                     : COMPARE(left->serial, right->serial);
}

void rows_sort(rows *list)
{
    for (uint32_t i = 1; i < list->count; i++)
        if (compare_rows(&list->at[i - 1], &list->at[i]) > 0) {
            vec_sort(list, compare_rows);
            return;
        }
}

void rows_clear(rows *list)
{
    for_each (row *, item, list)
        free(*item);
    list->count = 0;
}

void rows_free(rows *list)
{
    rows_clear(list);
    vec_free(list);
}

enum {
    LSA,
    TIME,
    SERIAL,
    LATE,
    KIND,
    EFFECT,
    ANCHOR,
    BYTES,
    INSTANCE,
    AREA,
    LINK,
    SENDER,
    PARTIAL
};

#define SELECT_ROWS                                                \
    "SELECT lsa, time, serial, late, kind, effect, anchor, bytes," \
    " instance, area, link, sender, partial"                       \
    " FROM observation LEFT JOIN vantage ON vantage.id = observation.vantage "

sqlite3_stmt *rows_all(connection *file)
{
    return sql_query(file, SELECT_ROWS "ORDER BY time, serial", NULL, 0);
}

sqlite3_stmt *rows_since(connection *file, int64_t lsa, timestamp time)
{
    return SQL_QUERY(file, SELECT_ROWS "WHERE lsa = ? AND time >= ? ORDER BY time, serial",
                     sql_int(lsa), sql_int(time));
}

static bool read_wire_bytes(sqlite3_stmt *query, observation *seen)
{
    ow_bytes bytes = {sqlite3_column_blob(query, BYTES)};
    bytes.size = (size_t)sqlite3_column_bytes(query, BYTES);
    ow_dialect dialect = instance_dialect(seen->instance);
    ow_error error;
    if (seen->kind == OBSERVED_LSA)
        return ow_lsa_read(bytes, dialect, &seen->lsa, &error) &&
               seen->lsa.bytes.size == bytes.size;
    ow_cursor in = ow_cursor_over(bytes);
    return concerns_area(seen) || ow_next_lsa_header(&in, dialect, &seen->lsa.header);
}

static row *read_row(sqlite3_stmt *query)
{
    timestamp time = sqlite3_column_int64(query, TIME), late = sqlite3_column_int64(query, LATE);
    int64_t kind = sqlite3_column_int64(query, KIND);
    int64_t instance = sqlite3_column_int64(query, INSTANCE);
    if (time < TIME_UNKNOWN || time > TIME_LIMIT || late < 0 || late > MAX(time, 0) ||
        kind < STORED_LSA || kind >= (int64_t)COUNT_OF(meanings) || instance < instance_of(2, 0) ||
        instance > instance_of(3, UINT8_MAX))
        return NULL;

    const char *link = (const char *)sqlite3_column_text(query, LINK);
    observation seen = {
        .kind = meanings[kind].kind,
        .cause = meanings[kind].cause,
        .time = time - late,
        .instance = (instance_id)instance,
        .area = (uint32_t)sqlite3_column_int64(query, AREA),
        .link = link && *link ? link : NULL,
        .sender = (uint32_t)sqlite3_column_int64(query, SENDER),
        .partial = sqlite3_column_int(query, PARTIAL),
    };
    if (!read_wire_bytes(query, &seen))
        return NULL;
    row *item = row_new(&seen, time);
    item->lsa = sqlite3_column_int64(query, LSA);
    item->serial = sqlite3_column_int64(query, SERIAL);
    item->effect = (stored_effect)sqlite3_column_int(query, EFFECT);
    item->anchor = sqlite3_column_int(query, ANCHOR);
    return item;
}

row *row_next(row_reader *from, sqlite3_stmt *query)
{
    for (; sql_next(from->file, query); from->damaged++) {
        row *item = read_row(query);
        if (item)
            return item;
    }
    return NULL;
}

/* A flush is remembered with the birth of the instance that it removed, so that is read too. */
void rows_as_of(row_reader *from, int64_t lsa, timestamp time, rows *list)
{
    sqlite3_stmt *query =
        SQL_QUERY(from->file,
                  SELECT_ROWS "WHERE lsa = ? AND time <= ? AND time - late <= ?"
                              " AND effect > 0 ORDER BY time DESC, serial DESC",
                  sql_int(lsa), sql_int(MIN(time, TIME_LIMIT) + from->lateness), sql_int(time));
    uint32_t first = list->count;
    bool past_flush = false;
    for (row *item; (item = row_next(from, query));) {
        vec_push(list, item);
        if (past_flush ? row_is_instance(item) : item->anchor && item->effect != EFFECT_FLUSHED)
            break;
        past_flush |= item->anchor;
    }
    sqlite3_reset(query);
    for (uint32_t end = list->count; first + 1 < end; first++, end--) {
        row *later = list->at[first];
        list->at[first] = list->at[end - 1];
        list->at[end - 1] = later;
    }
}

row_writer row_writer_of(connection *file)
{
    return (row_writer){.file = file, .vantages = KEY_SET(uint64_t)};
}

static int64_t vantage_id(row_writer *to, const observation *seen)
{
    uint64_t fingerprint = vantage_fingerprint(seen);
    uint32_t number = key_set_add(&to->vantages, &fingerprint);
    if (number == to->vantage_ids.count) {
        ow_text instance = instance_text(seen->instance);
        sqlite3_stmt *query =
            SQL_QUERY(to->file,
                      "INSERT INTO vantage (instance, area, link, sender, partial, instance_name)"
                      " VALUES (?, ?, ?, ?, ?, ?)"
                      " ON CONFLICT DO UPDATE SET instance_name = instance_name RETURNING id",
                      sql_int(seen->instance), sql_int(seen->area), sql_text(seen->link),
                      sql_int(seen->sender), sql_int(seen->partial), sql_text(instance.s));
        vec_push(&to->vantage_ids, sql_number(to->file, query, 0));
    }
    return to->vantage_ids.at[number];
}

/* The one prefix that a summary or external LSA is about, for the view `changes`. */
typedef struct subject {
    ow_text prefix; /* empty if there is none */
    uint32_t metric;
} subject;

static void note_subject(void *context, const announced *item)
{
    if (item->kind == ANNOUNCED_SUMMARY || item->external)
        *(subject *)context = (subject){ow_prefix_text(&item->prefix), item->cost};
}

static subject subject_of(const row *item)
{
    subject found = {0};
    if (row_is_instance(item) && item->effect != EFFECT_REFRESHED)
        announced_visit(&item->seen.lsa, note_subject, &found);
    return found;
}

/* One statement for many rows takes half the time of one for each. */
enum { COLUMN_COUNT = 11, ROWS_AT_ONCE = 16 };

#define INTO_OBSERVATION \
    " INTO observation"  \
    " (lsa, time, serial, late, vantage, kind, effect, anchor, prefix, metric, bytes) VALUES "
#define ONE_ROW "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
#define FOUR_TIMES(values) values "," values "," values "," values

/* `count` is one or ROWS_AT_ONCE. */
static void write_rows(row_writer *to, row *const *items, size_t count)
{
    sql_value values[ROWS_AT_ONCE * COLUMN_COUNT];
    subject subjects[ROWS_AT_ONCE];
    sql_value *next = values;
    for (size_t i = 0; i < count; i++) {
        const row *item = items[i];
        subjects[i] = subject_of(item);
        *next++ = sql_int(item->lsa);
        *next++ = sql_int(item->time);
        *next++ = sql_int(item->serial);
        *next++ = sql_int(item->time - item->seen.time);
        *next++ = sql_int(vantage_id(to, &item->seen));
        *next++ = sql_int(kind_of(&item->seen));
        *next++ = sql_int(item->effect);
        *next++ = sql_int(item->anchor);
        *next++ = sql_text_or_null(subjects[i].prefix.s);
        *next++ = sql_int_if(subjects[i].prefix.s[0], subjects[i].metric);
        *next++ = sql_blob(item->seen.lsa.bytes);
    }
    /* OR FAIL spares SQLite a journal for undoing the statement: the transaction is undone whole.
     */
    const char *sql = count == 1
                          ? "REPLACE" INTO_OBSERVATION ONE_ROW
                          : "INSERT OR FAIL" INTO_OBSERVATION FOUR_TIMES(FOUR_TIMES(ONE_ROW));
    sql_next(to->file, sql_query(to->file, sql, values, count * COLUMN_COUNT));
}

void row_insert(row_writer *to, row *item)
{
    vec_push(&to->waiting, item);
    if (to->waiting.count == ROWS_AT_ONCE) {
        write_rows(to, to->waiting.at, ROWS_AT_ONCE);
        rows_clear(&to->waiting);
    }
}

void row_update(row_writer *to, row *item)
{
    write_rows(to, &item, 1);
}

void row_writer_finish(row_writer *to)
{
    for_each (row *, item, &to->waiting)
        write_rows(to, item, 1);
    rows_free(&to->waiting);
    vec_free(&to->vantage_ids);
    key_set_free(&to->vantages);
}
