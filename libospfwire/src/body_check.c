/* The gate's look at a body: only lengths and counts, so that readers need check nothing. */
#include "internal.h"

enum { MAX_PREFIX_LENGTH = 128, V3_LINK_SIZE = 16, V2_EXTERNAL_ROUTE_SIZE = 12 };

typedef struct check {
    const ow_lsa *lsa;
    ow_error *error;
} check;

static bool refuse(const check *c, ow_error_code code, const uint8_t *field, size_t value)
{
    return owi_fail(c->error, code, (size_t)(field - c->lsa->bytes.data), value);
}

static bool length_suits(const check *c, bool suits)
{
    return suits || owi_fail(c->error, OW_BAD_LSA_LENGTH, OWI_LSA_LENGTH_AT, c->lsa->bytes.size);
}

static bool ends_here(const ow_cursor *in)
{
    return ow_cursor_ok(in) && in->left == 0;
}

/* A fixed part, then any number of items of one size. */
static inline bool check_items(const check *c, ow_cursor in, size_t fixed, size_t item)
{
    return length_suits(c, in.left >= fixed && (in.left - fixed) % item == 0);
}

/* RFC 2328 A.4.2. Each link is followed by its TOS metrics. */
static bool check_v2_router(const check *c, ow_cursor in)
{
    if (!length_suits(c, in.left >= 4))
        return false;
    ow_skip(&in, 2);
    const uint8_t *count_field = in.next;
    size_t count = ow_read_u16(&in), links = 0, at = 0;
    for (; at + 12 <= in.left; links++)
        at += 12 + 4 * (size_t)in.next[at + 9];
    return length_suits(c, at == in.left) &&
           (links == count || refuse(c, OW_BAD_ITEM_COUNT, count_field, count));
}

/* RFC 5340 A.4.1. Gives the 16 bits between the options and the address. */
static inline bool skip_prefix(const check *c, ow_cursor *in, uint16_t *between)
{
    const uint8_t *length_field = in->next;
    uint8_t length = ow_read_u8(in);
    ow_skip(in, 1);
    *between = ow_read_u16(in);
    ow_skip(in, owi_prefix_size(length));
    return length <= MAX_PREFIX_LENGTH || refuse(c, OW_BAD_PREFIX_LENGTH, length_field, length);
}

static bool check_prefixes(const check *c, ow_cursor in, const uint8_t *count_field, size_t count)
{
    size_t prefixes = 0;
    for (uint16_t metric; in.left > 0; prefixes++)
        if (!skip_prefix(c, &in, &metric))
            return false;
    return length_suits(c, ow_cursor_ok(&in)) &&
           (prefixes == count || refuse(c, OW_BAD_ITEM_COUNT, count_field, count));
}

/* RFC 5340 A.4.5. */
static bool check_v3_summary(const check *c, ow_cursor in)
{
    uint16_t unused;
    ow_skip(&in, 4);
    return skip_prefix(c, &in, &unused) && length_suits(c, ends_here(&in));
}

/* RFC 5340 A.4.7. */
static bool check_v3_external(const check *c, ow_cursor in)
{
    uint16_t referenced_type;
    uint8_t flags = ow_read_u8(&in);
    ow_skip(&in, 3);
    if (!skip_prefix(c, &in, &referenced_type))
        return false;
    ow_skip(&in, flags & OWI_EXTERNAL_F ? 16 : 0);
    ow_skip(&in, flags & OWI_EXTERNAL_T ? 4 : 0);
    ow_skip(&in, referenced_type ? 4 : 0);
    return length_suits(c, ends_here(&in));
}

/* RFC 5340 A.4.9. */
static bool check_link(const check *c, ow_cursor in)
{
    ow_skip(&in, 20);
    const uint8_t *count_field = in.next;
    size_t count = ow_read_u32(&in);
    return check_prefixes(c, in, count_field, count);
}

/* RFC 5340 A.4.10. */
static bool check_intra_area_prefix(const check *c, ow_cursor in)
{
    const uint8_t *count_field = in.next;
    size_t count = ow_read_u16(&in);
    ow_skip(&in, 10);
    return check_prefixes(c, in, count_field, count);
}

/* RFC 8362 4: what comes before the TLVs, and as sets of bits which TLVs apply and are required. */
typedef struct extended_format {
    uint8_t fixed;
    uint16_t applicable;
    uint16_t required;
} extended_format;

#define TLV(name) (1U << OWI_TLV_##name)

static const extended_format extended_formats[] = {
    [OW_LSA_ROUTER] = {4, TLV(ROUTER_LINK), 0},
    [OW_LSA_NETWORK] = {4, 0, TLV(ATTACHED_ROUTERS)},
    [OW_LSA_SUMMARY] = {0, 0, TLV(INTER_AREA_PREFIX)},
    [OW_LSA_ASBR_SUMMARY] = {0, 0, TLV(INTER_AREA_ROUTER)},
    [OW_LSA_EXTERNAL] = {0, 0, TLV(EXTERNAL_PREFIX)},
    [OW_LSA_NSSA] = {0, 0, TLV(EXTERNAL_PREFIX)},
    [OW_LSA_LINK] = {4, TLV(INTRA_AREA_PREFIX), TLV(IPV6_LINK_LOCAL)},
    [OW_LSA_INTRA_AREA_PREFIX] = {12, TLV(INTRA_AREA_PREFIX), 0},
};

