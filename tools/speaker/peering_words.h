/* What a protocol machine reports, in an operator's words. */
#pragma once

#include "db/base/problem.h"
#include "speaker/machine/machine.h"

/* Tells of an adjacency that was gained or lost; with `every_step`, of any change of state. */
void report_neighbor(const notifier *to, const neighbor_view *neighbor, neighbor_state before,
                     const char *reason, bool every_step);

void report_diagnosis(const notifier *to, const diagnosis *found);
