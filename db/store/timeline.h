/*
 * One LSA's rows in the order of time. The file holds every distinct observation that it was given,
 * so inputs merge in any order. What each did to the database is derived, by replaying the LSA's
 * rows through an lsdb, and derived again when an earlier row arrives.
 */
#pragma once

#include "db/store/row.h"

/* What the merges of one transaction share. */
typedef struct merging {
    row_reader stored;
    row_writer out;
    int64_t own_serials; /* rows from this serial on came from the same reading of the input */
    int64_t instances;   /* the net number added */
} merging;

/*
 * Takes over the rows in `arrivals`, and writes those that the file lacks. `is_new` promises that
 * the LSA has no rows yet.
 */
void timeline_merge(merging *work, int64_t lsa, bool is_new, const rows *arrivals);

/* Drops the rows that have no bearing on the database at `time` or later. */
void timeline_prune(connection *file, int64_t lsa, timestamp time);
