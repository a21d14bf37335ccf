/* Why a route won: every announcement that could have carried an address, and what became of it. */
#pragma once

#include "db/route/record.h"

typedef struct rival {
    ow_prefix prefix;
    const char *kind; /* stable: "stub", "network", "summary", "external", "nssa" */
    uint32_t router;  /* the ID of the one that announces it */
    bool has_area;
    uint32_t area;       /* its ID */
    route_record path;   /* what it offers; ROUTE_NONE if nothing */
    const char *verdict; /* stable: "chosen", "higher-cost", ... */
    const char *reason;
} rival;

typedef VEC(rival) rivals;

/* The chosen come first, then the rest from the longest prefix down. */
rivals rivals_for(route_table *table, const ow_prefix *target);
void rivals_free(rivals *list);
