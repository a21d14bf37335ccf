#include "encode.h"

#include <float.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Writing one object. */
typedef struct writing {
    const owi_encoder *e;
    const owi_node *object;
    uint64_t pending; /* bits that do not yet make whole bytes */
    unsigned pending_bits;
    uint64_t slots[OWI_SLOTS];
} writing;

owi_node owi_member(const owi_encoder *e, const owi_node *object, const char *name)
{
    if (!*name) /* the one field of a list of plain values */
        return *object;
    owi_node member = {.parent = object, .name = name};
    if (object->value.kind == OW_VALUE_OBJECT)
        member.value = e->tree->member(e->tree->context, object->value.node, name);
    return member;
}

static owi_node item_of(const owi_encoder *e, const owi_node *list, size_t index)
{
    return (owi_node){e->tree->item(e->tree->context, list->value.node, index), list, NULL, index};
}

__attribute__((format(printf, 3, 0))) static void append_list(char *text, size_t size,
                                                              const char *format, va_list arguments)
{
    size_t used = strlen(text);
    vsnprintf(text + used, size - used, format, arguments);
}

__attribute__((format(printf, 3, 4))) static void append(char *text, size_t size,
                                                         const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append_list(text, size, format, arguments);
    va_end(arguments);
}

static void append_path(ow_encode_error *error, const owi_node *node)
{
    if (!node->parent)
        return;
    append_path(error, node->parent);
    if (node->name)
        append(error->path, sizeof error->path, ".%s", node->name);
    else
        append(error->path, sizeof error->path, "[%zu]", node->index);
}

bool owi_refuse(const owi_encoder *e, const owi_node *node, const char *expected, ...)
{
    ow_encode_error *error = e->error;
    *error = (ow_encode_error){0};
    append_path(error, node);
    append(error->complaint, sizeof error->complaint, "%s",
           owi_given(node) ? "must be " : "is missing; it must be ");
    va_list arguments;
    va_start(arguments, expected);
    append_list(error->complaint, sizeof error->complaint, expected, arguments);
    va_end(arguments);
    return false;
}

static bool refuse_names(const owi_encoder *e, const owi_node *node, const owi_field *field)
{
    owi_refuse(e, node, "%s", field->names->name ? "one of " : "");
    for (const owi_name *each = field->names; each->name; each++)
        append(e->error->complaint, sizeof e->error->complaint, "%s, ", each->name);
    append(e->error->complaint, sizeof e->error->complaint, "%sa number up to %" PRIu64,
           field->names->name ? "or " : "", owi_largest(field->bits));
    return false;
}

bool owi_require_object(const owi_encoder *e, const owi_node *node)
{
    return node->value.kind == OW_VALUE_OBJECT || owi_refuse(e, node, "an object");
}

/* A list that is not given is empty. */
static bool require_list(const owi_encoder *e, const owi_node *node)
{
    return node->value.kind == OW_VALUE_LIST || !owi_given(node) || owi_refuse(e, node, "a list");
}

/* A whole number, or one in hex such as "0x80000001". */
static bool parse_unsigned(ow_value value, unsigned bits, uint64_t *number)
{
    if (value.kind == OW_VALUE_NUMBER) {
        if (!(value.number >= 0 && value.number < 0x1p53)) /* beyond that, digits were lost */
            return false;
        *number = (uint64_t)value.number;
        return (double)*number == value.number && *number <= owi_largest(bits);
    }
    if (value.kind != OW_VALUE_STRING || strncmp(value.string, "0x", 2) != 0)
        return false;
    size_t digits = strspn(value.string + 2, "0123456789abcdefABCDEF");
    *number = strtoull(value.string, NULL, 16);
    return digits > 0 && digits <= 16 && !value.string[2 + digits] && *number <= owi_largest(bits);
}

