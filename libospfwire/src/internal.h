/* What the library's files share and its users do not see. */
#pragma once

#include <ospfwire/ospfwire.h>

#define OWI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Where fields lie within their headers. */
enum {
    OWI_LSA_CHECKSUM_AT = 16,
    OWI_LSA_LENGTH_AT = 18,
    OWI_PACKET_TYPE_AT = 1,
    OWI_PACKET_LENGTH_AT = 2,
    OWI_PACKET_CHECKSUM_AT = 12,
    OWI_INSTANCE_AT = 14,
    OWI_AUTH_TYPE_AT = 15,
    OWI_AUTH_AT = 16,
};

enum {
    OWI_PASSWORD_SIZE = 8,
    OWI_EXTENDED_SEQUENCE_SIZE = 8,
    OWI_TRAILER_HEADER_SIZE = 16,
    OWI_TRAILER_HMAC = 1, /* the one Authentication Type of RFC 7166 4.1 */
    OWI_LLS_HEADER_SIZE = 4,
    OWI_LLS_AUTH_TLV = 2,
};

/* RFC 5340 A.4.7. In OSPFv2 the E-bit is the byte's highest. */
enum {
    OWI_EXTERNAL_T = 0x01,
    OWI_EXTERNAL_F = 0x02,
    OWI_EXTERNAL_E = 0x04,
    OWI_V2_EXTERNAL_E = 0x80
};

/* RFC 7770 2.1 and 2.2, RFC 5642 3. */
enum {
    OWI_OPAQUE_ROUTER_INFORMATION = 4,
    OWI_FUNCTION_ROUTER_INFORMATION = 12,
    OWI_TLV_HOST_NAME = 7
};

/* RFC 8362 3. */
enum {
    OWI_TLV_ROUTER_LINK = 1,
    OWI_TLV_ATTACHED_ROUTERS,
    OWI_TLV_INTER_AREA_PREFIX,
    OWI_TLV_INTER_AREA_ROUTER,
    OWI_TLV_EXTERNAL_PREFIX,
    OWI_TLV_INTRA_AREA_PREFIX,
    OWI_TLV_IPV6_LINK_LOCAL,
    OWI_TLV_IPV4_LINK_LOCAL,
};
enum { OWI_SUB_TLV_IPV6_FORWARDING = 1, OWI_SUB_TLV_IPV4_FORWARDING, OWI_SUB_TLV_ROUTE_TAG };

/* Fills in the error, if the caller wants one, and returns false. */
static inline bool owi_fail(ow_error *error, ow_error_code code, size_t offset, size_t value)
{
    if (error)
        *error = (ow_error){code, (uint32_t)offset, (uint32_t)value};
    return false;
}

static inline bool owi_succeed(ow_error *error)
{
    if (error)
        *error = (ow_error){OW_OK, 0, 0};
    return true;
}

/* A cursor over what follows the first `offset` bytes. */
static inline ow_cursor owi_cursor_at(ow_bytes bytes, size_t offset)
{
    ow_cursor in = ow_cursor_over(bytes);
    ow_skip(&in, offset);
    return in;
}

/* The next `size` bytes, or none if they are not all there. */
static inline ow_bytes owi_read_bytes(ow_cursor *in, size_t size)
{
    ow_cursor part = ow_take(in, size);
    return ow_rest(&part);
}

/* RFC 5340 A.4.1: a prefix takes as many whole words as its length needs. */
static inline size_t owi_prefix_size(size_t length)
{
    return (length + 31) / 32 * 4;
}

static inline size_t owi_padding(size_t size)
{
    return -size % 4;
}

static inline size_t owi_header_size(uint8_t version)
{
    return version == 2 ? OW_V2_HEADER_SIZE : OW_V3_HEADER_SIZE;
}

void owi_write_number(ow_builder *out, uint64_t value, size_t size);
void owi_patch_number(ow_builder *out, size_t offset, uint64_t value, size_t size);
/* A length that does not fit in 16 bits is an overrun. */
void owi_patch_length(ow_builder *out, size_t offset, size_t length);

/* The gate's second step. */
bool owi_check_body(const ow_lsa *lsa, ow_error *error);

/* After a walk through TLVs: false if it stopped at one that does not fit. */
bool owi_tlvs_ended(ow_cursor in, const uint8_t *origin, ow_error *error);

/* The complement of the sum over a packet as it stands: zero if its checksum is right. */
uint16_t owi_packet_checksum(ow_bytes packet, const ow_address *source,
                             const ow_address *destination);
/* Computes the checksum of the packet that takes up the builder's first `length` bytes. */
void owi_patch_packet_checksum(ow_builder *out, size_t length, const ow_address *source,
                               const ow_address *destination);
