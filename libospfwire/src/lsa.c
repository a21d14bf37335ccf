#include "internal.h"
#include "sums.h"

typedef struct lsa_type {
    uint16_t type;
    ow_lsa_kind kind;
    const char *name;
} lsa_type;

static const lsa_type unknown_type = {0, OW_LSA_UNKNOWN, "unknown"};

static const lsa_type v2_types[] = {
    [1] = {1, OW_LSA_ROUTER, "router"},
    [2] = {2, OW_LSA_NETWORK, "network"},
    [3] = {3, OW_LSA_SUMMARY, "summary"},
    [4] = {4, OW_LSA_ASBR_SUMMARY, "asbr-summary"},
    [5] = {5, OW_LSA_EXTERNAL, "external"},
    [6] = {6, OW_LSA_GROUP_MEMBERSHIP, "group-membership"},
    [7] = {7, OW_LSA_NSSA, "nssa"},
    [9] = {9, OW_LSA_OPAQUE, "opaque-link"},
    [10] = {10, OW_LSA_OPAQUE, "opaque-area"},
    [11] = {11, OW_LSA_OPAQUE, "opaque-as"},
};

/* By function code. */
static const lsa_type v3_types[] = {
    [1] = {0x2001, OW_LSA_ROUTER, "router"},
    [2] = {0x2002, OW_LSA_NETWORK, "network"},
    [3] = {0x2003, OW_LSA_SUMMARY, "inter-area-prefix"},
    [4] = {0x2004, OW_LSA_ASBR_SUMMARY, "inter-area-router"},
    [5] = {0x4005, OW_LSA_EXTERNAL, "external"},
    [6] = {0x2006, OW_LSA_GROUP_MEMBERSHIP, "group-membership"},
    [7] = {0x2007, OW_LSA_NSSA, "nssa"},
    [8] = {0x0008, OW_LSA_LINK, "link"},
    [9] = {0x2009, OW_LSA_INTRA_AREA_PREFIX, "intra-area-prefix"},
    [10] = {0xA00A, OW_LSA_OPAQUE, "intra-area-te"},
    [11] = {0x000B, OW_LSA_OPAQUE, "grace"},
    [12] = {0xA00C, OW_LSA_OPAQUE, "router-information"},
    [33] = {0xA021, OW_LSA_ROUTER, "e-router"},
    [34] = {0xA022, OW_LSA_NETWORK, "e-network"},
    [35] = {0xA023, OW_LSA_SUMMARY, "e-inter-area-prefix"},
    [36] = {0xA024, OW_LSA_ASBR_SUMMARY, "e-inter-area-router"},
    [37] = {0xC025, OW_LSA_EXTERNAL, "e-external"},
    [39] = {0xA027, OW_LSA_NSSA, "e-nssa"},
    [40] = {0x8028, OW_LSA_LINK, "e-link"},
    [41] = {0xA029, OW_LSA_INTRA_AREA_PREFIX, "e-intra-area-prefix"},
};

enum { FIRST_EXTENDED_FUNCTION = 33 };

static inline const lsa_type *find_type(ow_dialect dialect, uint16_t type)
{
    if (dialect == OW_V2)
        return type < OWI_COUNT(v2_types) && v2_types[type].name ? &v2_types[type] : &unknown_type;
    size_t function = type & OW_LS_FUNCTION_CODE;
    if (function >= OWI_COUNT(v3_types) || !v3_types[function].name)
        return &unknown_type;
    /* What bears on routes has one scope; Router Information, for one, may have any. */
    const lsa_type *found = &v3_types[function];
    return found->type == type || found->kind == OW_LSA_OPAQUE ? found : &unknown_type;
}

/* RFC 5838 2.1: instances 64 to 127 carry IPv4, unicast and multicast. */
ow_dialect ow_dialect_of(uint8_t version, uint8_t instance)
{
    if (version == 2)
        return OW_V2;
    return instance >= 64 && instance < 128 ? OW_V3_IPV4 : OW_V3;
}

ow_lsa_kind ow_lsa_kind_of(ow_dialect dialect, uint16_t type)
{
    return find_type(dialect, type)->kind;
}

