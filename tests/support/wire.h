/* For tests of libospfwire: bytes from hex, seeded packets, and the trip through JSON and back. */
#pragma once

#include <ospfwire/ospfwire.h>

/* Spaces are ignored. The bytes last until the next call. */
ow_bytes wire_hex(const char *digits);

/* An LSA of this type around a body in hex, with a right length and checksum. Lasts likewise. */
ow_bytes wire_lsa(ow_dialect dialect, uint16_t type, uint32_t id, const char *body);

/* Link-local addresses for OSPFv3; OSPFv2 uses their first four bytes. */
extern const ow_address wire_source, wire_destination;

/* Appends a sound LSA: a base type made by the library's writers, or an opaque or unknown one. */
void wire_random_lsa(uint64_t *seed, ow_builder *out, ow_dialect dialect);
/* A packet of any type in an empty builder, still to be finished or signed. */
ow_packet wire_random_packet(uint64_t *seed, ow_builder *out);

/* Is any payload the same after JSON and back, but for the checksums that are computed anew? */
bool wire_round_trips(ow_bytes payload);
