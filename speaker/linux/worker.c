#include "speaker/linux/worker.h"

#include "db/base/text.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

/* A burst of records ends with a pause this long, or is cut off after so many looks. */
static const struct timespec gathering_time = {.tv_nsec = 20000000};
enum { MOST_LOOKS = 25 };

struct worker {
    worker_task *task;
    void *context;
    pthread_t thread;
    atomic_size_t backlog;
    pthread_mutex_t lock; /* over the rest */
    pthread_cond_t wake;
    string queue;
    bool stopping;
};

/* Working during a burst would take the processor from the poster, who is the one in a hurry. */
static void await_pause(const worker *w)
{
    size_t before = 0;
    for (int looks = 0; looks < MOST_LOOKS && w->backlog != before; looks++) {
        before = w->backlog;
        nanosleep(&gathering_time, NULL);
    }
}

/* Empty only when it is time to stop. */
static string take_queue(worker *w)
{
    pthread_mutex_lock(&w->lock);
    while (w->queue.count == 0 && !w->stopping)
        pthread_cond_wait(&w->wake, &w->lock);
    pthread_mutex_unlock(&w->lock);
    await_pause(w);
    pthread_mutex_lock(&w->lock);
    string taken = w->queue;
    w->queue = (string){0};
    pthread_mutex_unlock(&w->lock);
    return taken;
}

static void *work(void *context)
{
    worker *w = context;
    for (string batch; (batch = take_queue(w)).count > 0;) {
        w->task(w->context, (ow_bytes){(const uint8_t *)batch.at, batch.count});
        w->backlog -= batch.count;
        vec_free(&batch);
    }
    return NULL;
}

worker *worker_start(worker_task *task, void *context, problem *why)
{
    worker *w = mem_zeroed(1, sizeof *w);
    w->task = task;
    w->context = context;
    pthread_mutex_init(&w->lock, NULL);
    pthread_cond_init(&w->wake, NULL);

    /* The thread inherits the mask, which leaves signals to the loop. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int error = pthread_create(&w->thread, NULL, work, w);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (error == 0)
        return w;
    fail(why, "cannot start a thread: %s.", strerror(error));
    free(w);
    return NULL;
}

void worker_post(worker *w, ow_bytes head, ow_bytes tail)
{
    w->backlog += head.size + tail.size;
    pthread_mutex_lock(&w->lock);
    string_add_bytes(&w->queue, head.data, head.size);
    string_add_bytes(&w->queue, tail.data, tail.size);
    pthread_mutex_unlock(&w->lock);
    pthread_cond_signal(&w->wake);
}

size_t worker_backlog(const worker *w)
{
    return w->backlog;
}

static bool join(pthread_t thread, timestamp patience)
{
    if (patience == TIME_NEVER)
        return pthread_join(thread, NULL) == 0;
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += patience / SECOND;
    return pthread_timedjoin_np(thread, NULL, &deadline) == 0;
}

bool worker_stop(worker *w, timestamp patience)
{
    pthread_mutex_lock(&w->lock);
    w->stopping = true;
    pthread_mutex_unlock(&w->lock);
    pthread_cond_signal(&w->wake);
    if (!join(w->thread, patience))
        return false;
    pthread_cond_destroy(&w->wake);
    pthread_mutex_destroy(&w->lock);
    free(w);
    return true;
}
