#include "tools/common/help.h"

#include <stdio.h>

enum { HELP_COLUMN = 30, HELP_WIDTH = 100 };

/* Puts `first` before the first line, and `rest` before each other one. */
static void print_lines(const char *text, const char *first, const char *rest, const char *name)
{
    for (const char *lead = first; *text; lead = rest) {
        int length = (int)strcspn(text, "\n");
        printf("%s%s%s%.*s\n", lead, name, *name ? " " : "", length, text);
        text += length + (text[length] == '\n');
    }
}

static void print_wrapped(const char *text, int column)
{
    if (column > HELP_COLUMN - 2) {
        putchar('\n');
        column = 0;
    }
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > HELP_COLUMN && column + 1 + length > HELP_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", MAX(HELP_COLUMN - column, 1), "", length, text);
        text += length + (text[length] == ' ');
    }
    putchar('\n');
}

static void print_option(const cli_option *option)
{
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->name);
    if (option->value)
        column += printf(" %s", option->value);
    print_wrapped(option->help, column);
}

void help_print(const cli_command *command, const cli_group *groups, size_t group_count)
{
    print_lines(command->usage, "Usage: ", "       ", command->name);
    putchar('\n');
    print_lines(command->summary, "", "", "");
    for (size_t i = 0; i < group_count; i++) {
        if (i == 0 || strcmp(groups[i].title, groups[i - 1].title) != 0)
            printf("\n%s:\n", groups[i].title);
        for (const cli_option *option = groups[i].options; option->name; option++)
            print_option(option);
    }
    puts("\nExamples:");
    print_lines(command->examples, "  ", "  ", "");
}
