/* The rows of the table `observation`: in memory, and from and to the file. */
#pragma once

#include "db/base/hash.h"
#include "db/lsdb/lsdb.h"
#include "db/store/connection.h"
#include "db/store/schema.h"

bool concerns_area(const observation *seen); /* rather than one LSA */
/* A whole LSA's bytes; a header's, written to `buffer`; or none. */
ow_bytes wire_bytes_of(const observation *seen, uint8_t buffer[OW_LSA_HEADER_SIZE]);
/* Equal for two observations from the same place and sender. */
uint64_t vantage_fingerprint(const observation *seen);

/* One block, which holds what `seen` points to. Release it with free(). */
typedef struct row {
    observation seen;
    timestamp time; /* its place in the replay: later than seen.time where a clock stepped back */
    int64_t serial; /* orders the rows of one time */
    int64_t lsa;
    stored_effect effect;
    bool anchor;
} row;

typedef VEC(row *) rows;

NEVER_NULL row *row_new(const observation *seen, timestamp time);
bool row_is_instance(const row *item); /* a whole LSA that was news */
/* Equal for two rows of one LSA that record the same thing at the same time and place. */
uint64_t row_fingerprint(const row *item);
lsdb_outcome row_replay(const row *item, lsdb *db);

void rows_sort(rows *list);  /* into the order of replay */
void rows_clear(rows *list); /* frees the rows, and keeps the vector */
void rows_free(rows *list);

/* What the file holds passes the gate again. Rows that fail it are counted and left out. */
typedef struct row_reader {
    connection *file;
    timestamp lateness; /* how far past a time rows_as_of looks for rows that came late */
    uint64_t damaged;
} row_reader;

/* Each of these queries gives rows for row_next, in the order of replay. */
sqlite3_stmt *rows_all(connection *file);
sqlite3_stmt *rows_since(connection *file, int64_t lsa, timestamp time);
/* Null at the end. */
row *row_next(row_reader *from, sqlite3_stmt *query);

/* Adds all that bears on one LSA as of `time`: its rows from the last anchor on, in order. */
void rows_as_of(row_reader *from, int64_t lsa, timestamp time, rows *list);

/* Lasts for one transaction. Start with row_writer_of, and end with row_writer_finish. */
typedef struct row_writer {
    connection *file;
    rows waiting;
    key_set vantages;
    VEC(int64_t) vantage_ids;
} row_writer;

row_writer row_writer_of(connection *file);
/* Takes over the row. */
void row_insert(row_writer *to, row *item);
/* Replaces the stored row at once. */
void row_update(row_writer *to, row *item);
void row_writer_finish(row_writer *to);
