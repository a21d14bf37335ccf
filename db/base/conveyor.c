#include "db/base/conveyor.h"

#include "db/base/parallel.h"

#include <assert.h>

/* Small enough together to stay in the caches, and large enough that threads seldom sleep. */
enum { BATCH_WORDS = CONVEYOR_MAX_ITEM / sizeof(uint64_t), BATCHES = 8 };

typedef struct batch {
    VEC(void *) items;
    size_t used;
    uint64_t words[BATCH_WORDS];
} batch;

struct conveyor {
    conveyor_receiver *receiver;
    void *context;
    bool has_thread;
    pthread_t thread;
    pthread_mutex_t lock; /* over changes to the next three */
    pthread_cond_t changed;
    uint64_t sent;
    uint64_t received;
    bool ended;
    batch batches[BATCHES];
};

conveyor *conveyor_new(conveyor_receiver *receiver, void *context)
{
    conveyor *belt = mem_zeroed(1, sizeof *belt);
    belt->receiver = receiver;
    belt->context = context;
    pthread_mutex_init(&belt->lock, NULL);
    pthread_cond_init(&belt->changed, NULL);
    return belt;
}

static batch *batch_at(conveyor *belt, uint64_t number)
{
    return &belt->batches[number % BATCHES];
}

static void receive(const conveyor *belt, batch *load)
{
    belt->receiver(belt->context, load->items.at, load->items.count);
    load->items.count = 0;
    load->used = 0;
}

/* Waking is dear, so whoever had to wait sleeps on until half of the batches are ready for it. */
static void wake_at_half(conveyor *belt)
{
    if (belt->sent - belt->received == BATCHES / 2 || belt->ended)
        pthread_cond_signal(&belt->changed);
}

static void *receive_all(void *argument)
{
    conveyor *belt = argument;
    pthread_mutex_lock(&belt->lock);
    while (belt->received < belt->sent || !belt->ended) {
        if (belt->received == belt->sent) {
            pthread_cond_wait(&belt->changed, &belt->lock);
            continue;
        }
        pthread_mutex_unlock(&belt->lock);
        receive(belt, batch_at(belt, belt->received));
        pthread_mutex_lock(&belt->lock);
        belt->received++;
        wake_at_half(belt);
    }
    pthread_mutex_unlock(&belt->lock);
    return NULL;
}

static void send_batch(conveyor *belt, bool last)
{
    if (!belt->has_thread && !last && parallel_workers() > 1)
        belt->has_thread = parallel_start(&belt->thread, receive_all, belt) == 0;
    if (!belt->has_thread) {
        receive(belt, batch_at(belt, belt->sent));
        return;
    }
    pthread_mutex_lock(&belt->lock);
    belt->sent++;
    belt->ended = last;
    wake_at_half(belt);
    while (!last && belt->sent - belt->received == BATCHES)
        pthread_cond_wait(&belt->changed, &belt->lock);
    pthread_mutex_unlock(&belt->lock);
}

/* The other core read this memory last, and has to give it up before it can be written. */
#ifdef __x86_64__
__attribute__((target("prfchw")))
#endif
static void
claim_ahead(const batch *load, size_t words)
{
    enum { WORDS_AHEAD = 512, LINE_WORDS = 8 };
    for (size_t at = load->used; at < load->used + words; at += LINE_WORDS)
        __builtin_prefetch(&load->words[(at + WORDS_AHEAD) % BATCH_WORDS], 1);
}

void *conveyor_put(conveyor *belt, size_t size)
{
    assert(size <= CONVEYOR_MAX_ITEM);
    size_t words = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    if (batch_at(belt, belt->sent)->used + words > BATCH_WORDS)
        send_batch(belt, false);
    batch *load = batch_at(belt, belt->sent);
    void *item = &load->words[load->used];
    claim_ahead(load, words);
    load->used += words;
    vec_push(&load->items, item);
    return item;
}

void conveyor_free(conveyor *belt)
{
    send_batch(belt, true);
    if (belt->has_thread)
        pthread_join(belt->thread, NULL);
    for (size_t i = 0; i < BATCHES; i++)
        vec_free(&belt->batches[i].items);
    pthread_cond_destroy(&belt->changed);
    pthread_mutex_destroy(&belt->lock);
    free(belt);
}
