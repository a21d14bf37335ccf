/* Charts as the text and the JSON of `ospf-spf SOURCE`. */
#pragma once

#include "tools/map/chart.h"

/* When to list the routers, links and networks. */
typedef enum topology_lists { LISTS_NEVER, LISTS_IF_SHORT, LISTS_ALWAYS } topology_lists;

void topology_print(const chart *map, topology_lists lists, FILE *out);

/* The members "areas", "routers", "links", "networks", "defaults" and "missing". */
void topology_write_json(json_writer *json, const charts *maps);
