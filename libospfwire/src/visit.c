#include "visit.h"

#include <math.h>

/* Reading one object. */
typedef struct reading {
    owi_walk *walk;
    ow_cursor *in;
    unsigned bits_used; /* of the cursor's next byte */
    const uint8_t *slot_field[OWI_SLOTS];
    uint32_t slots[OWI_SLOTS];
} reading;

static bool require(reading *r, size_t size)
{
    return size <= r->in->left || owi_stumble(r->walk, OW_TRUNCATED, r->in->next, r->in->left);
}

/* The next eight bytes as a number, with zeros for any that are not there. */
static inline uint64_t peek_window(ow_cursor in)
{
    if (in.left >= 8)
        return ow_read_u64(&in);
    uint64_t window = 0;
    for (size_t i = 0; i < in.left; i++)
        window |= (uint64_t)in.next[i] << (56 - 8 * i);
    return window;
}

static inline bool read_number(reading *r, unsigned bits, uint64_t *number)
{
    unsigned end = r->bits_used + bits;
    if (!require(r, (end + 7) / 8))
        return false;
    *number = peek_window(*r->in) << r->bits_used >> (64 - bits);
    r->bits_used = end % 8;
    ow_skip(r->in, end / 8);
    return true;
}

static ow_field field_for(const owi_field *field, ow_field_kind kind)
{
    return (ow_field){field->name_size ? field->name : NULL, field->name_size, field->bits / 4,
                      kind};
}

/* What JSON has no number for, and what no bandwidth can be, is shown as its bits. */
static void interpret_float(ow_field *shown)
{
    uint32_t bits = (uint32_t)shown->number;
    float real;
    memcpy(&real, &bits, sizeof real);
    shown->real = real;
    if (!isfinite(real) || signbit(real))
        shown->kind = OW_FIELD_HEX;
}

static void interpret_enum(ow_field *shown, const owi_name *names)
{
    const char *name = owi_name_of(names, shown->number);
    if (name)
        shown->bytes = owi_word(name);
    else
        shown->kind = OW_FIELD_NUMBER;
}

static void show_flags(const owi_walk *walk, const owi_field *field, uint64_t bits)
{
    for (const owi_name *flag = field->names; bits && flag->name; flag++) {
        if (bits & flag->value)
            owi_show_word(walk, NULL, OW_FIELD_WORD, flag->name, flag->value);
        bits &= ~(uint64_t)flag->value;
    }
    if (bits)
        owi_show_field(walk, &(ow_field){NULL, 0, field->bits / 4, OW_FIELD_HEX, bits});
    owi_show(walk, NULL, OW_FIELD_END_LIST);
}

static inline void show_number(const owi_walk *walk, const owi_field *field, uint64_t number)
{
    static const ow_field_kind shown_as[] = {
        [OWI_NUMBER] = OW_FIELD_NUMBER,  [OWI_HEX] = OW_FIELD_HEX,
        [OWI_BOOL] = OW_FIELD_BOOL,      [OWI_ID] = OW_FIELD_ID,
        [OWI_FLOAT] = OW_FIELD_REAL,     [OWI_ENUM] = OW_FIELD_WORD,
        [OWI_FLAGS] = OW_FIELD_FLAGS,    [OWI_METRIC_TYPE] = OW_FIELD_NUMBER,
        [OWI_LS_TYPE] = OW_FIELD_NUMBER, [OWI_LENGTH] = OW_FIELD_NUMBER,
    };
    if (field->kind >= OWI_COUNT(shown_as))
        return;
    ow_field shown = field_for(field, shown_as[field->kind]);
    shown.number = field->kind == OWI_METRIC_TYPE ? number + 1 : number;
    if (field->kind == OWI_FLOAT)
        interpret_float(&shown);
    if (field->kind == OWI_ENUM)
        interpret_enum(&shown, field->names);
    owi_show_field(walk, &shown);
    if (field->kind == OWI_FLAGS)
        show_flags(walk, field, number);
    if (field->kind == OWI_LS_TYPE)
        owi_show_word(walk, "type_name", OW_FIELD_LABEL,
                      ow_lsa_type_name(walk->dialect, (uint16_t)number), number);
}

static inline bool visit_number(reading *r, const owi_field *field)
{
    uint64_t number;
    r->slot_field[field->sets] = r->in->next;
    if (!read_number(r, field->bits, &number))
        return false;
    r->slots[field->sets] = (uint32_t)number;
    if (number != 0 || !field->optional)
        show_number(r->walk, field, number);
    return true;
}

