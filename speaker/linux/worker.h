/* A thread that takes records from a queue, so that those who post them never wait for it. */
#pragma once

#include "db/base/problem.h"
#include "db/base/timestamp.h"

#include <ospfwire/bytes.h>

typedef struct worker worker;

/* Runs in the thread, on whole records: all that were posted since the last call. */
typedef void worker_task(void *context, ow_bytes records);

/* Null on failure. */
worker *worker_start(worker_task *task, void *context, problem *why);

/* Queues one record, made of two parts. The caller keeps the backlog within bounds. */
void worker_post(worker *w, ow_bytes head, ow_bytes tail);
/* The bytes that are waiting or being worked on. */
size_t worker_backlog(const worker *w);

/*
 * Lets it finish, and frees it. If that takes longer than `patience`, which may be TIME_NEVER,
 * returns false: the thread runs on, and its context must not be freed.
 */
bool worker_stop(worker *w, timestamp patience);
