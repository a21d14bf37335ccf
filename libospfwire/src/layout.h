/*
 * The description of a structure: its fields in the order of the RFC's figure. visit.c reads
 * bytes by it, and encode.c writes them.
 */
#pragma once

#include "internal.h"

typedef enum owi_kind {
    OWI_END,
    /* Unsigned numbers of `bits` bits, and how each is shown. */
    OWI_NUMBER,
    OWI_HEX,
    OWI_BOOL,
    OWI_ID,
    OWI_FLOAT,
    OWI_ENUM,        /* by one of `names`, or else as a number */
    OWI_FLAGS,       /* as a list of `names` */
    OWI_METRIC_TYPE, /* the E-bit, as 1 or 2 */
    OWI_LS_TYPE,     /* with its name */
    OWI_LENGTH,      /* shown, but filled in by whoever encodes the whole */
    /* Numbers that are not shown, because they follow from the member that they name. */
    OWI_COUNT_OF,
    OWI_LENGTH_OF,
    OWI_PRESENCE_OF,
    /* Other values. */
    OWI_ADDRESS,  /* 16 bytes; in OW_V3_IPV4 perhaps an IPv4 address and zeros */
    OWI_PREFIX,   /* `bits` bits; or if that is zero, as many words as its length needs */
    OWI_SID,      /* RFC 8665 2.1: a "label" in three bytes, or an "index" in four */
    OWI_PASSWORD, /* as text if it is text, and else as "password_hex" */
    OWI_TEXT,     /* as far as it is ASCII */
    OWI_BYTES,    /* `bits` bits; or if that is zero, all that is left */
    /* Lists, which go on to the end unless they are counted. */
    OWI_LIST, /* of objects; or of plain values if its layout's one field has no name */
    OWI_TLVS,
    OWI_LSA_HEADERS,
    OWI_LSAS,
} owi_kind;

/* How a field passes its value to a later one of the same object. */
typedef enum owi_slot {
    OWI_NO_SLOT,
    OWI_SLOT_COUNT,
    OWI_SLOT_PREFIX_LENGTH,
    OWI_SLOT_FORWARDING,
    OWI_SLOT_TAG,
    OWI_SLOT_REFERENCE,
    OWI_SLOTS,
} owi_slot;

/* Tables of names, fields and TLVs each end with a row of zeros. */
typedef struct owi_name {
    uint32_t value;
    const char *name;
} owi_name;

typedef struct owi_field {
    const char *name; /* empty in a list of plain values */
    uint8_t name_size;
    owi_kind kind;
    uint8_t bits;
    bool optional; /* not shown when zero or empty, and zero when not given */
    bool counted;  /* a list of as many items as OWI_SLOT_COUNT says */
    owi_slot sets;
    owi_slot needs; /* the field is there only if this is not zero */
    const owi_name *names;
    const struct owi_field *layout;
    const struct owi_tlv *tlvs;
} owi_field;

typedef struct owi_tlv {
    uint16_t type;
    const char *name;
    const owi_field *layout;
} owi_tlv;

/* The bits may be followed by more members: FIELD("age", NUMBER, 15, .optional = true). */
#define FIELD(name_, kind_, ...)                             \
    {                                                        \
        (name_), sizeof(name_) - 1, OWI_##kind_, __VA_ARGS__ \
    }
#define LAYOUT(...) ((const owi_field[]){__VA_ARGS__, {0}})

#define NUMBER(name, ...) FIELD(name, NUMBER, __VA_ARGS__)
#define HEX(name, ...) FIELD(name, HEX, __VA_ARGS__)
#define ID(name) FIELD(name, ID, 32)
#define FLOAT(name) FIELD(name, FLOAT, 32)
#define ADDRESS(name) FIELD(name, ADDRESS, 128)
#define ENUM(name, bits, names_) FIELD(name, ENUM, bits, .names = (names_))
#define FLAGS(name, bits, names_) FIELD(name, FLAGS, bits, .names = (names_))
#define RESERVED(bits) NUMBER("reserved", bits, .optional = true)
#define RESERVED_2(bits) NUMBER("reserved_2", bits, .optional = true)
#define COUNT_OF(list, bits) FIELD(list, COUNT_OF, bits, .sets = OWI_SLOT_COUNT)
#define LIST(name, ...) FIELD(name, LIST, 0, .layout = __VA_ARGS__)
#define TLVS(tlvs_) FIELD("tlvs", TLVS, 0, .tlvs = (tlvs_))
#define SUB_TLVS(tlvs_) FIELD("sub_tlvs", TLVS, 0, .tlvs = (tlvs_), .optional = true)
#define SID FIELD("sid", SID, 0)
#define PREFIX_LENGTH FIELD("prefix", LENGTH_OF, 8, .sets = OWI_SLOT_PREFIX_LENGTH)
#define PREFIX(bits) FIELD("prefix", PREFIX, bits)

/* RFC 5340 A.4.1, around the 16 bits whose meaning goes by the LSA. */
#define V3_PREFIX(...) \
    PREFIX_LENGTH, FLAGS("prefix_options", 8, owi_prefix_options), __VA_ARGS__, PREFIX(0)

/* RFC 8665 4, RFC 8666 5. */
#define PREFIX_RANGE(bits, flags)                                         \
    PREFIX_LENGTH, NUMBER("address_family", 8), NUMBER("range_size", 16), \
        FLAGS("flags", 8, flags), RESERVED(24), PREFIX(bits)

extern const owi_name owi_v2_options[], owi_v3_options[], owi_prefix_options[], owi_link_types[];
extern const owi_name owi_prefix_sid_flags[], owi_adjacency_sid_flags[], owi_no_names[];
extern const owi_field owi_id_items[], owi_sid_label, owi_sid_index, owi_prefix_omitted;

/* Authentication has a part in OSPFv2's header and a part after the packet; either may be null. */
typedef struct owi_auth_layout {
    const owi_field *in_header;
    const owi_field *appended;
} owi_auth_layout;

extern const owi_name owi_auth_types[];
extern const owi_field owi_lls_layout[];

const owi_field *owi_packet_header_layout(uint8_t version);
const owi_field *owi_packet_body_layout(uint8_t version, ow_packet_type type);
owi_auth_layout owi_auth_layout_of(uint8_t version, ow_auth_type type);
const owi_field *owi_lsa_header_layout(ow_dialect dialect);
/* These give null for what is not known. */
const owi_field *owi_lsa_body_layout(const ow_lsa *lsa);
const owi_tlv *owi_opaque_type(const ow_lsa *lsa);

static inline const owi_tlv *owi_find_tlv_type(const owi_tlv *tlvs, uint32_t type)
{
    for (; tlvs->name; tlvs++)
        if (tlvs->type == type)
            return tlvs;
    return NULL;
}

static inline const char *owi_name_of(const owi_name *names, uint64_t value)
{
    while (names->name && names->value != value)
        names++;
    return names->name;
}

static inline uint64_t owi_largest(unsigned bits)
{
    return bits < 64 ? (UINT64_C(1) << bits) - 1 : UINT64_MAX;
}

static inline bool owi_is_number(const owi_field *field)
{
    return field->kind <= OWI_PRESENCE_OF;
}
