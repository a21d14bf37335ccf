/* ospf-spf --root --to: every path to an address, and why its route won. */
#pragma once

#include "tools/common/whatif.h"

void paths_show(const network *net, const whatif_report *report, uint32_t root, const char *to,
                bool json);
