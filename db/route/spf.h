/* RFC 2328 16.1, first stage: the shortest-path tree of one area. */
#pragma once

#include "db/route/table.h"

/* Fills in the area's tree, whose `root` is set. The backbone needs the other areas' trees. */
void spf_grow_tree(route_table *table, uint32_t area);

/*
 * RFC 2328 16.1.1: the next hops that the far end of an arc gets by way of `from`. NO_HOPS if the
 * arc cannot be used: it is the root's own virtual link, and its transit area has no path.
 */
hop_set spf_hops_over(route_table *table, uint32_t area, uint32_t from, uint32_t arc);

/* The root's hop over its own edge `near` to the router that `far` starts from. */
next_hop spf_hop_between(const route_domain *domain, uint32_t area, uint32_t near, uint32_t far);
