/* Tunnels and mirror sessions over GRE and UDP. */
#include "db/ingest/capture/layers.h"

enum { GRE_ERSPAN = 0x88BE, GRE_ERSPAN_III = 0x22EB };

/* A mirror may take the frame's VLAN tag off, and give the VLAN in its own header. */
static cargo read_mirrored_frame(descent *down, uint16_t vlan, uint16_t session)
{
    enum { SESSION_BITS = 0x3FF, TAGGED = 0x8100 };
    tag_tunnel(down, TAG_ERSPAN, session & SESSION_BITS);
    ow_cursor frame = down->in;
    ow_skip(&frame, 12);
    if (ow_read_u16(&frame) != TAGGED)
        tag_vlan(down, vlan);
    return read_ethernet(down);
}

/* draft-foschiano-erspan 4.2 and 4.3. */
static cargo read_erspan(descent *down, uint16_t type)
{
    enum { HAS_SUBHEADER = 1 };
    uint16_t vlan = ow_read_u16(&down->in);
    uint16_t session = ow_read_u16(&down->in);
    ow_skip(&down->in, 4);
    if (type == GRE_ERSPAN_III && ow_read_u32(&down->in) & HAS_SUBHEADER)
        ow_skip(&down->in, 8);
    return read_mirrored_frame(down, vlan, session);
}

/* RFC 2784 2.1, RFC 2890 2. */
cargo read_gre(descent *down)
{
    enum { CHECKSUM = 0x8000, ROUTING = 0x4000, KEY = 0x2000, SEQUENCE = 0x1000, VERSION = 7 };
    uint16_t flags = ow_read_u16(&down->in);
    uint16_t type = ow_read_u16(&down->in);
    if (flags & (ROUTING | VERSION))
        return CARGO_OTHER;
    ow_skip(&down->in, flags & CHECKSUM ? 4 : 0);
    uint32_t key = flags & KEY ? ow_read_u32(&down->in) : NONE;
    ow_skip(&down->in, flags & SEQUENCE ? 4 : 0);

    if (type == GRE_ERSPAN && !(flags & SEQUENCE)) { /* type I has no header */
        tag_tunnel(down, TAG_ERSPAN, NONE);
        return read_ethernet(down);
    }
    if (type == GRE_ERSPAN || type == GRE_ERSPAN_III)
        return read_erspan(down, type);
    tag_tunnel(down, TAG_GRE, key);
    return read_ethertype(down, type);
}

/* RFC 7348 5. The network is one link, between however many ends. */
static cargo read_vxlan(descent *down)
{
    ow_skip(&down->in, 4);
    tag_link(down, TAG_VXLAN, ow_read_u32(&down->in) >> 8);
    return read_ethernet(down);
}

/* RFC 8926 3.4. */
static cargo read_geneve(descent *down)
{
    size_t options_size = (size_t)(ow_read_u8(&down->in) & 0x3F) * 4;
    ow_skip(&down->in, 1);
    uint16_t type = ow_read_u16(&down->in);
    tag_link(down, TAG_GENEVE, ow_read_u32(&down->in) >> 8);
    ow_skip(&down->in, options_size);
    return read_ethertype(down, type);
}

/* The TaZmen Sniffer Protocol, in which MikroTik routers stream their captures. */
static cargo read_tzsp(descent *down)
{
    enum { VERSION = 1, ETHERNET = 1, FIELD_PADDING = 0, FIELD_END = 1 };
    uint8_t version = ow_read_u8(&down->in);
    ow_skip(&down->in, 1);
    if (version != VERSION || ow_read_u16(&down->in) != ETHERNET)
        return CARGO_OTHER;
    for (uint8_t field; (field = ow_read_u8(&down->in)) != FIELD_END && ow_cursor_ok(&down->in);)
        if (field != FIELD_PADDING)
            ow_skip(&down->in, ow_read_u8(&down->in));
    tag_tunnel(down, TAG_TZSP, NONE);
    return read_ethernet(down);
}

/* RFC 3948 2. IKE shares the port, and has a zero where the SPI would be. */
static cargo read_udp_esp(descent *down)
{
    return ow_read_u32(&down->in) ? CARGO_ESP : CARGO_OTHER;
}

cargo read_udp(descent *down)
{
    static const struct {
        uint16_t port;
        layer_reader *read;
    } services[] = {
        {4500, read_udp_esp}, {4754, read_gre},   {4789, read_vxlan}, {6081, read_geneve},
        {6635, read_mpls},    {8472, read_vxlan}, {37008, read_tzsp},
    };
    ow_skip(&down->in, 2);
    uint16_t port = ow_read_u16(&down->in);
    ow_skip(&down->in, 4);
    for (size_t i = 0; i < COUNT_OF(services); i++)
        if (services[i].port == port)
            return services[i].read(down);
    return CARGO_OTHER;
}
