#include "db/base/timestamp.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static size_t format_seconds(ow_text *text, timestamp time, const char *layout)
{
    time_t seconds = time / SECOND;
    struct tm civil;
    return gmtime_r(&seconds, &civil) ? strftime(text->s, sizeof text->s, layout, &civil) : 0;
}

ow_text timestamp_text(timestamp time)
{
    ow_text text = {"unknown"};
    if (time < 0)
        return text;
    size_t length = format_seconds(&text, time, "%Y-%m-%dT%H:%M:%SZ");
    if (length && time % SECOND)
        snprintf(text.s + length - 1, sizeof text.s - length, ".%06dZ", (int)(time % SECOND));
    return text;
}

ow_text timestamp_column(timestamp time)
{
    ow_text text = {"unknown"};
    if (time < 0)
        return text;
    size_t length = format_seconds(&text, time, "%Y-%m-%d %H:%M:%S");
    snprintf(text.s + length, sizeof text.s - length, ".%03d", (int)(time % SECOND / MILLISECOND));
    return text;
}

ow_text duration_text(timestamp duration)
{
    ow_text text;
    long long seconds = duration / SECOND;
    if (duration > 0 && duration < MILLISECOND)
        snprintf(text.s, sizeof text.s, "%d µs", (int)duration);
    else if (seconds < 60)
        snprintf(text.s, sizeof text.s, "%.3g s", (double)duration / (double)SECOND);
    else if (seconds < 3600)
        snprintf(text.s, sizeof text.s, "%lld min %lld s", seconds / 60, seconds % 60);
    else if (seconds < 86400)
        snprintf(text.s, sizeof text.s, "%lld h %lld min", seconds / 3600, seconds / 60 % 60);
    else
        snprintf(text.s, sizeof text.s, "%lld d %lld h", seconds / 86400, seconds / 3600 % 24);
    return text;
}

static bool is_digit(char c)
{
    return isdigit((unsigned char)c);
}

static bool accept(const char **text, const char *any_of)
{
    if (**text == '\0' || !strchr(any_of, **text))
        return false;
    ++*text;
    return true;
}

static bool read_digits(const char **text, int digits, int limit, int *value)
{
    for (*value = 0; digits > 0; digits--) {
        if (!is_digit(**text))
            return false;
        *value = *value * 10 + (*(*text)++ - '0');
    }
    return *value <= limit;
}

static timestamp read_fraction(const char **text)
{
    timestamp fraction = 0;
    if (**text == '.' && is_digit((*text)[1]))
        for (timestamp unit = SECOND / 10; is_digit(*++*text); unit /= 10)
            fraction += (**text - '0') * unit;
    return fraction;
}

bool seconds_parse(const char *text, timestamp *duration)
{
    if (!is_digit(*text))
        return false;
    timestamp seconds = 0;
    for (; is_digit(*text) && seconds <= TIME_LIMIT / SECOND; text++)
        seconds = seconds * 10 + (*text - '0');
    *duration = seconds * SECOND + read_fraction(&text);
    return *text == '\0' && *duration <= TIME_LIMIT;
}

static bool read_zone(const char **text, timestamp *offset)
{
    int sign = **text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (accept(text, "+-")) {
        if (!read_digits(text, 2, 23, &hours))
            return false;
        accept(text, ":");
        if (!read_digits(text, 2, 59, &minutes))
            return false;
    } else {
        accept(text, "Zz");
    }
    *offset = SECOND * sign * (hours * 3600 + minutes * 60);
    return true;
}

static bool parse_civil(const char *text, timestamp *time)
{
    struct tm civil = {0};
    if (!read_digits(&text, 4, 9999, &civil.tm_year) || !accept(&text, "-") ||
        !read_digits(&text, 2, 12, &civil.tm_mon) || !accept(&text, "-") ||
        !read_digits(&text, 2, 31, &civil.tm_mday) || !accept(&text, "Tt ") ||
        !read_digits(&text, 2, 23, &civil.tm_hour) || !accept(&text, ":") ||
        !read_digits(&text, 2, 59, &civil.tm_min))
        return false;
    int second = 0;
    if (accept(&text, ":") && !read_digits(&text, 2, 60, &second))
        return false;
    timestamp fraction = read_fraction(&text);
    timestamp offset;
    if (!read_zone(&text, &offset) || *text != '\0' || civil.tm_mon == 0)
        return false;
    civil.tm_year -= 1900;
    int month = --civil.tm_mon;
    *time = (timegm(&civil) + second) * SECOND + fraction - offset;
    /* timegm carries February 30 into March. */
    return civil.tm_mon == month && *time >= 0 && *time <= TIME_LIMIT;
}

bool timestamp_parse(const char *text, timestamp *time)
{
    return seconds_parse(text, time) || parse_civil(text, time);
}
