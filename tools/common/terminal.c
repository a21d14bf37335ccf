#include "tools/common/terminal.h"

#include "db/base/timestamp.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#define PROGRESS_DELAY (700 * MILLISECOND)
#define PROGRESS_PERIOD (200 * MILLISECOND)

static _Atomic timestamp next_drawing;
static atomic_bool progress_drawn;
static atomic_int signal_caught;

bool is_terminal(FILE *out)
{
    static atomic_int known[STDERR_FILENO + 1]; /* 0 not yet asked, 1 no, 2 yes */
    int descriptor = fileno(out);
    if (descriptor < 0 || descriptor > STDERR_FILENO)
        return false;
    if (!known[descriptor]) {
        const char *name = getenv("TERM");
        known[descriptor] = 1 + (isatty(descriptor) && !(name && strcmp(name, "dumb") == 0));
    }
    return known[descriptor] == 2;
}

const char *style_code(FILE *out, style wanted)
{
    static const char *const codes[] = {
        [STYLE_PLAIN] = "\033[0m",  [STYLE_BOLD] = "\033[1m",      [STYLE_DIM] = "\033[2m",
        [STYLE_RED] = "\033[1;31m", [STYLE_YELLOW] = "\033[1;33m", [STYLE_GREEN] = "\033[32m",
    };
    if (!is_terminal(out))
        return "";
    const char *no_colour = getenv("NO_COLOR");
    return no_colour && *no_colour ? "" : codes[wanted];
}

void progress_show(const char *what, uint64_t done, uint64_t total)
{
    struct timespec reading;
    if (!is_terminal(stderr) || clock_gettime(CLOCK_MONOTONIC_COARSE, &reading) != 0)
        return;
    timestamp now = reading.tv_sec * SECOND + reading.tv_nsec / 1000;
    if (next_drawing == 0)
        next_drawing = now + PROGRESS_DELAY;
    if (now < next_drawing)
        return;
    next_drawing = now + PROGRESS_PERIOD;
    progress_drawn = true;
    if (total)
        fprintf(stderr, "\r%s: %ju%%\033[K", what, (uintmax_t)(done * 100 / total));
    else
        fprintf(stderr, "\r%s: %ju\033[K", what, (uintmax_t)done);
}

void progress_clear(void)
{
    if (atomic_exchange(&progress_drawn, false))
        fputs("\r\033[K", stderr);
}

static void note_signal(int number)
{
    signal_caught = number;
}

void interrupt_catch(void)
{
    /* Without SA_RESTART, so that a read from a quiet pipe returns. */
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool interrupt_asked(void)
{
    return signal_caught != 0;
}

void interrupt_obey(void)
{
    if (!interrupt_asked())
        return;
    progress_clear();
    fflush(stdout);
    raise(signal_caught);
}
