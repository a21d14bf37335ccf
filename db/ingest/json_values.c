#include "db/ingest/json_values.h"

#include <inttypes.h>

enum { FIRST_WINDOW = 64 << 10 };

static void consume(json_values *values, ow_bytes bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        values->lines_passed += bytes.data[i] == '\n';
    stream_consume(values->in, size);
}

/* Passes blanks and byte-order marks. False at the end. */
static bool find_value(json_values *values)
{
    static const char mark[3] = "\xEF\xBB\xBF";
    for (ow_bytes next; (next = stream_peek(values->in, sizeof mark)).size > 0;) {
        if (next.size >= sizeof mark && memcmp(next.data, mark, sizeof mark) == 0)
            consume(values, next, sizeof mark);
        else if (next.data[0] && strchr(" \t\r\n", next.data[0]))
            consume(values, next, 1);
        else
            return true;
    }
    return false;
}

static read_result refuse(const json_values *values, uint64_t line, const char *cause, problem *why)
{
    const char *trouble = stream_error(values->in);
    fail(why, "%s, line %" PRIu64 ": %s.", stream_name(values->in), line,
         trouble ? trouble : cause);
    return READ_FAILED;
}

/* Jansson reads ahead, so it is shown a window, which grows until the value ends within it. */
read_result json_values_next(json_values *values, json_t **value, problem *why)
{
    bool found = find_value(values);
    values->line = values->lines_passed + 1;
    if (!found)
        return stream_error(values->in) ? refuse(values, values->line, "", why) : READ_END;

    for (size_t window = FIRST_WINDOW; window <= MAX_JSON_VALUE_SIZE; window *= 2) {
        ow_bytes bytes = stream_peek(values->in, window);
        size_t size = MIN(bytes.size, window);
        json_error_t error;
        *value = json_loadb((const char *)bytes.data, size,
                            JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &error);
        if (*value) {
            consume(values, bytes, (size_t)error.position);
            return READ_ONE;
        }
        bool ran_out =
            size == window && (size_t)error.position + 4 >= size; /* a character's room */
        if (!ran_out)
            return refuse(values, values->lines_passed + (uint64_t)MAX(error.line, 1), error.text,
                          why);
    }
    return refuse(values, values->line, "one JSON value is over the limit of 16 MiB", why);
}
