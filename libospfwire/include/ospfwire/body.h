/*
 * The bodies of the LSAs that bear on routing, in one shape for OSPFv2, OSPFv3 and extended LSAs.
 *
 * Readers take an LSA of the right kind that has passed ow_lsa_read, and so cannot fail. A body
 * with a list is its own iterator. Writers go between ow_begin_lsa and ow_finish_lsa and write the
 * base formats; where a list is counted, they take it whole.
 */
#ifndef OSPFWIRE_BODY_H
#define OSPFWIRE_BODY_H

#include <ospfwire/address.h>
#include <ospfwire/lsa.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Options: RFC 2328 A.2, RFC 5340 A.2 and their updates. E, N/P and DC are alike in both. */
enum {
    OW_OPTION_V6 = 0x01, /* OSPFv3 */
    OW_OPTION_E = 0x02,
    OW_OPTION_N = 0x08,
    OW_OPTION_P = 0x08, /* in an OSPFv2 NSSA-LSA */
    OW_OPTION_R = 0x10, /* OSPFv3 */
    OW_OPTION_V2_L = 0x10,
    OW_OPTION_DC = 0x20,
    OW_OPTION_O = 0x40,   /* OSPFv2 */
    OW_OPTION_DN = 0x80,  /* OSPFv2 */
    OW_OPTION_AF = 0x100, /* OSPFv3 */
    OW_OPTION_V3_L = 0x200,
    OW_OPTION_AT = 0x400, /* OSPFv3 */
};

/* RFC 5340 A.4.1.1. For OSPFv2, readers derive P and DN from the header's options. */
enum { OW_PREFIX_NU = 0x01, OW_PREFIX_LA = 0x02, OW_PREFIX_P = 0x08, OW_PREFIX_DN = 0x10 };

enum { OW_ROUTER_B = 0x01, OW_ROUTER_E = 0x02, OW_ROUTER_V = 0x04, OW_ROUTER_NT = 0x10 };

enum { OW_LINK_POINT_TO_POINT = 1, OW_LINK_TRANSIT = 2, OW_LINK_STUB = 3, OW_LINK_VIRTUAL = 4 };

/* Where an iterator stands. Not for callers to read. */
typedef struct ow_list {
    ow_cursor in;
    ow_dialect dialect;
    bool extended;
} ow_list;

typedef struct ow_router_lsa {
    uint8_t flags;
    uint32_t options; /* for OSPFv2, the header's */
    ow_list links;
} ow_router_lsa;

typedef struct ow_router_link {
    uint8_t type;
    uint16_t metric;
    uint32_t id;                 /* Link ID; in OSPFv3, Neighbor Router ID */
    uint32_t data;               /* Link Data; in OSPFv3, Interface ID */
    uint32_t neighbor_interface; /* OSPFv3 only */
    ow_cursor tos;               /* OSPFv2 only: four bytes for each further TOS metric */
} ow_router_link;

ow_router_lsa ow_router_body(const ow_lsa *lsa);
bool ow_next_router_link(ow_router_lsa *body, ow_router_link *link);
void ow_write_router_body(ow_builder *out, ow_dialect dialect, const ow_router_lsa *body,
                          const ow_router_link *links, size_t count);

typedef struct ow_network_lsa {
    uint32_t mask;    /* OSPFv2 only */
    uint32_t options; /* for OSPFv2, the header's */
    ow_list routers;
} ow_network_lsa;

ow_network_lsa ow_network_body(const ow_lsa *lsa);
bool ow_next_attached_router(ow_network_lsa *body, uint32_t *router);
void ow_write_network_body(ow_builder *out, ow_dialect dialect, const ow_network_lsa *body,
                           const uint32_t *routers, size_t count);

/*
 * An OSPFv2 mask with holes gives a prefix of no family, here and in ow_external_lsa. So does a
 * prefix longer than 32 bits in OW_V3_IPV4; ow_next_prefix skips those (RFC 5838 2.3).
 */
typedef struct ow_summary_lsa {
    ow_prefix prefix;
    uint8_t prefix_options;
    uint32_t metric;
} ow_summary_lsa;

ow_summary_lsa ow_summary_body(const ow_lsa *lsa);
void ow_write_summary_body(ow_builder *out, ow_dialect dialect, const ow_summary_lsa *body);

typedef struct ow_asbr_summary_lsa {
    uint32_t router;
    uint32_t options;
    uint32_t metric;
} ow_asbr_summary_lsa;

ow_asbr_summary_lsa ow_asbr_summary_body(const ow_lsa *lsa);
void ow_write_asbr_summary_body(ow_builder *out, ow_dialect dialect,
                                const ow_asbr_summary_lsa *body);

/* AS-external-LSAs and NSSA-LSAs. */
typedef struct ow_external_lsa {
    ow_prefix prefix;
    uint8_t prefix_options;
    bool type2;
    bool has_tag; /* always set in OSPFv2 */
    uint32_t metric;
    uint32_t tag;
    ow_address forwarding; /* of no family if absent or zero */
} ow_external_lsa;

ow_external_lsa ow_external_body(const ow_lsa *lsa);
void ow_write_external_body(ow_builder *out, ow_dialect dialect, const ow_external_lsa *body);

/* One prefix of a link-LSA or an intra-area-prefix-LSA. */
typedef struct ow_listed_prefix {
    ow_prefix prefix;
    uint8_t options;
    uint32_t metric;
} ow_listed_prefix;

bool ow_next_prefix(ow_list *prefixes, ow_listed_prefix *prefix);

typedef struct ow_link_lsa {
    uint8_t priority;
    uint32_t options;
    ow_address address; /* link-local; for OW_V3_IPV4, the interface's IPv4 address */
    ow_list prefixes;
} ow_link_lsa;

ow_link_lsa ow_link_body(const ow_lsa *lsa);
void ow_write_link_body(ow_builder *out, const ow_link_lsa *body, const ow_listed_prefix *prefixes,
                        size_t count);

typedef struct ow_intra_area_prefix_lsa {
    uint16_t referenced_type;
    uint32_t referenced_id;
    uint32_t referenced_router;
    ow_list prefixes;
} ow_intra_area_prefix_lsa;

ow_intra_area_prefix_lsa ow_intra_area_prefix_body(const ow_lsa *lsa);
void ow_write_intra_area_prefix_body(ow_builder *out, const ow_intra_area_prefix_lsa *body,
                                     const ow_listed_prefix *prefixes, size_t count);

/* Stable: "traffic-engineering", "grace", "router-information", "extended-prefix", "unknown". */
const char *ow_opaque_name(const ow_lsa *lsa);

/* The host name (RFC 5642) if this is a Router Information LSA with one; any bytes at all. */
ow_bytes ow_lsa_host_name(const ow_lsa *lsa);

#ifdef __cplusplus
}
#endif

#endif
