/* The fields of opaque LSAs (RFC 5250), and of their OSPFv3 counterparts. */
#include "layout.h"

static const owi_field number_items[] = {NUMBER("", 32), {0}};
static const owi_field address_items[] = {ADDRESS(""), {0}};
static const owi_field float_items[] = {FLOAT(""), {0}};

/* Traffic engineering. Bandwidths are in bytes a second, and delays in microseconds. */

static const owi_name te_link_types[] = {{1, "point-to-point"}, {2, "multi-access"}, {0}};

static const owi_name protection_types[] = {
    {0x01, "extra-traffic"},
    {0x02, "unprotected"},
    {0x04, "shared"},
    {0x08, "dedicated-1:1"},
    {0x10, "dedicated-1+1"},
    {0x20, "enhanced"},
    {0},
};

static const owi_field bandwidth[] = {FLOAT("bandwidth"), {0}};
static const owi_field ipv4_addresses[] = {LIST("addresses", owi_id_items), {0}};
static const owi_field ipv6_addresses[] = {LIST("addresses", address_items), {0}};

#define ANOMALOUS FIELD("anomalous", BOOL, 1), RESERVED(7)

static const owi_tlv te_link_tlvs[] = {
    /* RFC 3630 2.5 */
    {1, "link-type", LAYOUT(ENUM("link_type", 8, te_link_types))},
    {2, "link-id", LAYOUT(ID("link_id"))},
    {3, "local-address", ipv4_addresses},
    {4, "remote-address", ipv4_addresses},
    {5, "te-metric", LAYOUT(NUMBER("metric", 32))},
    {6, "maximum-bandwidth", bandwidth},
    {7, "maximum-reservable-bandwidth", bandwidth},
    {8, "unreserved-bandwidth", LAYOUT(LIST("bandwidths", float_items))},
    {9, "administrative-group", LAYOUT(HEX("groups", 32))},
    /* RFC 4203 1 */
    {11, "link-identifiers", LAYOUT(NUMBER("local_id", 32), NUMBER("remote_id", 32))},
    {14, "link-protection", LAYOUT(FLAGS("protection", 8, protection_types), RESERVED(24))},
    {16, "shared-risk-link-group", LAYOUT(LIST("groups", number_items))},
    /* RFC 5329 4 */
    {18, "neighbor-id", LAYOUT(NUMBER("neighbor_interface_id", 32), ID("neighbor"))},
    {19, "local-ipv6-address", ipv6_addresses},
    {20, "remote-ipv6-address", ipv6_addresses},
    /* RFC 5392 3.3 */
    {21, "remote-as", LAYOUT(NUMBER("as", 32))},
    {22, "remote-asbr", LAYOUT(ID("address"))},
    /* RFC 7471 4 */
    {27, "link-delay", LAYOUT(ANOMALOUS, NUMBER("delay", 24))},
    {28, "min-max-link-delay",
     LAYOUT(ANOMALOUS, NUMBER("min_delay", 24), RESERVED_2(8), NUMBER("max_delay", 24))},
    {29, "delay-variation", LAYOUT(RESERVED(8), NUMBER("variation", 24))},
    {30, "link-loss", LAYOUT(ANOMALOUS, NUMBER("loss", 24))},
    {31, "residual-bandwidth", bandwidth},
    {32, "available-bandwidth", bandwidth},
    {33, "utilized-bandwidth", bandwidth},
    {0},
};

/* RFC 3630 2.4, RFC 5329 3. */
static const owi_tlv te_tlvs[] = {
    {1, "router-address", LAYOUT(ID("address"))},
    {2, "link", LAYOUT(SUB_TLVS(te_link_tlvs))},
    {3, "router-ipv6-address", LAYOUT(ADDRESS("address"))},
    {0},
};

/* Graceful restart: RFC 3623 A, RFC 5187 2.2. */

static const owi_name restart_reasons[] = {
    {0, "unknown"}, {1, "software-restart"}, {2, "software-reload"}, {3, "switchover"}, {0},
};

static const owi_tlv grace_tlvs[] = {
    {1, "grace-period", LAYOUT(NUMBER("seconds", 32))},
    {2, "restart-reason", LAYOUT(ENUM("reason", 8, restart_reasons))},
    {3, "interface-address", LAYOUT(ID("address"))},
    {0},
};

/* Router Information: RFC 7770 2, RFC 8665 3. */

static const owi_name capabilities[] = {
    {0x80000000, "graceful-restart"},
    {0x40000000, "graceful-restart-helper"},
    {0x20000000, "stub-router"},
    {0x10000000, "traffic-engineering"},
    {0x08000000, "point-to-point-over-lan"},
    {0x04000000, "experimental-te"},
    {0},
};

const owi_name owi_no_names[] = {{0}};

const owi_field owi_sid_label = NUMBER("label", 24), owi_sid_index = NUMBER("index", 32);

static const owi_field sid_label[] = {SID, {0}};

/* Its type is 1 in RFC 8665 2.1, and 7 in RFC 8666 3.1. */
static const owi_tlv range_tlvs[] = {{1, "sid-label", sid_label}, {7, "sid-label", sid_label}, {0}};

static const owi_field sid_range[] = {
    NUMBER("range_size", 24),
    RESERVED(8),
    SUB_TLVS(range_tlvs),
    {0},
};

