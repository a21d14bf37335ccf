#include "db/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static void *must_have(void *block)
{
    if (!block) {
        fputs("error: out of memory.\n", stderr);
        _exit(2);
    }
    return block;
}

void *mem_zeroed(size_t count, size_t size)
{
    return must_have(calloc(MAX(count, 1), size));
}

void *mem_resize(void *block, size_t count, size_t size)
{
    return must_have(reallocarray(block, MAX(count, 1), size));
}

void *mem_copy(const void *block, size_t size)
{
    void *copy = must_have(malloc(MAX(size, 1)));
    return size ? memcpy(copy, block, size) : copy;
}

char *mem_string(const char *text)
{
    return must_have(strdup(text));
}

char *mem_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return must_have(length < 0 ? NULL : text);
}

void *vec_grow(void *items, uint32_t *capacity, size_t needed, size_t size)
{
    size_t room = MAX(MAX(needed, 4), (size_t)*capacity * 2);
    *capacity = (uint32_t)room;
    return must_have(room < NONE ? reallocarray(items, room, size) : NULL);
}

void sort_items(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    if (count > 1)
        qsort(items, count, size, compare);
}

int compare_u32(const void *a, const void *b)
{
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

void u32_vec_make_set(u32_vec *numbers)
{
    vec_sort(numbers, compare_u32);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < numbers->count; i++)
        if (kept == 0 || numbers->at[kept - 1] != numbers->at[i])
            numbers->at[kept++] = numbers->at[i];
    numbers->count = kept;
}

bool u32_vec_has(const u32_vec *numbers, uint32_t number)
{
    for_each (const uint32_t, each, numbers)
        if (*each == number)
            return true;
    return false;
}

bool u32_set_has(const u32_vec *set, uint32_t number)
{
    return set->count && bsearch(&number, set->at, set->count, sizeof number, compare_u32);
}