const char *ow_lsa_type_name(ow_dialect dialect, uint16_t type)
{
    return find_type(dialect, type)->name;
}

ow_scope ow_lsa_scope(ow_dialect dialect, uint16_t type)
{
    static const ow_scope by_bits[] = {OW_SCOPE_LINK, OW_SCOPE_AREA, OW_SCOPE_AS, OW_SCOPE_LINK};
    if (dialect == OW_V2)
        return type == 5 || type == 11 ? OW_SCOPE_AS : type == 9 ? OW_SCOPE_LINK : OW_SCOPE_AREA;
    if (!(type & OW_LS_U_BIT) && ow_lsa_kind_of(dialect, type) == OW_LSA_UNKNOWN)
        return OW_SCOPE_LINK;
    return by_bits[type >> 13 & 3];
}

bool ow_lsa_is_extended(ow_dialect dialect, uint16_t type)
{
    return (type & OW_LS_FUNCTION_CODE) >= FIRST_EXTENDED_FUNCTION &&
           ow_lsa_kind_of(dialect, type) != OW_LSA_UNKNOWN;
}

uint16_t ow_lsa_type_of(ow_dialect dialect, ow_lsa_kind kind)
{
    const lsa_type *types = dialect == OW_V2 ? v2_types : v3_types;
    size_t count = dialect == OW_V2 ? OWI_COUNT(v2_types) : OWI_COUNT(v3_types);
    for (size_t i = 0; i < count; i++)
        if (types[i].kind == kind)
            return types[i].type;
    return 0;
}

static inline void read_header(const uint8_t *restrict whole_header, ow_dialect dialect,
                               ow_lsa_header *restrict header)
{
    ow_cursor in = {whole_header, OW_LSA_HEADER_SIZE, false};
    header->age = ow_read_u16(&in);
    uint16_t type = ow_read_u16(&in);
    header->options = dialect == OW_V2 ? (uint8_t)(type >> 8) : 0;
    header->type = dialect == OW_V2 ? type & UINT8_MAX : type;
    header->id = ow_read_u32(&in);
    header->advertising_router = ow_read_u32(&in);
    header->sequence = ow_read_u32(&in);
    header->checksum = ow_read_u16(&in);
    header->length = ow_read_u16(&in);
}

bool ow_next_lsa_header(ow_cursor *in, ow_dialect dialect, ow_lsa_header *header)
{
    if (in->left < OW_LSA_HEADER_SIZE)
        return false;
    read_header(in->next, dialect, header);
    ow_skip(in, OW_LSA_HEADER_SIZE);
    return true;
}

void ow_write_lsa_header(ow_builder *out, ow_dialect dialect, const ow_lsa_header *header)
{
    ow_write_u16(out, header->age);
    ow_write_u8(out, dialect == OW_V2 ? header->options : (uint8_t)(header->type >> 8));
    ow_write_u8(out, (uint8_t)header->type);
    ow_write_u32(out, header->id);
    ow_write_u32(out, header->advertising_router);
    ow_write_u32(out, header->sequence);
    ow_write_u16(out, header->checksum);
    ow_write_u16(out, header->length);
}

int ow_lsa_compare(const ow_lsa_header *a, const ow_lsa_header *b)
{
    if (a->sequence != b->sequence)
        return (int32_t)a->sequence > (int32_t)b->sequence ? 1 : -1;
    if (a->checksum != b->checksum)
        return a->checksum > b->checksum ? 1 : -1;
    int age_a = ow_lsa_age(a), age_b = ow_lsa_age(b);
    if ((age_a == OW_MAX_AGE) != (age_b == OW_MAX_AGE))
        return age_a == OW_MAX_AGE ? 1 : -1;
    return (age_b - age_a > OW_MAX_AGE_DIFF) - (age_a - age_b > OW_MAX_AGE_DIFF);
}

