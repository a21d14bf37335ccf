#include "db/route/hops.h"

_Static_assert(sizeof(next_hop) == 3 * sizeof(uint32_t) + 2 * sizeof(ow_address) + sizeof(uint16_t),
               "hops compare as memory");

enum { WORD_BITS = 64, INLINE_HOPS = 63 };

typedef struct bit_string {
    const uint64_t *words;
    size_t count;
} bit_string;

/* A mask is its own one word, so `set` must outlive the result. */
static bit_string bits_of(const hop_pool *pool, const hop_set *set)
{
    if (!(*set & HOP_SET_INTERNED))
        return (bit_string){set, 1};
    const uint64_t *head = &pool->words.at[(uint32_t)*set];
    return (bit_string){head + 1, *head};
}

hop_pool hop_pool_new(void)
{
    return (hop_pool){.hops = KEY_SET(next_hop)};
}

void hop_pool_clear(hop_pool *pool)
{
    key_set_clear(&pool->hops);
    hash_clear(&pool->sets);
    pool->words.count = 0;
}

void hop_pool_free(hop_pool *pool)
{
    key_set_free(&pool->hops);
    hash_free(&pool->sets);
    vec_free(&pool->words);
}

static size_t size_of(const uint64_t *head)
{
    return (1 + *head) * sizeof *head;
}

void hop_pool_rewind(hop_pool *pool, uint32_t mark)
{
    for (uint32_t at = mark; at < pool->words.count; at += 1 + (uint32_t)pool->words.at[at])
        hash_remove(&pool->sets, hash_bytes(&pool->words.at[at], size_of(&pool->words.at[at])), at);
    pool->words.count = mark;
}

/* Room just beyond the pool's end for a set of `count` words, all zero. It may move the pool. */
static uint64_t *draft(hop_pool *pool, size_t count)
{
    vec_reserve(&pool->words, pool->words.count + 1 + count);
    uint64_t *head = &pool->words.at[pool->words.count];
    *head = count;
    return memset(head + 1, 0, count * sizeof *head);
}

static hop_set intern_draft(hop_pool *pool)
{
    uint32_t start = pool->words.count;
    const uint64_t *head = &pool->words.at[start];
    size_t size = size_of(head);
    uint64_t hash = hash_bytes(head, size);
    hash_probe probe = hash_find(&pool->sets, hash);
    for (uint32_t held; hash_next(&probe, &held);)
        if (memcmp(&pool->words.at[held], head, size) == 0)
            return HOP_SET_INTERNED | held;
    hash_add(&pool->sets, hash, start);
    pool->words.count += 1 + (uint32_t)*head;
    return HOP_SET_INTERNED | start;
}

hop_set hops_of(hop_pool *pool, const next_hop *hop)
{
    uint32_t number = key_set_add(&pool->hops, hop);
    uint64_t bit = (uint64_t)1 << number % WORD_BITS;
    if (number < INLINE_HOPS)
        return bit;
    draft(pool, number / WORD_BITS + 1)[number / WORD_BITS] = bit;
    return intern_draft(pool);
}

hop_set hops_union_interned(hop_pool *pool, hop_set a, hop_set b)
{
    if (a == b || a == NO_HOPS || b == NO_HOPS)
        return a | b;
    uint64_t *words = draft(pool, MAX(bits_of(pool, &a).count, bits_of(pool, &b).count));
    const bit_string parts[] = {bits_of(pool, &a), bits_of(pool, &b)};
    for (size_t part = 0; part < COUNT_OF(parts); part++)
        for (size_t i = 0; i < parts[part].count; i++)
            words[i] |= parts[part].words[i];
    return intern_draft(pool);
}

uint32_t hops_count(const hop_pool *pool, hop_set set)
{
    bit_string bits = bits_of(pool, &set);
    uint32_t count = 0;
    for (size_t i = 0; i < bits.count; i++)
        count += (uint32_t)__builtin_popcountll(bits.words[i]);
    return count;
}

const next_hop *hops_next(const hop_pool *pool, hop_set set, uint32_t *position)
{
    bit_string bits = bits_of(pool, &set);
    for (; *position / WORD_BITS < bits.count; *position = (*position | (WORD_BITS - 1)) + 1) {
        uint64_t rest = bits.words[*position / WORD_BITS] >> *position % WORD_BITS;
        if (rest) {
            *position += (uint32_t)__builtin_ctzll(rest) + 1;
            return key_set_key(&pool->hops, *position - 1);
        }
    }
    return NULL;
}
