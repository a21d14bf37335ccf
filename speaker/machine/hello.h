/* The Hello protocol: RFC 2328 9.5 and 10.5, RFC 5340 4.2.1.1 and 4.2.2.1. */
#pragma once

#include "speaker/machine/state.h"

/* Takes a Hello that is authentic. */
void hello_receive(interface *on, const ow_packet *packet, const datagram *carrier,
                   const signature *how);
void hello_send(interface *on);
/* A Hello that lists nobody, on which the routers drop their adjacencies with us at once. */
void hello_send_goodbye(interface *on);

timestamp hello_period(const interface *on);
/* The neighbor that is Designated Router, or null. */
const neighbor *designated_router(const interface *on);
