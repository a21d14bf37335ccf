/*
 * Which views show one routing domain. A process ID means nothing beyond its router, so views of
 * different routers are joined by the routers that they have in common. Two processes of one router
 * are never joined.
 */
#pragma once

#include "db/ingest/dump/contents.h"

/*
 * Chooses views, and gives each domain an instance of its own in `found->instances`. With `wanted`,
 * the processes or VRFs that it names are the one domain. Fails if a name matches nothing.
 */
bool processes_choose(contents *found, const char *wanted, const notifier *notices, problem *why);

/* "1", "1/red" or "red"; "default" if the text gives no name. */
typedef struct process_name {
    char s[2 * sizeof(label)];
} process_name;
process_name process_name_of(const view *seen);
