#include "visit.h"

static void show_checksum(const owi_walk *walk, ow_checksum checksum)
{
    static const char *const names[] = {
        [OW_CHECKSUM_GOOD] = "good", [OW_CHECKSUM_BAD] = "bad", [OW_CHECKSUM_UNUSED] = "unused"};
    owi_show_word(walk, "checksum", OW_FIELD_WORD, names[checksum], checksum);
}

/* RFC 5340 A.4.2.1: what an OSPFv3 LS type's high bits say. */
static void show_flooding(const owi_walk *walk, uint16_t type)
{
    static const char *const scopes[] = {
        [OW_SCOPE_LINK] = "link", [OW_SCOPE_AREA] = "area", [OW_SCOPE_AS] = "as"};
    ow_scope scope = ow_lsa_scope(walk->dialect, type);
    owi_show_word(walk, "scope", OW_FIELD_WORD, scopes[scope], scope);
    owi_show_number(walk, "u_bit", OW_FIELD_BOOL, (type & OW_LS_U_BIT) != 0);
}

/* What an OSPFv2 LSA's ID says about its body. */
static void show_id_meaning(const owi_walk *walk, const ow_lsa *lsa, ow_cursor body)
{
    uint32_t id = lsa->header.id;
    if (lsa->kind == OW_LSA_OPAQUE) {
        owi_show_number(walk, "opaque_type", OW_FIELD_NUMBER, id >> 24);
        owi_show_word(walk, "opaque_name", OW_FIELD_LABEL, ow_opaque_name(lsa), id >> 24);
        owi_show_number(walk, "opaque_id", OW_FIELD_NUMBER, id & 0xFFFFFF);
    } else if (lsa->kind == OW_LSA_NETWORK || lsa->kind == OW_LSA_SUMMARY ||
               lsa->kind == OW_LSA_EXTERNAL || lsa->kind == OW_LSA_NSSA) {
        ow_prefix prefix = ow_prefix_of_mask(id, ow_read_u32(&body));
        if (ow_cursor_ok(&body) && prefix.address.family != OW_NO_FAMILY)
            owi_show_word(walk, "prefix", OW_FIELD_WORD, ow_prefix_text(&prefix).s, 0);
    }
}

static void visit_body(owi_walk *walk, const ow_lsa *lsa)
{
    ow_cursor body = owi_cursor_at(lsa->bytes, OW_LSA_HEADER_SIZE);
    if (lsa->dialect == OW_V2)
        show_id_meaning(walk, lsa, body);
    owi_visit_value(walk, body, owi_lsa_body_layout(lsa));
}

/* All but the header of an LSA whose length can be trusted; `fault` is what the gate said of it. */
static void visit_contents(owi_walk *walk, const ow_lsa *lsa, ow_error fault)
{
    bool good = fault.code == OW_OK || ow_lsa_checksum_ok(lsa->bytes);
    if (lsa->dialect != OW_V2)
        show_flooding(walk, lsa->header.type);
    show_checksum(walk, good ? OW_CHECKSUM_GOOD : OW_CHECKSUM_BAD);
    if (fault.code != OW_OK) {
        fault.offset += (uint32_t)(lsa->bytes.data - walk->origin);
        owi_show_error(walk, &fault);
    }
    owi_show(walk, "body", OW_FIELD_OBJECT);
    visit_body(walk, lsa);
    owi_show(walk, NULL, OW_FIELD_END_OBJECT);
}

static void visit_lsa_header(owi_walk *walk, const uint8_t *header)
{
    ow_cursor in = {header, OW_LSA_HEADER_SIZE, false};
    owi_visit_layout(walk, &in, owi_lsa_header_layout(walk->dialect));
}

void ow_visit_lsa(const ow_lsa *lsa, const ow_visitor *visitor)
{
    owi_walk walk = {visitor, lsa->dialect, lsa->bytes.data};
    uint8_t header[OW_LSA_HEADER_SIZE];
    ow_builder out = ow_builder_over(header, sizeof header);
    ow_write_lsa_header(&out, lsa->dialect, &lsa->header);
    visit_lsa_header(&walk, header);

    ow_lsa checked;
    ow_error fault;
    ow_lsa_read(lsa->bytes, lsa->dialect, &checked, &fault);
    if (checked.bytes.size > 0)
        visit_contents(&walk, &checked, fault);
}

void ow_visit_lsa_body(const ow_lsa *lsa, const ow_visitor *visitor)
{
    owi_walk walk = {visitor, lsa->dialect, lsa->bytes.data};
    if (lsa->bytes.size >= OW_LSA_HEADER_SIZE)
        visit_body(&walk, lsa);
}

/* False if its length cannot be trusted. Then only its header is shown, if it has a whole one. */
static bool visit_next_lsa(owi_walk *walk, ow_cursor *in)
{
    ow_lsa lsa;
    ow_error fault;
    ow_lsa_read(ow_rest(in), walk->dialect, &lsa, &fault);
    if (in->left >= OW_LSA_HEADER_SIZE) {
        owi_show(walk, NULL, OW_FIELD_OBJECT);
        visit_lsa_header(walk, in->next);
        if (lsa.bytes.size > 0)
            visit_contents(walk, &lsa, fault);
        owi_show(walk, NULL, OW_FIELD_END_OBJECT);
    }
    if (lsa.bytes.size == 0)
        return owi_stumble(walk, fault.code, in->next + fault.offset, fault.value);
    ow_skip(in, lsa.bytes.size);
    return true;
}

