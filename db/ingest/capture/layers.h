/* The way down through a frame's headers. Each function reads one and goes on to the next. */
#pragma once

#include "db/ingest/capture/links.h"
#include "db/ingest/capture/reassembly.h"

/* What lies at the bottom. */
typedef enum cargo { CARGO_OTHER, CARGO_OSPF, CARGO_ESP } cargo;

/* The innermost one so far. */
typedef struct ip_header {
    ow_address source;
    ow_address destination;
    uint8_t ttl;
    bool under_ah;
    uint32_t size;    /* of the datagram, as sent */
    uint32_t missing; /* bytes of it that the frame does not hold */
} ip_header;

enum { MAX_LAYERS = 32 };

typedef struct descent {
    ow_cursor in;
    uint32_t layers;
    timestamp time;
    reassembly *fragments;
    ip_header ip;
    link_path path;
} descent;

typedef cargo layer_reader(descent *down);

/* Numbers that files use for raw IP, which libpcap calls DLT_RAW. */
enum { LINKTYPE_OPENBSD_RAW = 14, LINKTYPE_RAW = 101 };

/* Null for a link type that is not understood. */
layer_reader *link_layer_reader(uint32_t link_type);

cargo read_ethernet(descent *down);
cargo read_ethertype(descent *down, uint16_t type);
cargo read_mpls(descent *down);
cargo read_ip(descent *down); /* of either version */
cargo read_gre(descent *down);
cargo read_udp(descent *down);

/* Whether to go on: nothing was missing so far, and the nesting is within reason. */
static inline bool descend(descent *down)
{
    return ow_cursor_ok(&down->in) && ++down->layers <= MAX_LAYERS;
}

static inline uint8_t peek_u8(const descent *down)
{
    return down->in.left ? down->in.next[0] : 0;
}

void tag_link(descent *down, tag_kind kind, uint32_t number);
/* With the addresses of the IP header just read. */
void tag_tunnel(descent *down, tag_kind kind, uint32_t number);
void tag_vlan(descent *down, uint16_t control);
