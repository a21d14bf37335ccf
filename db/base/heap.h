/* A binary heap of numbered items, least key first. All zeros is empty; release it with vec_free.
 */
#pragma once

#include "db/base/memory.h"

typedef struct heap_node {
    uint64_t key;
    uint32_t item;
} heap_node;

/* The least node is at[0]. */
typedef VEC(heap_node) min_heap;

void heap_push(min_heap *heap, uint64_t key, uint32_t item);
heap_node heap_pop(min_heap *heap);
