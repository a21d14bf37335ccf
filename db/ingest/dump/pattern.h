/*
 * Matching tidied lines against what routers print. A pattern is in lower case and matches any:
 *
 *     %   the next of the rule's fields     *   any text, as little as will do
 *     @   digits                            ?   one character
 *     $   the end of the line               a space, or the place before a colon: a blank or none
 *
 * A match ends between words. A line may hold several phrases, each matched by a rule of its own.
 */
#pragma once

#include "db/ingest/dump/field.h"

/* These bound the time that a match can take. No router prints more. */
enum { MAX_MATCHED_LINE = 300, MAX_FREE_TEXT = 64 };

typedef enum role {
    ADDS,    /* to the LSA that is being read */
    LISTS,   /* an LSA on one line, without its body */
    BEGINS,  /* an LSA */
    HEADS,   /* what follows; its fields say where that belongs */
    PRECEDES /* the next heading, and names its process or VRF */
} role;

/* A table of rules ends with a null pattern. The first rule that matches is taken. */
typedef struct rule {
    const char *pattern;
    field fields[8];
    role role;
    struct {
        field which;
        uint32_t value;
    } implies;
} rule;

typedef struct phrase {
    const rule *rule;
    record values;
    span names[F_INTERFACE + 1]; /* of F_PROCESS, F_VRF and F_INTERFACE */
    const char *end;
} phrase;

bool rule_match(const rule *candidate, const char *text, phrase *found);
bool rules_match(const rule *rules, const char *text, phrase *found);

/* These take patterns without fields. Where the match at the start of `text` ends, or null. */
const char *pattern_skip(const char *pattern, const char *text);
const char *patterns_skip(const char *const *patterns, const char *text); /* ends with a null */
bool pattern_covers(const char *pattern, const char *text);
