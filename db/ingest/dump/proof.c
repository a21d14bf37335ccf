#include "db/ingest/dump/proof.h"

enum {
    CHECKSUM_OFFSET = 16,
    USUAL_V3_OPTIONS = OW_OPTION_V6 | OW_OPTION_E | OW_OPTION_R | OW_OPTION_DC | OW_OPTION_AF,
};

#define V2_LINK (BIT(F_LINK_TYPE) | BIT(F_LINK_ID) | BIT(F_LINK_DATA) | BIT(F_METRIC))
#define PREFIX (BIT(F_PREFIX) | BIT(F_PREFIX_LENGTH))
#define V2_EXTERNAL (BIT(F_MASK) | BIT(F_METRIC_TYPE) | BIT(F_FORWARDING) | BIT(F_TAG))

/* The fields without which a kind of LSA cannot be used: RFC 2328 A.4, RFC 5340 A.4. */
typedef struct shape {
    field_set head;
    field_set item;
    const char *items; /* what it has a list of; null if it has exactly one item */
} shape;

static const shape v2_shapes[OW_LSA_OPAQUE] = {
    [OW_LSA_ROUTER] = {0, V2_LINK, "link"},
    [OW_LSA_NETWORK] = {BIT(F_MASK), BIT(F_ATTACHED), "router"},
    [OW_LSA_SUMMARY] = {BIT(F_MASK), BIT(F_METRIC)},
    [OW_LSA_ASBR_SUMMARY] = {0, BIT(F_METRIC)},
    [OW_LSA_EXTERNAL] = {V2_EXTERNAL, BIT(F_METRIC)},
    [OW_LSA_NSSA] = {V2_EXTERNAL, BIT(F_METRIC)},
};

static const shape v3_shapes[OW_LSA_OPAQUE] = {
    [OW_LSA_ROUTER] = {BIT(F_OPTIONS), V2_LINK | BIT(F_NEIGHBOR_INTERFACE), "link"},
    [OW_LSA_NETWORK] = {0, BIT(F_ATTACHED), "router"},
    [OW_LSA_SUMMARY] = {0, PREFIX | BIT(F_METRIC)},
    [OW_LSA_ASBR_SUMMARY] = {BIT(F_DESTINATION), BIT(F_METRIC)},
    [OW_LSA_EXTERNAL] = {BIT(F_METRIC_TYPE), PREFIX | BIT(F_METRIC)},
    [OW_LSA_NSSA] = {BIT(F_METRIC_TYPE), PREFIX | BIT(F_METRIC)},
    [OW_LSA_LINK] = {BIT(F_LINK_LOCAL), PREFIX, "prefix"},
    [OW_LSA_INTRA_AREA_PREFIX] = {FIELDS_FROM(F_REFERENCED_KIND, F_REFERENCED_ROUTER),
                                  PREFIX | BIT(F_METRIC), "prefix"},
};

static bool check_fields(field_set has, field_set needed, problem *why)
{
    return !(needed & ~has) || fail(why, "shows no %s", field_name(first_field(needed & ~has)));
}

static bool is_of_family(const ow_address *address, ow_dialect dialect)
{
    return address->family == (dialect == OW_V3 ? OW_IPV6 : OW_IPV4);
}

static bool check_item(const record *item, const shape *form, ow_dialect dialect, problem *why)
{
    if (!check_fields(item->has, form->item, why))
        return false;
    if (form->items && record_get(item, F_METRIC) > OW_MAX_LINK_METRIC)
        return fail(why, "has a metric beyond %d", OW_MAX_LINK_METRIC);
    if (record_has(item, F_PREFIX) &&
        (!is_of_family(&item->prefix, dialect) ||
         record_get(item, F_PREFIX_LENGTH) > ow_address_bits(&item->prefix)))
        return fail(why, "has a prefix of another address family");
    return true;
}

static bool check_count(const draft *lsa, const shape *form, problem *why)
{
    uint32_t count = lsa->items.count, counted = record_get(&lsa->head, F_COUNT);
    return !form->items || !record_has(&lsa->head, F_COUNT) || count == counted ||
           fail(why, "has a %s count of %u but shows %u", form->items, counted, count);
}

static bool check_body(const draft *lsa, const shape *form, ow_dialect dialect, problem *why)
{
    field_set has = lsa->head.has | (record_has(&lsa->head, F_FLAGS) ? BIT(F_METRIC_TYPE) : 0);
    uint32_t count = lsa->items.count;
    if (!check_fields(has, form->head, why))
        return false;
    if (!form->items && count > 1 && record_has(&lsa->items.at[1], F_PREFIX))
        return fail(why, "runs into another whose start is missing");
    if (!form->items)
        return check_item(count ? lsa->items.at : &(record){0}, form, dialect, why);
    for_each (const record, item, &lsa->items)
        if (!check_item(item, form, dialect, why))
            return false;
    return true;
}

/* Where nothing is counted, only the length shows that all is there. */
static bool check_length(const draft *lsa, const shape *form, ow_dialect dialect,
                         const ow_builder *out, problem *why)
{
    uint32_t printed = record_get(&lsa->head, F_LENGTH);
    bool may_vary = form->items ? !record_has(&lsa->head, F_COUNT) : dialect != OW_V2;
    ow_lsa built;
    ow_error error;
    if (!ow_builder_ok(out))
        return fail(why, "is longer than any LSA can be");
    if (may_vary && printed && (out->size < printed || (form->items && out->size > printed)))
        return fail(why, "is %u bytes long but shows %zu", printed, out->size);
    return ow_lsa_read(ow_built(out), dialect, &built, &error) ||
           fail(why, "is malformed: %s", ow_error_text(error.code));
}

