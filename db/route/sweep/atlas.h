/* A domain read backward: what leads to a vertex, and which routes hang on what. Threads share it.
 */
#pragma once

#include "db/route/domain.h"

/* Lists of numbers, one for each key: that of key k runs from first[k] up to first[k + 1]. */
typedef struct number_lists {
    uint32_t *first;
    uint32_t *items;
} number_lists;

#define for_each_listed(item, lists, key)                                         \
    for (const uint32_t *item = (lists)->items + (lists)->first[key],             \
                        *item##_end = (lists)->items + (lists)->first[(key) + 1]; \
         item < item##_end; item++)

static inline bool has_listed(const number_lists *lists, uint32_t key)
{
    return lists->first[key] < lists->first[key + 1];
}

typedef struct inward_arc {
    uint32_t from;
    uint32_t cost;
} inward_arc;

typedef struct area_atlas {
    number_lists arcs_into; /* by vertex */
    inward_arc *inward;     /* side by side with the items of that */
    uint32_t *places;       /* by arc: where it is in those two */
    number_lists prefixes;  /* by vertex: those of summaries and externals that lead to it */
    /*
     * By stub: the area's only other stub of its prefix, or itself if there is none. NONE if there
     * are more, or if a forwarding address lies in the prefix.
     */
    uint32_t *twins;
    bool has_free_links;    /* some router's link costs nothing */
    bool has_virtual_links; /* or carries one */
} area_atlas;

typedef struct atlas {
    uint32_t area_count;
    area_atlas *areas;
    number_lists originated; /* by router: the prefixes of its externals */
    number_lists forwarded;  /* by prefix: those with a forwarding address within it */
    bool *is_external;       /* by prefix */
} atlas;

atlas atlas_of(const route_domain *domain);
void atlas_free(atlas *map);
