/* Seeded random histories of a few LSAs, and a database as text, so that two can be compared. */
#pragma once

#include "db/base/text.h"
#include "db/ingest/reader.h"
#include "db/store/row.h"

#define STORY_START (INT64_C(1767600000) * SECOND)

/*
 * Refreshes, changes, flushes and returns, copies, headers, absences, synchronisations and gaps,
 * in two versions and areas. Seconds or hours pass between them, or no time at all.
 */
rows story_generate(uint64_t seed, uint32_t length);

/* An OSPFv2 summary-LSA in the backbone for 10.0.NUMBER.0/24. Release it with free(). */
row *story_summary(timestamp time, uint8_t number, uint32_t sequence, uint16_t age,
                   uint32_t metric);

/* The database that the story, or the reader, gives as of `time`. */
lsdb *story_database(const rows *story, timestamp time);
lsdb *story_read(reader *source, timestamp time, bool skip); /* closes the reader */

/* All that a database knows, but for the areas of which it knows nothing. Frees it. */
string story_describe(lsdb *db);
