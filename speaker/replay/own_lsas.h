/*
 * The LSAs of the router that we stand in for: what the source gives it, and its links to our
 * neighbors (RFC 2328 12.4.1; RFC 5340 4.4.3.2, 4.4.3.8 and 4.4.3.9). We are never Designated
 * Router, so there is no network-LSA.
 */
#pragma once

#include "speaker/replay/state.h"

/* If this is the router-LSA that our links are added to, notes it and returns true. */
bool own_lsas_record(replay *r, instance_id instance, const ow_lsa_header *header, ow_bytes bytes);

/* Puts them in the catalog as they now should be, in each instance that has a Full neighbor. */
void own_lsas_originate(replay *r);
