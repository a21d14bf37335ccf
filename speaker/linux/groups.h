/*
 * Who on this host receives AllSPFRouters. Every OSPF program asks for that, so a membership that
 * is not ours shows one that speaks from our address.
 */
#pragma once

#include "db/base/memory.h"

typedef struct group_count {
    uint32_t interface; /* the kernel's index */
    uint32_t members;
} group_count;
typedef VEC(group_count) group_counts;

/* For OW_IPV4 or OW_IPV6. Empty where the kernel does not tell. The caller frees the vector. */
group_counts groups_read(uint8_t family);
uint32_t groups_members(const group_counts *counts, uint32_t interface);
