/* Writes a live database's history to a store, in a thread of its own, whatever the disk does. */
#pragma once

#include "speaker/record/feed.h"

typedef struct recorder recorder;

/* Opens or creates the store. `notices` is also called from the thread. Null on failure. */
recorder *recorder_open(const char *path, const notifier *notices, problem *why);

/* Before the feed starts: fills `db` from the store, and records a GAP_NOT_RUNNING in each area. */
bool recorder_resume(recorder *r, lsdb *db, problem *why);
/* What recorder_set_sequence was last given, also in an earlier run. */
uint64_t recorder_sequence(const recorder *r);

feed_consumer recorder_consumer(recorder *r);

/* These never wait, and may be called while the feed runs. */
void recorder_set_sequence(recorder *r, uint64_t sequence);
void recorder_set_retention(recorder *r, timestamp duration); /* 0 keeps everything */
bool recorder_is_writing(const recorder *r);                  /* the last attempt succeeded */
bool recorder_has_failed(const recorder *r);                  /* for good */
/* Before the feed stops: a disk that refuses is now tried only for a few seconds more. */
void recorder_hurry(recorder *r);

/* After the feed has stopped. False if anything could not be written. */
bool recorder_close(recorder *r, problem *why);
