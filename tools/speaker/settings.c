#include "tools/speaker/settings.h"

#include "db/base/text.h"
#include "db/base/timestamp.h"
#include "tools/common/keys.h"

#include <strings.h>

const setting *setting_find(const setting *table, const char *name)
{
    for (const setting *row = table; row->name; row++)
        if (strcmp(row->name, name) == 0)
            return row;
    return NULL;
}

const assignment *assignments_find(const assignments *given, const setting *wanted)
{
    for_each (const assignment, each, given)
        if (each->setting == wanted)
            return each;
    return NULL;
}

void assignments_free(assignments *given)
{
    for_each (assignment, each, given) {
        explicit_bzero(each->value, strlen(each->value));
        free(each->value);
        free(each->place);
    }
    vec_free(given);
}

const assignments *layer_deciding(const assignments *const *layers, const setting *wanted)
{
    while (*layers && !assignments_find(*layers, wanted))
        layers++;
    return *layers;
}

bool settings_assign(const setting *table, void *target, const assignments *const *layers,
                     problem *why)
{
    for (const setting *row = table; row->name; row++) {
        const assignments *layer = layer_deciding(layers, row);
        if (!layer)
            continue;
        for_each (const assignment, each, layer)
            if (each->setting == row && !row->parse((char *)target + row->offset, each->value, why))
                return fail(why, "%s: %s", each->place, why->message);
    }
    return true;
}

cli_group setting_flags_group(setting_flags *flags, const char *title, const setting *table)
{
    memset(flags, 0, sizeof *flags);
    flags->table = table;
    for (size_t i = 0; i < MAX_SETTINGS && table[i].name; i++) {
        const setting *row = &table[i];
        size_t offset = i * sizeof flags->values[0];
        flags->options[i] =
            (cli_option){row->name, row->letter, row->kind, offset, row->value, row->help};
    }
    return (cli_group){title, flags->options, flags->values};
}

static void add_flag(assignments *given, const setting *row, const char *value)
{
    vec_push(given, (assignment){row, mem_string(value), mem_format("--%s", row->name)});
    if (row->secret)
        keys_blot(value);
}

void setting_flags_collect(setting_flags *flags, assignments *given)
{
    for (size_t i = 0; flags->options[i].name; i++) {
        const setting *row = &flags->table[i];
        union flag_value *value = &flags->values[i];
        if (row->kind == CLI_FLAG && value->given)
            add_flag(given, row, "yes");
        if (row->kind == CLI_TEXT && value->text)
            add_flag(given, row, value->text);
        if (row->kind == CLI_LIST) {
            for_each (const char *, item, &value->list)
                add_flag(given, row, *item);
            vec_free(&value->list);
        }
    }
}

bool parse_yes_or_no(void *field, const char *text, problem *why)
{
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *(bool *)field = i % 2;
            return true;
        }
    }
    return fail(why, "\"%s\" is neither yes nor no.", text);
}

bool parse_text(void *field, const char *text, problem *why)
{
    *(const char **)field = text;
    return *text || fail(why, "the value is empty.");
}

bool parse_count(void *field, const char *text, problem *why)
{
    uint64_t count;
    if (!number_parse(text, INT32_MAX, &count) || count == 0)
        return fail(why, "\"%s\" is not a whole number from 1 to %d.", text, INT32_MAX);
    *(uint32_t *)field = (uint32_t)count;
    return true;
}

/* A table of these ends with a row of zeros. */
typedef struct unit {
    const char *suffix;
    uint64_t worth;
} unit;

/* A number above 0 and its unit, which together come to at most `limit`. */
static bool parse_quantity(const char *text, const unit *units, uint64_t limit, uint64_t *quantity)
{
    size_t digits = strspn(text, "0123456789");
    const char *suffix = text + digits + strspn(text + digits, " ");
    while (units->suffix && strcmp(suffix, units->suffix) != 0)
        units++;
    char *number = mem_format("%.*s", (int)digits, text);
    bool valid = units->suffix && number_parse(number, limit / units->worth, quantity);
    free(number);
    return valid && (*quantity *= units->worth) > 0;
}

bool parse_size(void *field, const char *text, problem *why)
{
    static const unit units[] = {{"K", 1 << 10}, {"M", 1 << 20}, {"G", 1 << 30}, {0}};
    uint64_t size;
    if (!parse_quantity(text, units, 1 << 30, &size))
        return fail(why, "\"%s\" is not a size from 1K to 1G, such as 64M.", text);
    *(size_t *)field = size;
    return true;
}

bool parse_duration(void *field, const char *text, problem *why)
{
    static const unit units[] = {
        {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86400}, {"w", 604800}, {0},
    };
    uint64_t seconds;
    if (!parse_quantity(text, units, UINT32_MAX, &seconds))
        return fail(why, "\"%s\" is not a duration such as 90s, 15m, 12h, 30d or 8w.", text);
    *(timestamp *)field = (timestamp)seconds * SECOND;
    return true;
}