/* RFC 8362 3: the size of each TLV's fixed part, and whether a prefix follows it. */
static const struct {
    uint8_t fixed;
    bool has_prefix;
} tlv_formats[] = {
    [OWI_TLV_ROUTER_LINK] = {V3_LINK_SIZE, false}, [OWI_TLV_ATTACHED_ROUTERS] = {4, false},
    [OWI_TLV_INTER_AREA_PREFIX] = {4, true},       [OWI_TLV_INTER_AREA_ROUTER] = {12, false},
    [OWI_TLV_EXTERNAL_PREFIX] = {4, true},         [OWI_TLV_INTRA_AREA_PREFIX] = {4, true},
    [OWI_TLV_IPV6_LINK_LOCAL] = {16, false},       [OWI_TLV_IPV4_LINK_LOCAL] = {4, false},
};

static bool refuse_tlv(const check *c, const ow_tlv *tlv)
{
    return refuse(c, OW_BAD_TLV_LENGTH, tlv->value.next - 2, tlv->value.left);
}

/* RFC 8362 3.10 to 3.12. */
static bool check_external_sub_tlvs(const check *c, ow_cursor in)
{
    static const uint8_t least[] = {[OWI_SUB_TLV_IPV6_FORWARDING] = 16,
                                    [OWI_SUB_TLV_IPV4_FORWARDING] = 4,
                                    [OWI_SUB_TLV_ROUTE_TAG] = 4};
    for (ow_tlv tlv; ow_next_tlv(&in, &tlv);)
        if (tlv.type < OWI_COUNT(least) && tlv.value.left < least[tlv.type])
            return refuse_tlv(c, &tlv);
    return owi_tlvs_ended(in, c->lsa->bytes.data, c->error);
}

static bool check_tlv(const check *c, const ow_tlv *tlv)
{
    uint16_t unused;
    ow_cursor in = tlv->value;
    ow_skip(&in, tlv_formats[tlv->type].fixed);
    if (tlv_formats[tlv->type].has_prefix && !skip_prefix(c, &in, &unused))
        return false;
    if (!ow_cursor_ok(&in))
        return refuse_tlv(c, tlv);
    return tlv->type != OWI_TLV_EXTERNAL_PREFIX || check_external_sub_tlvs(c, in);
}

/* RFC 8362 5. */
static bool check_extended(const check *c, ow_cursor in)
{
    extended_format format = extended_formats[c->lsa->kind];
    if (c->lsa->kind == OW_LSA_LINK && c->lsa->dialect == OW_V3_IPV4)
        format.required = TLV(IPV4_LINK_LOCAL);
    unsigned missing = format.required;
    ow_skip(&in, format.fixed);
    for (ow_tlv tlv; ow_next_tlv(&in, &tlv);) {
        unsigned bit = tlv.type < OWI_COUNT(tlv_formats) ? 1U << tlv.type : 0;
        if (bit & (format.applicable | missing) && !check_tlv(c, &tlv))
            return false;
        missing &= ~bit;
    }
    return length_suits(c, ow_cursor_ok(&in)) && owi_tlvs_ended(in, c->lsa->bytes.data, c->error) &&
           (!missing || refuse(c, OW_MISSING_TLV, in.next, (size_t)__builtin_ctz(missing)));
}

static bool check_v2(const check *c, ow_cursor in)
{
    switch (c->lsa->kind) {
    case OW_LSA_ROUTER:
        return check_v2_router(c, in);
    case OW_LSA_NETWORK:
        return check_items(c, in, 4, 4);
    case OW_LSA_SUMMARY:
    case OW_LSA_ASBR_SUMMARY:
        return check_items(c, in, 8, 4);
    case OW_LSA_EXTERNAL:
    case OW_LSA_NSSA:
        return check_items(c, in, 4 + V2_EXTERNAL_ROUTE_SIZE, V2_EXTERNAL_ROUTE_SIZE);
    default:
        return true;
    }
}

static bool check_v3(const check *c, ow_cursor in)
{
    switch (c->lsa->kind) {
    case OW_LSA_ROUTER:
        return check_items(c, in, 4, V3_LINK_SIZE);
    case OW_LSA_NETWORK:
        return check_items(c, in, 4, 4);
    case OW_LSA_SUMMARY:
        return check_v3_summary(c, in);
    case OW_LSA_ASBR_SUMMARY:
        return length_suits(c, in.left == 12);
    case OW_LSA_EXTERNAL:
    case OW_LSA_NSSA:
        return check_v3_external(c, in);
    case OW_LSA_LINK:
        return check_link(c, in);
    case OW_LSA_INTRA_AREA_PREFIX:
        return check_intra_area_prefix(c, in);
    default:
        return true;
    }
}

/* Opaque and unknown LSAs always pass: routers flood them without looking inside. */
bool owi_check_body(const ow_lsa *lsa, ow_error *error)
{
    check c = {lsa, error};
    ow_cursor in = owi_cursor_at(lsa->bytes, OW_LSA_HEADER_SIZE);
    if (lsa->dialect == OW_V2)
        return check_v2(&c, in);
    return ow_lsa_is_extended(lsa->dialect, lsa->header.type) ? check_extended(&c, in)
                                                              : check_v3(&c, in);
}
