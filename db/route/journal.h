/*
 * Turns a database's history into events. One cause reaches the database as several LSAs over some
 * seconds, so the journal waits for quiet, and then compares the network with what it was.
 */
#pragma once

#include "db/route/events.h"

typedef struct journal journal;

/* The event lasts only for the call. */
typedef void journal_reader(void *context, const network_event *event);

/* Listens to `db`, which must not change once the journal is freed. `names` may be null. */
journal *journal_new(lsdb *db, const name_table *names, journal_reader *reader, void *context);
void journal_free(journal *log);

/* Call after each lsdb_observe whose outcome is LSDB_NOTED, for word of gaps and synchronisation.
 */
void journal_note(journal *log, const observation *seen);

/* When journal_tick next has something to do, or TIME_NEVER. Only a live source needs these two. */
timestamp journal_deadline(const journal *log);
void journal_tick(journal *log, timestamp now);

/* Tells what is pending without waiting for quiet: at the end, or once an adjacency is Full. */
void journal_settle(journal *log);
