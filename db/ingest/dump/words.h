/* Every vendor's words for types and bits. The lists end with a null text. */
#pragma once

#include "db/ingest/dump/field.h"

typedef struct word {
    const char *text;
    uint32_t value;
} word;

/* Patterns; the first that matches decides. */
extern const word lsa_kind_words[], link_type_words[];
bool words_choose(const word *choices, span text, uint32_t *value);

/* Adds the bits named at `text`, however they are punctuated, and returns where the names end. */
extern const word option_words[], flag_words[], prefix_option_words[];
const char *words_read_bits(const word *names, const char *text, uint32_t *bits);
