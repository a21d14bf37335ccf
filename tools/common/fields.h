/* Every field of an LSA or a packet, as JSON and as text. docs/packets.md lists them. */
#pragma once

#include "db/base/text.h"
#include "tools/common/json.h"

#include <ospfwire/ospfwire.h>

/*
 * Each of these takes the age from `lsa->header`, so a copy with the present age shows that. An LSA
 * without bytes, as in a DD packet, shows only its header.
 */

/* Adds members to an open object: age, type, id, advertising_router, sequence... and body. */
void fields_lsa_json(json_writer *json, const ow_lsa *lsa);
/* Whole lines, each indented by at least `indent` spaces. */
void fields_lsa_text(FILE *out, const ow_lsa *lsa, int indent);
/* The same without the header's fields, for use under a line that shows those. */
void fields_lsa_body_text(FILE *out, const ow_lsa *lsa, int indent);

/* Adds a few printable words on what a sound LSA says: "10.0.1.0/24 metric 20", "3 links, ABR". */
void fields_lsa_summary(string *to, const ow_lsa *lsa);

void fields_packet_json(json_writer *json, ow_bytes payload, const ow_packet_checks *checks);
void fields_packet_text(FILE *out, ow_bytes payload, const ow_packet_checks *checks, int indent);
