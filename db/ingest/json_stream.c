#include "db/ingest/json_stream.h"

enum { FIRST_WINDOW = 4096, LONGEST_TOKEN_TAIL = 16 };

static void consume(json_stream *from, ow_bytes bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        from->line += bytes.data[i] == '\n';
    stream_consume(from->in, size);
}

/* The next byte that is not white space, or EOF. */
static int upcoming(json_stream *from)
{
    static const char mark[3] = "\xEF\xBB\xBF";
    for (ow_bytes next; (next = stream_peek(from->in, sizeof mark)).size > 0;) {
        if (next.size >= sizeof mark && memcmp(next.data, mark, sizeof mark) == 0)
            consume(from, next, sizeof mark);
        else if (next.data[0] && strchr(" \t\r\n", next.data[0]))
            consume(from, next, 1);
        else
            return next.data[0];
    }
    return EOF;
}

bool json_stream_at_end(json_stream *from)
{
    return upcoming(from) == EOF;
}

static bool cut_off(const json_stream *from, problem *why)
{
    const char *error = stream_error(from->in);
    return fail(why, "line %ju: %s.", (uintmax_t)from->line, error ? error : "the file is cut off");
}

bool json_stream_accept(json_stream *from, char mark)
{
    bool found = upcoming(from) == mark;
    if (found)
        stream_consume(from->in, 1);
    return found;
}

bool json_stream_expect(json_stream *from, char mark, problem *why)
{
    if (json_stream_at_end(from))
        return cut_off(from, why);
    return json_stream_accept(from, mark) ||
           fail(why, "line %ju: '%c' is missing.", (uintmax_t)from->line, mark);
}

bool json_stream_expect_end(json_stream *from, problem *why)
{
    if (!json_stream_at_end(from))
        return fail(why, "line %ju: more follows the end of the document.", (uintmax_t)from->line);
    return !stream_error(from->in) || cut_off(from, why);
}

/* Whatever jansson makes of the very end of a window may be a token cut in two. */
json_t *json_stream_value(json_stream *from, problem *why)
{
    upcoming(from);
    for (size_t window = FIRST_WINDOW; window <= MAX_JSON_VALUE_SIZE; window *= 4) {
        ow_bytes text = stream_peek(from->in, window);
        size_t size = MIN(text.size, window);
        json_error_t error;
        json_t *value = json_loadb(size ? (const char *)text.data : "", size,
                                   JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &error);
        size_t used = MIN((size_t)error.position, size);
        if (size == window && used + LONGEST_TOKEN_TAIL > size) {
            json_decref(value);
            continue;
        }
        consume(from, text, used);
        if (!value && json_error_code(&error) == json_error_premature_end_of_input)
            cut_off(from, why);
        else if (!value)
            fail(why, "line %ju: %s.", (uintmax_t)from->line, error.text);
        return value;
    }
    fail(why, "line %ju: a value is larger than %d MiB, which is the limit.", (uintmax_t)from->line,
         MAX_JSON_VALUE_SIZE >> 20);
    return NULL;
}
