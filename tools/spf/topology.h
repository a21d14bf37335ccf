/* Charts as the text and the JSON of `ospf-spf SOURCE`. */
#pragma once

#include "tools/map/chart.h"

/* With `brief`, leaves out the lists of routers, links and networks. */
void topology_print(const chart *map, bool brief, FILE *out);

/* The members "areas", "routers", "links", "networks", "defaults" and "missing". */
void topology_write_json(json_writer *json, const charts *maps);
