/*
 * Carries items of any size from one thread to a second, in order and in batches. With one core, or
 * before the first batch is full, there is no second thread and the first does its work.
 */
#pragma once

#include "db/base/memory.h"

enum { CONVEYOR_MAX_ITEM = 128 << 10 };

typedef struct conveyor conveyor;

/* The items last until it returns. */
typedef void conveyor_receiver(void *context, void *const *items, uint32_t count);

conveyor *conveyor_new(conveyor_receiver *receiver, void *context);
/* Room for an item, aligned for pointers and integers, and to be filled before the next call. */
NEVER_NULL void *conveyor_put(conveyor *belt, size_t size);
/* Returns when all items have been received. */
void conveyor_free(conveyor *belt);
