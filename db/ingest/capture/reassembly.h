/* IPv4 and IPv6 fragments made whole (RFC 791 3.2, RFC 8200 4.5), in bounded memory. */
#pragma once

#include "db/base/memory.h"
#include "db/base/timestamp.h"

#include <ospfwire/bytes.h>

/* When more datagrams than this are incomplete, the stalest is given up; OSPF's go last. */
enum { MAX_DATAGRAMS = 256, MAX_DATAGRAM_SIZE = 0xFFFF };
#define REASSEMBLY_TIMEOUT (60 * SECOND)

/* Has no padding. */
typedef struct datagram_key {
    uint64_t place; /* stands for the link */
    uint32_t id;
    uint16_t protocol;
    ow_address source;
    ow_address destination;
} datagram_key;

typedef struct fragment {
    datagram_key key;
    timestamp time;
    uint32_t offset;
    bool more;
    ow_bytes bytes;
} fragment;

typedef struct reassembly reassembly;

reassembly *reassembly_new(void);
void reassembly_free(reassembly *pool);

/* True if this completes a payload, which lasts until another is completed. */
bool reassembly_add(reassembly *pool, const fragment *piece, ow_bytes *whole);

/* Fragments of OSPF packets that have not become part of a whole one. */
uint64_t reassembly_unused(const reassembly *pool);
