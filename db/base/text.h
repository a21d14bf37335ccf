/* Building strings, and making text from input safe to show. */
#pragma once

#include "db/base/memory.h"

#include <stdarg.h>

/* A growing string; all zeros is an empty one. Release it with vec_free. */
typedef VEC(char) string;

void string_add(string *to, const char *format, ...) PRINTF_LIKE(2, 3);
void string_add_list(string *to, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void string_add_bytes(string *to, const void *bytes, size_t size);
/* Adds `separator` unless the string is empty. */
void string_separate(string *to, const char *separator);
/* Adds bytes as printable UTF-8: controls, direction marks and invalid bytes become \xNN. */
void string_add_printable(string *to, const void *bytes, size_t size);

static inline const char *string_text(const string *text)
{
    return text->count ? text->at : "";
}

/* The length of the valid UTF-8 character at `bytes`, with its code in `code`; 0 if invalid. */
size_t utf8_decode(const uint8_t *bytes, size_t size, uint32_t *code);
/* False for controls and for marks that steer the direction of text. */
bool is_printable(uint32_t code);
/* The number of characters in valid UTF-8. */
size_t utf8_length(const char *text);

/* A decimal number of at most `limit`, and nothing else. */
bool number_parse(const char *text, uint64_t limit, uint64_t *number);
