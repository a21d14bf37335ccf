/* One route as text and as JSON, alike in every command. */
#pragma once

#include "db/route/record.h"
#include "tools/common/json.h"

/* "intra", "ext2", "ext1 nssa", or "range" for a discard entry. */
const char *record_type_text(const route_record *record);
/* "30"; for a type 2 external, its own cost and then the distance: "20 (10)". */
ow_text record_cost_text(const route_record *record);
/* "direct", "core1 (10.0.1.2)", "core1", or a forwarding address alone. */
void hop_add_text(string *to, const hop_record *hop, const name_table *names);
/* The whole in one phrase: "intra 30 via core1 (10.0.1.2), core2 (10.0.2.2)". */
void record_add_text(string *to, const route_record *record, const name_table *names);

/* The member "router", and "name" if it has one. */
void json_put_router(json_writer *json, const name_table *names, uint32_t router);
void hop_json(json_writer *json, const char *key, const hop_record *hop, const name_table *names);
/* Its members, into an open object. */
void record_json(json_writer *json, const route_record *record, const name_table *names);
/* An object; null for no route. */
void json_put_record(json_writer *json, const char *key, const route_record *record,
                     const name_table *names);