static bool get_named(const owi_encoder *e, const owi_node *node, const owi_field *field,
                      uint64_t *number)
{
    for (const owi_name *each = field->names; each->name; each++) {
        *number = each->value;
        if (owi_says(node, each->name))
            return true;
    }
    return parse_unsigned(node->value, field->bits, number) || refuse_names(e, node, field);
}

static bool get_flags(const owi_encoder *e, const owi_node *node, const owi_field *field,
                      uint64_t *bits)
{
    if (node->value.kind != OW_VALUE_LIST)
        return !owi_given(node) || get_named(e, node, field, bits);
    for (size_t i = 0; i < node->value.count; i++) {
        owi_node flag = item_of(e, node, i);
        uint64_t bit = 0;
        if (!get_named(e, &flag, field, &bit))
            return false;
        *bits |= bit;
    }
    return true;
}

static bool get_id(const owi_encoder *e, const owi_node *node, uint64_t *number)
{
    uint32_t id;
    if (node->value.kind == OW_VALUE_STRING && ow_parse_id(node->value.string, &id)) {
        *number = id;
        return true;
    }
    return parse_unsigned(node->value, 32, number) ||
           owi_refuse(e, node, "a dotted quad such as \"10.0.0.1\"");
}

static bool get_float(const owi_encoder *e, const owi_node *node, uint64_t *number)
{
    if (node->value.kind == OW_VALUE_STRING && parse_unsigned(node->value, 32, number))
        return true;
    /* A little above the largest float, since nine digits of it round upward. */
    if (node->value.kind != OW_VALUE_NUMBER ||
        !(node->value.number >= 0 && node->value.number < 0x1.ffffffp127))
        return owi_refuse(e, node, "a number from 0 to %g", FLT_MAX);
    float real = node->value.number < FLT_MAX ? (float)node->value.number : FLT_MAX;
    uint32_t bits;
    memcpy(&bits, &real, sizeof bits);
    *number = bits;
    return true;
}

/* Keeps the host bits, unlike ow_parse_prefix. */
static bool get_prefix(const owi_encoder *e, const owi_node *node, ow_prefix *prefix)
{
    ow_text address = {{0}};
    bool valid = node->value.kind == OW_VALUE_STRING && ow_parse_prefix(node->value.string, prefix);
    if (valid) {
        memcpy(address.s, node->value.string, strcspn(node->value.string, "/"));
        ow_parse_address(address.s, &prefix->address);
    }
    if (e->dialect == OW_V3)
        return (valid && prefix->address.family == OW_IPV6) ||
               owi_refuse(e, node, "an IPv6 prefix such as \"2001:db8::/64\"");
    return (valid && (prefix->address.family == OW_IPV4 || e->dialect == OW_V3_IPV4)) ||
           owi_refuse(e, node, "an IPv4 prefix such as \"10.0.1.0/24\"");
}

static bool get_prefix_length(const owi_encoder *e, const owi_node *node, uint64_t *length)
{
    ow_prefix prefix = {0};
    bool valid = get_prefix(e, node, &prefix);
    *length = prefix.length;
    return valid;
}

bool owi_get_number(const owi_encoder *e, const owi_node *object, const owi_field *field,
                    uint64_t *number)
{
    owi_node node = owi_member(e, object, field->name);
    *number = 0;
    if (field->kind == OWI_LENGTH || (field->optional && !owi_given(&node)))
        return true;
    switch (field->kind) {
    case OWI_BOOL:
        *number = node.value.number != 0;
        return node.value.kind == OW_VALUE_BOOL || owi_refuse(e, &node, "true or false");
    case OWI_ID:
        return get_id(e, &node, number);
    case OWI_FLOAT:
        return get_float(e, &node, number);
    case OWI_ENUM:
        return get_named(e, &node, field, number);
    case OWI_FLAGS:
        return get_flags(e, &node, field, number);
    case OWI_METRIC_TYPE:
        return (parse_unsigned(node.value, 2, number) && --*number <= 1) ||
               owi_refuse(e, &node, "1 or 2");
    case OWI_COUNT_OF:
        *number = node.value.count;
        return *number <= owi_largest(field->bits) ||
               owi_refuse(e, &node, "a list of at most %" PRIu64, owi_largest(field->bits));
    case OWI_LENGTH_OF:
        return get_prefix_length(e, &node, number);
    case OWI_PRESENCE_OF:
        *number = owi_given(&node);
        return true;
    default:
        return parse_unsigned(node.value, field->bits, number) ||
               owi_refuse(e, &node, "a number from 0 to %" PRIu64, owi_largest(field->bits));
    }
}

