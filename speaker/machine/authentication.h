/* Choosing keys and sequence numbers: RFC 2328 D, RFC 5709, RFC 7474 and RFC 7166. */
#pragma once

#include "speaker/machine/state.h"

/* Verifies a packet and tells how it was signed. A failure is counted and diagnosed. */
bool authenticate(interface *on, const ow_packet *packet, const ow_address *source, signature *how);

/* Takes an authentic packet as the neighbor's latest, unless it is a replay. */
bool accept_signature(neighbor *from, const ow_packet *packet, const signature *how);

/* What to speak with before any router has been heard. */
ow_auth_type default_authentication(const interface *on);
signature default_signature(const interface *on);

/* Finishes a packet, with whatever authentication the link has. */
void sign_packet(interface *on, ow_builder *packet, const signature *how,
                 const ow_address *destination);

/* Before the link's keys are replaced by those of `next`. */
void carry_keys_over(interface *on, const link_settings *next);
