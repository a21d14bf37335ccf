/* What the page shows on a click, computed beforehand. page/report.d.ts describes the members. */
#pragma once

#include "tools/map/chart.h"

typedef VEC(char *) omissions; /* sentences on what a report leaves out */

/* Each writes one member of the open object. */
void answers_write_tables(json_writer *json, const chart *map, omissions *left_out);
void answers_write_failures(json_writer *json, const chart *map, omissions *left_out);
