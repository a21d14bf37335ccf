#include "db/base/parallel.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>

enum { MAX_WORKERS = 64 };

typedef struct crew {
    const parallel_work *work;
    atomic_uint_fast64_t next_job;
    atomic_bool stopped;
    pthread_mutex_t lock;
    pthread_cond_t turn_changed;
    uint32_t turn; /* the job to be delivered next */
} crew;

typedef struct crew_member {
    crew *team;
    uint32_t number;
    pthread_t thread;
} crew_member;

static uint32_t core_count;

static void count_cores(void)
{
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    core_count = (uint32_t)MIN(count, MAX_WORKERS);
}

/* Counted once: callers size arrays by it, and the affinity can change at any time. */
uint32_t parallel_workers(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, count_cores);
    return core_count;
}

int parallel_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int error = pthread_create(thread, NULL, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

static void deliver_in_turn(crew *team, uint32_t worker, uint32_t job)
{
    pthread_mutex_lock(&team->lock);
    while (team->turn != job)
        pthread_cond_wait(&team->turn_changed, &team->lock);
    team->work->deliver(team->work->context, worker, job);
    team->turn++;
    pthread_cond_broadcast(&team->turn_changed);
    pthread_mutex_unlock(&team->lock);
}

static void *take_jobs(void *argument)
{
    const crew_member *self = argument;
    crew *team = self->team;
    const parallel_work *work = team->work;
    const watcher *watch = self->number == 0 ? work->watch : NULL;
    while (!team->stopped) {
        uint64_t job = team->next_job++;
        if (job >= work->count)
            break;
        work->run(work->context, self->number, (uint32_t)job);
        if (work->deliver)
            deliver_in_turn(team, self->number, (uint32_t)job);
        if (watch && !watch->carry_on(watch->context, job + 1, work->count))
            team->stopped = true;
    }
    return NULL;
}

bool parallel_run(const parallel_work *work)
{
    if (work->watch && !work->watch->carry_on(work->watch->context, 0, work->count))
        return false;
    crew team = {work, .lock = PTHREAD_MUTEX_INITIALIZER, .turn_changed = PTHREAD_COND_INITIALIZER};
    crew_member members[MAX_WORKERS] = {{&team, 0}};
    uint32_t wanted = MIN(parallel_workers(), work->count);
    uint32_t started = 1;
    /* If the system grants no more threads, those that there are do all the work. */
    for (; started < wanted; started++) {
        members[started] = (crew_member){&team, started};
        if (pthread_create(&members[started].thread, NULL, take_jobs, &members[started]) != 0)
            break;
    }
    take_jobs(&members[0]);
    for (uint32_t i = 1; i < started; i++)
        pthread_join(members[i].thread, NULL);
    return !team.stopped;
}