static bool encode_number(writing *w, const owi_field *field)
{
    uint64_t number;
    if (!owi_get_number(w->e, w->object, field, &number))
        return false;
    w->slots[field->sets] = number;
    w->pending = w->pending_bits ? w->pending << field->bits | number : number;
    w->pending_bits += field->bits;
    if (w->pending_bits % 8 == 0) {
        owi_write_number(w->e->out, w->pending, w->pending_bits / 8);
        w->pending_bits = 0;
    }
    return true;
}

static bool encode_address(const owi_encoder *e, const owi_node *node)
{
    ow_address address;
    if (node->value.kind != OW_VALUE_STRING || !ow_parse_address(node->value.string, &address) ||
        (address.family == OW_IPV4 && e->dialect == OW_V3))
        return owi_refuse(e, node, "an %s address", e->dialect == OW_V3 ? "IPv6" : "IP");
    ow_write_bytes(e->out, (ow_bytes){address.bytes, sizeof address.bytes});
    return true;
}

static bool encode_prefix(const owi_encoder *e, const owi_node *node, const owi_field *field)
{
    ow_prefix prefix = {0};
    uint64_t omitted = 0;
    if (!get_prefix(e, node, &prefix) ||
        (field->bits && !owi_get_number(e, node->parent, &owi_prefix_omitted, &omitted)))
        return false;
    size_t size = owi_prefix_size(field->bits && !omitted ? field->bits : prefix.length);
    ow_write_bytes(e->out, (ow_bytes){prefix.address.bytes, size});
    return true;
}

static bool encode_sid(writing *w)
{
    owi_node label = owi_member(w->e, w->object, owi_sid_label.name);
    return encode_number(w, owi_given(&label) ? &owi_sid_label : &owi_sid_index);
}

static bool encode_text(const owi_encoder *e, const owi_node *node)
{
    if (node->value.kind != OW_VALUE_STRING)
        return owi_refuse(e, node, "a string");
    ow_write_bytes(e->out,
                   (ow_bytes){(const uint8_t *)node->value.string, strlen(node->value.string)});
    return true;
}

bool owi_encode_hex(const owi_encoder *e, const owi_node *node)
{
    return !owi_given(node) ||
           (node->value.kind == OW_VALUE_STRING && ow_write_hex(e->out, node->value.string)) ||
           owi_refuse(e, node, "a string of hex digits, two to a byte");
}

/* Pads what was written since `start` to the field's size, if it has one. */
static bool fill_field(const owi_encoder *e, const owi_node *node, const owi_field *field,
                       size_t start)
{
    size_t size = field->bits / 8U, written = e->out->size - start;
    if (size > 0 && written > size)
        return owi_refuse(e, node, "at most %zu bytes long", size);
    ow_write_zeros(e->out, size > 0 ? size - written : 0);
    return true;
}

static bool encode_bytes(const owi_encoder *e, const owi_node *node, const owi_field *field)
{
    size_t start = e->out->size;
    return owi_encode_hex(e, node) && fill_field(e, node, field, start);
}

static bool encode_password(writing *w, const owi_node *text, const owi_field *field)
{
    size_t start = w->e->out->size;
    owi_node hex = owi_member(w->e, w->object, "password_hex");
    if (!owi_given(text))
        return encode_bytes(w->e, &hex, field);
    return encode_text(w->e, text) && fill_field(w->e, text, field, start);
}

