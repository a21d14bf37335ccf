/* Link layers, as tcpdump.org's list of link types describes them. */
#include "db/ingest/capture/layers.h"

#include <pcap/dlt.h>

enum {
    ETHERTYPE_LEAST = 0x0600, /* what is lower is a length */
    ETHERTYPE_IPV4 = 0x0800,
    ETHERTYPE_BRIDGED = 0x6558,
    ETHERTYPE_VLAN = 0x8100,
    ETHERTYPE_IPV6 = 0x86DD,
    ETHERTYPE_MPLS = 0x8847,
    ETHERTYPE_MPLS_MULTICAST = 0x8848,
    ETHERTYPE_PPPOE = 0x8864,
    ETHERTYPE_SERVICE_VLAN = 0x88A8,
    ETHERTYPE_OLD_QINQ = 0x9100,
};
enum { MAC_SIZE = 6, UNNUMBERED_INFORMATION = 0x03 };

static void add_tag(descent *down, link_tag tag)
{
    if (down->path.depth < MAX_TAGS)
        down->path.tags[down->path.depth++] = tag;
}

void tag_link(descent *down, tag_kind kind, uint32_t number)
{
    add_tag(down, (link_tag){.number = number, .kind = (uint16_t)kind});
}

void tag_tunnel(descent *down, tag_kind kind, uint32_t number)
{
    link_tag tag = {.number = number, .kind = (uint16_t)kind};
    bool descending = ow_address_compare(&down->ip.source, &down->ip.destination) > 0;
    tag.ends[descending] = down->ip.source;
    tag.ends[!descending] = down->ip.destination;
    add_tag(down, tag);
}

/* VLAN 0 only carries a priority. */
void tag_vlan(descent *down, uint16_t control)
{
    uint16_t vlan = control & 0x0FFF;
    if (vlan)
        tag_link(down, TAG_VLAN, vlan);
}

/* RFC 1042, and RFC 2427 4.2 for bridged Ethernet. */
static cargo read_snap(descent *down)
{
    enum { OUI_BRIDGED = 0x0080C2, WITH_FCS = 1, WITHOUT_FCS = 7 };
    uint32_t organisation = ow_read_u24(&down->in);
    uint16_t type = ow_read_u16(&down->in);
    if (organisation == OUI_BRIDGED && (type == WITH_FCS || type == WITHOUT_FCS))
        return read_ethertype(down, ETHERTYPE_BRIDGED);
    return organisation == 0 ? read_ethertype(down, type) : CARGO_OTHER;
}

cargo read_ethernet(descent *down)
{
    ow_skip(&down->in, (size_t)2 * MAC_SIZE);
    return read_ethertype(down, ow_read_u16(&down->in));
}

static cargo read_cisco_hdlc(descent *down)
{
    ow_skip(&down->in, 2);
    return read_ethertype(down, ow_read_u16(&down->in));
}

/* RFC 1661 2, with or without the framing of RFC 1662 and either field's compression. */
static cargo read_ppp(descent *down)
{
    enum { ALL_STATIONS = 0xFF, PPP_IPV4 = 0x21, PPP_IPV6 = 0x57, PPP_MPLS = 0x281 };
    if (peek_u8(down) == ALL_STATIONS)
        ow_skip(&down->in, 2);
    uint16_t protocol = peek_u8(down) & 1 ? ow_read_u8(&down->in) : ow_read_u16(&down->in);
    if (protocol == PPP_MPLS)
        return read_mpls(down);
    return protocol == PPP_IPV4 || protocol == PPP_IPV6 ? read_ip(down) : CARGO_OTHER;
}

/* Files marked as PPP may hold Cisco's framing, which its first byte gives away. */
static cargo read_serial(descent *down)
{
    enum { CISCO_UNICAST = 0x0F, CISCO_BROADCAST = 0x8F };
    bool cisco = peek_u8(down) == CISCO_UNICAST || peek_u8(down) == CISCO_BROADCAST;
    return cisco ? read_cisco_hdlc(down) : read_ppp(down);
}

/* RFC 2516 4. */
static cargo read_pppoe(descent *down)
{
    ow_skip(&down->in, 2);
    tag_link(down, TAG_PPPOE, ow_read_u16(&down->in));
    ow_skip(&down->in, 2);
    return read_ppp(down);
}

/* A MAC address may begin with a 4 or a 6 too, so the header's length has to fit as well. */
static bool looks_like_ip(ow_cursor in)
{
    enum { MAX_PADDING = 46 };
    size_t left = in.left;
    uint8_t version = ow_read_u8(&in) >> 4;
    ow_skip(&in, version == OW_IPV4 ? 1 : 3);
    size_t size = ow_read_u16(&in) + (version == OW_IPV4 ? 0U : 40U);
    return (version == OW_IPV4 || version == OW_IPV6) && size + MAX_PADDING >= left &&
           size <= MAX(left, 9216);
}

