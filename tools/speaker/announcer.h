/*
 * Prints a live database's events on standard output. A thread of its own does the writing, so that
 * a reader that sleeps cannot hold up the protocol.
 */
#pragma once

#include "db/base/problem.h"
#include "db/route/events.h"

typedef struct announcer announcer;

typedef struct announcer_options {
    const char *names_path; /* or null */
    bool json;
    size_t limit;            /* in bytes; events are skipped while this much waits for the reader */
    const notifier *notices; /* also called from the thread */
} announcer_options;

/* What `db` holds already is no news. Null on failure. */
announcer *announcer_start(lsdb *db, announcer_options options, problem *why);
/* Prints what is pending, and frees the announcer. `db` must not change afterwards. */
void announcer_stop(announcer *a);

/* Call with each observation that was news to the database. Neither of these waits. */
void announcer_note(announcer *a, const observation *seen);
void announcer_tick(announcer *a, timestamp now);

uint64_t announcer_count(const announcer *a, event_kind kind);
