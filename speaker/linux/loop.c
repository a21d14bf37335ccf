#include "speaker/linux/loop.h"

#include <event2/event.h>
#include <signal.h>
#include <time.h>

struct loop_hook {
    struct event *event;
    loop_callback *callback;
    void *context;
};

static timestamp boot_time;

static timestamp read_clock(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * SECOND + time.tv_nsec / 1000;
}

/* CLOCK_BOOTTIME follows NTP's corrections of rate, and runs on while the machine sleeps. */
timestamp clock_now(void)
{
    if (boot_time == 0)
        boot_time = read_clock(CLOCK_REALTIME) - read_clock(CLOCK_BOOTTIME);
    return boot_time + read_clock(CLOCK_BOOTTIME);
}

void clock_not_before(timestamp time)
{
    timestamp now = clock_now();
    boot_time += MAX(time, now) - now;
}

static void *allocate(size_t size)
{
    return mem_resize(NULL, size, 1);
}

static void *reallocate(void *block, size_t size)
{
    return mem_resize(block, size, 1);
}

event_loop *loop_new(void)
{
    event_set_mem_functions(allocate, reallocate, free);
    struct event_config *config = event_config_new();
    event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NO_CACHE_TIME);
    event_loop *loop = event_base_new_with_config(config);
    event_config_free(config);
    return loop;
}

void loop_stop(event_loop *loop)
{
    event_base_loopbreak(loop);
}

static void exit_loop(void *loop)
{
    event_base_loopexit(loop, NULL);
}

bool loop_run(event_loop *loop)
{
    loop_hook *terminate = loop_on_signal(loop, SIGTERM, exit_loop, loop);
    loop_hook *interrupt = loop_on_signal(loop, SIGINT, exit_loop, loop);
    event_base_dispatch(loop);
    loop_unhook(terminate);
    loop_unhook(interrupt);
    return event_base_got_break(loop);
}

void loop_free(event_loop *loop)
{
    event_base_free(loop);
}

static void call_back(evutil_socket_t fd, short what, void *context)
{
    (void)fd, (void)what;
    const loop_hook *hook = context;
    hook->callback(hook->context);
}

static loop_hook *hook_new(event_loop *loop, int fd, short what, loop_callback *callback,
                           void *context)
{
    loop_hook *hook = mem_zeroed(1, sizeof *hook);
    *hook = (loop_hook){event_new(loop, fd, what, call_back, hook), callback, context};
    if (what & (EV_READ | EV_SIGNAL))
        event_add(hook->event, NULL);
    return hook;
}

static void hook_after(loop_hook *hook, timestamp delay)
{
    event_add(hook->event, &(struct timeval){delay / SECOND, delay % SECOND});
}

loop_hook *loop_on_input(event_loop *loop, int fd, loop_callback *callback, void *context)
{
    return hook_new(loop, fd, EV_READ | EV_PERSIST, callback, context);
}

loop_hook *loop_on_signal(event_loop *loop, int signal, loop_callback *callback, void *context)
{
    return hook_new(loop, signal, EV_SIGNAL | EV_PERSIST, callback, context);
}

loop_hook *loop_every(event_loop *loop, timestamp period, loop_callback *callback, void *context)
{
    loop_hook *hook = hook_new(loop, -1, EV_PERSIST, callback, context);
    hook_after(hook, period);
    return hook;
}

loop_hook *loop_timer(event_loop *loop, loop_callback *callback, void *context)
{
    return hook_new(loop, -1, 0, callback, context);
}

void loop_set_timer(loop_hook *timer, timestamp when)
{
    timestamp now = clock_now();
    if (when == TIME_NEVER)
        event_del(timer->event);
    else
        hook_after(timer, MAX(when, now) - now);
}

void loop_unhook(loop_hook *hook)
{
    if (hook)
        event_free(hook->event);
    free(hook);
}
