/* Numbered jobs spread over the cores. */
#pragma once

#include "db/base/memory.h"

#include <pthread.h>

/* Is told how far long work has come, always in the caller's thread. Returning false stops it. */
typedef struct watcher {
    bool (*carry_on)(void *context, uint64_t done, uint64_t total);
    void *context;
} watcher;

/* How many workers there can be: the cores that this process may use, which `taskset` narrows. */
uint32_t parallel_workers(void);

/* `worker` is below parallel_workers(), and no two jobs run with the same one at once. */
typedef void parallel_job(void *context, uint32_t worker, uint32_t job);

typedef struct parallel_work {
    uint32_t count;
    parallel_job *run;
    /* Optional. Follows each `run` on the same worker: one at a time, in the order of the jobs. */
    parallel_job *deliver;
    void *context;
    const watcher *watch; /* optional */
} parallel_work;

/* Returns when all jobs are done; or false, when the watcher stopped it and those begun are. */
bool parallel_run(const parallel_work *work);

/* pthread_create, for a thread that leaves signals to the one that they must wake. */
int parallel_start(pthread_t *thread, void *(*run)(void *), void *argument);
