/* Moments and their text. Nothing here reads a clock. */
#pragma once

#include <ospfwire/address.h>

/* Microseconds since 1970, UTC. Durations use the same unit. */
typedef int64_t timestamp;

#define MILLISECOND INT64_C(1000)
#define SECOND INT64_C(1000000)

/* The time of what comes without one, such as a pasted database. Earlier than any other. */
#define TIME_UNKNOWN INT64_C(-1)
/* Later than any other. */
#define TIME_NEVER INT64_MAX
/* The end of the year 9999. Readers keep times between 0 and this, so sums cannot overflow. */
#define TIME_LIMIT (INT64_C(253402300799) * SECOND)

/* RFC 3339 in UTC, with the fraction unless it is zero; "unknown" for TIME_UNKNOWN. */
ow_text timestamp_text(timestamp time);
/* For columns: "2026-01-05 10:00:00.123". */
ow_text timestamp_column(timestamp time);
/* "0.25 s", "42 s", "3 min 5 s", "2 h 10 min", "3 d 4 h". */
ow_text duration_text(timestamp duration);

/* RFC 3339 (also with a space for the T, no seconds, or no zone for UTC), or Unix seconds. */
bool timestamp_parse(const char *text, timestamp *time);
/* Seconds, with or without a fraction. */
bool seconds_parse(const char *text, timestamp *duration);
