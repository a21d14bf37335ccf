/* Packets on their way out: addressed (RFC 2328 8.1), cut to the MTU, signed and counted. */
#pragma once

#include "speaker/machine/state.h"

enum { MAX_PAYLOAD_SIZE = 0xFFFF - 20 };

typedef struct outgoing {
    interface *from;
    ow_address destination;
    ow_packet_type type;
    size_t header_size;
    size_t limit; /* for `out.size`, so that the packet will not be fragmented */
    ow_builder out;
    uint8_t buffer[MAX_PAYLOAD_SIZE - OW_MAX_AUTH_SIZE];
} outgoing;

ow_address all_spf_routers(const interface *on);
ow_address all_d_routers(const interface *on);
bool is_multicast(const ow_address *address);
/* Where a packet for this neighbor alone is sent. */
ow_address neighbor_destination(const neighbor *to);

/* The largest body that will not be fragmented. */
size_t outgoing_body_limit(const interface *on);

/* Writes the header; the caller adds the body to `packet->out`. */
void outgoing_begin(outgoing *packet, interface *from, ow_packet_type type, ow_address destination);
size_t outgoing_room(const outgoing *packet);
/* Sends it unless its body is empty, and begins another like it. */
void outgoing_flush(outgoing *packet);
/* For a body that is a plain list: flushes unless `size` more bytes fit. */
ow_builder *outgoing_reserve(outgoing *packet, size_t size);
