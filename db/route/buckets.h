/*
 * The candidate list of RFC 2328 16.1 as a ring of buckets, one for each key. Link costs have 16
 * bits, so all waiting keys lie close above the last one taken, and two levels of bits find the
 * next.
 */
#pragma once

#include "db/base/memory.h"

enum { QUEUE_MOST_BUCKETS = 1 << 18 };

typedef struct queue_node {
    uint32_t item;
    uint32_t next;
} queue_node;

/* All zeros to begin with, and empty again before each buckets_start. */
typedef struct bucket_queue {
    uint32_t mask;
    uint32_t cursor; /* the bucket of the last key taken */
    uint32_t waiting;
    VEC(queue_node) nodes;
    uint32_t *heads; /* by bucket: a node, counting from 1; 0 for none */
    uint32_t bucket_count;
    uint64_t coarse[QUEUE_MOST_BUCKETS / 64 / 64]; /* which words of `fine` have a bit set */
    uint64_t fine[QUEUE_MOST_BUCKETS / 64];        /* which buckets hold anything */
} bucket_queue;

/* Keys start at 0, and none pushed is below the last one taken or more than `reach` above it. */
static inline void buckets_start(bucket_queue *queue, uint32_t reach, size_t most_pushes)
{
    for (queue->mask = 64 * 64 - 1; queue->mask < reach;)
        queue->mask = queue->mask * 2 + 1;
    if (queue->bucket_count <= queue->mask) {
        free(queue->heads);
        queue->bucket_count = queue->mask + 1;
        queue->heads = mem_zeroed(queue->bucket_count, sizeof *queue->heads);
    }
    queue->cursor = 0;
    vec_reserve(&queue->nodes, most_pushes + 1);
    queue->nodes.count = 1;
}

static inline void buckets_free(bucket_queue *queue)
{
    vec_free(&queue->nodes);
    free(queue->heads);
}

static inline void buckets_push(bucket_queue *queue, uint64_t key, uint32_t item)
{
    uint32_t bucket = (uint32_t)key & queue->mask;
    queue->nodes.at[queue->nodes.count] = (queue_node){item, queue->heads[bucket]};
    queue->heads[bucket] = queue->nodes.count++;
    queue->fine[bucket / 64] |= (uint64_t)1 << bucket % 64;
    queue->coarse[bucket / 64 / 64] |= (uint64_t)1 << bucket / 64 % 64;
    queue->waiting++;
}

static inline uint32_t buckets_next(const bucket_queue *queue)
{
    uint64_t here = queue->fine[queue->cursor / 64] >> queue->cursor % 64;
    if (here)
        return queue->cursor + (uint32_t)__builtin_ctzll(here);
    uint32_t word = (queue->cursor / 64 + 1) & queue->mask / 64;
    while (!(queue->coarse[word / 64] >> word % 64))
        word = ((word | 63) + 1) & queue->mask / 64;
    word += (uint32_t)__builtin_ctzll(queue->coarse[word / 64] >> word % 64);
    return word * 64 + (uint32_t)__builtin_ctzll(queue->fine[word]);
}

static inline uint32_t buckets_pop(bucket_queue *queue)
{
    uint32_t bucket = queue->cursor = buckets_next(queue);
    queue_node node = queue->nodes.at[queue->heads[bucket]];
    queue->heads[bucket] = node.next;
    uint64_t fine = queue->fine[bucket / 64] ^= (uint64_t)(node.next == 0) << bucket % 64;
    queue->coarse[bucket / 64 / 64] ^= (uint64_t)(fine == 0) << bucket / 64 % 64;
    queue->waiting--;
    return node.item;
}
