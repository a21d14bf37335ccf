/* The receiving side of flooding, and acknowledgments: RFC 2328 13 and 13.5. */
#pragma once

#include "speaker/machine/state.h"

void flooding_receive(neighbor *from, const ow_packet *packet, const ow_address *destination);

/* Sends the delayed acknowledgments that are due. */
void flooding_review(neighbor *peer);
timestamp flooding_deadline(const neighbor *peer);
void flooding_clear(neighbor *peer);

/*
 * Leaves the link, and returns false, if the LSA shows that our router ID is in use or if `count`
 * LSAs are too many.
 */
bool flooding_admit(neighbor *from, const ow_lsa_header *header, uint32_t count);
