#include "encode.h"

static ow_bytes written_since(const ow_builder *out, size_t start)
{
    return (ow_bytes){out->data + start, out->size - start};
}

static bool checksum_is(const owi_encoder *e, const owi_node *object, const char *verdict)
{
    owi_node checksum = owi_member(e, object, "checksum");
    return owi_says(&checksum, verdict);
}

bool owi_encode_lsa_header(const owi_encoder *e, const owi_node *object)
{
    size_t start = e->out->size;
    uint64_t length;
    if (!owi_encode_layout(e, object, owi_lsa_header_layout(e->dialect)) ||
        !owi_get_number(e, object, &(owi_field)NUMBER("length", 16), &length))
        return false;
    ow_patch_u16(e->out, start + OWI_LSA_LENGTH_AT, (uint16_t)length);
    return true;
}

bool owi_encode_lsa(const owi_encoder *e, const owi_node *object)
{
    ow_builder *out = e->out;
    size_t start = out->size;
    owi_node hex = owi_member(e, object, "hex"), body = owi_member(e, object, "body");
    if (owi_given(&hex))
        return owi_encode_hex(e, &hex);
    if (!owi_encode_layout(e, object, owi_lsa_header_layout(e->dialect)))
        return false;
    ow_lsa lsa = ow_lsa_view(written_since(out, start), e->dialect);
    if (!ow_builder_ok(out))
        return true;
    if (!owi_require_object(e, &body) || !owi_encode_value(e, &body, owi_lsa_body_layout(&lsa)))
        return false;

    /* A checksum that still holds is kept: either of its octets has two forms, 0x00 and 0xFF. */
    owi_patch_length(out, start + OWI_LSA_LENGTH_AT, out->size - start);
    if (!checksum_is(e, object, "bad") && !ow_lsa_checksum_ok(written_since(out, start)))
        ow_finish_lsa(out, start);
    return true;
}

/* One packet as it is being put together. */
typedef struct assembly {
    const owi_encoder *e;
    const owi_node *packet;
    owi_node auth_object;
    uint8_t version;
    ow_auth auth;
    owi_auth_layout auth_layout;
} assembly;

static bool choose_auth(assembly *a)
{
    static const owi_field type_field = ENUM("type", 8, owi_auth_types);
    uint64_t type = OW_AUTH_NONE;
    a->auth_object = owi_member(a->e, a->packet, "auth");
    if (owi_given(&a->auth_object) && (!owi_require_object(a->e, &a->auth_object) ||
                                       !owi_get_number(a->e, &a->auth_object, &type_field, &type)))
        return false;
    owi_node node = owi_member(a->e, &a->auth_object, "type");
    if (a->version == 3 && type != OW_AUTH_NONE && type != OW_AUTH_TRAILER)
        return owi_refuse(a->e, &node, "none or trailer in OSPFv3");
    if (a->version == 2 && (type == OW_AUTH_TRAILER || type > OW_AUTH_UNKNOWN))
        return owi_refuse(a->e, &node, "none, simple, cryptographic or extended in OSPFv2");
    a->auth.type = (ow_auth_type)type;
    a->auth_layout = owi_auth_layout_of(a->version, a->auth.type);
    return true;
}

static bool encode_header_auth(const assembly *a)
{
    uint64_t type = a->auth.type;
    if (a->version == 3)
        return true;
    if (type == OW_AUTH_UNKNOWN &&
        !owi_get_number(a->e, &a->auth_object, &(owi_field)NUMBER("type_value", 8), &type))
        return false;
    ow_write_u8(a->e->out, (uint8_t)type);
    return owi_encode_layout(a->e, &a->auth_object, a->auth_layout.in_header);
}

/* The one given, unless the algorithm calls for another size; then zeros, for ow_seal_packet. */
static bool encode_digest(const assembly *a)
{
    owi_node digest = owi_member(a->e, &a->auth_object, "digest");
    owi_node name = owi_member(a->e, &a->auth_object, "algorithm");
    ow_algorithm algorithm = name.value.kind == OW_VALUE_STRING
                                 ? ow_algorithm_named(name.value.string)
                                 : OW_ANY_ALGORITHM;
    size_t size = ow_digest_size(algorithm);
    bool has_digest = digest.value.kind == OW_VALUE_STRING;
    if (size == 0 && (!has_digest || (owi_given(&name) && !owi_says(&name, "unknown"))))
        return owi_refuse(a->e, &name,
                          "md5, hmac-sha-1, hmac-sha-256, hmac-sha-384 or hmac-sha-512");
    if (has_digest && (size == 0 || strlen(digest.value.string) == 2 * size))
        return owi_encode_hex(a->e, &digest);
    ow_write_zeros(a->e->out, size);
    return true;
}

