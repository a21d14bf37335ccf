/* From frames to OSPF packets: link layers, tunnels, IP and reassembly. No I/O. */
#pragma once

#include "db/base/text.h"
#include "db/base/timestamp.h"

#include <ospfwire/ospfwire.h>

typedef struct frame {
    uint64_t number; /* from 1 in each file, as Wireshark counts */
    timestamp time;
    uint32_t link_type; /* a LINKTYPE_ value, or what pcap_datalink gives */
    uint32_t interface; /* from frame_decoder_interface */
    uint32_t wire_size; /* more than `bytes` holds, if the snap length cut it */
    ow_bytes bytes;
} frame;

typedef struct captured_packet {
    const char *file; /* null unless several are merged */
    uint64_t frame;   /* that of the last fragment to arrive */
    timestamp time;
    /*
     * The interface with the VLANs and tunnels around the packet, numbered from 0 as they appear.
     * The name, such as "eth0 vlan 10", is printable and lasts as long as the decoder.
     */
    uint32_t link;
    const char *link_name;
    bool any_interface; /* the link is all of a host's interfaces, and nothing tells which */
    ow_address source;
    ow_address destination;
    uint8_t ttl;
    bool under_ah;    /* IPsec authenticates it (RFC 4552) */
    bool cut_short;   /* by the snap length; explains `error` */
    uint32_t ip_size; /* of the whole datagram, as sent */
    ow_bytes payload; /* the IP payload, as far as it was captured */
    ow_error error;   /* the rest is filled in only if its code is OW_OK */
    ow_packet ospf;
    ow_checksum checksum;
} captured_packet;

/* Whether a router would have looked inside it. */
static inline bool captured_intact(const captured_packet *packet)
{
    return packet->error.code == OW_OK && packet->checksum != OW_CHECKSUM_BAD;
}

static inline bool is_multicast(const ow_address *address)
{
    return address->family == OW_IPV4 ? address->bytes[0] >> 4 == 0xE : address->bytes[0] == 0xFF;
}

typedef struct frame_counts {
    uint64_t frames;
    uint64_t unselected; /* frames that a filter, and OSPF packets that the selection left out */
    uint64_t packets;    /* OSPF packets, damaged ones too */
    uint64_t by_type[OW_LS_ACK + 1];
    uint64_t malformed; /* those cut short among them */
    uint64_t cut_short;
    uint64_t bad_checksums;
    uint64_t esp;            /* encrypted packets, which may or may not be OSPF */
    uint64_t ospf_esp;       /* those among them that are addressed as OSPF is */
    uint64_t lost_fragments; /* pieces of OSPF packets that never became whole */
    uint64_t unknown_frames; /* of a link type that is not understood */
    uint32_t unknown_link_type;
    uint64_t cut_frames;  /* that end before it is known what they carry */
    uint32_t snap_length; /* the size of the last frame that was cut */
    timestamp first;      /* of any frame; TIME_UNKNOWN if there was none */
    timestamp last;
} frame_counts;

typedef struct frame_decoder frame_decoder;

frame_decoder *frame_decoder_new(void);
void frame_decoder_free(frame_decoder *decoder);

/*
 * Keeps only the packets of one interface or link (by name or number) and of one VLAN ("10",
 * "10.20" or "none"). Null keeps all. Comes before the first interface; false if `vlan` is invalid.
 */
bool frame_decoder_select(frame_decoder *decoder, const char *interface, const char *vlan);

/* Call one of these once for each interface. `number` is its number in a capture file. */
uint32_t frame_decoder_interface(frame_decoder *decoder, const char *name);
uint32_t frame_decoder_numbered_interface(frame_decoder *decoder, const char *name,
                                          uint32_t number);

/* True if the frame holds or completes an OSPF packet, which lasts until the next call. */
bool frame_decode(frame_decoder *decoder, const frame *in, captured_packet *packet);

/* Only counts the frame, as one that the selection left out. */
void frame_pass_over(frame_decoder *decoder, const frame *in);

const frame_counts *frame_decoder_counts(const frame_decoder *decoder);

/* Adds the names of the first few links that carried OSPF, selected or not. */
void frame_decoder_list_links(const frame_decoder *decoder, string *list);

bool frame_link_type_known(uint32_t link_type);