/* RFC 3032 2.1. Nothing says what follows the labels, so it is guessed (RFC 4928 2). */
cargo read_mpls(descent *down)
{
    enum { BOTTOM_OF_STACK = 0x100, CONTROL_WORD_SIZE = 4 };
    while (!(ow_read_u32(&down->in) & BOTTOM_OF_STACK))
        if (!descend(down))
            return CARGO_OTHER;
    if (looks_like_ip(down->in))
        return read_ip(down);

    /* Ethernet (RFC 4448). Each direction has its own label, which thus cannot name the link. */
    tag_link(down, TAG_PSEUDOWIRE, NONE);
    ow_cursor word = down->in;
    if (ow_read_u16(&word) == 0) {
        descent after_word = *down;
        ow_skip(&after_word.in, CONTROL_WORD_SIZE);
        cargo found = read_ethernet(&after_word);
        down->layers = after_word.layers;
        if (found != CARGO_OTHER) {
            *down = after_word;
            return found;
        }
    }
    return read_ethernet(down);
}

cargo read_ethertype(descent *down, uint16_t type)
{
    enum { LLC_SNAP = 0xAAAA03 };
    if (!descend(down))
        return CARGO_OTHER;
    switch (type) {
    case ETHERTYPE_IPV4:
    case ETHERTYPE_IPV6:
        return read_ip(down);
    case ETHERTYPE_VLAN:
    case ETHERTYPE_SERVICE_VLAN:
    case ETHERTYPE_OLD_QINQ:
        tag_vlan(down, ow_read_u16(&down->in));
        return read_ethertype(down, ow_read_u16(&down->in));
    case ETHERTYPE_MPLS:
    case ETHERTYPE_MPLS_MULTICAST:
        return read_mpls(down);
    case ETHERTYPE_PPPOE:
        return read_pppoe(down);
    case ETHERTYPE_BRIDGED:
        return read_ethernet(down);
    default:
        return type < ETHERTYPE_LEAST && ow_read_u24(&down->in) == LLC_SNAP ? read_snap(down)
                                                                            : CARGO_OTHER;
    }
}

static cargo read_linux_cooked(descent *down)
{
    ow_skip(&down->in, 14);
    return read_ethertype(down, ow_read_u16(&down->in));
}

static cargo read_linux_cooked_v2(descent *down)
{
    uint16_t type = ow_read_u16(&down->in);
    ow_skip(&down->in, 2);
    tag_link(down, TAG_IFINDEX, ow_read_u32(&down->in));
    ow_skip(&down->in, 12);
    return read_ethertype(down, type);
}

/* The address family's number and byte order vary by system; the IP header tells as much. */
static cargo read_loopback(descent *down)
{
    ow_skip(&down->in, 4);
    return read_ip(down);
}

/* RFC 2427 3, or Cisco's encapsulation, which has an EtherType after the address. */
static cargo read_frame_relay(descent *down)
{
    enum { NLPID_SNAP = 0x80, NLPID_IPV6 = 0x8E, NLPID_IPV4 = 0xCC, NLPID_PPP = 0xCF };
    enum { ADDRESS_END = 1 };
    uint16_t address = ow_read_u16(&down->in);
    tag_link(down, TAG_DLCI, (address >> 6 & 0x3F0U) | (address >> 4 & 0xFU));
    if (!(address & ADDRESS_END) && !(ow_read_u8(&down->in) & ADDRESS_END))
        ow_skip(&down->in, 1);
    if (peek_u8(down) != UNNUMBERED_INFORMATION)
        return read_ethertype(down, ow_read_u16(&down->in));

    ow_skip(&down->in, 1);
    if (peek_u8(down) == 0)
        ow_skip(&down->in, 1);
    switch (ow_read_u8(&down->in)) {
    case NLPID_IPV4:
    case NLPID_IPV6:
        return read_ip(down);
    case NLPID_SNAP:
        return read_snap(down);
    case NLPID_PPP:
        return read_ppp(down);
    default:
        return CARGO_OTHER;
    }
}

/* What Junos writes for `monitor traffic`. Packets that came in often lack their layer 2. */
static cargo read_juniper_ethernet(descent *down)
{
    enum { MAGIC = 0x4D4743, NO_LAYER_2 = 0x02, HAS_EXTENSIONS = 0x80 };
    if (ow_read_u24(&down->in) != MAGIC)
        return CARGO_OTHER;
    uint8_t flags = ow_read_u8(&down->in);
    if (flags & HAS_EXTENSIONS)
        ow_skip(&down->in, ow_read_u16(&down->in));
    return flags & NO_LAYER_2 ? read_loopback(down) : read_ethernet(down);
}

layer_reader *link_layer_reader(uint32_t link_type)
{
    static layer_reader *const readers[] = {
        [DLT_NULL] = read_loopback,
        [DLT_EN10MB] = read_ethernet,
        [DLT_PPP] = read_serial,
        [DLT_RAW] = read_ip,
        [LINKTYPE_OPENBSD_RAW] = read_ip,
        [DLT_PPP_SERIAL] = read_serial,
        [DLT_PPP_ETHER] = read_pppoe,
        [LINKTYPE_RAW] = read_ip,
        [DLT_C_HDLC] = read_cisco_hdlc,
        [DLT_FRELAY] = read_frame_relay,
        [DLT_LOOP] = read_loopback,
        [DLT_LINUX_SLL] = read_linux_cooked,
        [DLT_JUNIPER_ETHER] = read_juniper_ethernet,
        [DLT_MPLS] = read_mpls,
        [DLT_IPV4] = read_ip,
        [DLT_IPV6] = read_ip,
        [DLT_LINUX_SLL2] = read_linux_cooked_v2,
    };
    return link_type < COUNT_OF(readers) ? readers[link_type] : NULL;
}
