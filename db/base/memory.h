/*
 * Allocation and growing arrays. Input is held to stated limits before it is allocated for, so
 * running out of memory is not an error to pass up: it ends the program with a message and exit
 * status 2. A store keeps what was committed.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* No index. */
#define NONE UINT32_MAX

/* Release what these return with free(). */
NEVER_NULL void *mem_zeroed(size_t count, size_t size);
NEVER_NULL void *mem_resize(void *block, size_t count, size_t size);
NEVER_NULL void *mem_copy(const void *block, size_t size);
NEVER_NULL char *mem_string(const char *text);
NEVER_NULL char *mem_format(const char *format, ...) PRINTF_LIKE(1, 2);

/* A growing array; all zeros is an empty one. The macros evaluate `vec` more than once. */
#define VEC(type)          \
    struct {               \
        type *at;          \
        uint32_t count;    \
        uint32_t capacity; \
    }

typedef VEC(uint32_t) u32_vec;

NEVER_NULL void *vec_grow(void *items, uint32_t *capacity, size_t needed, size_t size);
void sort_items(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
int compare_u32(const void *a, const void *b);

#define vec_reserve(vec, needed)                          \
    ((vec)->at = (vec)->at && (needed) <= (vec)->capacity \
                     ? (vec)->at                          \
                     : vec_grow((vec)->at, &(vec)->capacity, (needed), sizeof *(vec)->at))
#define vec_push(vec, ...)                                                                \
    (vec_reserve(vec, (size_t)(vec)->count + 1), (vec)->at[(vec)->count] = (__VA_ARGS__), \
     (void)(vec)->count++)
#define vec_last(vec) (&(vec)->at[(vec)->count - 1])
#define vec_sort(vec, compare) sort_items((vec)->at, (vec)->count, sizeof *(vec)->at, compare)
#define vec_free(vec) (free((vec)->at), (vec)->at = NULL, (vec)->count = (vec)->capacity = 0)

/* After a vector was copied by assignment, gives the copy items of its own. */
#define vec_unshare(vec)                                                \
    ((vec)->at = mem_copy((vec)->at, (vec)->count * sizeof *(vec)->at), \
     (vec)->capacity = (vec)->count)

/* for_each (const thing, item, &things) ... `item` points to each in turn; do not push meanwhile.
 */
#define for_each(type, item, vec) \
    for (type *item = (vec)->at; (vec)->count && item < (vec)->at + (vec)->count; item++)

/* Sorts, and drops repeats. */
void u32_vec_make_set(u32_vec *numbers);
bool u32_set_has(const u32_vec *set, uint32_t number); /* needs them sorted */
bool u32_vec_has(const u32_vec *numbers, uint32_t number);
