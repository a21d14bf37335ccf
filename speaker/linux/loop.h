/* The event loop, and the clock that goes with it. */
#pragma once

#include "db/base/memory.h"
#include "db/base/timestamp.h"

/* Unix time that never steps: the wall clock at the first call, plus the time since. */
timestamp clock_now(void);
/* Sets that clock forward if it is behind `time`. For use before anything is timed by it. */
void clock_not_before(timestamp time);

typedef struct event_base event_loop; /* libevent's */
typedef void loop_callback(void *context);

/* Something that the loop calls back for, until it is freed. */
typedef struct loop_hook loop_hook;

event_loop *loop_new(void);
/* Returns after loop_stop, SIGTERM or SIGINT: true for the first. A later signal is fatal. */
bool loop_run(event_loop *loop);
void loop_stop(event_loop *loop);
void loop_free(event_loop *loop);

loop_hook *loop_on_input(event_loop *loop, int fd, loop_callback *callback, void *context);
loop_hook *loop_on_signal(event_loop *loop, int signal, loop_callback *callback, void *context);
loop_hook *loop_every(event_loop *loop, timestamp period, loop_callback *callback, void *context);
/* Calls back once for each loop_set_timer. */
loop_hook *loop_timer(event_loop *loop, loop_callback *callback, void *context);
/* `when` is by clock_now, or TIME_NEVER. */
void loop_set_timer(loop_hook *timer, timestamp when);
void loop_unhook(loop_hook *hook); /* takes null */
