/*
 * Prints a live database's events on standard output. It works them out in the feed's thread, on a
 * copy of the database, so that neither the work nor the reader can hold up the protocol.
 */
#pragma once

#include "db/route/events.h"
#include "speaker/record/feed.h"

typedef struct announcer announcer;

/* `names_path` may be null. `notices` is also called from the thread. Null on failure. */
announcer *announcer_new(const char *names_path, bool json, const notifier *notices, problem *why);
/* After the feed has stopped. */
void announcer_free(announcer *a);

/* Before the feed starts: what the database held, which is no news. */
void announcer_recall(announcer *a, const observation *seen);
feed_consumer announcer_consumer(announcer *a);

/* Before the feed stops: the next batch tells what is pending, without waiting for quiet. */
void announcer_hurry(announcer *a);
/* May be called while the feed runs. */
uint64_t announcer_count(const announcer *a, event_kind kind);
