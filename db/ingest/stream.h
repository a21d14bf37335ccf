/* The bytes of a file or of standard input, with gzip or zstd compression undone. */
#pragma once

#include "db/base/problem.h"

#include <ospfwire/bytes.h>

typedef struct stream stream;

/* Past the allowance, data that has grown by more than this factor is taken to have no end. */
enum { MAX_EXPANSION = 250, EXPANSION_ALLOWANCE = 128 << 20 };

/* "-" is standard input. Null on failure. */
stream *stream_open(const char *path, problem *why);
/* Reads from memory that outlives the stream. */
stream *stream_over(const char *name, ow_bytes bytes);
void stream_close(stream *in);

const char *stream_name(const stream *in);   /* for messages */
bool stream_is_plain_file(const stream *in); /* neither compressed nor a pipe */

/*
 * The next bytes, without consuming them: at least `size`, or fewer at the end or after an error.
 * Waits for no more than was asked. They last until the next stream_peek.
 */
ow_bytes stream_peek(stream *in, size_t size);
void stream_consume(stream *in, size_t size);

/* How much of the file has been read, as it is stored. `total` is 0 for a pipe. */
typedef struct stream_progress {
    uint64_t done;
    uint64_t total;
} stream_progress;

stream_progress stream_progress_of(const stream *in);

/* Why the bytes ended early, or null if they did not. */
const char *stream_error(const stream *in);
