#include "internal.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>

enum { MAX_DIGEST_SIZE = 64, MAX_BLOCK_SIZE = 128, MD5_SIZE = 16, IPAD = 0x36, OPAD = 0x5C };

typedef struct recipe {
    const char *name;
    const char *hash; /* libcrypto's name */
    uint8_t size;
    uint8_t block_size;
} recipe;

static const recipe recipes[] = {
    [OW_ANY_ALGORITHM] = {"unknown"},
    [OW_KEYED_MD5] = {"md5", "MD5", MD5_SIZE, 64},
    [OW_HMAC_SHA1] = {"hmac-sha-1", "SHA1", 20, 64},
    [OW_HMAC_SHA256] = {"hmac-sha-256", "SHA256", 32, 64},
    [OW_HMAC_SHA384] = {"hmac-sha-384", "SHA384", 48, 128},
    [OW_HMAC_SHA512] = {"hmac-sha-512", "SHA512", 64, 128},
};

static const recipe *describe(ow_algorithm algorithm)
{
    return &recipes[(size_t)algorithm < OWI_COUNT(recipes) ? algorithm : OW_ANY_ALGORITHM];
}

ow_algorithm ow_algorithm_of_size(size_t digest_size)
{
    for (size_t i = 0; i < OWI_COUNT(recipes); i++)
        if (recipes[i].size == digest_size)
            return (ow_algorithm)i;
    return OW_ANY_ALGORITHM;
}

const char *ow_algorithm_name(ow_algorithm algorithm)
{
    return describe(algorithm)->name;
}

ow_algorithm ow_algorithm_named(const char *name)
{
    for (size_t i = 0; i < OWI_COUNT(recipes); i++)
        if (strcmp(recipes[i].name, name) == 0)
            return (ow_algorithm)i;
    return OW_ANY_ALGORITHM;
}

size_t ow_digest_size(ow_algorithm algorithm)
{
    return describe(algorithm)->size;
}

/* Cuts the secret to `size` bytes, or pads it with zeros. */
static void fit_secret(const ow_key *key, uint8_t *to, size_t size)
{
    ow_builder out = ow_builder_over(to, size);
    size_t used = key->secret.size < size ? key->secret.size : size;
    ow_write_bytes(&out, (ow_bytes){key->secret.data, used});
    ow_write_zeros(&out, size - used);
}

static bool hash(const recipe *how, const ow_bytes *parts, size_t count, uint8_t *digest)
{
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    bool done = context && EVP_DigestInit_ex(context, EVP_get_digestbyname(how->hash), NULL);
    for (size_t i = 0; done && i < count; i++)
        done = EVP_DigestUpdate(context, parts[i].data, parts[i].size);
    done = done && EVP_DigestFinal_ex(context, digest, NULL);
    EVP_MD_CTX_free(context);
    return done;
}

static size_t block_size(const ow_key *key)
{
    bool is_short = key->short_md5_block && key->algorithm == OW_KEYED_MD5;
    return is_short ? MD5_SIZE : describe(key->algorithm)->block_size;
}

static void mix(uint8_t block[MAX_BLOCK_SIZE], uint8_t pad)
{
    for (size_t i = 0; i < MAX_BLOCK_SIZE; i++)
        block[i] ^= pad;
}

/* RFC 5709 3.3 (2) and (3). Spelled out, because libcrypto's HMAC allows no other block size. */
static bool hmac(const ow_key *key, uint8_t prepared[MAX_BLOCK_SIZE], ow_bytes message,
                 ow_bytes apad, uint8_t *digest)
{
    const recipe *how = describe(key->algorithm);
    ow_bytes block = {prepared, block_size(key)};
    uint8_t first_hash[MAX_DIGEST_SIZE];
    mix(prepared, IPAD);
    bool done = hash(how, (ow_bytes[]){block, message, apad}, 3, first_hash);
    mix(prepared, IPAD ^ OPAD);
    return done && hash(how, (ow_bytes[]){block, {first_hash, how->size}}, 2, digest);
}

/* Ko, padded to a block: RFC 5709 3.3 (1), with the protocol ID of RFC 7474 6 or RFC 7166 4.4. */
static bool prepare_key(const ow_key *key, ow_auth_type type, uint8_t prepared[MAX_BLOCK_SIZE])
{
    const recipe *how = describe(key->algorithm);
    uint8_t id[2] = {0, 0};
    id[key->swapped_protocol_id ? 0 : 1] = type == OW_AUTH_TRAILER ? 1 : 3;
    ow_bytes protocol = {id, type == OW_AUTH_CRYPTOGRAPHIC ? 0 : sizeof id};

    memset(prepared, 0, MAX_BLOCK_SIZE);
    if (key->secret.size + protocol.size > (key->unhashed_long_key ? block_size(key) : how->size))
        return hash(how, (ow_bytes[]){key->secret, protocol}, 2, prepared);
    ow_builder out = ow_builder_over(prepared, MAX_BLOCK_SIZE);
    ow_write_bytes(&out, key->secret);
    ow_write_bytes(&out, protocol);
    return true;
}