bool owi_visit_lsas(owi_walk *walk, ow_cursor *in, const char *name, size_t count)
{
    const uint8_t *count_field = in->next - 4;
    bool fits = true;
    size_t done = 0;
    owi_show(walk, name, OW_FIELD_LIST);
    for (; fits && done < count && in->left > 0; done++)
        fits = visit_next_lsa(walk, in);
    owi_show(walk, NULL, OW_FIELD_END_LIST);
    return fits && ((done == count && in->left == 0) ||
                    owi_stumble(walk, OW_BAD_LSA_COUNT, count_field, count));
}

static void show_verified(const owi_walk *walk, bool has_key, bool verified)
{
    owi_show_number(walk, "verified", has_key ? OW_FIELD_BOOL : OW_FIELD_NULL, verified);
}

static void visit_auth(owi_walk *walk, const ow_packet *packet, const ow_packet_checks *checks)
{
    const ow_auth *auth = &packet->auth;
    owi_auth_layout layout = owi_auth_layout_of(packet->version, auth->type);
    ow_cursor in_header = owi_cursor_at(packet->bytes, OWI_AUTH_AT);
    ow_cursor appended = owi_cursor_at(packet->bytes, packet->length);
    if (auth->type == OW_AUTH_TRAILER)
        ow_skip(&appended, packet->lls.size + 2);

    owi_show(walk, "auth", OW_FIELD_OBJECT);
    owi_show_word(walk, "type", OW_FIELD_WORD, owi_name_of(owi_auth_types, auth->type), auth->type);
    if (auth->type == OW_AUTH_UNKNOWN)
        owi_show_number(walk, "type_value", OW_FIELD_NUMBER, packet->bytes.data[OWI_AUTH_TYPE_AT]);
    owi_visit_layout(walk, &in_header, layout.in_header);
    owi_visit_layout(walk, &appended, layout.appended);
    if (ow_auth_has_digest(auth)) {
        ow_algorithm algorithm = ow_algorithm_of_size(auth->data.size);
        owi_show_word(walk, "algorithm", OW_FIELD_WORD, ow_algorithm_name(algorithm), algorithm);
        owi_show_bytes(walk, "digest", OW_FIELD_BYTES, auth->data);
    }
    show_verified(walk, checks->has_key, checks->verdict != OW_NOT_VERIFIED);
    if (checks->has_key && checks->verdict == OW_VERIFIED_SWAPPED)
        owi_show_number(walk, "swapped_protocol_id", OW_FIELD_BOOL, true);
    owi_show(walk, NULL, OW_FIELD_END_OBJECT);
}

static void visit_lls(owi_walk *walk, const ow_packet *packet, const ow_packet_checks *checks)
{
    owi_show(walk, "lls", OW_FIELD_OBJECT);
    if (packet->lls.size == 0) {
        owi_show_error(walk, &packet->lls_error);
    } else {
        show_checksum(walk, ow_lls_checksum(packet));
        if (packet->auth.type == OW_AUTH_CRYPTOGRAPHIC)
            show_verified(walk, checks->has_key, checks->lls_verified);
        owi_visit_value(walk, ow_cursor_over(packet->lls), owi_lls_layout);
    }
    owi_show(walk, NULL, OW_FIELD_END_OBJECT);
}

/* As much as there is of the header and, given a header, of the body. */
static void visit_malformed(owi_walk *walk, const ow_packet *packet)
{
    static const char *const header_members[] = {"version", "type", "router", "area"};
    ow_cursor in = ow_cursor_over(packet->bytes);
    if (packet->version != 0)
        owi_visit_layout(walk, &in, owi_packet_header_layout(packet->version));
    for (size_t i = 0; packet->version == 0 && i < OWI_COUNT(header_members); i++)
        owi_show(walk, header_members[i], OW_FIELD_NULL);
    owi_show(walk, "checksum", OW_FIELD_NULL);
    owi_show(walk, "auth", OW_FIELD_NULL);
    if (packet->version == 0)
        return;
    size_t size = packet->length < packet->bytes.size ? packet->length : packet->bytes.size;
    in = owi_cursor_at((ow_bytes){packet->bytes.data, size}, owi_header_size(packet->version));
    owi_visit_layout(walk, &in, owi_packet_body_layout(packet->version, packet->type));
}

/* False if an update's LSAs do not fill it as they should. */
static bool visit_sound(owi_walk *walk, const ow_packet *packet, const ow_packet_checks *checks)
{
    ow_cursor header = ow_cursor_over(packet->bytes), body = ow_cursor_over(packet->body);
    owi_visit_layout(walk, &header, owi_packet_header_layout(packet->version));
    show_checksum(walk, checks->checksum);
    visit_auth(walk, packet, checks);
    if (!owi_visit_layout(walk, &body, owi_packet_body_layout(packet->version, packet->type)))
        return false;
    if (packet->lls.size > 0 || packet->lls_error.code != OW_OK)
        visit_lls(walk, packet, checks);
    if (packet->trailing.size > 0)
        owi_show_bytes(walk, "trailing", OW_FIELD_BYTES, packet->trailing);
    return true;
}

void ow_visit_packet(ow_bytes payload, const ow_packet_checks *checks, const ow_visitor *visitor)
{
    ow_packet packet;
    ow_error error;
    bool sound = ow_packet_read(payload, &packet, &error);
    owi_walk walk = {visitor, packet.dialect, payload.data};
    if (!sound)
        visit_malformed(&walk, &packet);
    else if (visit_sound(&walk, &packet, checks))
        return;
    owi_show_error(&walk, sound ? &walk.error : &error);
    owi_show_bytes(&walk, "hex", OW_FIELD_BYTES, payload);
}
