/* Walks the objects and arrays of a JSON document of any size, and parses one value at a time. */
#pragma once

#include "db/ingest/stream.h"

#include <jansson.h>

enum { MAX_JSON_VALUE_SIZE = 16 << 20 };

/* Start with {in, 1}. */
typedef struct json_stream {
    stream *in;
    uint64_t line;
} json_stream;

/* Each of these first skips white space and byte-order marks. Messages start with the line. */

/* Consumes this punctuation mark, if it comes next. */
bool json_stream_accept(json_stream *from, char mark);
bool json_stream_expect(json_stream *from, char mark, problem *why);
bool json_stream_at_end(json_stream *from); /* also after an error of the stream */
bool json_stream_expect_end(json_stream *from, problem *why);
/* The caller releases it. Null on failure. */
json_t *json_stream_value(json_stream *from, problem *why);