static void show_text(const owi_walk *walk, const owi_field *field, const char *text)
{
    ow_field shown = field_for(field, OW_FIELD_WORD);
    shown.bytes = owi_word(text);
    owi_show_field(walk, &shown);
}

/* IPv4 where the dialect says so and no byte would be lost by it. */
static ow_address address_of(ow_bytes bytes, ow_dialect dialect)
{
    ow_address address = {.family = OW_IPV6};
    if (bytes.size > 0)
        memcpy(address.bytes, bytes.data, bytes.size);
    if (dialect != OW_V3 && ow_all_zeros((ow_bytes){address.bytes + 4, sizeof address.bytes - 4}))
        address.family = OW_IPV4;
    return address;
}

static bool visit_address(reading *r, const owi_field *field)
{
    if (!require(r, 16))
        return false;
    ow_address address = address_of(owi_read_bytes(r->in, 16), r->walk->dialect);
    show_text(r->walk, field, ow_address_text(&address).s);
    return true;
}

/* Host bits are shown as they were sent. */
static bool visit_prefix(reading *r, const owi_field *field)
{
    uint32_t length = r->slots[OWI_SLOT_PREFIX_LENGTH];
    if (length > (field->bits ? field->bits : 128U))
        return owi_stumble(r->walk, OW_BAD_PREFIX_LENGTH, r->slot_field[OWI_SLOT_PREFIX_LENGTH],
                           length);
    /* RFC 7684 2.1 gives a default route a word of zeros, and is also read as giving it none. */
    bool omitted = field->bits && length == 0 && (r->in->left == 0 || peek_window(*r->in) >> 32);
    size_t size = owi_prefix_size(field->bits && !omitted ? field->bits : length);
    if (!require(r, size))
        return false;
    ow_dialect dialect = length > 32 ? OW_V3 : r->walk->dialect;
    ow_prefix prefix = {address_of(owi_read_bytes(r->in, size), dialect), (uint8_t)length};
    show_text(r->walk, field, ow_prefix_text(&prefix).s);
    if (omitted)
        show_number(r->walk, &owi_prefix_omitted, true);
    return true;
}

static size_t ascii_size(ow_bytes bytes)
{
    size_t size = 0;
    while (size < bytes.size && bytes.data[size] > 0 && bytes.data[size] < 0x80)
        size++;
    return size;
}

static bool visit_password(reading *r, const owi_field *field)
{
    if (!require(r, OWI_PASSWORD_SIZE))
        return false;
    ow_bytes bytes = owi_read_bytes(r->in, OWI_PASSWORD_SIZE);
    size_t size = ascii_size(bytes);
    if (ow_all_zeros((ow_bytes){bytes.data + size, bytes.size - size}))
        owi_show_bytes(r->walk, field->name, OW_FIELD_TEXT, (ow_bytes){bytes.data, size});
    else
        owi_show_bytes(r->walk, "password_hex", OW_FIELD_BYTES, bytes);
    return true;
}

static bool visit_text(reading *r, const owi_field *field)
{
    ow_bytes text = owi_read_bytes(r->in, ascii_size(ow_rest(r->in)));
    owi_show_bytes(r->walk, field->name, OW_FIELD_TEXT, text);
    return true;
}

static bool visit_bytes(reading *r, const owi_field *field)
{
    size_t size = field->bits ? field->bits / 8U : r->in->left;
    if (!require(r, size))
        return false;
    ow_bytes bytes = owi_read_bytes(r->in, size);
    if (!field->optional || !ow_all_zeros(bytes))
        owi_show_bytes(r->walk, field->name, OW_FIELD_BYTES, bytes);
    return true;
}

static bool visit_item(owi_walk *walk, ow_cursor *in, const owi_field *layout)
{
    if (layout->name_size == 0)
        return owi_visit_layout(walk, in, layout);
    owi_show(walk, NULL, OW_FIELD_OBJECT);
    bool fits = owi_visit_layout(walk, in, layout);
    owi_show(walk, NULL, OW_FIELD_END_OBJECT);
    return fits;
}