static bool encode_tlv(const owi_encoder *e, const owi_node *tlv, const owi_tlv *tlvs)
{
    uint64_t type;
    if (!owi_get_number(e, tlv, &(owi_field)NUMBER("type", 16), &type))
        return false;
    const owi_tlv *known = owi_find_tlv_type(tlvs, (uint32_t)type);
    size_t start = ow_begin_tlv(e->out, (uint16_t)type);
    if (!owi_encode_value(e, tlv, known ? known->layout : NULL))
        return false;

    /* Odd padding is kept only while it fits, so that an edit of the value leaves a sound TLV. */
    size_t length = e->out->size - start - OW_TLV_HEADER_SIZE;
    owi_node padding = owi_member(e, tlv, "padding");
    if (padding.value.kind != OW_VALUE_STRING ||
        strlen(padding.value.string) > 2 * owi_padding(length)) {
        ow_finish_tlv(e->out, start);
        return true;
    }
    owi_patch_length(e->out, start + 2, length);
    return owi_encode_hex(e, &padding);
}

static bool encode_item(const owi_encoder *e, const owi_node *item, const owi_field *list)
{
    if (list->kind == OWI_LIST && list->layout->name_size == 0)
        return owi_encode_layout(e, item, list->layout);
    if (!owi_require_object(e, item))
        return false;
    switch (list->kind) {
    case OWI_TLVS:
        return encode_tlv(e, item, list->tlvs);
    case OWI_LSAS:
        return owi_encode_lsa(e, item);
    case OWI_LSA_HEADERS:
        return owi_encode_lsa_header(e, item);
    default:
        return owi_encode_layout(e, item, list->layout);
    }
}

static bool encode_list(const owi_encoder *e, const owi_node *list, const owi_field *field)
{
    if (!require_list(e, list))
        return false;
    size_t start = e->out->size;
    for (size_t i = 0; i < list->value.count && ow_builder_ok(e->out); i++) {
        /* Short padding can only be the last TLV's; before another it is made up with zeros. */
        if (field->kind == OWI_TLVS)
            ow_write_zeros(e->out, owi_padding(e->out->size - start));
        owi_node item = item_of(e, list, i);
        if (!encode_item(e, &item, field))
            return false;
    }
    return true;
}

static bool encode_field(writing *w, const owi_field *field)
{
    if (owi_is_number(field))
        return encode_number(w, field);
    owi_node node = owi_member(w->e, w->object, field->name);
    switch (field->kind) {
    case OWI_ADDRESS:
        return encode_address(w->e, &node);
    case OWI_PREFIX:
        return encode_prefix(w->e, &node, field);
    case OWI_SID:
        return encode_sid(w);
    case OWI_PASSWORD:
        return encode_password(w, &node, field);
    case OWI_TEXT:
        return encode_text(w->e, &node);
    case OWI_BYTES:
        return encode_bytes(w->e, &node, field);
    default:
        return encode_list(w->e, &node, field);
    }
}

bool owi_encode_layout(const owi_encoder *e, const owi_node *object, const owi_field *layout)
{
    writing w = {e, object};
    for (const owi_field *field = layout; field && field->kind != OWI_END; field++)
        if ((!field->needs || w.slots[field->needs]) && !encode_field(&w, field))
            return false;
    return true;
}

bool owi_encode_value(const owi_encoder *e, const owi_node *object, const owi_field *layout)
{
    owi_node hex = owi_member(e, object, "hex");
    if (owi_given(&hex))
        return owi_encode_hex(e, &hex);
    if (!layout)
        return owi_refuse(e, &hex, "given, in hex digits, because the type is unknown");
    owi_node extra = owi_member(e, object, "extra");
    return owi_encode_layout(e, object, layout) && owi_encode_hex(e, &extra);
}