/* Apad: RFC 5709 3.3. RFC 7474 5 and RFC 7166 4.5 begin it with the source address. */
static ow_bytes make_apad(ow_auth_type type, const ow_address *source, uint8_t *apad, size_t size)
{
    ow_builder out = ow_builder_over(apad, size);
    if (type != OW_AUTH_CRYPTOGRAPHIC)
        ow_write_bytes(&out, (ow_bytes){source->bytes, type == OW_AUTH_TRAILER ? 16 : 4});
    while (out.size < size)
        ow_write_u32(&out, 0x878FE1F3);
    return ow_built(&out);
}

/* The digest that is to follow `message`. */
static bool compute(ow_bytes message, ow_auth_type type, const ow_key *key,
                    const ow_address *source, uint8_t digest[MAX_DIGEST_SIZE])
{
    const recipe *how = describe(key->algorithm);
    uint8_t prepared[MAX_BLOCK_SIZE], apad[MAX_DIGEST_SIZE];
    bool done = how->size > 0;
    if (key->algorithm == OW_KEYED_MD5 && type == OW_AUTH_CRYPTOGRAPHIC) { /* RFC 2328 D.4.3 */
        fit_secret(key, prepared, MD5_SIZE);
        done = hash(how, (ow_bytes[]){message, {prepared, MD5_SIZE}}, 2, digest);
    } else if (done) {
        done = prepare_key(key, type, prepared) &&
               hmac(key, prepared, message, make_apad(type, source, apad, how->size), digest);
    }
    OPENSSL_cleanse(prepared, sizeof prepared);
    return done;
}

/* Every digest covers all that lies between the start of its block and itself. */
static ow_bytes covered_by(ow_bytes block, ow_bytes digest)
{
    return (ow_bytes){block.data, (size_t)(digest.data - block.data)};
}

static bool digest_matches(const ow_packet *packet, ow_bytes block, ow_bytes digest,
                           const ow_key *key, const ow_address *source)
{
    uint8_t expected[MAX_DIGEST_SIZE];
    return digest.size == ow_digest_size(key->algorithm) &&
           compute(covered_by(block, digest), packet->auth.type, key, source, expected) &&
           CRYPTO_memcmp(expected, digest.data, digest.size) == 0;
}

static bool password_matches(const ow_packet *packet, const ow_key *key)
{
    uint8_t password[OWI_PASSWORD_SIZE];
    fit_secret(key, password, sizeof password);
    return CRYPTO_memcmp(password, packet->auth.data.data, sizeof password) == 0;
}

/* The ways in which routers stray from the RFCs; see ow_key. */
enum { SWAPPED = 1, UNHASHED = 2, SHORT_BLOCK = 4 };

bool ow_match_key(const ow_packet *packet, ow_key *key, const ow_address *source)
{
    const ow_auth *auth = &packet->auth;
    if (!ow_auth_has_digest(auth))
        return auth->type == OW_AUTH_SIMPLE && password_matches(packet, key);

    ow_key trial = *key;
    if (trial.algorithm == OW_ANY_ALGORITHM)
        trial.algorithm = ow_algorithm_of_size(auth->data.size);
    bool in_trailer = auth->type == OW_AUTH_TRAILER;
    unsigned possible = (in_trailer ? SWAPPED : 0) |
                        (key->secret.size + 2 > auth->data.size ? UNHASHED : 0) |
                        (in_trailer && trial.algorithm == OW_KEYED_MD5 ? SHORT_BLOCK : 0);
    for (unsigned habits = 0; habits <= possible; habits++) {
        trial.swapped_protocol_id = habits & SWAPPED;
        trial.unhashed_long_key = habits & UNHASHED;
        trial.short_md5_block = habits & SHORT_BLOCK;
        if (!(habits & ~possible) &&
            digest_matches(packet, packet->bytes, auth->data, &trial, source)) {
            *key = trial;
            return true;
        }
    }
    return false;
}

ow_verdict ow_verify_packet(const ow_packet *packet, const ow_key *key, const ow_address *source)
{
    ow_key matched = *key;
    matched.swapped_protocol_id = false;
    if (!ow_match_key(packet, &matched, source))
        return OW_NOT_VERIFIED;
    return matched.swapped_protocol_id ? OW_VERIFIED_SWAPPED : OW_VERIFIED;
}

