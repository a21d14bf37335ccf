/* IPv4, IPv6 and the headers that lie between them and their payload. */
#include "db/ingest/capture/layers.h"

#include <netinet/in.h>
#include <ospfwire/packet.h>

enum { IPV4_HEADER_SIZE = 20, IPV6_HEADER_SIZE = 40, IPV6_ADDRESS_SIZE = 16 };

static layer_reader *protocol_reader(uint8_t protocol);

static cargo read_protocol(descent *down, uint8_t protocol)
{
    layer_reader *read = protocol_reader(protocol);
    return read && descend(down) ? read(down) : CARGO_OTHER;
}

/* Leaves out link-layer padding, and notes what the frame lacks. */
static void bound_payload(descent *down, size_t size)
{
    down->ip.missing = (uint32_t)(size - MIN(size, down->in.left));
    down->in = ow_take(&down->in, size - down->ip.missing);
}

static cargo read_fragment(descent *down, uint8_t protocol, uint32_t id, uint32_t offset, bool more)
{
    if (offset == 0 && (!more || down->ip.missing))
        return read_protocol(down, protocol);
    if (down->ip.missing || !protocol_reader(protocol) || !ow_cursor_ok(&down->in))
        return CARGO_OTHER;
    if (protocol == IPPROTO_ESP)
        return offset == 0 ? CARGO_ESP : CARGO_OTHER;

    const link_path *path = &down->path;
    uint64_t tags = hash_bytes(path->tags, path->depth * sizeof path->tags[0]);
    fragment piece = {
        .key = {hash_pair(path->interface, tags), id, protocol, down->ip.source,
                down->ip.destination},
        .time = down->time,
        .offset = offset,
        .more = more,
        .bytes = ow_rest(&down->in),
    };
    ow_bytes whole;
    if (!reassembly_add(down->fragments, &piece, &whole))
        return CARGO_OTHER;
    down->in = ow_cursor_over(whole);
    down->ip.size += (uint32_t)(whole.size - piece.bytes.size);
    return read_protocol(down, protocol);
}

/* RFC 791 3.1. Its checksum is not checked: on the sending host it is often left to the card. */
static cargo read_ipv4(descent *down)
{
    enum { MORE_FRAGMENTS = 0x2000, OFFSET_BITS = 0x1FFF };
    ow_cursor *in = &down->in;
    size_t captured = in->left;
    size_t header_size = (size_t)(ow_read_u8(in) & 0x0F) * 4;
    ow_skip(in, 1);
    size_t size = ow_read_u16(in);
    uint16_t id = ow_read_u16(in);
    uint16_t place = ow_read_u16(in);
    down->ip = (ip_header){.ttl = ow_read_u8(in)};
    uint8_t protocol = ow_read_u8(in);
    ow_skip(in, 2);
    down->ip.source = ow_ipv4(ow_read_u32(in));
    down->ip.destination = ow_ipv4(ow_read_u32(in));
    if (size == 0) /* also left to the card */
        size = captured;
    if (header_size < IPV4_HEADER_SIZE || size < header_size)
        return CARGO_OTHER;
    ow_skip(in, header_size - IPV4_HEADER_SIZE);
    down->ip.size = (uint32_t)size;
    bound_payload(down, size - header_size);
    return read_fragment(down, protocol, id, (place & OFFSET_BITS) * 8U, place & MORE_FRAGMENTS);
}

/* RFC 8200 3. */
static cargo read_ipv6(descent *down)
{
    ow_cursor header = ow_take(&down->in, IPV6_HEADER_SIZE);
    if (!ow_cursor_ok(&header))
        return CARGO_OTHER;
    ow_skip(&header, 4);
    uint16_t size = ow_read_u16(&header);
    uint8_t protocol = ow_read_u8(&header);
    down->ip = (ip_header){.ttl = ow_read_u8(&header), .size = size + (uint32_t)IPV6_HEADER_SIZE};
    down->ip.source = ow_ipv6(header.next);
    down->ip.destination = ow_ipv6(header.next + IPV6_ADDRESS_SIZE);
    bound_payload(down, size);
    return read_protocol(down, protocol);
}

cargo read_ip(descent *down)
{
    switch (peek_u8(down) >> 4) {
    case OW_IPV4:
        return read_ipv4(down);
    case OW_IPV6:
        return read_ipv6(down);
    default:
        return CARGO_OTHER;
    }
}

/* RFC 8200 4.3, 4.4 and 4.6. */
static cargo read_extension_header(descent *down)
{
    uint8_t protocol = ow_read_u8(&down->in);
    ow_skip(&down->in, (size_t)ow_read_u8(&down->in) * 8 + 6);
    return read_protocol(down, protocol);
}

/* RFC 8200 4.5. */
static cargo read_fragment_header(descent *down)
{
    enum { MORE_FRAGMENTS = 1, OFFSET_BITS = 0xFFF8 };
    uint8_t protocol = ow_read_u8(&down->in);
    ow_skip(&down->in, 1);
    uint16_t place = ow_read_u16(&down->in);
    uint32_t id = ow_read_u32(&down->in);
    return read_fragment(down, protocol, id, place & OFFSET_BITS, place & MORE_FRAGMENTS);
}

/* RFC 4302 2. */
static cargo read_authentication_header(descent *down)
{
    uint8_t protocol = ow_read_u8(&down->in);
    ow_skip(&down->in, (size_t)ow_read_u8(&down->in) * 4 + 6);
    down->ip.under_ah = true;
    return read_protocol(down, protocol);
}

/* RFC 2003, RFC 2473, RFC 4213. */
static cargo read_ip_in_ip(descent *down)
{
    tag_tunnel(down, TAG_IP_IN_IP, NONE);
    return read_ip(down);
}

static cargo found_ospf(descent *down)
{
    (void)down;
    return CARGO_OSPF;
}

static cargo found_esp(descent *down)
{
    (void)down;
    return CARGO_ESP;
}

/* ICMP is left out on purpose: what an error message quotes is not traffic. */
static layer_reader *protocol_reader(uint8_t protocol)
{
    static layer_reader *const readers[UINT8_MAX + 1] = {
        [IPPROTO_HOPOPTS] = read_extension_header,
        [IPPROTO_IPIP] = read_ip_in_ip,
        [IPPROTO_UDP] = read_udp,
        [IPPROTO_IPV6] = read_ip_in_ip,
        [IPPROTO_ROUTING] = read_extension_header,
        [IPPROTO_FRAGMENT] = read_fragment_header,
        [IPPROTO_GRE] = read_gre,
        [IPPROTO_ESP] = found_esp,
        [IPPROTO_AH] = read_authentication_header,
        [IPPROTO_DSTOPTS] = read_extension_header,
        [OW_IP_PROTOCOL] = found_ospf,
        [IPPROTO_MPLS] = read_mpls,
    };
    return readers[protocol];
}