static void rewrite(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    *out = ow_builder_over(out->data, out->capacity);
    draft_write(lsa, dialect, out);
}

static bool checksum_fits(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    rewrite(lsa, dialect, out);
    ow_patch_u16(out, CHECKSUM_OFFSET, (uint16_t)record_get(&lsa->head, F_CHECKSUM));
    return ow_builder_ok(out) && ow_lsa_checksum_ok(ow_built(out));
}

/* Tries each setting of some bits of a field, and leaves the field as it was if none fits. */
static bool settle_bits(draft *lsa, field which, uint32_t bits, ow_dialect dialect, ow_builder *out)
{
    uint32_t assumed = record_get(&lsa->head, which), flipped = 0;
    do {
        record_set(&lsa->head, which, assumed ^ flipped);
        if (checksum_fits(lsa, dialect, out))
            return true;
    } while ((flipped = (flipped - bits) & bits));
    record_set(&lsa->head, which, assumed);
    return false;
}

static void set_metrics(draft *lsa, uint32_t metric)
{
    for_each (record, item, &lsa->items)
        record_set(item, F_METRIC, metric);
}

/*
 * Quagga and early OpenBSD print no metrics of prefixes. Those of a network are zero (RFC 5340
 * 4.4.3.9); a router's are known only if the checksum fits zeros, or a small metric for a lone
 * prefix.
 */
static bool settle_metrics(draft *lsa, ow_dialect dialect, ow_builder *out, problem *why)
{
    for_each (const record, item, &lsa->items)
        if (record_has(item, F_METRIC))
            return true;
    uint32_t highest = lsa->items.count == 1 ? UINT8_MAX : 0;
    for (uint32_t metric = 0; metric <= highest; metric++) {
        set_metrics(lsa, metric);
        if (lsa->items.count == 0 || record_get(&lsa->head, F_REFERENCED_KIND) == OW_LSA_NETWORK ||
            checksum_fits(lsa, dialect, out))
            return true;
    }
    return check_fields(0, BIT(F_METRIC), why);
}

/* Few bits are tried at once, so that a checksum that fits still means much. */
static bool settle(draft *lsa, ow_dialect dialect, const vendor *maker, ow_builder *out)
{
    ow_lsa_kind kind = draft_kind(lsa);
    if (kind == OW_LSA_LINK && !record_has(&lsa->head, F_PRIORITY))
        return settle_bits(lsa, F_PRIORITY, UINT8_MAX, dialect, out);
    if (kind == OW_LSA_ROUTER && maker->unprinted_flags)
        return settle_bits(lsa, F_FLAGS, maker->unprinted_flags, dialect, out);
    if (dialect == OW_V2)
        return settle_bits(lsa, F_OPTIONS, maker->unprinted_options, dialect, out);
    if (!record_has(&lsa->head, F_OPTIONS))
        return settle_bits(lsa, F_OPTIONS, kind == OW_LSA_ASBR_SUMMARY ? USUAL_V3_OPTIONS : 0,
                           dialect, out);
    return checksum_fits(lsa, dialect, out);
}

/* Unless the checksum says otherwise, an area is taken to carry externals. */
static void assume_external_routing(draft *lsa, const vendor *maker)
{
    uint32_t options = record_get(&lsa->head, F_OPTIONS);
    bool printed = record_has(&lsa->head, F_OPTIONS) && !(maker->unprinted_options & OW_OPTION_E);
    if (!printed && !(options & OW_OPTION_N) && draft_kind(lsa) != OW_LSA_NSSA)
        record_set(&lsa->head, F_OPTIONS, options | OW_OPTION_E);
}

static bool is_usable(draft *lsa, const shape *form, ow_dialect dialect, ow_builder *out,
                      problem *why)
{
    if (!check_fields(lsa->head.has, IDENTITY_FIELDS | BIT(F_AGE), why))
        return false;
    if (!form->item)
        return fail(why, "is of a type that is not read from text");
    if (draft_kind(lsa) == OW_LSA_INTRA_AREA_PREFIX && !settle_metrics(lsa, dialect, out, why))
        return false;
    if (!check_body(lsa, form, dialect, why))
        return false;
    rewrite(lsa, dialect, out);
    return check_length(lsa, form, dialect, out, why);
}

verdict draft_prove(draft *lsa, ow_dialect dialect, const vendor *maker, ow_builder *out,
                    problem *why)
{
    if (draft_kind(lsa) == OW_LSA_OPAQUE)
        return LSA_SKIPPED;
    const shape *form = &(dialect == OW_V2 ? v2_shapes : v3_shapes)[draft_kind(lsa)];
    if (dialect == OW_V2)
        assume_external_routing(lsa, maker);
    if (!is_usable(lsa, form, dialect, out, why))
        return LSA_UNREADABLE;
    if (!check_count(lsa, form, why))
        return lsa->items.count && lsa->items.count < record_get(&lsa->head, F_COUNT)
                   ? LSA_SHORTENED
                   : LSA_UNREADABLE;
    if (record_has(&lsa->head, F_CHECKSUM) && settle(lsa, dialect, maker, out))
        return LSA_PROVED;
    rewrite(lsa, dialect, out);
    return LSA_UNPROVED;
}
