/* Database exchange, as master and as slave, and requests: RFC 2328 10.6, 10.8 and 10.9. */
#pragma once

#include "speaker/machine/state.h"

void exchange_start(neighbor *peer);
void exchange_clear(neighbor *peer);
void exchange_receive(neighbor *from, const ow_packet *packet, const ow_address *destination);

/* An LSA has arrived, from whichever neighbor, and need not be asked of any (13.3 step 1b). */
void exchange_satisfy(machine *m, const lsdb_key *key, const ow_lsa_header *header);

/* Sends the DD packet and the requests that are due, and notices the end of Loading. */
void exchange_review(neighbor *peer);
timestamp exchange_deadline(const neighbor *peer);
