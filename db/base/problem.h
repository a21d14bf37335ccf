/*
 * How code below the tools speaks to people without printing. A message names the place, the values
 * and the way out, in whole sentences; a newline sets the advice apart:
 *
 *     return fail(why, "%s is empty.\nCapture with: tcpdump -w FILE proto 89", path);
 *
 * Messages may quote input as it is. Whoever prints them makes them safe for a terminal.
 */
#pragma once

#include "db/base/memory.h"

typedef struct problem {
    char message[1024];
} problem;

/* Fills in `why` and returns false. */
bool fail(problem *why, const char *format, ...) PRINTF_LIKE(2, 3);

typedef enum notice_level { NOTICE_NOTE, NOTICE_WARNING } notice_level;

/* Takes word of what did not stop the work. All zeros, or a null pointer, ignores it. */
typedef struct notifier {
    void (*notice)(void *context, notice_level level, const char *message);
    void *context;
} notifier;

void notify(const notifier *to, notice_level level, const char *format, ...) PRINTF_LIKE(3, 4);

/* "%u router%s", count, plural(count) */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
