#include "db/base/text.h"

#include <stdio.h>

void string_add_list(string *to, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    vec_reserve(to, (size_t)to->count + 64);
    size_t room = to->capacity - to->count;
    int length = vsnprintf(to->at + to->count, room, format, arguments);
    if (length > 0 && (size_t)length >= room) {
        vec_reserve(to, to->count + (size_t)length + 1);
        vsnprintf(to->at + to->count, (size_t)length + 1, format, again);
    }
    va_end(again);
    to->count += (uint32_t)MAX(length, 0);
}

void string_add(string *to, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    string_add_list(to, format, arguments);
    va_end(arguments);
}

void string_add_bytes(string *to, const void *bytes, size_t size)
{
    vec_reserve(to, to->count + size + 1);
    if (size)
        memcpy(to->at + to->count, bytes, size);
    to->count += (uint32_t)size;
    to->at[to->count] = '\0';
}

void string_separate(string *to, const char *separator)
{
    if (to->count)
        string_add_bytes(to, separator, strlen(separator));
}

size_t utf8_decode(const uint8_t *bytes, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    *code = bytes[0];
    if (*code < 0x80)
        return 1;
    size_t length = *code >= 0xF0 ? 4 : *code >= 0xE0 ? 3 : 2;
    if (*code < 0xC0 || *code > 0xF4 || length > size)
        return 0;
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code >= least[length] && *code <= 0x10FFFF && !surrogate ? length : 0;
}

size_t utf8_length(const char *text)
{
    size_t length = 0;
    for (; *text; text++)
        length += (*text & 0xC0) != 0x80;
    return length;
}

bool is_printable(uint32_t code)
{
    bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    bool steers = code == 0x061C || code == 0x200E || code == 0x200F ||
                  (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !control && !steers && code != 0xFFFE && code != 0xFFFF;
}

void string_add_printable(string *to, const void *bytes, size_t size)
{
    const uint8_t *text = bytes;
    size_t copied = 0;
    for (size_t at = 0; at < size;) {
        uint32_t code;
        size_t length = utf8_decode(text + at, size - at, &code);
        if (length && is_printable(code)) {
            at += length;
            continue;
        }
        string_add_bytes(to, text + copied, at - copied);
        string_add(to, "\\x%02x", text[at]);
        copied = ++at;
    }
    if (size)
        string_add_bytes(to, text + copied, size - copied);
}

bool number_parse(const char *text, uint64_t limit, uint64_t *number)
{
    *number = 0;
    if (*text == '\0')
        return false;
    for (; *text >= '0' && *text <= '9'; text++)
        if (__builtin_mul_overflow(*number, 10, number) ||
            __builtin_add_overflow(*number, *text - '0', number))
            return false;
    return *text == '\0' && *number <= limit;
}