static bool visit_list(reading *r, const owi_field *field, const owi_field *layout)
{
    size_t count = field->counted ? r->slots[OWI_SLOT_COUNT] : SIZE_MAX, done = 0;
    if (field->optional && (field->counted ? count : r->in->left) == 0)
        return true;
    bool fits = true;
    owi_show(r->walk, field->name, OW_FIELD_LIST);
    for (; fits && done < count && r->in->left > 0; done++)
        fits = visit_item(r->walk, r->in, layout);
    owi_show(r->walk, NULL, OW_FIELD_END_LIST);
    if (fits && field->counted && done < count)
        return owi_stumble(r->walk, OW_BAD_ITEM_COUNT, r->slot_field[OWI_SLOT_COUNT], count);
    return fits;
}

static void visit_tlv(owi_walk *walk, const ow_tlv *tlv, const owi_tlv *known, ow_bytes padding)
{
    owi_show(walk, NULL, OW_FIELD_OBJECT);
    owi_show_number(walk, "type", OW_FIELD_NUMBER, tlv->type);
    owi_show_word(walk, "type_name", OW_FIELD_LABEL, known ? known->name : "unknown", tlv->type);
    owi_show_number(walk, "length", OW_FIELD_NUMBER, tlv->value.left);
    owi_visit_value(walk, tlv->value, known ? known->layout : NULL);
    if (padding.size != owi_padding(tlv->value.left) || !ow_all_zeros(padding))
        owi_show_bytes(walk, "padding", OW_FIELD_BYTES, padding);
    owi_show(walk, NULL, OW_FIELD_END_OBJECT);
}

static bool visit_tlvs(reading *r, const owi_field *field)
{
    if (field->optional && r->in->left == 0)
        return true;
    owi_show(r->walk, field->name, OW_FIELD_LIST);
    for (ow_tlv tlv; ow_next_tlv(r->in, &tlv);) {
        const uint8_t *end = tlv.value.next + tlv.value.left;
        visit_tlv(r->walk, &tlv, owi_find_tlv_type(field->tlvs, tlv.type),
                  (ow_bytes){end, (size_t)(r->in->next - end)});
    }
    owi_show(r->walk, NULL, OW_FIELD_END_LIST);
    return owi_tlvs_ended(*r->in, r->walk->origin, &r->walk->error);
}

static bool visit_field(reading *r, const owi_field *field)
{
    if (field->kind == OWI_SID)
        field = r->in->left == 3 ? &owi_sid_label : &owi_sid_index;
    if (owi_is_number(field))
        return visit_number(r, field);
    switch (field->kind) {
    case OWI_ADDRESS:
        return visit_address(r, field);
    case OWI_PREFIX:
        return visit_prefix(r, field);
    case OWI_PASSWORD:
        return visit_password(r, field);
    case OWI_TEXT:
        return visit_text(r, field);
    case OWI_BYTES:
        return visit_bytes(r, field);
    case OWI_LIST:
        return visit_list(r, field, field->layout);
    case OWI_TLVS:
        return visit_tlvs(r, field);
    case OWI_LSA_HEADERS:
        return visit_list(r, field, owi_lsa_header_layout(r->walk->dialect));
    default:
        return owi_visit_lsas(r->walk, r->in, field->name, r->slots[OWI_SLOT_COUNT]);
    }
}

bool owi_visit_layout(owi_walk *walk, ow_cursor *in, const owi_field *layout)
{
    reading r = {walk, in};
    for (const owi_field *field = layout; field && field->kind != OWI_END; field++)
        if ((!field->needs || r.slots[field->needs]) && !visit_field(&r, field))
            return false;
    return true;
}

void owi_show_error(const owi_walk *walk, const ow_error *error)
{
    owi_show(walk, "error", OW_FIELD_OBJECT);
    owi_show_word(walk, "code", OW_FIELD_WORD, ow_error_name(error->code), error->code);
    owi_show_word(walk, "message", OW_FIELD_LABEL, ow_error_text(error->code), error->code);
    owi_show_number(walk, "offset", OW_FIELD_NUMBER, error->offset);
    owi_show_number(walk, "value", OW_FIELD_NUMBER, error->value);
    owi_show(walk, NULL, OW_FIELD_END_OBJECT);
}

void owi_visit_value(owi_walk *walk, ow_cursor value, const owi_field *layout)
{
    ow_cursor in = value;
    bool fits = layout && owi_visit_layout(walk, &in, layout);
    if (layout && !fits)
        owi_show_error(walk, &walk->error);
    if (!fits)
        owi_show_bytes(walk, "hex", OW_FIELD_BYTES, ow_rest(&value));
    else if (in.left > 0)
        owi_show_bytes(walk, "extra", OW_FIELD_BYTES, ow_rest(&in));
}
