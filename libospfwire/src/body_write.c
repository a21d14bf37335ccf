#include "internal.h"

static void write_byte_and_24(ow_builder *out, uint8_t byte, uint32_t rest)
{
    ow_write_u8(out, byte);
    ow_write_u24(out, rest);
}

/* An IPv4 address takes the first four of the 16 bytes (RFC 5838 2.5). */
static void write_v3_address(ow_builder *out, const ow_address *address)
{
    ow_write_bytes(out, (ow_bytes){address->bytes, sizeof address->bytes});
}

/* RFC 5340 A.4.1. */
static void write_prefix(ow_builder *out, const ow_prefix *prefix, uint8_t options, uint16_t metric)
{
    ow_prefix sound = ow_prefix_of(prefix->address, prefix->length);
    ow_write_u8(out, sound.length);
    ow_write_u8(out, options);
    ow_write_u16(out, metric);
    ow_write_bytes(out, (ow_bytes){sound.address.bytes, owi_prefix_size(sound.length)});
}

static void write_v2_link(ow_builder *out, const ow_router_link *link)
{
    ow_write_u32(out, link->id);
    ow_write_u32(out, link->data);
    ow_write_u8(out, link->type);
    ow_write_u8(out, (uint8_t)(link->tos.left / 4));
    ow_write_u16(out, link->metric);
    ow_write_bytes(out, ow_rest(&link->tos));
}

static void write_v3_link(ow_builder *out, const ow_router_link *link)
{
    write_byte_and_24(out, link->type, link->metric);
    ow_write_u32(out, link->data);
    ow_write_u32(out, link->neighbor_interface);
    ow_write_u32(out, link->id);
}

void ow_write_router_body(ow_builder *out, ow_dialect dialect, const ow_router_lsa *body,
                          const ow_router_link *links, size_t count)
{
    write_byte_and_24(out, body->flags, dialect == OW_V2 ? (uint16_t)count : body->options);
    for (size_t i = 0; i < count; i++)
        (dialect == OW_V2 ? write_v2_link : write_v3_link)(out, &links[i]);
}

void ow_write_network_body(ow_builder *out, ow_dialect dialect, const ow_network_lsa *body,
                           const uint32_t *routers, size_t count)
{
    if (dialect == OW_V2)
        ow_write_u32(out, body->mask);
    else
        write_byte_and_24(out, 0, body->options);
    for (size_t i = 0; i < count; i++)
        ow_write_u32(out, routers[i]);
}

void ow_write_summary_body(ow_builder *out, ow_dialect dialect, const ow_summary_lsa *body)
{
    if (dialect == OW_V2)
        ow_write_u32(out, ow_prefix_mask(&body->prefix));
    write_byte_and_24(out, 0, body->metric);
    if (dialect != OW_V2)
        write_prefix(out, &body->prefix, body->prefix_options, 0);
}

void ow_write_asbr_summary_body(ow_builder *out, ow_dialect dialect,
                                const ow_asbr_summary_lsa *body)
{
    write_byte_and_24(out, 0, dialect == OW_V2 ? 0 : body->options);
    write_byte_and_24(out, 0, body->metric);
    if (dialect != OW_V2)
        ow_write_u32(out, body->router);
}

static void write_v2_external(ow_builder *out, const ow_external_lsa *body)
{
    ow_write_u32(out, ow_prefix_mask(&body->prefix));
    write_byte_and_24(out, body->type2 ? OWI_V2_EXTERNAL_E : 0, body->metric);
    ow_write_u32(out, ow_ipv4_number(&body->forwarding));
    ow_write_u32(out, body->tag);
}

static void write_v3_external(ow_builder *out, const ow_external_lsa *body)
{
    bool forwards = body->forwarding.family != OW_NO_FAMILY;
    uint8_t flags = (body->type2 ? OWI_EXTERNAL_E : 0) | (forwards ? OWI_EXTERNAL_F : 0) |
                    (body->has_tag ? OWI_EXTERNAL_T : 0);
    write_byte_and_24(out, flags, body->metric);
    write_prefix(out, &body->prefix, body->prefix_options, 0);
    if (forwards)
        write_v3_address(out, &body->forwarding);
    if (body->has_tag)
        ow_write_u32(out, body->tag);
}

void ow_write_external_body(ow_builder *out, ow_dialect dialect, const ow_external_lsa *body)
{
    (dialect == OW_V2 ? write_v2_external : write_v3_external)(out, body);
}

void ow_write_link_body(ow_builder *out, const ow_link_lsa *body, const ow_listed_prefix *prefixes,
                        size_t count)
{
    write_byte_and_24(out, body->priority, body->options);
    write_v3_address(out, &body->address);
    ow_write_u32(out, (uint32_t)count);
    for (size_t i = 0; i < count; i++)
        write_prefix(out, &prefixes[i].prefix, prefixes[i].options, 0);
}

void ow_write_intra_area_prefix_body(ow_builder *out, const ow_intra_area_prefix_lsa *body,
                                     const ow_listed_prefix *prefixes, size_t count)
{
    ow_write_u16(out, (uint16_t)count);
    ow_write_u16(out, body->referenced_type);
    ow_write_u32(out, body->referenced_id);
    ow_write_u32(out, body->referenced_router);
    for (size_t i = 0; i < count; i++)
        write_prefix(out, &prefixes[i].prefix, prefixes[i].options, (uint16_t)prefixes[i].metric);
}
