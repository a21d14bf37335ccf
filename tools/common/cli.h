/* The command line and the words around the data: options, --help, messages and exit statuses. */
#pragma once

#include "db/base/problem.h"

enum { EXIT_DONE = 0, EXIT_FOUND = 1, EXIT_TROUBLE = 2 };

typedef VEC(const char *) cli_list;

typedef enum cli_kind {
    CLI_FLAG, /* sets a bool */
    CLI_TEXT, /* sets a const char *; giving it twice is an error */
    CLI_LIST, /* adds to a cli_list */
} cli_kind;

/* A table of these ends with a row of zeros. */
typedef struct cli_option {
    const char *name;
    char letter; /* or 0 */
    cli_kind kind;
    size_t offset;     /* of its variable within the group's target */
    const char *value; /* what --help calls the argument */
    const char *help;  /* one phrase; --help wraps it */
} cli_option;

/* A module offers its options as a group, and each command lists the groups that it takes. */
typedef struct cli_group {
    const char *title;
    const cli_option *options;
    void *target;
} cli_group;

typedef struct cli_command {
    const char *name;
    const char *usage;    /* a line for each form, without the name */
    const char *summary;  /* a paragraph, whose first line can stand alone */
    const char *examples; /* lines: a command, then what it does, indented */
} cli_command;

/* Returns the operands. Exits after --help, --version or bad usage. */
cli_list cli_parse(const cli_command *command, const cli_group *groups, size_t group_count,
                   int argc, char **argv);

/* All of these write to standard error, and make quoted input safe for a terminal. */
void cli_note(const char *format, ...) PRINTF_LIKE(1, 2);
void cli_warn(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void cli_fail(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void cli_bad_usage(const char *format, ...) PRINTF_LIKE(1, 2); /* points to --help */

/* Prints what it is told as notes and warnings. */
extern const notifier cli_notifier;

/* An option's argument as a number within bounds, or bad usage. */
uint64_t cli_number(const char *option, const char *text, uint64_t least, uint64_t most);

/* Flushes standard output. Returns `status` for main, or fails if output was lost. */
int cli_finish(int status);