static const owi_field algorithm_items[] = {NUMBER("", 8), {0}};

/* RFC 8476: the maximum SID depth. */
static const owi_field msd[] = {NUMBER("type", 8), NUMBER("depth", 8), {0}};
static const owi_field msds[] = {LIST("depths", msd), {0}};

static const owi_tlv router_information_tlvs[] = {
    {1, "informational-capabilities", LAYOUT(FLAGS("capabilities", 32, capabilities))},
    {2, "functional-capabilities", LAYOUT(FLAGS("capabilities", 32, owi_no_names))},
    {OWI_TLV_HOST_NAME, "host-name", LAYOUT(FIELD("host_name", TEXT, 0))}, /* RFC 5642 */
    {8, "sr-algorithm", LAYOUT(LIST("algorithms", algorithm_items))},
    {9, "sid-label-range", sid_range},
    {10, "node-admin-tag", LAYOUT(LIST("tags", number_items))}, /* RFC 7777 */
    {12, "node-msd", msds},
    {14, "sr-local-block", sid_range},
    {15, "srms-preference", LAYOUT(NUMBER("preference", 8), RESERVED(24))},
    {0},
};

/* Extended prefixes and links: RFC 7684, RFC 8665 4 to 6. */

const owi_name owi_prefix_sid_flags[] = {
    {0x40, "NP"}, {0x20, "M"}, {0x10, "E"}, {0x08, "V"}, {0x04, "L"}, {0},
};

const owi_name owi_adjacency_sid_flags[] = {
    {0x80, "B"}, {0x40, "V"}, {0x20, "L"}, {0x10, "G"}, {0x08, "P"}, {0},
};

static const owi_name range_flags[] = {{0x80, "IA"}, {0}};

const owi_field owi_prefix_omitted = FIELD("prefix_omitted", BOOL, 1, .optional = true);

static const owi_name prefix_flags[] = {{0x80, "A"}, {0x40, "N"}, {0}};

static const owi_name route_types[] = {
    {0, "unspecified"}, {1, "intra-area"}, {3, "inter-area"}, {5, "external"}, {7, "nssa"}, {0},
};

#define SID_START(flags) FLAGS("flags", 8, flags), RESERVED(8), NUMBER("mt_id", 8)

static const owi_tlv prefix_sub_tlvs[] = {
    {1, "sid-label", sid_label},
    {2, "prefix-sid", LAYOUT(SID_START(owi_prefix_sid_flags), NUMBER("algorithm", 8), SID)},
    {0},
};

static const owi_tlv extended_prefix_tlvs[] = {
    {1, "extended-prefix",
     LAYOUT(ENUM("route_type", 8, route_types), PREFIX_LENGTH, NUMBER("address_family", 8),
            FLAGS("flags", 8, prefix_flags), PREFIX(32), SUB_TLVS(prefix_sub_tlvs))},
    {2, "extended-prefix-range", LAYOUT(PREFIX_RANGE(32, range_flags), SUB_TLVS(prefix_sub_tlvs))},
    {0},
};

static const owi_tlv link_sub_tlvs[] = {
    {1, "sid-label", sid_label},
    {2, "adjacency-sid", LAYOUT(SID_START(owi_adjacency_sid_flags), NUMBER("weight", 8), SID)},
    {3, "lan-adjacency-sid",
     LAYOUT(SID_START(owi_adjacency_sid_flags), NUMBER("weight", 8), ID("neighbor"), SID)},
    {6, "link-msd", msds},
    {8, "remote-address", LAYOUT(ID("address"))}, /* RFC 8379 */
    {0},
};

static const owi_tlv extended_link_tlvs[] = {
    {1, "extended-link",
     LAYOUT(ENUM("link_type", 8, owi_link_types), RESERVED(24), ID("link_id"), ID("link_data"),
            SUB_TLVS(link_sub_tlvs))},
    {0},
};

static const owi_field te[] = {TLVS(te_tlvs), {0}};
static const owi_field grace[] = {TLVS(grace_tlvs), {0}};
static const owi_field router_information[] = {TLVS(router_information_tlvs), {0}};

static const owi_tlv v2_opaque_types[] = {
    {1, "traffic-engineering", te},
    {3, "grace", grace},
    {OWI_OPAQUE_ROUTER_INFORMATION, "router-information", router_information},
    {6, "inter-as-te", te},
    {7, "extended-prefix", LAYOUT(TLVS(extended_prefix_tlvs))},
    {8, "extended-link", LAYOUT(TLVS(extended_link_tlvs))},
    {0},
};

static const owi_tlv v3_functions[] = {
    {10, "traffic-engineering", te},
    {11, "grace", grace},
    {OWI_FUNCTION_ROUTER_INFORMATION, "router-information", router_information},
    {0},
};

const owi_tlv *owi_opaque_type(const ow_lsa *lsa)
{
    if (lsa->dialect == OW_V2)
        return owi_find_tlv_type(v2_opaque_types, lsa->header.id >> 24);
    return owi_find_tlv_type(v3_functions, lsa->header.type & OW_LS_FUNCTION_CODE);
}

const char *ow_opaque_name(const ow_lsa *lsa)
{
    const owi_tlv *type = lsa->kind == OW_LSA_OPAQUE ? owi_opaque_type(lsa) : NULL;
    return type ? type->name : "unknown";
}
