#include "db/store/row.h"
#include "db/store/store.h"

enum { MAX_ATTEMPTS = 5 };

typedef enum stage { STAGE_START, STAGE_LOAD, STAGE_ROWS, STAGE_ENDED } stage;

typedef struct store_reader {
    reader base;
    char *path;
    notifier notices;
    stage stage;
    bool skips;
    timestamp wanted;
    timestamp first, last;
    timestamp clock; /* the latest time given out */

    connection file;
    row_reader from;
    sqlite3_stmt *query; /* the whole history comes from here, */
    rows loaded;         /* and the rows of one moment from here */
    uint32_t position;
    row *current;
    bool current_given;
} store_reader;

static timestamp span_time(sqlite3_stmt *query, int column)
{
    timestamp time = sqlite3_column_int64(query, column);
    return time >= 0 && time <= TIME_LIMIT ? time : TIME_UNKNOWN;
}

static void read_span(store_reader *self)
{
    sqlite3_stmt *query =
        sql_query(&self->file, "SELECT first, last, lateness, pruned FROM span", NULL, 0);
    while (sql_next(&self->file, query)) {
        self->first = span_time(query, 0);
        self->last = span_time(query, 1);
        self->base.begins_midway = sqlite3_column_int(query, 3);
        self->from.lateness = MAX(span_time(query, 2), 0);
    }
}

static row *take_row(store_reader *self)
{
    if (self->query)
        return row_next(&self->from, self->query);
    return self->position < self->loaded.count ? self->loaded.at[self->position++] : NULL;
}

static void forget_rows(store_reader *self)
{
    while (self->position < self->loaded.count)
        free(self->loaded.at[self->position++]);
    vec_free(&self->loaded);
    free(self->current);
    self->current = NULL;
    self->position = 0;
    self->query = NULL;
    self->from = (row_reader){&self->file};
    connection_close(&self->file);
}

/* Either way the file has been read through by the end of this: SQLite sorts before it answers. */
static void read_rows(store_reader *self)
{
    read_span(self);
    if (self->skips) {
        sqlite3_stmt *keys = sql_query(&self->file, "SELECT id FROM lsa_key", NULL, 0);
        rows_as_of(&self->from, WHOLE_AREA, self->wanted, &self->loaded);
        while (sql_next(&self->file, keys))
            rows_as_of(&self->from, sqlite3_column_int64(keys, 0), self->wanted, &self->loaded);
        rows_sort(&self->loaded);
    } else {
        self->query = rows_all(&self->file);
    }
    self->current = take_row(self);
}

static bool report(const store_reader *self, problem *why)
{
    if (self->file.result != STORE_OK)
        *why = self->file.why;
    return self->file.result == STORE_OK;
}

/* Opens the file and reads, again if a writer got in the way. */
static bool read_steadily(store_reader *self, void (*read)(store_reader *), problem *why)
{
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        forget_rows(self);
        connection_open_to_read(&self->file, self->path);
        read(self);
        if (!connection_disturbed(&self->file))
            return report(self, why);
    }
    return fail(why, "The store %s kept changing while it was read.\nTry again.", self->path);
}

static read_result give_time(store_reader *self, timestamp time, observation *seen)
{
    self->clock = MAX(self->clock, time);
    *seen = (observation){.kind = OBSERVED_TIME, .time = time};
    return READ_ONE;
}

static read_result give_end(store_reader *self, observation *seen, problem *why)
{
    if (!report(self, why))
        return READ_FAILED;
    uint64_t damaged = self->from.damaged;
    if (damaged)
        notify(&self->notices, NOTICE_WARNING,
               "%s: left out %ju damaged row%s, so answers may be wrong.\n"
               "Build the store again from its sources.",
               self->path, (uintmax_t)damaged, plural(damaged));
    forget_rows(self);
    self->stage = STAGE_ENDED;
    return give_time(self, self->last, seen);
}

static read_result give_row(store_reader *self, observation *seen, problem *why)
{
    if (self->current_given) {
        free(self->current);
        self->current = take_row(self);
        self->current_given = false;
    }
    const row *item = self->current;
    if (!item)
        return give_end(self, seen, why);
    if (item->time > MAX(self->clock, item->seen.time))
        return give_time(self, item->time, seen);
    self->clock = MAX(self->clock, item->time);
    self->current_given = true;
    *seen = item->seen;
    return READ_ONE;
}

static read_result next(reader *base, observation *seen, problem *why)
{
    store_reader *self = (store_reader *)base;
    switch (self->stage) {
    case STAGE_START:
        self->stage = STAGE_LOAD;
        return give_time(self, self->first, seen);
    case STAGE_LOAD:
        self->stage = STAGE_ROWS;
        return read_steadily(self, read_rows, why) ? give_row(self, seen, why) : READ_FAILED;
    case STAGE_ROWS:
        return give_row(self, seen, why);
    default:
        return READ_END;
    }
}

static void skip_to(reader *base, timestamp time)
{
    store_reader *self = (store_reader *)base;
    self->skips = true;
    self->wanted = time;
}

static void explain_emptiness(reader *base, problem *why)
{
    const store_reader *self = (store_reader *)base;
    fail(why, "The store %s holds no LSA.\nFill it with: ospf-pcap --db %s CAPTURE", self->path,
         self->path);
}

static void close_reader(reader *base)
{
    store_reader *self = (store_reader *)base;
    forget_rows(self);
    free(self->path);
    free(self);
}

reader *store_reader_open(const char *path, const reader_options *options, problem *why)
{
    store_reader *self = mem_zeroed(1, sizeof *self);
    self->base = (reader){next, skip_to, explain_emptiness, close_reader};
    self->path = mem_string(path);
    self->notices = options ? options->notices : (notifier){0};
    self->first = self->last = self->clock = TIME_UNKNOWN;
    if (!read_steadily(self, read_span, why)) {
        close_reader(&self->base);
        return NULL;
    }
    connection_close(&self->file);
    return &self->base;
}
