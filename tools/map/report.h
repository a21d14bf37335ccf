/* The HTML report: one page, with all that it can show inside it. */
#pragma once

#include "db/audit/finding.h"
#include "db/route/events.h"
#include "tools/common/whatif.h"
#include "tools/map/chart.h"

/* The latest dated events of a source. All zeros is an empty one. */
typedef struct timeline {
    network_events events;
    uint64_t dropped;
} timeline;

/* A journal_reader, whose context is a timeline. */
void timeline_add(void *context, const network_event *event);

typedef struct map_report {
    const cli_list *sources;
    timestamp time;
    const charts *maps;
    const findings *found;
    uint32_t accepted;
    const timeline *past;
    const whatif_report *what_if;
} map_report;

/* "-" is standard output. The file is not touched until the page is ready. Exits if it fails. */
void report_write(const map_report *report, const char *path);
