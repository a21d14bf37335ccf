/* Which vertices of an area can reach each other. */
#pragma once

#include "db/route/domain.h"

typedef struct islands {
    uint32_t count;
    uint32_t *of; /* by vertex; free it */
    /*
     * The area as it lives: the island with the most routers. Of equals, the one with fewest links
     * that nobody answers, for those are the last words of routers that are gone. NONE if empty.
     */
    uint32_t mainland;
} islands;

islands islands_find(const domain_area *area);

/*
 * For each router, whether it is joined, through any areas, to the greater part of the network.
 * Areas that the source shows with no router in common are judged apart. The caller frees the
 * array.
 */
bool *islands_reachable_routers(const route_domain *domain);

static inline bool is_on_mainland(const islands *map, uint32_t vertex)
{
    return map->of[vertex] == map->mainland;
}