/* Fills in all but the bytes, unless there is less than a header. */
static inline bool start_lsa(ow_bytes bytes, ow_dialect dialect, ow_lsa *lsa)
{
    if (bytes.size < OW_LSA_HEADER_SIZE) {
        *lsa = (ow_lsa){.dialect = dialect};
        return false;
    }
    read_header(bytes.data, dialect, &lsa->header);
    lsa->dialect = dialect;
    lsa->kind = find_type(dialect, lsa->header.type)->kind;
    lsa->bytes = (ow_bytes){bytes.data, 0};
    return true;
}

ow_lsa ow_lsa_view(ow_bytes bytes, ow_dialect dialect)
{
    ow_lsa lsa;
    if (start_lsa(bytes, dialect, &lsa))
        lsa.bytes.size = lsa.header.length < bytes.size ? lsa.header.length : bytes.size;
    return lsa;
}

bool ow_lsa_read(ow_bytes bytes, ow_dialect dialect, ow_lsa *lsa, ow_error *error)
{
    if (!start_lsa(bytes, dialect, lsa))
        return owi_fail(error, OW_TRUNCATED, 0, bytes.size);
    if (lsa->header.length < OW_LSA_HEADER_SIZE || lsa->header.length > bytes.size)
        return owi_fail(error, OW_BAD_LSA_LENGTH, OWI_LSA_LENGTH_AT, lsa->header.length);
    lsa->bytes.size = lsa->header.length;
    if (!owi_check_body(lsa, error))
        return false;
    if (!ow_lsa_checksum_ok(lsa->bytes))
        return owi_fail(error, OW_BAD_LSA_CHECKSUM, OWI_LSA_CHECKSUM_AT, lsa->header.checksum);
    return owi_succeed(error);
}

/* RFC 2328 12.1.7 leaves out the age. To sum it and then take it off keeps the words whole. */
static owi_fletcher ageless_sums(ow_bytes lsa)
{
    owi_fletcher sums = owi_fletcher_sums(lsa);
    uint64_t age = (uint64_t)lsa.data[0] + lsa.data[1];
    return (owi_fletcher){(sums.c0 - age) % 255, (sums.c1 + lsa.data[1] - age * lsa.size) % 255};
}

/* By its sums, not by computing it again: 0x00 and 0xFF are the same octet modulo 255. */
bool ow_lsa_checksum_ok(ow_bytes lsa)
{
    if (lsa.size < OW_LSA_HEADER_SIZE || lsa.size > OW_MAX_LSA_SIZE)
        return false;
    owi_fletcher sums = ageless_sums(lsa);
    return sums.c0 == 0 && sums.c1 == 0;
}

bool ow_lsa_same_contents(const ow_lsa *a, const ow_lsa *b)
{
    ow_cursor body_a = owi_cursor_at(a->bytes, OW_LSA_HEADER_SIZE);
    ow_cursor body_b = owi_cursor_at(b->bytes, OW_LSA_HEADER_SIZE);
    return a->header.options == b->header.options && body_a.left == body_b.left &&
           (body_a.left == 0 || memcmp(body_a.next, body_b.next, body_a.left) == 0);
}

size_t ow_begin_lsa(ow_builder *out, ow_dialect dialect, const ow_lsa_header *header)
{
    size_t start = out->size;
    ow_write_lsa_header(out, dialect, header);
    return start;
}

/* RFC 905 B.3. */
void ow_finish_lsa(ow_builder *out, size_t start)
{
    size_t size = out->size - start;
    owi_patch_length(out, start + OWI_LSA_LENGTH_AT, size);
    ow_patch_u16(out, start + OWI_LSA_CHECKSUM_AT, 0);
    if (!ow_builder_ok(out))
        return;
    owi_fletcher sums = ageless_sums((ow_bytes){out->data + start, size});
    uint64_t after_x = size - OWI_LSA_CHECKSUM_AT - 1;
    uint64_t x = (after_x * sums.c0 + 255 - sums.c1) % 255;
    uint64_t y = (510 - sums.c0 - x) % 255;
    ow_patch_u16(out, start + OWI_LSA_CHECKSUM_AT, (uint16_t)((x ? x : 255) << 8 | (y ? y : 255)));
}
