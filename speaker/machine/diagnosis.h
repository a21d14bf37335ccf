/* Telling the operator why there is no adjacency. Each code has one piece of advice. */
#pragma once

#include "speaker/machine/state.h"

#define DIAGNOSIS_REPEAT (300 * SECOND)

/* Says nothing if this interface has had that diagnosis lately. */
void diagnose(interface *on, diagnosis_code code, const char *format, ...) PRINTF_LIKE(3, 4);
void diagnose_link(machine_link *link, diagnosis_code code, const char *cause);
