#include "tools/common/json.h"

#include "db/base/text.h"

#include <math.h>

/* More than the punctuation around a value, and than any value that is not a string. */
enum { SMALL_VALUE = 64, MAX_INDENT = 8 };

static const char hex_digits[] = "0123456789abcdef";

void json_start(json_writer *json, FILE *out)
{
    json->out = out;
    json->depth = 0;
    json->needs_comma = json->needs_break = false;
    json->size = 0;
}

void json_flush(json_writer *json)
{
    fwrite(json->buffer, 1, json->size, json->out);
    json->size = 0;
}

/* Where to write up to `size` bytes. */
static inline char *room(json_writer *json, size_t size)
{
    if (json->size + size > sizeof json->buffer)
        json_flush(json);
    return json->buffer + json->size;
}

static inline void wrote(json_writer *json, const char *end)
{
    json->size = (size_t)(end - json->buffer);
}

/* For the few bytes of a key or a word, where a call to memcpy would cost more than the copy. */
static inline char *copy_short(char *to, const void *bytes, size_t size)
{
    const char *from = bytes;
    if (size >= 8) {
        for (size_t i = 0; i + 8 < size; i += 8)
            memcpy(to + i, from + i, 8);
        memcpy(to + size - 8, from + size - 8, 8);
    } else if (size >= 4) {
        memcpy(to, from, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    } else if (size > 0) {
        to[0] = from[0];
        to[size / 2] = from[size / 2];
        to[size - 1] = from[size - 1];
    }
    return to + size;
}

/* Writes what comes before a value, and leaves room for a small one. */
__attribute__((always_inline)) static inline char *begin_member(json_writer *json, const char *key,
                                                                size_t length)
{
    char *at = room(json, length + (size_t)2 * SMALL_VALUE);
    if (json->needs_comma)
        *at++ = ',';
    if (json->needs_break) {
        *at++ = '\n';
        for (uint32_t i = 0; i < MIN(json->depth, MAX_INDENT); i++)
            *at++ = ' ';
        json->needs_break = false;
    }
    if (key) {
        *at++ = '"';
        at = copy_short(at, key, length);
        *at++ = '"';
        *at++ = ':';
    }
    return at;
}

static inline char *begin_value(json_writer *json, const char *key)
{
    return begin_member(json, key, key ? strlen(key) : 0);
}

static inline void end_value(json_writer *json, char *at)
{
    json->needs_comma = json->depth > 0;
    if (json->depth == 0)
        *at++ = '\n';
    wrote(json, at);
}

static void open_with(json_writer *json, char *at, char bracket)
{
    *at++ = bracket;
    wrote(json, at);
    json->depth++;
    json->needs_comma = false;
}

static void end_with(json_writer *json, char last)
{
    char *at = room(json, 2);
    *at++ = last;
    end_value(json, at);
}

void json_open_object(json_writer *json, const char *key)
{
    open_with(json, begin_value(json, key), '{');
}

void json_close_object(json_writer *json)
{
    json->depth--;
    end_with(json, '}');
}

void json_open_array(json_writer *json, const char *key)
{
    open_with(json, begin_value(json, key), '[');
}

void json_close_array(json_writer *json)
{
    json->depth--;
    end_with(json, ']');
}

void json_break(json_writer *json)
{
    json->needs_break = json->depth > 0;
}

void json_put_null(json_writer *json, const char *key)
{
    end_value(json, stpcpy(begin_value(json, key), "null"));
}

void json_put_bool(json_writer *json, const char *key, bool value)
{
    char *at = begin_value(json, key);
    end_value(json, value ? stpcpy(at, "true") : stpcpy(at, "false"));
}

static inline char *write_number(char *at, uint64_t value)
{
    char *end = at + 1;
    for (uint64_t rest = value; rest >= 10; rest /= 10)
        end++;
    for (char *digit = end; digit > at; value /= 10)
        *--digit = (char)('0' + value % 10);
    return end;
}

void json_put_uint(json_writer *json, const char *key, uint64_t value)
{
    end_value(json, write_number(begin_value(json, key), value));
}

void json_put_int(json_writer *json, const char *key, int64_t value)
{
    char *at = begin_value(json, key);
    if (value < 0)
        *at++ = '-';
    end_value(json, write_number(at, value < 0 ? -(uint64_t)value : (uint64_t)value));
}

void json_put_real(json_writer *json, const char *key, double value)
{
    if (!isfinite(value)) {
        json_put_null(json, key);
        return;
    }
    char *at = begin_value(json, key);
    int length = snprintf(at, SMALL_VALUE, "%.15g", value);
    if (strtod(at, NULL) != value)
        length = snprintf(at, SMALL_VALUE, "%.17g", value);
    end_value(json, at + length);
}

static void begin_string(json_writer *json, const char *key)
{
    char *at = begin_value(json, key);
    *at++ = '"';
    wrote(json, at);
}

static inline bool is_plain(uint8_t c)
{
    return c >= ' ' && c < 0x7F && c != '"' && c != '\\' && c != '<';
}

/* Writes one character that is not plain, and returns how many bytes of the text it took. */
static size_t write_special(json_writer *json, const uint8_t *text, size_t size)
{
    uint32_t code;
    size_t length = utf8_decode(text, size, &code);
    char *at = room(json, SMALL_VALUE);
    if (length && (code == '"' || code == '\\' || code == '\n'))
        at += snprintf(at, SMALL_VALUE, "\\%c", code == '\n' ? 'n' : (char)code);
    else if (length && code != '<' && is_printable(code))
        at = mempcpy(at, text, length);
    else
        at += snprintf(at, SMALL_VALUE, "\\u%04x", length ? code : 0xFFFDU);
    wrote(json, at);
    return MAX(length, 1);
}

void json_put_text(json_writer *json, const char *key, ow_bytes text)
{
    begin_string(json, key);
    for (size_t i = 0; i < text.size;) {
        size_t stop = MIN(text.size, i + SMALL_VALUE);
        char *at = room(json, SMALL_VALUE);
        while (i < stop && is_plain(text.data[i]))
            *at++ = (char)text.data[i++];
        wrote(json, at);
        if (i < stop)
            i += write_special(json, text.data + i, text.size - i);
    }
    end_with(json, '"');
}

void json_put_string(json_writer *json, const char *key, const char *text)
{
    if (text)
        json_put_text(json, key, (ow_bytes){(const uint8_t *)text, strlen(text)});
    else
        json_put_null(json, key);
}

void json_put_hex(json_writer *json, const char *key, ow_bytes bytes)
{
    begin_string(json, key);
    for (size_t i = 0; i < bytes.size; i++) {
        char *at = room(json, 2);
        *at++ = hex_digits[bytes.data[i] >> 4];
        *at++ = hex_digits[bytes.data[i] & 15];
        wrote(json, at);
    }
    end_with(json, '"');
}

static inline char *write_id(char *at, uint32_t id)
{
    *at++ = '"';
    at = ow_put_id(at, id);
    *at++ = '"';
    return at;
}

void json_put_id(json_writer *json, const char *key, uint32_t id)
{
    end_value(json, write_id(begin_value(json, key), id));
}

void json_put_address(json_writer *json, const char *key, const ow_address *address)
{
    if (address->family == OW_IPV4)
        json_put_id(json, key, ow_ipv4_number(address));
    else
        json_put_string(json, key, address->family ? ow_address_text(address).s : NULL);
}

void json_put_prefix(json_writer *json, const char *key, const ow_prefix *prefix)
{
    json_put_string(json, key, prefix->address.family ? ow_prefix_text(prefix).s : NULL);
}

void json_put_time(json_writer *json, const char *key, timestamp time)
{
    bool known = time != TIME_UNKNOWN && time != TIME_NEVER;
    json_put_string(json, key, known ? timestamp_text(time).s : NULL);
}

static inline char *write_hex_number(char *at, uint64_t number, size_t digits)
{
    at = mempcpy(at, "\"0x", 3);
    for (size_t i = digits; i > 0; i--, number >>= 4)
        at[i - 1] = hex_digits[number & 15];
    at[digits] = '"';
    return at + digits + 1;
}

static inline char *write_word(char *at, ow_bytes word)
{
    *at++ = '"';
    at = copy_short(at, word.data, MIN(word.size, SMALL_VALUE));
    *at++ = '"';
    return at;
}

static void put_rare_field(json_writer *json, const ow_field *field)
{
    if (field->kind == OW_FIELD_NULL)
        json_put_null(json, field->name);
    else if (field->kind == OW_FIELD_BOOL)
        json_put_bool(json, field->name, field->number);
    else if (field->kind == OW_FIELD_REAL)
        json_put_real(json, field->name, field->real);
    else if (field->kind == OW_FIELD_TEXT)
        json_put_text(json, field->name, field->bytes);
    else
        json_put_hex(json, field->name, field->bytes);
}

static inline char *begin_field(json_writer *json, const ow_field *field)
{
    return begin_member(json, field->name, field->name_size);
}

void json_put_field(void *writer, const ow_field *field)
{
    json_writer *json = writer;
    switch (field->kind) {
    case OW_FIELD_OBJECT:
        open_with(json, begin_field(json, field), '{');
        break;
    case OW_FIELD_END_OBJECT:
        json_close_object(json);
        break;
    case OW_FIELD_LIST:
    case OW_FIELD_FLAGS:
        open_with(json, begin_field(json, field), '[');
        break;
    case OW_FIELD_END_LIST:
        json_close_array(json);
        break;
    case OW_FIELD_NUMBER:
        end_value(json, write_number(begin_field(json, field), field->number));
        break;
    case OW_FIELD_HEX:
        end_value(json, write_hex_number(begin_field(json, field), field->number, field->digits));
        break;
    case OW_FIELD_ID:
        end_value(json, write_id(begin_field(json, field), (uint32_t)field->number));
        break;
    case OW_FIELD_WORD:
    case OW_FIELD_LABEL:
        end_value(json, write_word(begin_field(json, field), field->bytes));
        break;
    default:
        put_rare_field(json, field);
        break;
    }
}
