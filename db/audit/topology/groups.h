/* Disjoint sets of the numbers below some count. Each set is known by its lowest member. */
#pragma once

#include "db/base/memory.h"

/* Each number on its own. Release it with free(). */
static inline uint32_t *groups_new(uint32_t count)
{
    uint32_t *groups = mem_zeroed(count, sizeof *groups);
    for (uint32_t i = 0; i < count; i++)
        groups[i] = i;
    return groups;
}

static inline uint32_t groups_find(uint32_t *groups, uint32_t member)
{
    while (groups[member] != member)
        member = groups[member] = groups[groups[member]];
    return member;
}

static inline void groups_join(uint32_t *groups, uint32_t a, uint32_t b)
{
    a = groups_find(groups, a);
    b = groups_find(groups, b);
    groups[MAX(a, b)] = MIN(a, b);
}
