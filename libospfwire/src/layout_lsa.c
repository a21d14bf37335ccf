/* The fields of LSAs: RFC 2328 A.4, RFC 5340 A.4, RFC 8362 4. */
#include "layout.h"

/* T is the bit of RFC 1583 that RFC 4915 calls MT. NP is N in packets, and P in NSSA-LSAs. */
const owi_name owi_v2_options[] = {
    {0x01, "T"},         {OW_OPTION_E, "E"},    {0x04, "MC"},
    {OW_OPTION_N, "NP"}, {OW_OPTION_V2_L, "L"}, {OW_OPTION_DC, "DC"},
    {OW_OPTION_O, "O"},  {OW_OPTION_DN, "DN"},  {0},
};

const owi_name owi_v3_options[] = {
    {OW_OPTION_V6, "V6"}, {OW_OPTION_E, "E"},
    {0x04, "MC"},         {OW_OPTION_N, "N"},
    {OW_OPTION_R, "R"},   {OW_OPTION_DC, "DC"},
    {OW_OPTION_AF, "AF"}, {OW_OPTION_V3_L, "L"},
    {OW_OPTION_AT, "AT"}, {0},
};

const owi_name owi_prefix_options[] = {
    {OW_PREFIX_NU, "NU"}, {OW_PREFIX_LA, "LA"}, {0x04, "MC"}, {OW_PREFIX_P, "P"},
    {OW_PREFIX_DN, "DN"}, {0x20, "N"},          {0},
};

const owi_name owi_link_types[] = {
    {OW_LINK_POINT_TO_POINT, "point-to-point"},
    {OW_LINK_TRANSIT, "transit"},
    {OW_LINK_STUB, "stub"},
    {OW_LINK_VIRTUAL, "virtual"},
    {0},
};

/* W is from RFC 1584, and H from RFC 8770. */
static const owi_name router_flags[] = {
    {OW_ROUTER_B, "B"},
    {OW_ROUTER_E, "E"},
    {OW_ROUTER_V, "V"},
    {0x08, "W"},
    {OW_ROUTER_NT, "Nt"},
    {0x80, "H"},
    {0},
};

#define LSA_HEADER(...)                                                                    \
    LAYOUT(FIELD("do_not_age", BOOL, 1, .optional = true), NUMBER("age", 15), __VA_ARGS__, \
           ID("id"), ID("advertising_router"), HEX("sequence", 32),                        \
           HEX("checksum_value", 16, .optional = true), FIELD("length", LENGTH, 16))

static const owi_field *const v2_header =
    LSA_HEADER(FLAGS("options", 8, owi_v2_options), FIELD("type", LS_TYPE, 8));
static const owi_field *const v3_header = LSA_HEADER(FIELD("type", LS_TYPE, 16));

const owi_field owi_id_items[] = {ID(""), {0}};

static const owi_field v2_link_tos[] = {
    NUMBER("tos", 8),
    RESERVED(8),
    NUMBER("metric", 16),
    {0},
};

static const owi_field v2_link[] = {
    ID("id"),
    ID("data"),
    ENUM("type", 8, owi_link_types),
    COUNT_OF("tos_metrics", 8),
    NUMBER("metric", 16),
    LIST("tos_metrics", v2_link_tos, .counted = true, .optional = true),
    {0},
};

static const owi_field v2_router[] = {
    FLAGS("flags", 8, router_flags),         RESERVED(8), COUNT_OF("links", 16),
    LIST("links", v2_link, .counted = true), {0},
};

static const owi_field v2_network[] = {ID("mask"), LIST("routers", owi_id_items), {0}};

static const owi_field v2_summary_tos[] = {NUMBER("tos", 8), NUMBER("metric", 24), {0}};

static const owi_field v2_summary[] = {
    ID("mask"),
    RESERVED(8),
    NUMBER("metric", 24),
    LIST("tos_metrics", v2_summary_tos, .optional = true),
    {0},
};

#define V2_EXTERNAL_ROUTE(...)                                                                 \
    FIELD("metric_type", METRIC_TYPE, 1), __VA_ARGS__, NUMBER("metric", 24), ID("forwarding"), \
        NUMBER("tag", 32)

static const owi_field v2_external_tos[] = {V2_EXTERNAL_ROUTE(NUMBER("tos", 7)), {0}};

