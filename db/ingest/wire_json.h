/* From the JSON of an LSA or a packet back to wire bytes. docs/packets.md lists the members. */
#pragma once

#include "db/base/problem.h"

#include <jansson.h>
#include <ospfwire/ospfwire.h>

/*
 * Appends the LSA that the object describes, with its lengths, counts and checksum worked out;
 * other members are ignored. Pass the result through ow_lsa_read, since JSON can describe a bad LSA
 * too. The message names the member: ".body.links[2].metric must be a number from 0 to 65535."
 */
bool wire_json_lsa(json_t *object, ow_dialect dialect, ow_builder *out, problem *why);

/*
 * The same for a packet, into an empty builder. Digests are copied, not computed. If `*stray` is
 * null and a member means nothing where it stands, it is set to that member's path, to be freed.
 */
bool wire_json_packet(json_t *object, const ow_address *source, const ow_address *destination,
                      ow_builder *out, char **stray, problem *why);
