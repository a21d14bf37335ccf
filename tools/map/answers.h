/* What the page shows on a click, computed beforehand. page/report.d.ts describes the members. */
#pragma once

#include "tools/map/chart.h"

/* Each writes members of the open object. What is left out for its size is noted, and said in the
 * page. */
void answers_write_tables(json_writer *json, const chart *map);
void answers_write_failures(json_writer *json, const chart *map);
