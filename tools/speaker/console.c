#include "tools/speaker/console.h"

#include "speaker/linux/worker.h"
#include "tools/common/cli.h"

#include <stdatomic.h>

enum { MAX_BACKLOG = 1 << 20 };
#define PATIENCE (3 * SECOND)

struct console {
    worker *worker;
    atomic_uint lost;
};

/* A record is a level, and then a string. */
static void print(void *context, ow_bytes records)
{
    console *c = context;
    for (ow_cursor in = ow_cursor_over(records); in.left > 0;) {
        notice_level level = ow_read_u8(&in);
        const char *message = (const char *)in.next;
        notify(&cli_notifier, level, "%s", message);
        ow_skip(&in, strlen(message) + 1);
    }
    unsigned lost = atomic_exchange(&c->lost, 0);
    if (lost)
        cli_warn("%u message%s lost while standard error was blocked.", lost, plural(lost));
}

static void post(void *context, notice_level level, const char *message)
{
    console *c = context;
    uint8_t head = (uint8_t)level;
    if (worker_backlog(c->worker) > MAX_BACKLOG)
        c->lost++;
    else
        worker_post(c->worker, (ow_bytes){&head, 1},
                    (ow_bytes){(const uint8_t *)message, strlen(message) + 1});
}

console *console_start(problem *why)
{
    console *c = mem_zeroed(1, sizeof *c);
    c->worker = worker_start(print, c, why);
    if (c->worker)
        return c;
    free(c);
    return NULL;
}

notifier console_notifier(console *c)
{
    return (notifier){post, c};
}

void console_stop(console *c)
{
    if (worker_stop(c->worker, PATIENCE))
        free(c);
}
