/* The fields of packets: RFC 2328 A.3 and D, RFC 5340 A.3, RFC 5613, RFC 7166, RFC 7474. */
#include "layout.h"

static const owi_name packet_types[] = {
    {OW_HELLO, "hello"},         {OW_DD, "dd"},         {OW_LS_REQUEST, "ls-request"},
    {OW_LS_UPDATE, "ls-update"}, {OW_LS_ACK, "ls-ack"}, {0},
};

#define COMMON_HEADER                                                                 \
    NUMBER("version", 8), ENUM("type", 8, packet_types), FIELD("length", LENGTH, 16), \
        ID("router"), ID("area"), HEX("checksum_value", 16, .optional = true),        \
        NUMBER("instance_id", 8, .optional = true)

static const owi_field v2_header[] = {COMMON_HEADER, {0}};
static const owi_field v3_header[] = {
    COMMON_HEADER,
    NUMBER("header_reserved", 8, .optional = true),
    {0},
};

static const owi_field v2_hello[] = {
    ID("mask"),
    NUMBER("hello_interval", 16),
    FLAGS("options", 8, owi_v2_options),
    NUMBER("priority", 8),
    NUMBER("dead_interval", 32),
    ID("designated_router"),
    ID("backup_designated_router"),
    LIST("neighbors", owi_id_items),
    {0},
};

static const owi_field v3_hello[] = {
    NUMBER("interface_id", 32),
    NUMBER("priority", 8),
    FLAGS("options", 24, owi_v3_options),
    NUMBER("hello_interval", 16),
    NUMBER("dead_interval", 16),
    ID("designated_router"),
    ID("backup_designated_router"),
    LIST("neighbors", owi_id_items),
    {0},
};

/* R is from RFC 4811, and M6 from RFC 5838 2.7. */
static const owi_name dd_flags[] = {
    {OW_DD_INIT, "I"}, {OW_DD_MORE, "M"}, {OW_DD_MASTER, "MS"}, {0x08, "R"}, {0x10, "M6"}, {0},
};

static const owi_field v2_dd[] = {
    NUMBER("mtu", 16),      FLAGS("options", 8, owi_v2_options), FLAGS("flags", 8, dd_flags),
    NUMBER("sequence", 32), FIELD("lsas", LSA_HEADERS, 0),       {0},
};

static const owi_field v3_dd[] = {
    RESERVED(8),
    FLAGS("options", 24, owi_v3_options),
    NUMBER("mtu", 16),
    RESERVED_2(8),
    FLAGS("flags", 8, dd_flags),
    NUMBER("sequence", 32),
    FIELD("lsas", LSA_HEADERS, 0),
    {0},
};

static const owi_field request[] = {
    RESERVED(16), FIELD("type", LS_TYPE, 16), ID("id"), ID("advertising_router"), {0},
};

static const owi_field ls_request[] = {LIST("requests", request), {0}};
static const owi_field ls_update[] = {COUNT_OF("lsas", 32), FIELD("lsas", LSAS, 0), {0}};
static const owi_field ls_ack[] = {FIELD("lsas", LSA_HEADERS, 0), {0}};

const owi_field *owi_packet_header_layout(uint8_t version)
{
    return version == 2 ? v2_header : v3_header;
}

const owi_field *owi_packet_body_layout(uint8_t version, ow_packet_type type)
{
    static const owi_field *const bodies[][2] = {
        [OW_HELLO] = {v2_hello, v3_hello},
        [OW_DD] = {v2_dd, v3_dd},
        [OW_LS_REQUEST] = {ls_request, ls_request},
        [OW_LS_UPDATE] = {ls_update, ls_update},
        [OW_LS_ACK] = {ls_ack, ls_ack},
    };
    return (size_t)type < OWI_COUNT(bodies) ? bodies[type][version != 2] : NULL;
}

const owi_name owi_auth_types[] = {
    {OW_AUTH_NONE, "none"},
    {OW_AUTH_SIMPLE, "simple"},
    {OW_AUTH_CRYPTOGRAPHIC, "cryptographic"},
    {OW_AUTH_EXTENDED, "extended"},
    {OW_AUTH_TRAILER, "trailer"},
    {OW_AUTH_UNKNOWN, "unknown"},
    {0},
};

/* The type is shown by name in every case, and so is in these only where the name cannot tell. */
static const owi_field no_auth[] = {FIELD("unused", BYTES, 64, .optional = true), {0}};
static const owi_field simple_auth[] = {FIELD("password", PASSWORD, 64), {0}};

static const owi_field cryptographic_auth[] = {
    RESERVED(16), NUMBER("key_id", 8), FIELD("length", LENGTH, 8), HEX("sequence", 32), {0},
};

static const owi_field extended_auth[] = {
    RESERVED(24),
    FIELD("length", LENGTH, 8),
    NUMBER("key_id", 32),
    {0},
};

static const owi_field extended_sequence[] = {HEX("sequence", 64), {0}};

/* After the Authentication Type. */
static const owi_field trailer[] = {
    FIELD("length", LENGTH, 16), RESERVED(16), NUMBER("key_id", 16), HEX("sequence", 64), {0},
};

owi_auth_layout owi_auth_layout_of(uint8_t version, ow_auth_type type)
{
    static const owi_auth_layout layouts[] = {
        [OW_AUTH_NONE] = {no_auth, NULL},
        [OW_AUTH_SIMPLE] = {simple_auth, NULL},
        [OW_AUTH_CRYPTOGRAPHIC] = {cryptographic_auth, NULL},
        [OW_AUTH_EXTENDED] = {extended_auth, extended_sequence},
        [OW_AUTH_TRAILER] = {NULL, trailer},
        [OW_AUTH_UNKNOWN] = {no_auth, NULL},
    };
    return version == 2 || type == OW_AUTH_TRAILER ? layouts[type] : (owi_auth_layout){0};
}

/* RFC 4811 2.1, RFC 4812 2.1. */
static const owi_name extended_options[] = {{0x01, "LR"}, {0x02, "RS"}, {0}};

static const owi_tlv lls_tlvs[] = {
    {1, "extended-options", LAYOUT(FLAGS("options", 32, extended_options))},
    {OWI_LLS_AUTH_TLV, "authentication", LAYOUT(HEX("sequence", 32), FIELD("digest", BYTES, 0))},
    {18, "local-interface-id", LAYOUT(NUMBER("interface_id", 32))}, /* RFC 8510 */
    {0},
};

const owi_field owi_lls_layout[] = {
    HEX("checksum_value", 16, .optional = true),
    FIELD("words", LENGTH, 16),
    TLVS(lls_tlvs),
    {0},
};
