/* LSAs as wholes: headers, kinds, scopes, validation and which of two is newer. */
#ifndef OSPFWIRE_LSA_H
#define OSPFWIRE_LSA_H

#include <ospfwire/bytes.h>
#include <ospfwire/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* How an LSA's bytes are to be read. OW_V3_IPV4 is OSPFv3 carrying IPv4 (RFC 5838). */
typedef enum ow_dialect { OW_V2, OW_V3, OW_V3_IPV4 } ow_dialect;

ow_dialect ow_dialect_of(uint8_t version, uint8_t instance);

/* RFC 2328 B, RFC 1793 2.2. Times are in seconds. */
enum {
    OW_LSA_HEADER_SIZE = 20,
    OW_MAX_LSA_SIZE = 0xFFFF,
    OW_LS_REFRESH_TIME = 1800,
    OW_MIN_LS_INTERVAL = 5,
    OW_MIN_LS_ARRIVAL = 1,
    OW_MAX_AGE = 3600,
    OW_MAX_AGE_DIFF = 900,
    OW_DO_NOT_AGE = 0x8000,
    OW_LS_INFINITY = 0xFFFFFF,
    OW_MAX_LINK_METRIC = 0xFFFF,
};
#define OW_INITIAL_SEQUENCE UINT32_C(0x80000001)
#define OW_MAX_SEQUENCE UINT32_C(0x7FFFFFFF)

/* Parts of an OSPFv3 LS type: RFC 5340 A.4.2.1. */
enum { OW_LS_U_BIT = 0x8000, OW_LS_FUNCTION_CODE = 0x1FFF };

/* What an LSA says, whichever version or format (RFC 8362) says it. */
typedef enum ow_lsa_kind {
    OW_LSA_UNKNOWN,
    OW_LSA_ROUTER,
    OW_LSA_NETWORK,
    OW_LSA_SUMMARY,      /* in OSPFv3, inter-area-prefix */
    OW_LSA_ASBR_SUMMARY, /* in OSPFv3, inter-area-router */
    OW_LSA_EXTERNAL,
    OW_LSA_GROUP_MEMBERSHIP,
    OW_LSA_NSSA,
    OW_LSA_LINK,
    OW_LSA_INTRA_AREA_PREFIX,
    OW_LSA_OPAQUE, /* types 9 to 11, and OSPFv3's TE, grace and Router Information LSAs */
} ow_lsa_kind;

typedef enum ow_scope { OW_SCOPE_LINK, OW_SCOPE_AREA, OW_SCOPE_AS } ow_scope;

ow_lsa_kind ow_lsa_kind_of(ow_dialect dialect, uint16_t type);
ow_scope ow_lsa_scope(ow_dialect dialect, uint16_t type);   /* RFC 5340 4.5.2 for unknown types */
bool ow_lsa_is_extended(ow_dialect dialect, uint16_t type); /* RFC 8362 */
/* The base LS type of a kind, or 0 if the dialect has none. */
uint16_t ow_lsa_type_of(ow_dialect dialect, ow_lsa_kind kind);
/* Stable: "router", "asbr-summary", "inter-area-prefix", "e-router", "opaque-area", "unknown". */
const char *ow_lsa_type_name(ow_dialect dialect, uint16_t type);

/* RFC 2328 A.4.1, RFC 5340 A.4.2. */
typedef struct ow_lsa_header {
    uint16_t age; /* as sent, with DoNotAge */
    uint16_t type;
    uint32_t id;
    uint32_t advertising_router;
    uint32_t sequence;
    uint16_t checksum;
    uint16_t length;
    uint8_t options; /* OSPFv2 only */
} ow_lsa_header;

/* Reads one header; false at the end of the cursor. */
bool ow_next_lsa_header(ow_cursor *in, ow_dialect dialect, ow_lsa_header *header);
void ow_write_lsa_header(ow_builder *out, ow_dialect dialect, const ow_lsa_header *header);

/* The age without DoNotAge, at most MaxAge. */
static inline uint16_t ow_lsa_age(const ow_lsa_header *header)
{
    uint16_t age = header->age & (OW_DO_NOT_AGE - 1);
    return age < OW_MAX_AGE ? age : (uint16_t)OW_MAX_AGE;
}

/* RFC 2328 13.1: positive if `a` is the newer instance, negative if `b` is, else zero. */
int ow_lsa_compare(const ow_lsa_header *a, const ow_lsa_header *b);

typedef struct ow_lsa {
    ow_lsa_header header;
    ow_dialect dialect;
    ow_lsa_kind kind;
    ow_bytes bytes; /* header and body */
} ow_lsa;

/*
 * The one gate: reads the LSA at the start of `bytes` and checks its length, its body and its
 * checksum, in that order. What passes is safe for every reader in <ospfwire/body.h>. After a fault
 * in the body or the checksum `lsa` is still filled in; after one in the length its bytes are
 * empty.
 */
bool ow_lsa_read(ow_bytes bytes, ow_dialect dialect, ow_lsa *lsa, ow_error *error);

/* A view of bytes that have passed the gate before. Checks nothing. */
ow_lsa ow_lsa_view(ow_bytes bytes, ow_dialect dialect);

bool ow_lsa_checksum_ok(ow_bytes lsa);

/* RFC 2328 13.2: do two instances differ only in age, sequence number and checksum? */
bool ow_lsa_same_contents(const ow_lsa *a, const ow_lsa *b);

/* Write the header, then the body; ow_finish_lsa fills in the length and the checksum. */
size_t ow_begin_lsa(ow_builder *out, ow_dialect dialect, const ow_lsa_header *header);
void ow_finish_lsa(ow_builder *out, size_t start);

#ifdef __cplusplus
}
#endif

#endif
