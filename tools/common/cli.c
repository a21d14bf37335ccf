#include "tools/common/cli.h"

#include "db/base/text.h"
#include "tools/common/help.h"
#include "tools/common/terminal.h"

#include <errno.h>
#include <getopt.h>

/* What getopt_long returns for an option's name; it returns a letter as itself. */
enum { FIRST_LONG_OPTION = 256 };

static void say(const char *label, style colour, const char *format, va_list arguments)
{
    string raw = {0};
    string out = {0};
    string_add_list(&raw, format, arguments);
    string_add(&out, "%s%s:%s ", style_code(stderr, colour), label,
               style_code(stderr, STYLE_PLAIN));
    for (const char *line = string_text(&raw);; line++) {
        size_t length = strcspn(line, "\n");
        string_add_printable(&out, line, length);
        line += length;
        if (*line == '\0')
            break;
        string_add(&out, "\n%*s", (int)strlen(label) + 2, "");
    }
    progress_clear();
    fprintf(stderr, "%s\n", string_text(&out));
    vec_free(&raw);
    vec_free(&out);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("note", STYLE_BOLD, format, arguments);
    va_end(arguments);
}

void cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("warning", STYLE_YELLOW, format, arguments);
    va_end(arguments);
}

/* Leaves without unwinding: the system takes back what is still allocated. */
static _Noreturn void give_up(void)
{
    fflush(NULL);
    _Exit(EXIT_TROUBLE);
}

void cli_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("error", STYLE_RED, format, arguments);
    va_end(arguments);
    give_up();
}

void cli_bad_usage(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("error", STYLE_RED, format, arguments);
    va_end(arguments);
    fprintf(stderr, "       See %s --help.\n", program_invocation_short_name);
    give_up();
}

static void print_notice(void *context, notice_level level, const char *message)
{
    (void)context;
    if (level == NOTICE_NOTE)
        cli_note("%s", message);
    else
        cli_warn("%s", message);
}

const notifier cli_notifier = {print_notice, NULL};

uint64_t cli_number(const char *option, const char *text, uint64_t least, uint64_t most)
{
    uint64_t number;
    if (!number_parse(text, most, &number) || number < least)
        cli_bad_usage("%s takes a number from %ju to %ju, not '%s'.", option, (uintmax_t)least,
                      (uintmax_t)most, text);
    return number;
}

int cli_finish(int status)
{
    progress_clear();
    if (fflush(stdout) != 0)
        cli_fail("cannot write the output: %s.", strerror(errno));
    if (ferror(stdout))
        cli_fail("the output could not all be written.");
    return status;
}

typedef struct bound_option {
    const cli_option *option;
    void *variable;
} bound_option;

typedef struct parser {
    VEC(bound_option) bound;
    VEC(struct option) names;
    string letters;
} parser;

static void bind_group(parser *with, const cli_group *group)
{
    for (const cli_option *option = group->options; option->name; option++) {
        bool takes_value = option->kind != CLI_FLAG;
        int code = FIRST_LONG_OPTION + (int)with->bound.count;
        vec_push(&with->names, (struct option){option->name, takes_value, NULL, code});
        vec_push(&with->bound, (bound_option){option, (char *)group->target + option->offset});
        if (option->letter)
            string_add(&with->letters, "%c%s", option->letter, takes_value ? ":" : "");
    }
}

static const bound_option *find_option(const parser *with, int code)
{
    for_each (const bound_option, each, &with->bound)
        if (code == FIRST_LONG_OPTION + (each - with->bound.at) ||
            (code && code == each->option->letter))
            return each;
    return NULL;
}

static void set_option(const bound_option *bound, const char *value)
{
    const char **text = bound->variable;
    cli_list *list = bound->variable;
    switch (bound->option->kind) {
    case CLI_FLAG:
        *(bool *)bound->variable = true;
        break;
    case CLI_TEXT:
        if (*text)
            cli_bad_usage("--%s can be given only once.", bound->option->name);
        *text = value;
        break;
    case CLI_LIST:
        vec_push(list, value);
        break;
    }
}

/* Shows no more of the word than the option's name: what follows may be a key. */
static _Noreturn void reject(const parser *with, int code, const char *word)
{
    const bound_option *known = find_option(with, optopt);
    if (known && code == ':')
        cli_bad_usage("--%s needs a value: %s.", known->option->name, known->option->value);
    if (known)
        cli_bad_usage("--%s takes no value.", known->option->name);
    if (optopt)
        cli_bad_usage("there is no option -%c.", optopt);
    cli_bad_usage("there is no option %.*s.", (int)strcspn(word, "="), word);
}

cli_list cli_parse(const cli_command *command, const cli_group *groups, size_t group_count,
                   int argc, char **argv)
{
    struct general {
        bool help;
        bool version;
    } general = {0};
    static const cli_option general_options[] = {
        {"help", 'h', CLI_FLAG, offsetof(struct general, help), NULL, "show this help"},
        {"version", 0, CLI_FLAG, offsetof(struct general, version), NULL, "show the version"},
        {0},
    };
    cli_group *all = mem_zeroed(group_count + 1, sizeof *all);
    memcpy(all, groups, group_count * sizeof *all);
    all[group_count++] = (cli_group){"General", general_options, &general};

    parser with = {0};
    string_add(&with.letters, "-:"); /* operands in place, and errors left to us */
    for (size_t i = 0; i < group_count; i++)
        bind_group(&with, &all[i]);
    vec_push(&with.names, (struct option){0});

    cli_list operands = {0};
    for (int code; (code = getopt_long(argc, argv, with.letters.at, with.names.at, NULL)) != -1;) {
        const bound_option *known = find_option(&with, code);
        if (known)
            set_option(known, optarg);
        else if (code == 1)
            vec_push(&operands, optarg);
        else
            reject(&with, code, argv[optind - 1]);
    }
    while (optind < argc)
        vec_push(&operands, argv[optind++]);

    if (general.help)
        help_print(command, all, group_count);
    else if (general.version)
        printf("%s %s\n", command->name, OSPFKIT_VERSION);
    if (general.help || general.version)
        _Exit(cli_finish(EXIT_DONE));
    vec_free(&with.bound);
    vec_free(&with.names);
    vec_free(&with.letters);
    free(all);
    return operands;
}
