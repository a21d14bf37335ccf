/* Every field of an LSA or a packet, as JSON and as text. docs/packets.md lists them. */
#pragma once

#include "db/base/text.h"
#include "tools/common/json.h"

#include <ospfwire/ospfwire.h>

/*
 * The age comes from `lsa->header`, so a copy with the present age shows that. For a `partial` LSA
 * (see observation.h), what was made up to hold the graph together is null in JSON and left out of
 * text. Text is whole lines, each indented by at least `indent` spaces.
 */

/* Adds members to an open object: age, type, id, advertising_router, sequence... and body. */
void fields_lsa_json(json_writer *json, const ow_lsa *lsa);
void fields_lsa_body_json(json_writer *json, const char *key, const ow_lsa *lsa, bool partial);
void fields_lsa_body_text(FILE *out, const ow_lsa *lsa, bool partial, int indent);

/* Adds a few printable words on what a sound LSA says: "10.0.1.0/24 metric 20", "3 links, ABR". */
void fields_lsa_summary(string *to, const ow_lsa *lsa);

void fields_packet_json(json_writer *json, ow_bytes payload, const ow_packet_checks *checks);
void fields_packet_text(FILE *out, ow_bytes payload, const ow_packet_checks *checks, int indent);
