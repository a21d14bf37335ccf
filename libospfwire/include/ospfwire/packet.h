/* The five packet types: RFC 2328 A.3, RFC 5340 A.3. */
#ifndef OSPFWIRE_PACKET_H
#define OSPFWIRE_PACKET_H

#include <ospfwire/address.h>
#include <ospfwire/lsa.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { OW_IP_PROTOCOL = 89, OW_V2_HEADER_SIZE = 24, OW_V3_HEADER_SIZE = 16 };

typedef enum ow_packet_type {
    OW_HELLO = 1,
    OW_DD,
    OW_LS_REQUEST,
    OW_LS_UPDATE,
    OW_LS_ACK,
} ow_packet_type;

/* Stable: "hello", "dd", "ls-request", "ls-update", "ls-ack". */
const char *ow_packet_type_name(ow_packet_type type);

/* The first four are OSPFv2's AuType. */
typedef enum ow_auth_type {
    OW_AUTH_NONE,
    OW_AUTH_SIMPLE,
    OW_AUTH_CRYPTOGRAPHIC, /* RFC 2328 D.3, RFC 5709 */
    OW_AUTH_EXTENDED,      /* RFC 7474 */
    OW_AUTH_TRAILER,       /* RFC 7166 */
    OW_AUTH_UNKNOWN,
} ow_auth_type;

typedef struct ow_auth {
    ow_auth_type type;
    uint32_t key_id;
    uint64_t sequence;
    ow_bytes data; /* the password's eight bytes, or the digest */
} ow_auth;

/* Whether a digest takes the place of the packet's and the LLS block's checksums. */
static inline bool ow_auth_has_digest(const ow_auth *auth)
{
    return auth->type == OW_AUTH_CRYPTOGRAPHIC || auth->type == OW_AUTH_EXTENDED ||
           auth->type == OW_AUTH_TRAILER;
}

typedef struct ow_packet {
    uint8_t version;
    uint8_t instance; /* in OSPFv2, by RFC 6549 */
    ow_packet_type type;
    ow_dialect dialect;
    uint16_t length;
    uint16_t checksum;
    uint32_t router;
    uint32_t area;
    ow_auth auth;
    ow_bytes bytes;     /* the whole IP payload */
    ow_bytes body;      /* from the end of the header to `length` */
    ow_bytes lls;       /* the LLS block with its header (RFC 5613), or empty */
    ow_bytes trailing;  /* whatever else the payload ends with */
    ow_error lls_error; /* why an announced LLS block was left among the trailing bytes */
} ow_packet;

/*
 * Reads an IP payload, and checks all of it but its checksum, its digest and an update's LSAs.
 * What passes is safe for the body readers below. After a failure `bytes` is set, and unless
 * `version` is zero so are the members before `auth`.
 */
bool ow_packet_read(ow_bytes payload, ow_packet *packet, ow_error *error);

/*
 * For masking: the part of any payload, however damaged, that may hold a password. That is OSPFv2's
 * authentication field, unless it is all zeros or goes with a digest.
 */
ow_bytes ow_password_field(ow_bytes payload);

typedef enum ow_checksum { OW_CHECKSUM_GOOD, OW_CHECKSUM_BAD, OW_CHECKSUM_UNUSED } ow_checksum;

/* The addresses are the IP header's; only OSPFv3 uses them. */
ow_checksum ow_packet_checksum(const ow_packet *packet, const ow_address *source,
                               const ow_address *destination);
ow_checksum ow_lls_checksum(const ow_packet *packet);

/* RFC 1071, for up to 65,535 bytes. Zero over bytes that hold their right checksum. */
uint16_t ow_internet_checksum(ow_bytes bytes);

typedef struct ow_hello {
    uint32_t mask;         /* OSPFv2 only */
    uint32_t interface_id; /* OSPFv3 only */
    uint32_t options;
    uint8_t priority;
    uint16_t hello_interval;
    uint32_t dead_interval;
    uint32_t designated_router; /* an address in OSPFv2, a router ID in OSPFv3 */
    uint32_t backup_designated_router;
    ow_cursor neighbors; /* for ow_next_neighbor */
} ow_hello;

ow_hello ow_hello_body(const ow_packet *packet);
bool ow_next_neighbor(ow_cursor *neighbors, uint32_t *router);

enum { OW_DD_MASTER = 0x01, OW_DD_MORE = 0x02, OW_DD_INIT = 0x04 };

typedef struct ow_dd {
    uint16_t mtu;
    uint32_t options;
    uint8_t flags;
    uint32_t sequence;
    ow_cursor headers; /* for ow_next_lsa_header */
} ow_dd;

ow_dd ow_dd_body(const ow_packet *packet);

enum { OW_REQUEST_SIZE = 12 };

/* A request's body is a list of these; an acknowledgment's, a list of LSA headers. */
typedef struct ow_request {
    uint32_t type;
    uint32_t id;
    uint32_t advertising_router;
} ow_request;

bool ow_next_request(ow_cursor *in, ow_dialect dialect, ow_request *request);

typedef struct ow_update {
    uint32_t count; /* as the packet states it */
    uint32_t left;
    ow_cursor in;
    const ow_packet *packet;
} ow_update;

ow_update ow_update_body(const ow_packet *packet);

/*
 * Passes the next LSA through ow_lsa_read; false when there are no more. `error->code` is OW_OK for
 * a good one. A bad LSA is returned too, and the walk goes on if its length could be trusted.
 * A wrong count is told last, as OW_BAD_LSA_COUNT with an LSA of all zeros.
 */
bool ow_next_lsa(ow_update *update, ow_lsa *lsa, ow_error *error);

/*
 * Writing, one packet to a builder: the header (from version, instance, type, router and area),
 * the fixed part of the body, its list, and then ow_finish_packet or ow_sign_packet.
 */
void ow_begin_packet(ow_builder *out, const ow_packet *header);
void ow_write_hello(ow_builder *out, ow_dialect dialect, const ow_hello *hello);
void ow_write_dd(ow_builder *out, ow_dialect dialect, const ow_dd *dd);
void ow_write_request(ow_builder *out, const ow_request *request);

/* Fills in the length and the checksum of a packet without authentication. */
void ow_finish_packet(ow_builder *out, const ow_address *source, const ow_address *destination);

#ifdef __cplusplus
}
#endif

#endif
