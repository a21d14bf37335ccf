/* Authentication, verified and produced: RFC 2328 D, RFC 5709, RFC 7474, RFC 7166. */
#ifndef OSPFWIRE_AUTH_H
#define OSPFWIRE_AUTH_H

#include <ospfwire/packet.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ow_algorithm {
    OW_ANY_ALGORITHM, /* when verifying: the one that the digest's length implies */
    OW_KEYED_MD5,
    OW_HMAC_SHA1,
    OW_HMAC_SHA256,
    OW_HMAC_SHA384,
    OW_HMAC_SHA512,
} ow_algorithm;

/* The most that ow_sign_packet appends: an OSPFv3 trailer with a SHA-512 digest. */
enum { OW_MAX_AUTH_SIZE = 80 };

typedef struct ow_key {
    uint32_t id;
    ow_algorithm algorithm;
    ow_bytes secret;
    bool swapped_protocol_id; /* when signing: imitate OW_VERIFIED_SWAPPED */
    /*
     * When signing: hash the secret first only if it is longer than a block, as plain HMAC and some
     * routers do, not already if it is longer than a digest (RFC 5709 3.3). Either way verifies.
     */
    bool unhashed_long_key;
    /* When signing a trailer with MD5, which no RFC defines: a block of 16 bytes, as in FRR. */
    bool short_md5_block;
} ow_key;

/* The algorithm whose digests have this size, or OW_ANY_ALGORITHM. */
ow_algorithm ow_algorithm_of_size(size_t digest_size);
const char *ow_algorithm_name(ow_algorithm algorithm); /* "md5", "hmac-sha-256" */
ow_algorithm ow_algorithm_named(const char *name);     /* or OW_ANY_ALGORITHM */
size_t ow_digest_size(ow_algorithm algorithm);

typedef enum ow_verdict {
    OW_VERIFIED,
    OW_VERIFIED_SWAPPED, /* only with the protocol ID in the wrong byte order, as some FRRs send */
    OW_NOT_VERIFIED,
} ow_verdict;

/* Checks the password or the digest. Choosing the key by its ID is left to the caller. */
ow_verdict ow_verify_packet(const ow_packet *packet, const ow_key *key, const ow_address *source);
/* The same; on success the key takes the sender's algorithm and habits, to answer in kind. */
bool ow_match_key(const ow_packet *packet, ow_key *key, const ow_address *source);
/* RFC 5613 2.5: OSPFv2's LLS block has a digest of its own. False if it has none. */
bool ow_verify_lls(const ow_packet *packet, const ow_key *key, const ow_address *source);

/*
 * In place of ow_finish_packet: fills in length, checksum and authentication, and appends the
 * digest or trailer. Uses the type and the sequence number of `auth`. The AT bit is the caller's.
 * If no digest can be made, as with OW_ANY_ALGORITHM, the builder overruns.
 */
void ow_sign_packet(ow_builder *out, const ow_auth *auth, const ow_key *key,
                    const ow_address *source, const ow_address *destination);

/*
 * For a builder that holds a whole payload, perhaps edited: writes its password or its digests
 * anew, in place. False if it is no packet, or if the key's algorithm does not fit its digest.
 */
bool ow_seal_packet(ow_builder *out, const ow_key *key, const ow_address *source);

#ifdef __cplusplus
}
#endif

#endif
