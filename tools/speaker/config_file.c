#include "tools/speaker/config_file.h"

#include "db/ingest/lines.h"

#include <ctype.h>
#include <ini.h>
#include <strings.h>

enum { MAX_LINES = 10000 };

#define BAD_SYNTAX "this is neither NAME = VALUE, nor [SECTION], nor a comment."

/* inih does not tell of a section until it meets a setting, so this one follows each heading. */
#define SECTION_OPENER "="

typedef struct parser {
    config_file *file;
    const setting *only_general;
    const setting *anywhere;
    line_reader lines;
    const char *line;
    u32_vec line_numbers; /* of each line that inih was given */
    bool after_heading;
    bool opening;         /* inih has been given SECTION_OPENER */
    assignments *section; /* being filled */
    uint32_t failed_line; /* 0 until there is a fault other than of syntax */
    problem *why;
} parser;

interface_section *config_file_section(const config_file *file, const char *interface)
{
    for_each (interface_section, section, &file->sections)
        if (strcmp(section->name, interface) == 0)
            return section;
    return NULL;
}

/* Where a comment starts, or else the text ends. */
static size_t comment_offset(const char *text)
{
    size_t at = 0;
    while (text[at] && !(strchr("#;", text[at]) && (at == 0 || isblank((uint8_t)text[at - 1]))))
        at++;
    return at;
}

/* Leaves a value as it was meant: without a comment, blanks around it, or quotes. */
static char *bare(char *value)
{
    value[comment_offset(value)] = '\0';
    value = line_trim(value);
    size_t size = strlen(value);
    if (size < 2 || !strchr("\"'", *value) || value[size - 1] != *value)
        return value;
    value[size - 1] = '\0';
    return value + 1;
}

static bool open_section(parser *p, char *heading)
{
    static const char keyword[] = "interface ";
    heading = line_tidy(heading);
    if (strcasecmp(heading, "speaker") == 0) {
        p->section = &p->file->general;
        return true;
    }
    if (strncasecmp(heading, keyword, strlen(keyword)) != 0)
        return fail(p->why, "there is no section [%s].\nWrite [speaker] or [interface NAME].",
                    heading);
    const char *name = bare(heading + strlen(keyword));
    if (config_file_section(p->file, name))
        return fail(p->why, "[%s] comes a second time.\nJoin the two sections.", heading);
    vec_push(&p->file->sections, (interface_section){mem_string(name)});
    p->section = &vec_last(&p->file->sections)->given;
    return true;
}

static const setting *find_setting(const parser *p, char *name)
{
    name = line_trim(name);
    for (char *at = name; *at; at++)
        *at = (char)(*at == '_' ? '-' : tolower((unsigned char)*at));
    const setting *general = setting_find(p->only_general, name);
    const setting *found = general ? general : setting_find(p->anywhere, name);
    if (general && p->section != &p->file->general)
        fail(p->why, "%s cannot be set for one interface.\nMove it to [speaker].", name);
    else if (strpbrk(name, " \t")) /* not quoted, since it may be a key that lacks its "=" */
        fail(p->why, BAD_SYNTAX);
    else if (!found)
        fail(p->why, "there is no setting \"%s\".\nSettings are named as the flags in --help.",
             name);
    else
        return found;
    return NULL;
}

static bool assign(parser *p, char *name, char *value)
{
    const setting *found = find_setting(p, name);
    if (!found)
        return false;
    if (found->kind != CLI_LIST && assignments_find(p->section, found))
        return fail(p->why, "%s is set a second time in this section.", found->name);
    if (found->secret && p->line[comment_offset(p->line)])
        return fail(p->why, "a comment here could be part of the secret.\n"
                            "Put the comment on a line of its own, or the key in a key-file.");
    char *place =
        mem_format("%s, line %u: %s", stream_name(p->lines.in), p->lines.number, found->name);
    vec_push(p->section, (assignment){found, mem_string(bare(value)), place});
    return true;
}

static int take_setting(void *context, const char *section, const char *name, const char *value)
{
    parser *p = context;
    char *first = mem_string(p->opening ? section : name);
    char *second = mem_string(value);
    if (!(p->opening ? open_section(p, first) : assign(p, first, second)))
        p->failed_line = p->lines.number;
    explicit_bzero(second, strlen(value));
    free(first);
    free(second);
    return true;
}

/* Without the blanks at its start, which would make inih join it to the line before. */
static const char *next_line(parser *p, size_t room)
{
    char *line = lines_next(&p->lines);
    if (!line)
        return NULL;
    line = line_trim(line);
    if (comment_offset(line) == 0) /* so that it may be of any length */
        *line = '\0';
    if (p->lines.number > MAX_LINES)
        fail(p->why, "the file is longer than %d lines.", MAX_LINES);
    else if (strlen(line) >= room)
        fail(p->why, "the line is longer than %zu bytes.", room - 1);
    else
        return line;
    p->failed_line = p->lines.number;
    return NULL;
}

/* Stands in for fgets. */
static char *give_line(char *buffer, int size, void *context)
{
    parser *p = context;
    p->opening = p->after_heading;
    p->line = p->failed_line ? NULL : p->opening ? SECTION_OPENER : next_line(p, (size_t)size - 2);
    if (!p->line)
        return NULL;
    p->after_heading = *p->line == '[';
    vec_push(&p->line_numbers, p->lines.number);
    return memcpy(buffer, p->line, strlen(p->line) + 1);
}

bool config_file_read(config_file *file, stream *in, const setting *only_general,
                      const setting *anywhere, problem *why)
{
    parser p = {file,      only_general, anywhere, lines_over(in), .section = &file->general,
                .why = why};
    int bad_syntax = ini_parse_stream(give_line, &p, take_setting, &p);
    if (bad_syntax > 0) {
        p.failed_line = p.line_numbers.at[bad_syntax - 1];
        fail(why, BAD_SYNTAX);
    }
    vec_free(&p.line_numbers);
    if (!lines_finish(&p.lines, why))
        return false;
    return !p.failed_line ||
           fail(why, "%s, line %u: %s", stream_name(in), p.failed_line, why->message);
}

void config_file_free(config_file *file)
{
    assignments_free(&file->general);
    for_each (interface_section, section, &file->sections) {
        free(section->name);
        assignments_free(&section->given);
    }
    vec_free(&file->sections);
}
