/* Events as `ospf-lsdb --log` shows them. */
#pragma once

#include "db/route/journal.h"
#include "tools/common/json.h"

/* One line: time, instance, area and message. */
void event_print(FILE *out, const network_event *event);
void event_print_untimed(FILE *out, const network_event *event);

/* One object; at the top level that is a line of JSON Lines. */
void event_json(json_writer *json, const network_event *event);
