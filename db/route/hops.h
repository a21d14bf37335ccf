/*
 * Sets of next hops. A pool numbers the hops of one root. A set of only its first 63 is a bit mask,
 * so that the usual union is one instruction; any other is interned in the pool. Either way, equal
 * sets of one pool are equal numbers, and there is no cap on their size.
 */
#pragma once

#include "db/base/hash.h"

#include <ospfwire/address.h>

/* Has no padding. A directly attached network has neither a router nor an address. */
typedef struct next_hop {
    uint32_t router; /* the neighbor's index in the domain, or NONE */
    uint32_t area;   /* with `edge`, the root's own link; both NONE towards its own stubs */
    uint32_t edge;
    ow_address address;   /* the neighbor's, or a forwarding address; no family if not known */
    ow_address interface; /* the root's own address on that link; no family if not known */
    uint16_t unused;
} next_hop;

typedef uint64_t hop_set;
#define NO_HOPS ((hop_set)0)
#define HOP_SET_INTERNED ((hop_set)1 << 63)

typedef struct hop_pool {
    key_set hops;
    VEC(uint64_t) words; /* each interned set: its length in words, then its bits */
    hash_index sets;
} hop_pool;

hop_pool hop_pool_new(void);
void hop_pool_clear(hop_pool *pool);
void hop_pool_free(hop_pool *pool);
/* Drops the sets that were interned since `words.count` was `mark`. */
void hop_pool_rewind(hop_pool *pool, uint32_t mark);

hop_set hops_of(hop_pool *pool, const next_hop *hop);
hop_set hops_union_interned(hop_pool *pool, hop_set a, hop_set b);

static inline hop_set hops_union(hop_pool *pool, hop_set a, hop_set b)
{
    return (a | b) & HOP_SET_INTERNED ? hops_union_interned(pool, a, b) : a | b;
}

uint32_t hops_count(const hop_pool *pool, hop_set set);

static inline bool hops_are_several(const hop_pool *pool, hop_set set)
{
    return set & HOP_SET_INTERNED ? hops_count(pool, set) > 1 : (set & (set - 1)) != 0;
}

/* Walks a set from `*position` = 0; null at the end. A hop lasts until the next hops_of. */
const next_hop *hops_next(const hop_pool *pool, hop_set set, uint32_t *position);

static inline bool hop_is_direct(const next_hop *hop)
{
    return hop->router == NONE && hop->address.family == OW_NO_FAMILY;
}