/* RFC 2328 D.4.3, RFC 7474 3, RFC 7166 4.1: what follows the packet, and the length of that. */
static bool encode_appended_auth(const assembly *a)
{
    ow_builder *out = a->e->out;
    size_t start = out->size;
    if (!ow_auth_has_digest(&a->auth))
        return true;
    if (a->version == 3)
        ow_write_u16(out, OWI_TRAILER_HMAC);
    if (!owi_encode_layout(a->e, &a->auth_object, a->auth_layout.appended) || !encode_digest(a))
        return false;
    size_t size = out->size - start;
    if (a->version == 3)
        owi_patch_length(out, start + 2, size);
    else if (size <= UINT8_MAX)
        owi_patch_number(out, OWI_AUTH_AT + 3, size, 1);
    else
        return owi_refuse(a->e, &a->auth_object, "short enough for its one-byte length");
    return true;
}

/* Beside a digest a checksum is zero, unless it was already unused: the digest may cover it. */
static bool keeps_checksum(const assembly *a, const owi_node *object, size_t at)
{
    if (ow_auth_has_digest(&a->auth) && checksum_is(a->e, object, "unused"))
        return true;
    ow_patch_u16(a->e->out, at, 0);
    return ow_auth_has_digest(&a->auth);
}

/* RFC 5613 2.2. A block that could not be read is among the trailing bytes. */
static bool encode_lls(const assembly *a)
{
    ow_builder *out = a->e->out;
    size_t start = out->size;
    owi_node lls = owi_member(a->e, a->packet, "lls");
    owi_node hex = owi_member(a->e, &lls, "hex"), tlvs = owi_member(a->e, &lls, "tlvs");
    if (owi_given(&lls) && !owi_require_object(a->e, &lls))
        return false;
    if (owi_given(&hex) || !owi_given(&tlvs))
        return owi_encode_hex(a->e, &hex);
    if (!owi_encode_layout(a->e, &lls, owi_lls_layout))
        return false;
    ow_write_zeros(out, owi_padding(out->size - start));
    owi_patch_length(out, start + 2, (out->size - start) / 4);
    if (!keeps_checksum(a, &lls, start) && ow_builder_ok(out))
        ow_patch_u16(out, start, ow_internet_checksum(written_since(out, start)));
    return true;
}

static bool encode_body(const assembly *a, ow_packet_type type)
{
    const owi_field *layout = owi_packet_body_layout(a->version, type);
    owi_node node = owi_member(a->e, a->packet, "type");
    if (!layout)
        return owi_refuse(a->e, &node, "hello, dd, ls-request, ls-update or ls-ack");
    if (!owi_encode_layout(a->e, a->packet, layout))
        return false;
    owi_patch_length(a->e->out, OWI_PACKET_LENGTH_AT, a->e->out->size);
    return true;
}

static bool encode_packet(owi_encoder *e, const owi_node *packet, const ow_address *source,
                          const ow_address *destination)
{
    owi_node hex = owi_member(e, packet, "hex"), version = owi_member(e, packet, "version");
    owi_node trailing = owi_member(e, packet, "trailing");
    if (owi_given(&hex))
        return owi_encode_hex(e, &hex);
    if (version.value.number != 2 && version.value.number != 3)
        return owi_refuse(e, &version, "2 or 3");

    assembly a = {e, packet, .version = (uint8_t)version.value.number};
    if (!choose_auth(&a) || !owi_encode_layout(e, packet, owi_packet_header_layout(a.version)) ||
        !encode_header_auth(&a))
        return false;
    if (!ow_builder_ok(e->out))
        return true;
    e->dialect = ow_dialect_of(a.version, e->out->data[OWI_INSTANCE_AT]);
    if (!encode_body(&a, (ow_packet_type)e->out->data[OWI_PACKET_TYPE_AT]))
        return false;
    if (!keeps_checksum(&a, packet, OWI_PACKET_CHECKSUM_AT))
        owi_patch_packet_checksum(e->out, e->out->size, source, destination);

    bool appended = a.version == 2 ? encode_appended_auth(&a) && encode_lls(&a)
                                   : encode_lls(&a) && encode_appended_auth(&a);
    return appended && owi_encode_hex(e, &trailing);
}

static bool fits(const owi_encoder *e, const owi_node *root)
{
    size_t most = e->out->capacity < UINT16_MAX ? e->out->capacity : UINT16_MAX;
    return ow_builder_ok(e->out) || owi_refuse(e, root, "no more than %zu bytes on the wire", most);
}

bool ow_encode_lsa(const ow_tree *tree, ow_value object, ow_dialect dialect, ow_builder *out,
                   ow_encode_error *error)
{
    owi_encoder e = {tree, dialect, out, error};
    owi_node root = {object};
    return owi_require_object(&e, &root) && owi_encode_lsa(&e, &root) && fits(&e, &root);
}

bool ow_encode_packet(const ow_tree *tree, ow_value object, const ow_address *source,
                      const ow_address *destination, ow_builder *out, ow_encode_error *error)
{
    owi_encoder e = {tree, OW_V2, out, error};
    owi_node root = {object};
    return owi_require_object(&e, &root) && encode_packet(&e, &root, source, destination) &&
           fits(&e, &root);
}
