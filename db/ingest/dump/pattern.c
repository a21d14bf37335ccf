#include "db/ingest/dump/pattern.h"

typedef struct matcher {
    const char *start;
    bool whole; /* the match must reach the end of the text */
    phrase *found;
} matcher;

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_word_character(char c)
{
    return is_digit(c) || (lower(c) >= 'a' && lower(c) <= 'z');
}

static bool is_between_words(const matcher *m, const char *text)
{
    return text == m->start || !is_word_character(text[-1]) || !is_word_character(*text);
}

static const char *match(const matcher *m, const char *pattern, const field *next,
                         const char *text);

static const char *match_any(const matcher *m, const char *rest, const field *next,
                             const char *text)
{
    for (;; text++) {
        const char *end = match(m, rest, next, text);
        if (end || !*text)
            return end;
    }
}

static const char *match_free_text(const matcher *m, const char *rest, const field *which,
                                   const char *text)
{
    bool is_name = *which <= F_INTERFACE;
    for (span part = {text, 1}; text[part.size - 1] && part.size <= MAX_FREE_TEXT; part.size++) {
        const char *after = text + part.size;
        if (is_name && after[-1] == ' ')
            break;
        const char *end = is_between_words(m, after) ? match(m, rest, which + 1, after) : NULL;
        if (!end)
            continue;
        if (is_name)
            m->found->names[*which] = part;
        return field_read_text(*which, part, &m->found->values) ? end : NULL;
    }
    return NULL;
}

/* What one character of a pattern leaves of `text`, or null. */
static const char *match_character(char wanted, const char *text)
{
    switch (wanted) {
    case ' ':
        return text + (*text == ' ');
    case '$':
        return *text ? NULL : text;
    case '?':
        return *text ? text + 1 : NULL;
    case '@':
        return is_digit(*text) ? text + strspn(text, "0123456789") : NULL;
    case ':':
        text += *text == ' ';
        return *text == ':' ? text + 1 : NULL;
    default:
        return lower(*text) == wanted ? text + 1 : NULL;
    }
}

static const char *match(const matcher *m, const char *pattern, const field *next, const char *text)
{
    for (; *pattern && text; pattern++) {
        if (*pattern == '*')
            return match_any(m, pattern + 1, next, text);
        if (*pattern != '%' || !next)
            text = match_character(*pattern, text);
        else if (field_is_free_text(*next))
            return match_free_text(m, pattern + 1, next, text);
        else
            text = field_read(*next++, text, &m->found->values);
    }
    return text && (m->whole ? !*text : is_between_words(m, text)) ? text : NULL;
}

/* Turns most patterns down at a glance. */
static bool may_match(const char *pattern, const char *text)
{
    for (; *pattern >= 'a' && *pattern <= 'z'; pattern++, text++)
        if (*pattern != (*text | 0x20))
            return false;
    return true;
}

bool rule_match(const rule *candidate, const char *text, phrase *found)
{
    if (!may_match(candidate->pattern, text))
        return false;
    found->rule = candidate;
    found->values.has = 0;
    found->end = match(&(matcher){text, false, found}, candidate->pattern, candidate->fields, text);
    if (candidate->implies.which)
        record_set(&found->values, candidate->implies.which, candidate->implies.value);
    return found->end;
}

bool rules_match(const rule *rules, const char *text, phrase *found)
{
    for (; rules && rules->pattern; rules++)
        if (rule_match(rules, text, found))
            return true;
    return false;
}

const char *pattern_skip(const char *pattern, const char *text)
{
    return may_match(pattern, text) ? match(&(matcher){text, false}, pattern, NULL, text) : NULL;
}

const char *patterns_skip(const char *const *patterns, const char *text)
{
    const char *end = NULL;
    for (; patterns && *patterns && !end; patterns++)
        end = pattern_skip(*patterns, text);
    return end;
}

bool pattern_covers(const char *pattern, const char *text)
{
    return may_match(pattern, text) && match(&(matcher){text, true}, pattern, NULL, text);
}
