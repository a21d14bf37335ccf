/* ospf-spf --sweep: every single failure, worst first. */
#pragma once

#include "tools/common/whatif.h"

typedef struct sweep_options {
    bool sweep;
    const char *top;
} sweep_options;

cli_group sweep_group(sweep_options *options);

/* Runs the sweep and writes the whole answer. `report` tells of the what-if that made `net`. */
void sweep_show(const sweep_options *options, const network *net, const whatif_report *report,
                bool json);
