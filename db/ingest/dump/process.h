/*
 * Which views show one routing domain. A process ID means nothing beyond its router, so views of
 * different routers are joined by the routers that they have in common. Two processes of one router
 * are never joined.
 */
#pragma once

#include "db/ingest/dump/contents.h"

/*
 * Sets `chosen` on the views of one domain for each instance: that of the processes or VRFs named
 * in `wanted`, or else the first. Fails if a name matches nothing.
 */
bool processes_choose(contents *found, const char *wanted, const notifier *notices, problem *why);

/* "1", "1/red" or "red"; "default" if the text gives no name. */
typedef struct process_name {
    char s[2 * sizeof(label)];
} process_name;
process_name process_name_of(const view *seen);
