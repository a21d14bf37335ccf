/* Settings that are spelled alike as flags and in a configuration file. */
#pragma once

#include "tools/common/cli.h"

/* A table of these ends with a row of zeros. */
typedef struct setting {
    const char *name;
    char letter; /* or 0 */
    cli_kind kind;
    const char *value; /* what --help calls it */
    const char *help;
    /* Takes one value into `field`, which lies `offset` bytes into the table's target. */
    bool (*parse)(void *field, const char *text, problem *why);
    uint32_t offset;
    bool secret;
} setting;

/* Null if the table has none of that name. */
const setting *setting_find(const setting *table, const char *name);

typedef struct assignment {
    const setting *setting;
    char *value;
    char *place; /* "--area", or "speaker.conf line 3: area" */
} assignment;

/* What the flags, or one section of a file, say. */
typedef VEC(assignment) assignments;

/* Null if the setting is not among them. */
const assignment *assignments_find(const assignments *given, const setting *wanted);
void assignments_free(assignments *given);

/* The first of `layers`, which end with a null, that has the setting; null if none does. */
const assignments *layer_deciding(const assignments *const *layers, const setting *wanted);

/* Gives each setting of the table all its values from the layer that decides it. */
bool settings_assign(const setting *table, void *target, const assignments *const *layers,
                     problem *why);

enum { MAX_SETTINGS = 24 };

/* A table's settings as flags. */
typedef struct setting_flags {
    const setting *table;
    cli_option options[MAX_SETTINGS + 1];
    union flag_value {
        cli_list list;
        const char *text;
        bool given;
    } values[MAX_SETTINGS];
} setting_flags;

cli_group setting_flags_group(setting_flags *flags, const char *title, const setting *table);
/* Once, after cli_parse. Blots out secrets in the program's arguments. */
void setting_flags_collect(setting_flags *flags, assignments *given);

/* Parsers, by the type of their field. */
bool parse_yes_or_no(void *field, const char *text, problem *why); /* bool */
bool parse_text(void *field, const char *text, problem *why);      /* const char *, not a copy */
bool parse_count(void *field, const char *text, problem *why);     /* uint32_t, above 0 */
bool parse_size(void *field, const char *text, problem *why);      /* size_t: "64M" */
bool parse_duration(void *field, const char *text, problem *why);  /* timestamp: "30d" */
