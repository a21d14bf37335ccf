/* Telling the user what was read, how sure that is, and how to get the rest. */
#pragma once

#include "db/ingest/dump/coverage.h"

void report_reading(const contents *found, const covered_areas *areas, const notifier *notices);

/* For text in which no LSA could be read. */
void report_emptiness(const contents *found, problem *why);