static const owi_field v2_external[] = {
    ID("mask"),
    V2_EXTERNAL_ROUTE(RESERVED(7)),
    LIST("tos_metrics", v2_external_tos, .optional = true),
    {0},
};

/* RFC 1584 A.3. */
static const owi_name vertex_types[] = {{1, "router"}, {2, "network"}, {0}};
static const owi_field vertex[] = {ENUM("type", 32, vertex_types), ID("id"), {0}};
static const owi_field v2_group_membership[] = {LIST("vertices", vertex), {0}};

/* What OSPFv3's base LSAs have in common with their extended forms. */
#define ROUTER_START FLAGS("flags", 8, router_flags), FLAGS("options", 24, owi_v3_options)
#define NETWORK_START RESERVED(8), FLAGS("options", 24, owi_v3_options)
#define LINK_START NUMBER("priority", 8), FLAGS("options", 24, owi_v3_options)
#define REFERENCE NUMBER("referenced_type", 16), ID("referenced_id"), ID("referenced_router")
#define ROUTER_LINK(type_name)                                             \
    ENUM(type_name, 8, owi_link_types), RESERVED(8), NUMBER("metric", 16), \
        NUMBER("interface_id", 32), NUMBER("neighbor_interface_id", 32), ID("neighbor")
#define METRIC_AND_PREFIX RESERVED(8), NUMBER("metric", 24), V3_PREFIX(RESERVED_2(16))
#define INTER_AREA_ROUTER                                                                   \
    RESERVED(8), FLAGS("options", 24, owi_v3_options), RESERVED_2(8), NUMBER("metric", 24), \
        ID("router")

static const owi_field v3_router_link[] = {ROUTER_LINK("type"), {0}};
static const owi_field v3_router[] = {ROUTER_START, LIST("links", v3_router_link), {0}};
static const owi_field v3_network[] = {NETWORK_START, LIST("routers", owi_id_items), {0}};
static const owi_field v3_inter_area_prefix[] = {METRIC_AND_PREFIX, {0}};
static const owi_field v3_inter_area_router[] = {INTER_AREA_ROUTER, {0}};

static const owi_field v3_external[] = {
    RESERVED(5),
    FIELD("metric_type", METRIC_TYPE, 1),
    FIELD("forwarding", PRESENCE_OF, 1, .sets = OWI_SLOT_FORWARDING),
    FIELD("tag", PRESENCE_OF, 1, .sets = OWI_SLOT_TAG),
    NUMBER("metric", 24),
    V3_PREFIX(NUMBER("referenced_type", 16, .optional = true, .sets = OWI_SLOT_REFERENCE)),
    FIELD("forwarding", ADDRESS, 128, .needs = OWI_SLOT_FORWARDING),
    NUMBER("tag", 32, .needs = OWI_SLOT_TAG),
    FIELD("referenced_id", ID, 32, .needs = OWI_SLOT_REFERENCE),
    {0},
};

static const owi_field link_prefix[] = {V3_PREFIX(RESERVED(16)), {0}};

static const owi_field v3_link[] = {
    LINK_START,
    ADDRESS("address"),
    COUNT_OF("prefixes", 32),
    LIST("prefixes", link_prefix, .counted = true),
    {0},
};

static const owi_field intra_area_prefix[] = {V3_PREFIX(NUMBER("metric", 16)), {0}};

static const owi_field v3_intra_area_prefix[] = {
    COUNT_OF("prefixes", 16),
    REFERENCE,
    LIST("prefixes", intra_area_prefix, .counted = true),
    {0},
};

/* RFC 8362 3.10 to 3.12, RFC 8666 9.2. */
static const owi_tlv extended_sub_tlvs[] = {
    {OWI_SUB_TLV_IPV6_FORWARDING, "ipv6-forwarding-address", LAYOUT(ADDRESS("forwarding"))},
    {OWI_SUB_TLV_IPV4_FORWARDING, "ipv4-forwarding-address", LAYOUT(ID("forwarding"))},
    {OWI_SUB_TLV_ROUTE_TAG, "route-tag", LAYOUT(NUMBER("tag", 32))},
    {4, "prefix-sid",
     LAYOUT(FLAGS("flags", 8, owi_prefix_sid_flags), NUMBER("algorithm", 8), RESERVED(16), SID)},
    {5, "adjacency-sid",
     LAYOUT(FLAGS("flags", 8, owi_adjacency_sid_flags), NUMBER("weight", 8), RESERVED(16), SID)},
    {6, "lan-adjacency-sid",
     LAYOUT(FLAGS("flags", 8, owi_adjacency_sid_flags), NUMBER("weight", 8), RESERVED(16),
            ID("neighbor"), SID)},
    {7, "sid-label", LAYOUT(SID)},
    {0},
};