/* RFC 5613 2.5: the sequence number and then the digest of OSPFv2's LLS block. */
static bool find_lls_auth(const ow_packet *packet, ow_tlv *tlv)
{
    ow_cursor in = owi_cursor_at(packet->lls, OWI_LLS_HEADER_SIZE);
    return packet->auth.type == OW_AUTH_CRYPTOGRAPHIC && ow_find_tlv(&in, OWI_LLS_AUTH_TLV, tlv) &&
           tlv->value.left == 4 + packet->auth.data.size;
}

bool ow_verify_lls(const ow_packet *packet, const ow_key *key, const ow_address *source)
{
    ow_key matched = *key;
    ow_tlv tlv;
    return find_lls_auth(packet, &tlv) && ow_match_key(packet, &matched, source) &&
           ow_read_u32(&tlv.value) == packet->auth.sequence &&
           digest_matches(packet, packet->lls, ow_rest(&tlv.value), &matched, source);
}

static size_t offset_in(const ow_builder *out, const uint8_t *place)
{
    return (size_t)(place - out->data);
}

static bool fill_digest(ow_builder *out, const ow_packet *packet, ow_bytes block, ow_bytes digest,
                        const ow_key *key, const ow_address *source)
{
    return digest.size == ow_digest_size(key->algorithm) &&
           compute(covered_by(block, digest), packet->auth.type, key, source,
                   out->data + offset_in(out, digest.data));
}

static bool fill_digests(ow_builder *out, const ow_packet *packet, const ow_key *given,
                         const ow_address *source)
{
    ow_key key = *given;
    if (key.algorithm == OW_ANY_ALGORITHM)
        key.algorithm = ow_algorithm_of_size(packet->auth.data.size);
    if (!fill_digest(out, packet, packet->bytes, packet->auth.data, &key, source))
        return false;
    ow_tlv tlv;
    if (!find_lls_auth(packet, &tlv))
        return true;
    ow_patch_u32(out, offset_in(out, tlv.value.next), (uint32_t)packet->auth.sequence);
    ow_skip(&tlv.value, 4);
    return fill_digest(out, packet, packet->lls, ow_rest(&tlv.value), &key, source);
}

bool ow_seal_packet(ow_builder *out, const ow_key *key, const ow_address *source)
{
    ow_packet packet;
    if (!ow_builder_ok(out) || !ow_packet_read(ow_built(out), &packet, NULL))
        return false;
    if (packet.auth.type == OW_AUTH_SIMPLE)
        fit_secret(key, out->data + OWI_AUTH_AT, OWI_PASSWORD_SIZE);
    return !ow_auth_has_digest(&packet.auth) || fill_digests(out, &packet, key, source);
}

/* Writes all of the authentication but the password or the digest. */
static void write_auth_fields(ow_builder *out, const ow_auth *auth, const ow_key *key)
{
    uint32_t size = (uint32_t)ow_digest_size(key->algorithm);
    if (auth->type != OW_AUTH_TRAILER)
        owi_patch_number(out, OWI_AUTH_TYPE_AT, auth->type, 1);
    if (auth->type == OW_AUTH_CRYPTOGRAPHIC) { /* RFC 2328 D.3 */
        ow_patch_u32(out, OWI_AUTH_AT, (key->id & UINT8_MAX) << 8 | size);
        ow_patch_u32(out, OWI_AUTH_AT + 4, (uint32_t)auth->sequence);
    } else if (auth->type == OW_AUTH_EXTENDED) { /* RFC 7474 3 */
        ow_patch_u32(out, OWI_AUTH_AT, OWI_EXTENDED_SEQUENCE_SIZE + size);
        ow_patch_u32(out, OWI_AUTH_AT + 4, key->id);
        ow_write_u64(out, auth->sequence);
    } else if (auth->type == OW_AUTH_TRAILER) { /* RFC 7166 4.1 */
        ow_write_u16(out, OWI_TRAILER_HMAC);
        ow_write_u16(out, (uint16_t)(OWI_TRAILER_HEADER_SIZE + size));
        ow_write_u32(out, key->id & UINT16_MAX);
        ow_write_u64(out, auth->sequence);
    }
}

void ow_sign_packet(ow_builder *out, const ow_auth *auth, const ow_key *key,
                    const ow_address *source, const ow_address *destination)
{
    if (auth->type == OW_AUTH_NONE) {
        ow_finish_packet(out, source, destination);
        return;
    }
    owi_patch_length(out, OWI_PACKET_LENGTH_AT, out->size);
    write_auth_fields(out, auth, key);
    if (ow_auth_has_digest(auth)) {
        uint8_t digest[MAX_DIGEST_SIZE];
        out->overrun |= !compute(ow_built(out), auth->type, key, source, digest);
        ow_write_bytes(out, (ow_bytes){digest, ow_digest_size(key->algorithm)});
    } else {
        ow_finish_packet(out, source, destination);
        out->overrun |= !ow_seal_packet(out, key, source);
    }
}
