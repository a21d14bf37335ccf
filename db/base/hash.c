#include "db/base/hash.h"

#include <sys/random.h>

uint64_t hash_seed[2] = {0xA0761D6478BD642FU, 0xE7037ED1A0B428DBU};

__attribute__((constructor)) static void seed_hashes(void)
{
    uint64_t fresh[2];
    if (getrandom(fresh, sizeof fresh, GRND_NONBLOCK) == sizeof fresh)
        memcpy(hash_seed, fresh, sizeof fresh);
}

uint64_t hash_bytes(const void *bytes, size_t size)
{
    const uint8_t *next = bytes;
    uint64_t hash = size;
    uint64_t word = 0;
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = hash_pair(hash, word);
    }
    for (word = 0; size > 0; size--)
        word = word << 8 | *next++;
    return hash_pair(hash, word);
}

static void place(hash_index *index, hash_slot slot)
{
    uint32_t at = slot.hash & index->mask;
    while (index->slots[at].item)
        at = (at + 1) & index->mask;
    index->slots[at] = slot;
}

static void grow(hash_index *index)
{
    hash_index old = *index;
    index->mask = old.slots ? old.mask * 2 + 1 : 15;
    index->slots = mem_zeroed((size_t)index->mask + 1, sizeof(hash_slot));
    for (size_t i = 0; old.slots && i <= old.mask; i++)
        if (old.slots[i].item)
            place(index, old.slots[i]);
    free(old.slots);
}

void hash_add(hash_index *index, uint64_t hash, uint32_t item)
{
    if (!index->slots || index->count > index->mask / 2)
        grow(index);
    place(index, (hash_slot){(uint32_t)hash, item + 1});
    index->count++;
}

void hash_remove(hash_index *index, uint64_t hash, uint32_t item)
{
    if (!index->slots)
        return;
    uint32_t mask = index->mask;
    uint32_t hole = (uint32_t)hash & mask;
    for (; index->slots[hole].item != item + 1; hole = (hole + 1) & mask)
        if (index->slots[hole].item == 0)
            return;
    /* Pull back each later slot whose probe passed through the hole. */
    for (uint32_t at = (hole + 1) & mask; index->slots[at].item; at = (at + 1) & mask) {
        if (((at - index->slots[at].hash) & mask) >= ((at - hole) & mask)) {
            index->slots[hole] = index->slots[at];
            hole = at;
        }
    }
    index->slots[hole] = (hash_slot){0};
    index->count--;
}

void hash_clear(hash_index *index)
{
    if (index->count)
        memset(index->slots, 0, ((size_t)index->mask + 1) * sizeof(hash_slot));
    index->count = 0;
}

void hash_free(hash_index *index)
{
    free(index->slots);
    *index = (hash_index){0};
}

const void *key_set_key(const key_set *set, uint32_t number)
{
    return set->keys + number * set->key_size;
}

static uint32_t find_hashed(const key_set *set, const void *key, uint64_t hash)
{
    hash_probe probe = hash_find(&set->index, hash);
    for (uint32_t number; hash_next(&probe, &number);)
        if (memcmp(key_set_key(set, number), key, set->key_size) == 0)
            return number;
    return NONE;
}

uint32_t key_set_find(const key_set *set, const void *key)
{
    return find_hashed(set, key, hash_bytes(key, set->key_size));
}

uint32_t key_set_add(key_set *set, const void *key)
{
    uint64_t hash = hash_bytes(key, set->key_size);
    uint32_t number = find_hashed(set, key, hash);
    if (number != NONE)
        return number;
    if (set->count == set->capacity)
        set->keys = vec_grow(set->keys, &set->capacity, (size_t)set->count + 1, set->key_size);
    memcpy(set->keys + set->count * set->key_size, key, set->key_size);
    hash_add(&set->index, hash, set->count);
    return set->count++;
}

key_set key_set_copy(const key_set *set)
{
    key_set copy = *set;
    copy.keys = mem_copy(set->keys, set->count * set->key_size);
    copy.capacity = set->count;
    if (set->index.slots)
        copy.index.slots =
            mem_copy(set->index.slots, ((size_t)set->index.mask + 1) * sizeof(hash_slot));
    return copy;
}

void key_set_clear(key_set *set)
{
    set->count = 0;
    hash_clear(&set->index);
}

void key_set_free(key_set *set)
{
    free(set->keys);
    hash_free(&set->index);
    *set = (key_set){.key_size = set->key_size};
}
