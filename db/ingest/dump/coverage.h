/* Whether the chosen views, taken together, show all of each area. */
#pragma once

#include "db/ingest/dump/contents.h"

typedef struct covered_area {
    instance_id instance;
    uint32_t id;
    uint32_t view;           /* the first that shows it */
    kind_set shown;          /* printed or asked for, without a filter */
    kind_set needed;         /* going by the LSAs that were printed */
    bool has_holes;          /* an LSA could not be read, or one that is referred to is not there */
    bool has_nameless_holes; /* something is lacking of which no header tells */
    bool has_border;
    bool takes_externals;
} covered_area;

typedef VEC(covered_area) covered_areas;

/*
 * Leaves in `found` only the entries of chosen views, less one-line or shortened listings of LSAs
 * that are also there in full, and gives each an area. The caller frees the vector.
 */
covered_areas coverage_judge(contents *found);

static inline kind_set area_lacks(const covered_area *area)
{
    return area->needed & ~area->shown;
}

/* Neither its LSAs nor their headers would show what is missing. */
static inline bool area_has_gap(const covered_area *area)
{
    return area_lacks(area) || area->has_nameless_holes;
}
