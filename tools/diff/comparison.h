/* ospf-diff: two states of a network, their topology first and then their routes. */
#pragma once

#include "tools/common/roots.h"
#include "tools/common/whatif.h"

typedef struct comparison {
    const network *before;
    const network *after;
    const whatif_report *report; /* of the what-if that made `after` */
    root_choice roots;
    bool each_route; /* else only each router's totals */
    bool json;
} comparison;

/* Writes the whole answer. True if anything differs. */
bool comparison_show(const comparison *request);
