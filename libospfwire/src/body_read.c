#include "internal.h"

static ow_cursor body_of(const ow_lsa *lsa)
{
    return owi_cursor_at(lsa->bytes, OW_LSA_HEADER_SIZE);
}

static bool is_extended(const ow_lsa *lsa)
{
    return ow_lsa_is_extended(lsa->dialect, lsa->header.type);
}

/* The value of the first TLV of a type; empty if there is none. */
static ow_cursor first_tlv(ow_cursor in, uint16_t type)
{
    ow_tlv tlv;
    return ow_find_tlv(&in, type, &tlv) ? tlv.value : (ow_cursor){0};
}

/* An extended LSA holds in a TLV what its base form holds in place (RFC 8362 3). */
static ow_cursor in_place_or_tlv(const ow_lsa *lsa, ow_cursor in, uint16_t type)
{
    return is_extended(lsa) ? first_tlv(in, type) : in;
}

static ow_list list_of(const ow_lsa *lsa, ow_cursor in)
{
    return (ow_list){in, lsa->dialect, is_extended(lsa)};
}

/* Where the list's next item is to be read: the list itself, or `tlv`'s value. Null at the end. */
static ow_cursor *next_item(ow_list *list, uint16_t tlv_type, ow_tlv *tlv)
{
    if (list->extended)
        return ow_find_tlv(&list->in, tlv_type, tlv) ? &tlv->value : NULL;
    return list->in.left > 0 ? &list->in : NULL;
}

/* Reads `size` bytes, of which an IPv4 address is the first four (RFC 5838 2.5, 2.6). */
static ow_address read_address(ow_cursor *in, ow_dialect dialect, size_t size)
{
    ow_address address = {.family = dialect == OW_V3 ? OW_IPV6 : OW_IPV4};
    ow_bytes field = owi_read_bytes(in, size);
    size_t whole = ow_address_bits(&address) / 8;
    if (field.size > 0)
        memcpy(address.bytes, field.data, field.size < whole ? field.size : whole);
    return address;
}

static ow_address unless_zero(ow_address address)
{
    ow_address zero = {.family = address.family};
    return ow_address_compare(&address, &zero) == 0 ? (ow_address){0} : address;
}

/* RFC 5340 A.4.1. One too long for the instance's family gets no family (RFC 5838 2.3). */
static ow_listed_prefix read_prefix(ow_cursor *in, ow_dialect dialect)
{
    ow_listed_prefix listed = {0};
    uint8_t length = ow_read_u8(in);
    listed.options = ow_read_u8(in);
    listed.metric = ow_read_u16(in);
    ow_address address = read_address(in, dialect, owi_prefix_size(length));
    if (length <= ow_address_bits(&address))
        listed.prefix = ow_prefix_of(address, length);
    return listed;
}

static uint8_t v2_prefix_options(const ow_lsa *lsa)
{
    bool propagate = lsa->kind == OW_LSA_NSSA && lsa->header.options & OW_OPTION_P;
    return (propagate ? OW_PREFIX_P : 0) | (lsa->header.options & OW_OPTION_DN ? OW_PREFIX_DN : 0);
}

/* RFC 2328 A.4.2, RFC 5340 A.4.3. */
ow_router_lsa ow_router_body(const ow_lsa *lsa)
{
    ow_cursor in = body_of(lsa);
    uint8_t flags = ow_read_u8(&in);
    uint32_t v3_options = ow_read_u24(&in);
    return (ow_router_lsa){flags, lsa->dialect == OW_V2 ? lsa->header.options : v3_options,
                           list_of(lsa, in)};
}

static void read_v2_link(ow_cursor *in, ow_router_link *link)
{
    link->id = ow_read_u32(in);
    link->data = ow_read_u32(in);
    link->type = ow_read_u8(in);
    size_t tos_count = ow_read_u8(in);
    link->metric = ow_read_u16(in);
    link->neighbor_interface = 0;
    link->tos = ow_take(in, tos_count * 4);
}

