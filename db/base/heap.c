#include "db/base/heap.h"

void heap_push(min_heap *heap, uint64_t key, uint32_t item)
{
    vec_reserve(heap, (size_t)heap->count + 1);
    uint32_t hole = heap->count++;
    for (; hole > 0 && heap->at[(hole - 1) / 2].key > key; hole = (hole - 1) / 2)
        heap->at[hole] = heap->at[(hole - 1) / 2];
    heap->at[hole] = (heap_node){key, item};
}

heap_node heap_pop(min_heap *heap)
{
    heap_node least = heap->at[0];
    heap_node last = heap->at[--heap->count];
    size_t hole = 0;
    for (size_t child; (child = 2 * hole + 1) < heap->count; hole = child) {
        child += child + 1 < heap->count && heap->at[child + 1].key < heap->at[child].key;
        if (last.key <= heap->at[child].key)
            break;
        heap->at[hole] = heap->at[child];
    }
    heap->at[hole] = last;
    return least;
}
