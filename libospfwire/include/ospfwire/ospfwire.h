/*
 * libospfwire: OSPFv2 and OSPFv3, from bytes to structures and back.
 *
 * The library does no I/O, reads no clock, keeps no state and allocates nothing while decoding.
 * Whatever it returns is a view into the caller's bytes, and lives as long as they do.
 * Numbers in structures are in host byte order; addresses are arrays in network order.
 */
#ifndef OSPFWIRE_OSPFWIRE_H
#define OSPFWIRE_OSPFWIRE_H

#include <ospfwire/address.h>
#include <ospfwire/auth.h>
#include <ospfwire/body.h>
#include <ospfwire/bytes.h>
#include <ospfwire/error.h>
#include <ospfwire/fields.h>
#include <ospfwire/lsa.h>
#include <ospfwire/packet.h>
#include <ospfwire/tlv.h>

#endif
