/*
 * Writes JSON as it goes, so that a document of any size takes no memory. Each value takes its key:
 * a plain ASCII name inside an object, null inside an array or at the top. A top-level value ends
 * its line, which makes a series of them JSON Lines.
 */
#pragma once

#include "db/base/memory.h"
#include "db/base/timestamp.h"

#include <ospfwire/fields.h>
#include <stdio.h>

enum { JSON_SCHEMA = 1 };

typedef struct json_writer {
    FILE *out;
    uint32_t depth;
    bool needs_comma;
    bool needs_break;
    size_t size;
    char buffer[1 << 16];
} json_writer;

void json_start(json_writer *json, FILE *out);
/* Hands what is buffered to the FILE. Call it at the end. */
void json_flush(json_writer *json);

void json_open_object(json_writer *json, const char *key);
void json_close_object(json_writer *json);
void json_open_array(json_writer *json, const char *key);
void json_close_array(json_writer *json);
/* Puts the next value on a line of its own. */
void json_break(json_writer *json);

void json_put_null(json_writer *json, const char *key);
void json_put_bool(json_writer *json, const char *key, bool value);
void json_put_uint(json_writer *json, const char *key, uint64_t value);
void json_put_int(json_writer *json, const char *key, int64_t value);
void json_put_real(json_writer *json, const char *key, double value); /* null unless finite */
/* Invalid UTF-8 becomes U+FFFD. Controls and '<' are escaped: safe in terminals and pages. */
void json_put_string(json_writer *json, const char *key, const char *text); /* null for null */
void json_put_text(json_writer *json, const char *key, ow_bytes text);
void json_put_hex(json_writer *json, const char *key, ow_bytes bytes);
void json_put_id(json_writer *json, const char *key, uint32_t id);
/* These three write null for no family and for TIME_UNKNOWN. */
void json_put_address(json_writer *json, const char *key, const ow_address *address);
void json_put_prefix(json_writer *json, const char *key, const ow_prefix *prefix);
void json_put_time(json_writer *json, const char *key, timestamp time);

/* An ow_visitor's function, whose context is a json_writer. */
void json_put_field(void *writer, const ow_field *field);
