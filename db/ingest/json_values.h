/* A series of JSON values: JSON Lines, or what jq prints without -c. */
#pragma once

#include "db/ingest/reader.h"
#include "db/ingest/stream.h"

#include <jansson.h>

enum { MAX_JSON_VALUE_SIZE = 16 << 20 };

/* Start with only `in` set. */
typedef struct json_values {
    stream *in;
    uint64_t line; /* on which the last value began, from 1 */
    uint64_t lines_passed;
} json_values;

/* The caller releases the value. A failure's message names the file and the line. */
read_result json_values_next(json_values *values, json_t **value, problem *why);