static void read_v3_link(ow_cursor *in, ow_router_link *link)
{
    link->type = ow_read_u8(in);
    ow_skip(in, 1);
    link->metric = ow_read_u16(in);
    link->data = ow_read_u32(in);
    link->neighbor_interface = ow_read_u32(in);
    link->id = ow_read_u32(in);
    link->tos = (ow_cursor){0};
}

bool ow_next_router_link(ow_router_lsa *body, ow_router_link *link)
{
    ow_tlv tlv;
    ow_cursor *in = next_item(&body->links, OWI_TLV_ROUTER_LINK, &tlv);
    if (!in)
        return false;
    if (body->links.dialect == OW_V2)
        read_v2_link(in, link);
    else
        read_v3_link(in, link);
    return ow_cursor_ok(in);
}

/* RFC 2328 A.4.3, RFC 5340 A.4.4. */
ow_network_lsa ow_network_body(const ow_lsa *lsa)
{
    ow_cursor in = body_of(lsa);
    uint32_t word = ow_read_u32(&in);
    ow_list routers = list_of(lsa, in_place_or_tlv(lsa, in, OWI_TLV_ATTACHED_ROUTERS));
    if (lsa->dialect == OW_V2)
        return (ow_network_lsa){word, lsa->header.options, routers};
    return (ow_network_lsa){0, word & 0xFFFFFF, routers};
}

bool ow_next_attached_router(ow_network_lsa *body, uint32_t *router)
{
    return ow_next_neighbor(&body->routers.in, router);
}

/* A byte that is not used here, then 24 bits. */
static uint32_t read_low_24(ow_cursor *in)
{
    ow_skip(in, 1);
    return ow_read_u24(in);
}

/* RFC 2328 A.4.4, RFC 5340 A.4.5. */
ow_summary_lsa ow_summary_body(const ow_lsa *lsa)
{
    ow_cursor in = in_place_or_tlv(lsa, body_of(lsa), OWI_TLV_INTER_AREA_PREFIX);
    if (lsa->dialect == OW_V2) {
        ow_prefix prefix = ow_prefix_of_mask(lsa->header.id, ow_read_u32(&in));
        return (ow_summary_lsa){prefix, v2_prefix_options(lsa), read_low_24(&in)};
    }
    uint32_t metric = read_low_24(&in);
    ow_listed_prefix listed = read_prefix(&in, lsa->dialect);
    return (ow_summary_lsa){listed.prefix, listed.options, metric};
}

/* RFC 2328 A.4.4, RFC 5340 A.4.6. */
ow_asbr_summary_lsa ow_asbr_summary_body(const ow_lsa *lsa)
{
    ow_cursor in = in_place_or_tlv(lsa, body_of(lsa), OWI_TLV_INTER_AREA_ROUTER);
    uint32_t v3_options = read_low_24(&in);
    uint32_t metric = read_low_24(&in);
    if (lsa->dialect == OW_V2)
        return (ow_asbr_summary_lsa){lsa->header.id, lsa->header.options, metric};
    return (ow_asbr_summary_lsa){ow_read_u32(&in), v3_options, metric};
}

/* RFC 2328 A.4.5. */
static ow_external_lsa read_v2_external(const ow_lsa *lsa, ow_cursor in)
{
    ow_external_lsa body = {.prefix_options = v2_prefix_options(lsa), .has_tag = true};
    body.prefix = ow_prefix_of_mask(lsa->header.id, ow_read_u32(&in));
    body.type2 = ow_read_u8(&in) & OWI_V2_EXTERNAL_E;
    body.metric = ow_read_u24(&in);
    body.forwarding = unless_zero(ow_ipv4(ow_read_u32(&in)));
    body.tag = ow_read_u32(&in);
    return body;
}

