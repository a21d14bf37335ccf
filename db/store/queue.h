/*
 * Observations that wait for a commit. Those of one LSA lie side by side, tightly packed: a commit
 * takes them LSA by LSA, and the more that fit in one, the fewer pages it writes twice.
 */
#pragma once

#include "db/store/row.h"

/* Start with queue_new. */
typedef struct queue {
    key_set keys;                 /* of lsdb_key; all zeros for what concerns whole areas */
    VEC(struct queue_lane) lanes; /* by the number of their key */
    key_set vantages;             /* their fingerprints */
    rows exemplars;               /* a row seen from each vantage */
    uint32_t count;
    size_t size; /* in bytes */
} queue;

queue queue_new(void);
void queue_free(queue *waiting);

void queue_add(queue *waiting, const lsdb_key *key, const observation *seen, timestamp time);

/* Adds a lane's rows, in the order of replay. Their serials count on from `first_serial`. */
void queue_unpack(const queue *waiting, uint32_t lane, int64_t first_serial, rows *list);
/* The first of them. */
NEVER_NULL row *queue_peek(const queue *waiting, uint32_t lane);
