/*
 * The store: observations in an SQLite file, whose format docs/store.md describes.
 *
 * A writer queues in memory what it is given, and only store_commit and store_prune touch the
 * disk, each in one transaction. Any thread may use a writer, but only one at a time.
 */
#pragma once

#include "db/ingest/reader.h"
#include "db/lsdb/lsdb.h"

/* Whether a file that starts with these bytes is for store_reader_open: any SQLite file is. */
bool store_recognise(ow_bytes head);

/* Gives the store as it was after one commit, whatever is written meanwhile. Null on failure. */
reader *store_reader_open(const char *path, const reader_options *options, problem *why);

typedef struct store store;

typedef enum store_result {
    STORE_OK,
    STORE_RETRY,  /* the file is locked, or the disk full or failing: the same call may yet work */
    STORE_FAILED, /* the file is damaged */
} store_result;

/* Creates the store if need be. Any other file is refused and left as it is. Null on failure. */
store *store_open(const char *path, problem *why);
/* Drops what was not committed. */
void store_close(store *writer);

/*
 * Queues a copy of what was news to the caller's database, in the order seen. Observations that the
 * file already holds add nothing to it.
 */
void store_add(store *writer, const observation *seen);
/* Applies any observation to `db`, and adds it if it is news there. */
void store_observe(store *writer, lsdb *db, const observation *seen);
/* The memory that the queue takes, in bytes. */
size_t store_backlog(const store *writer);

/* Writes the whole queue to the disk; or nothing, and keeps it. */
store_result store_commit(store *writer, problem *why);
/* How long to wait for another writer's lock; a second at first. */
void store_set_patience(store *writer, timestamp duration);

/* Drops the history before `time`, keeping the database as of then. */
store_result store_prune(store *writer, timestamp time, problem *why);

/* Numbers that outlast a restart. One that is set is written by the next commit. */
bool store_get_state(store *writer, const char *name, int64_t *value);
void store_set_state(store *writer, const char *name, int64_t value);

/* Notes, for the next commit, that recording was still going on at `now`. */
void store_heartbeat(store *writer, timestamp now);
/* TIME_UNKNOWN if there never was one. */
timestamp store_last_heartbeat(store *writer);

/* What this writer has committed. */
typedef struct store_totals {
    uint64_t added; /* LSA instances new to the file */
    uint64_t known; /* those that it already held */
} store_totals;

store_totals store_written(const store *writer);