/* RFC 5340 A.4.7, RFC 8362 3.6. */
static ow_external_lsa read_v3_external(const ow_lsa *lsa, ow_cursor in)
{
    uint8_t flags = ow_read_u8(&in);
    uint32_t metric = ow_read_u24(&in);
    ow_listed_prefix listed = read_prefix(&in, lsa->dialect);
    ow_cursor forwarding, tag;
    if (is_extended(lsa)) {
        forwarding = first_tlv(in, lsa->dialect == OW_V3 ? OWI_SUB_TLV_IPV6_FORWARDING
                                                         : OWI_SUB_TLV_IPV4_FORWARDING);
        tag = first_tlv(in, OWI_SUB_TLV_ROUTE_TAG);
    } else {
        forwarding = ow_take(&in, flags & OWI_EXTERNAL_F ? 16 : 0);
        tag = ow_take(&in, flags & OWI_EXTERNAL_T ? 4 : 0);
    }
    ow_external_lsa body = {listed.prefix, listed.options, flags & OWI_EXTERNAL_E, tag.left > 0,
                            metric};
    body.tag = ow_read_u32(&tag);
    body.forwarding = unless_zero(read_address(&forwarding, lsa->dialect, forwarding.left));
    return body;
}

ow_external_lsa ow_external_body(const ow_lsa *lsa)
{
    ow_cursor in = in_place_or_tlv(lsa, body_of(lsa), OWI_TLV_EXTERNAL_PREFIX);
    return lsa->dialect == OW_V2 ? read_v2_external(lsa, in) : read_v3_external(lsa, in);
}

bool ow_next_prefix(ow_list *prefixes, ow_listed_prefix *prefix)
{
    ow_tlv tlv;
    for (ow_cursor *in; (in = next_item(prefixes, OWI_TLV_INTRA_AREA_PREFIX, &tlv));) {
        uint32_t wide_metric = prefixes->extended ? read_low_24(in) : 0;
        *prefix = read_prefix(in, prefixes->dialect);
        if (prefixes->extended)
            prefix->metric = wide_metric;
        if (ow_cursor_ok(in) && prefix->prefix.address.family != OW_NO_FAMILY)
            return true;
    }
    return false;
}

/* RFC 5340 A.4.9, RFC 8362 4.7. */
ow_link_lsa ow_link_body(const ow_lsa *lsa)
{
    ow_cursor in = body_of(lsa), address;
    ow_link_lsa body;
    body.priority = ow_read_u8(&in);
    body.options = ow_read_u24(&in);
    if (is_extended(lsa)) {
        address = first_tlv(in, lsa->dialect == OW_V3 ? OWI_TLV_IPV6_LINK_LOCAL
                                                      : OWI_TLV_IPV4_LINK_LOCAL);
    } else {
        address = ow_take(&in, 16);
        ow_skip(&in, 4); /* the count, which the gate has held to the length */
    }
    body.address = read_address(&address, lsa->dialect, address.left);
    body.prefixes = list_of(lsa, in);
    return body;
}

/* RFC 5340 A.4.10. */
ow_intra_area_prefix_lsa ow_intra_area_prefix_body(const ow_lsa *lsa)
{
    ow_cursor in = body_of(lsa);
    ow_intra_area_prefix_lsa body;
    ow_skip(&in, 2);
    body.referenced_type = ow_read_u16(&in);
    body.referenced_id = ow_read_u32(&in);
    body.referenced_router = ow_read_u32(&in);
    body.prefixes = list_of(lsa, in);
    return body;
}

static bool is_router_information(const ow_lsa *lsa)
{
    if (lsa->kind != OW_LSA_OPAQUE)
        return false;
    if (lsa->dialect == OW_V2)
        return lsa->header.id >> 24 == OWI_OPAQUE_ROUTER_INFORMATION;
    return (lsa->header.type & OW_LS_FUNCTION_CODE) == OWI_FUNCTION_ROUTER_INFORMATION;
}

ow_bytes ow_lsa_host_name(const ow_lsa *lsa)
{
    if (!is_router_information(lsa))
        return (ow_bytes){0};
    ow_cursor name = first_tlv(body_of(lsa), OWI_TLV_HOST_NAME);
    /* Some routers count a terminator or the padding as part of the name. */
    while (name.left > 0 && name.next[name.left - 1] == '\0')
        name.left--;
    return ow_rest(&name);
}
