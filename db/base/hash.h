/*
 * Finding things by key. A hash_index holds only hashes and positions; the items stay in the
 * caller's array. Hashes are seeded anew in each process, so input cannot be shaped to collide, and
 * for that reason there is no way to walk an index: order always comes from the array.
 */
#pragma once

#include "db/base/memory.h"

extern uint64_t hash_seed[2];

static inline uint64_t hash_pair(uint64_t a, uint64_t b)
{
    __extension__ unsigned __int128 product =
        (unsigned __int128)(a ^ hash_seed[0]) * (b ^ hash_seed[1]);
    uint64_t folded = ((uint64_t)product ^ (uint64_t)(product >> 64)) * 0x9E3779B97F4A7C15U;
    return folded ^ folded >> 32;
}

uint64_t hash_bytes(const void *bytes, size_t size);

typedef struct hash_slot {
    uint32_t hash;
    uint32_t item; /* its position plus one; zero in an empty slot */
} hash_slot;

/* All zeros is an empty index. */
typedef struct hash_index {
    hash_slot *slots;
    uint32_t mask;
    uint32_t count;
} hash_index;

typedef struct hash_probe {
    const hash_index *index;
    uint32_t hash;
    uint32_t slot;
} hash_probe;

static inline hash_probe hash_find(const hash_index *index, uint64_t hash)
{
    return (hash_probe){index, (uint32_t)hash, (uint32_t)hash};
}

static inline void hash_prefetch(const hash_index *index, uint64_t hash)
{
    if (index->slots)
        __builtin_prefetch(&index->slots[(uint32_t)hash & index->mask]);
}

/* Gives the position of each item with that hash in turn; the caller compares the keys. */
static inline bool hash_next(hash_probe *probe, uint32_t *item)
{
    while (probe->index->slots) {
        hash_slot slot = probe->index->slots[probe->slot++ & probe->index->mask];
        if (slot.item == 0)
            break;
        if (slot.hash == probe->hash) {
            *item = slot.item - 1;
            return true;
        }
    }
    return false;
}

void hash_add(hash_index *index, uint64_t hash, uint32_t item);
void hash_remove(hash_index *index, uint64_t hash, uint32_t item);
void hash_clear(hash_index *index);
void hash_free(hash_index *index);

/*
 * Numbers keys of one fixed size 0, 1, 2... as they first appear. Keys compare as memory, so they
 * must have no padding. Start with KEY_SET(type).
 */
typedef struct key_set {
    size_t key_size;
    uint8_t *keys;
    uint32_t count;
    uint32_t capacity;
    hash_index index;
} key_set;

#define KEY_SET(type) ((key_set){.key_size = sizeof(type)})

uint32_t key_set_find(const key_set *set, const void *key); /* NONE if absent */
uint32_t key_set_add(key_set *set, const void *key);        /* a new key gets the old `count` */
const void *key_set_key(const key_set *set, uint32_t number);
key_set key_set_copy(const key_set *set);
void key_set_clear(key_set *set);
void key_set_free(key_set *set);
