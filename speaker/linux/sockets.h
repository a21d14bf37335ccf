/*
 * Raw sockets for OSPF. One for each family serves every interface, so that interfaces can come and
 * go after the privilege to open them has been given up. `family` is OW_IPV4 or OW_IPV6. Failures
 * leave their cause in errno.
 */
#pragma once

#include "speaker/machine/machine.h"

#include <sys/socket.h>

/* Room for the largest IP packet. */
typedef struct packet_buffer {
    uint8_t bytes[1 << 16];
} packet_buffer;

int socket_open(uint8_t family); /* -1 on failure */

/* Makes an interface receive AllSPFRouters until the descriptor is closed; -1 on failure. */
int socket_join(uint8_t family, uint32_t interface);

/* Neither waits. The packet's `link` is left alone. */
bool socket_receive(int raw, packet_buffer *buffer, datagram *packet, uint32_t *interface);
bool socket_send(int raw, const datagram *packet, uint32_t interface);

/* No address unless it is of AF_INET or AF_INET6. */
ow_address socket_address(const struct sockaddr *address);
