/* What only a terminal gets: colour and progress. And stopping cleanly on Ctrl-C. */
#pragma once

#include "db/base/memory.h"

#include <stdio.h>

typedef enum style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_RED,
    STYLE_YELLOW,
    STYLE_GREEN
} style;

bool is_terminal(FILE *out);

/* The escape sequence that switches to a style; empty off a terminal or under NO_COLOR. */
const char *style_code(FILE *out, style wanted);

/* Call often; it draws a few times a second, once the work has lasted. `total` 0 is unknown. */
void progress_show(const char *what, uint64_t done, uint64_t total);
void progress_clear(void);

/* For work that has something to put in order first: the first SIGINT or SIGTERM only asks. */
void interrupt_catch(void);
bool interrupt_asked(void);
/* If one was asked for, ends the program by that signal. */
void interrupt_obey(void);
