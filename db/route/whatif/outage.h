/*
 * What a failure or a new cost does to the LSAs of the routers that it touches (RFC 2328 12.4.1),
 * before any border router has reacted.
 */
#pragma once

#include "db/route/whatif.h"
#include "db/route/whatif/edit.h"

/* Its neighbors keep their interfaces, and so the subnets that they shared with it. */
void outage_of_router(editor *pen, uint32_t router);
/* Both ends of a point-to-point link, or one router's interface on a transit network. */
void outage_of_edge(editor *pen, uint32_t area, uint32_t edge);
void outage_of_network(editor *pen, uint32_t area, uint32_t vertex);

/* False if the change names nothing in this domain. */
bool outage_of_change(editor *pen, const whatif_change *change);
