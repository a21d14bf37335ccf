/*
 * Text as people save it, as numbered UTF-8 lines.
 *
 *     line_reader lines = lines_over(in);
 *     for (char *line; (line = lines_next(&lines));)
 *         use(line_tidy(line), lines.number);
 *     return lines_finish(&lines, why);
 *
 * lines_next only decodes, so a secret comes through as it was typed. Give a secret to line_trim,
 * and any other text to line_tidy.
 */
#pragma once

#include "db/base/text.h"
#include "db/ingest/stream.h"

enum { MAX_LINE_SIZE = 1 << 20 };

typedef struct text_encoding {
    uint8_t unit_size; /* 1 for UTF-8 and Latin-1, 2 for UTF-16, 4 for UTF-32 */
    bool big_endian;
} text_encoding;

typedef struct line_reader {
    stream *in;
    uint32_t number; /* of the last line given, from 1 */
    bool unended;    /* the text ended within that line */
    /* Private. */
    text_encoding encoding;
    string line;
    uint32_t ends_passed;
    bool saw_line_feed;
} line_reader;

/* Do these first bytes of a file look like text in any encoding that is read here? */
bool looks_like_text(ow_bytes head);

/* The stream stays the caller's. */
line_reader lines_over(stream *in);

/*
 * The next line without its LF, CRLF or CR, or null at the end. The caller may change it; it lasts
 * until the next call. Byte-order marks and NULs are dropped. Bytes that are not UTF-8 are read as
 * Windows-1252, which includes Latin-1.
 */
char *lines_next(line_reader *lines);

/* Releases the reader. False if the lines ended early: a failed read, or one beyond the limit. */
bool lines_finish(line_reader *lines, problem *why);

/* Cuts blanks of every kind, such as non-breaking spaces, from both ends. Works in place. */
char *line_trim(char *line);

/*
 * Leaves what a terminal would have shown, less pagers' prompts: no colour codes, nothing that was
 * backspaced over, one plain space for each run of blanks and none at the ends. Works in place.
 */
char *line_tidy(char *line);
