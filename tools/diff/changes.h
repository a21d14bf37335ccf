/* One changed route, as text and as JSON. */
#pragma once

#include "db/route/diff.h"
#include "tools/common/columns.h"
#include "tools/common/routes.h"

/* A row for each change: a sign, the prefix, and the route before and after. */
void changes_print(const route_changes *changes, const name_table *names, int indent);

/* Its members, into an open object. */
void change_json(json_writer *json, const route_change *change, const name_table *names);
