/* Notes and warnings for standard error, from any thread, without ever waiting for its reader. */
#pragma once

#include "db/base/problem.h"

typedef struct console console;

/* Null on failure. */
console *console_start(problem *why);
notifier console_notifier(console *c);
/* Waits a few seconds at most for what is still to be written. */
void console_stop(console *c);
