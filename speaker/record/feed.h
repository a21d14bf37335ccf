/*
 * Carries a database's observations to a consumer in another thread, through a bounded queue. When
 * the consumer falls too far behind, it is told of a gap, and observations are dropped; once it has
 * caught up, it is told how the database differs from what it last heard. So it always ends with
 * the same database.
 */
#pragma once

#include "db/base/problem.h"
#include "db/lsdb/lsdb.h"

typedef struct feed feed;

typedef struct feed_consumer {
    void *context;
    void (*take)(void *context, const observation *seen);
    void (*batch_ended)(void *context); /* may block for as long as it needs */
} feed_consumer;

/* The consumer must start out knowing what `db` holds. `limit` is in bytes. Null on failure. */
feed *feed_start(const lsdb *db, size_t limit, feed_consumer consumer, problem *why);

/* Call with each observation just after it was applied to the database. Never waits. */
void feed_put(feed *f, const observation *seen);
/* Call now and then: passes on an OBSERVED_TIME as of lsdb_now, and ends dropping if it can. */
void feed_tick(feed *f);

typedef struct feed_state {
    size_t backlog; /* in bytes */
    bool dropping;
    uint64_t dropped; /* observations, in all */
} feed_state;

feed_state feed_state_of(const feed *f);

/* Waits for the consumer to be up to date, and frees the feed. */
void feed_stop(feed *f);
