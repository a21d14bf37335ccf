/* Whether a draft is a whole LSA, and whether the checksum that was printed bears it out. */
#pragma once

#include "db/base/problem.h"
#include "db/ingest/dump/draft.h"

typedef enum verdict {
    LSA_PROVED,     /* byte for byte what the router holds */
    LSA_UNPROVED,   /* whole, but the checksum differs or is not there */
    LSA_SHORTENED,  /* shows fewer links or prefixes than it counts, each of them whole */
    LSA_PARTIAL,    /* from text that leaves fields out */
    LSA_UNREADABLE, /* cut off or not understood */
    LSA_LISTED,     /* only its header was printed */
    LSA_SKIPPED,    /* opaque */
    VERDICT_COUNT
} verdict;

static inline bool verdict_has_bytes(verdict found)
{
    return found <= LSA_PARTIAL;
}

/*
 * Writes the LSA to an empty builder, after settling what the vendor does not print. If it is
 * LSA_SHORTENED or LSA_UNREADABLE, `why` ends the sentence "This LSA ...".
 */
verdict draft_prove(draft *lsa, ow_dialect dialect, const vendor *maker, ow_builder *out,
                    problem *why);