#define WITH_SUB_TLVS(...) LAYOUT(__VA_ARGS__, SUB_TLVS(extended_sub_tlvs))

/* RFC 8362 3, RFC 8666 5. */
static const owi_tlv extended_tlvs[] = {
    {OWI_TLV_ROUTER_LINK, "router-link", WITH_SUB_TLVS(ROUTER_LINK("link_type"))},
    {OWI_TLV_ATTACHED_ROUTERS, "attached-routers", LAYOUT(LIST("routers", owi_id_items))},
    {OWI_TLV_INTER_AREA_PREFIX, "inter-area-prefix", WITH_SUB_TLVS(METRIC_AND_PREFIX)},
    {OWI_TLV_INTER_AREA_ROUTER, "inter-area-router", WITH_SUB_TLVS(INTER_AREA_ROUTER)},
    {OWI_TLV_EXTERNAL_PREFIX, "external-prefix",
     WITH_SUB_TLVS(RESERVED(5), FIELD("metric_type", METRIC_TYPE, 1), RESERVED_2(2),
                   NUMBER("metric", 24), V3_PREFIX(NUMBER("reserved_3", 16, .optional = true)))},
    {OWI_TLV_INTRA_AREA_PREFIX, "intra-area-prefix", WITH_SUB_TLVS(METRIC_AND_PREFIX)},
    {OWI_TLV_IPV6_LINK_LOCAL, "ipv6-link-local-address", WITH_SUB_TLVS(ADDRESS("address"))},
    {OWI_TLV_IPV4_LINK_LOCAL, "ipv4-link-local-address", WITH_SUB_TLVS(ID("address"))},
    {9, "extended-prefix-range", WITH_SUB_TLVS(PREFIX_RANGE(0, owi_no_names))},
    {0},
};

#define EXTENDED(...) LAYOUT(__VA_ARGS__, TLVS(extended_tlvs))

static const owi_field only_tlvs[] = {TLVS(extended_tlvs), {0}};

static const struct {
    const owi_field *v2;
    const owi_field *v3;
    const owi_field *extended;
} bodies[] = {
    [OW_LSA_ROUTER] = {v2_router, v3_router, EXTENDED(ROUTER_START)},
    [OW_LSA_NETWORK] = {v2_network, v3_network, EXTENDED(NETWORK_START)},
    [OW_LSA_SUMMARY] = {v2_summary, v3_inter_area_prefix, only_tlvs},
    [OW_LSA_ASBR_SUMMARY] = {v2_summary, v3_inter_area_router, only_tlvs},
    [OW_LSA_EXTERNAL] = {v2_external, v3_external, only_tlvs},
    [OW_LSA_GROUP_MEMBERSHIP] = {v2_group_membership, NULL, NULL},
    [OW_LSA_NSSA] = {v2_external, v3_external, only_tlvs},
    [OW_LSA_LINK] = {NULL, v3_link, EXTENDED(LINK_START)},
    [OW_LSA_INTRA_AREA_PREFIX] = {NULL, v3_intra_area_prefix, EXTENDED(RESERVED(16), REFERENCE)},
};

const owi_field *owi_lsa_header_layout(ow_dialect dialect)
{
    return dialect == OW_V2 ? v2_header : v3_header;
}

const owi_field *owi_lsa_body_layout(const ow_lsa *lsa)
{
    if (lsa->kind == OW_LSA_OPAQUE) {
        const owi_tlv *type = owi_opaque_type(lsa);
        return type ? type->layout : NULL;
    }
    if (lsa->dialect == OW_V2)
        return bodies[lsa->kind].v2;
    return ow_lsa_is_extended(lsa->dialect, lsa->header.type) ? bodies[lsa->kind].extended
                                                              : bodies[lsa->kind].v3;
}
