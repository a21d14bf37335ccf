#include "db/ingest/dump/field.h"

#include "db/ingest/dump/words.h"

#include <ctype.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

typedef enum spelling {
    AS_NUMBER, /* 10, 0xa or 0.0.0.10 */
    AS_DOTTED,
    AS_HEX,
    AS_SEQUENCE, /* eight hexadecimal digits */
    AS_SIGNED,
    AS_MASK, /* /24 or 255.255.255.0 */
    AS_ADDRESS,
    AS_PREFIX, /* with or without its length */
    AS_BITS,   /* a number, words, or both */
    AS_NAME,
    AS_CHOICE,
} spelling;

static const struct {
    const char *name;
    spelling spelling;
    uint32_t limit; /* 0 for all 32 bits */
    const word *words;
} fields[FIELD_COUNT] = {
    [F_PROCESS] = {"process", AS_NAME},
    [F_VRF] = {"VRF", AS_NAME},
    [F_INTERFACE] = {"interface", AS_NAME},
    [F_VIEWER] = {"router ID", AS_DOTTED},
    [F_AREA] = {"area", AS_NUMBER},
    [F_SECTION] = {"type", AS_CHOICE, .words = lsa_kind_words},
    [F_KIND] = {"type", AS_CHOICE, .words = lsa_kind_words},
    [F_ID] = {"Link State ID", AS_NUMBER},
    [F_ROUTER] = {"advertising router", AS_DOTTED},
    [F_SEQUENCE] = {"sequence number", AS_SEQUENCE},
    [F_AGE] = {"age", AS_NUMBER, UINT16_MAX},
    [F_CHECKSUM] = {"checksum", AS_HEX, UINT16_MAX},
    [F_LENGTH] = {"length", AS_NUMBER, UINT16_MAX},
    [F_OPTIONS] = {"options", AS_BITS, 0xFFFFFF, option_words},
    [F_FLAGS] = {"flags", AS_BITS, UINT8_MAX, flag_words},
    [F_COUNT] = {"count", AS_NUMBER, UINT16_MAX},
    [F_MASK] = {"mask", AS_MASK},
    [F_METRIC_TYPE] = {"metric type", AS_NUMBER, 2},
    [F_FORWARDING] = {"forwarding address", AS_ADDRESS},
    [F_TAG] = {"tag", AS_SIGNED},
    [F_DESTINATION] = {"destination router", AS_DOTTED},
    [F_PRIORITY] = {"priority", AS_NUMBER, UINT8_MAX},
    [F_LINK_LOCAL] = {"link-local address", AS_ADDRESS},
    [F_REFERENCED_KIND] = {"referenced type", AS_CHOICE, .words = lsa_kind_words},
    [F_REFERENCED_ID] = {"referenced ID", AS_NUMBER},
    [F_REFERENCED_ROUTER] = {"referenced router", AS_DOTTED},
    [F_HEX_TAG] = {"tag", AS_HEX},
    [F_TOS] = {"TOS", AS_NUMBER, UINT8_MAX},
    [F_TOS_METRIC] = {"TOS metric", AS_NUMBER, OW_LS_INFINITY},
    [F_LINK_TYPE] = {"link type", AS_CHOICE, .words = link_type_words},
    [F_LINK_ID] = {"Link ID", AS_DOTTED},
    [F_LINK_DATA] = {"Link Data", AS_NUMBER},
    [F_NEIGHBOR_INTERFACE] = {"neighbor's interface ID", AS_NUMBER},
    [F_ATTACHED] = {"attached router", AS_DOTTED},
    [F_PREFIX] = {"prefix", AS_PREFIX},
    [F_PREFIX_LENGTH] = {"prefix length", AS_NUMBER, 128},
    [F_PREFIX_OPTIONS] = {"prefix options", AS_BITS, UINT8_MAX, prefix_option_words},
    [F_METRIC] = {"metric", AS_NUMBER, OW_LS_INFINITY},
};

void record_copy(record *to, const record *from, field_set wanted)
{
    wanted &= from->has;
    if (wanted & BIT(F_PREFIX))
        to->prefix = from->prefix;
    if (wanted & (BIT(F_FORWARDING) | BIT(F_LINK_LOCAL)))
        to->address = from->address;
    for (; wanted; wanted &= wanted - 1)
        record_set(to, first_field(wanted), from->number[first_field(wanted)]);
}

ow_prefix record_prefix(const record *values)
{
    return ow_prefix_of(values->prefix, record_get(values, F_PREFIX_LENGTH));
}

const char *field_name(field which)
{
    return fields[which].name;
}

bool field_is_free_text(field which)
{
    return fields[which].spelling >= AS_NAME;
}

bool field_read_text(field which, span text, record *values)
{
    uint32_t choice = 0;
    if (fields[which].words && !words_choose(fields[which].words, text, &choice))
        return false;
    record_set(values, which, choice);
    return true;
}

/* Copies the run of `alphabet` at `text`, and returns its end. It must be a whole word. */
static const char *read_token(const char *text, const char *alphabet, ow_text *token)
{
    size_t size = strspn(text, alphabet);
    if (size == 0 || size >= sizeof token->s || isalnum((uint8_t)text[size]) || text[size] == '.')
        return NULL;
    memcpy(token->s, text, size);
    token->s[size] = '\0';
    return text + size;
}

static const char *read_digits(const char *text, int base, uint32_t *number)
{
    ow_text token;
    const char *end = read_token(text, base == 16 ? HEX_DIGITS : DIGITS, &token);
    unsigned long long wide = end ? strtoull(token.s, NULL, base) : 0;
    *number = (uint32_t)wide;
    return wide <= UINT32_MAX ? end : NULL;
}

static const char *read_dotted(const char *text, uint32_t *number)
{
    ow_text token;
    const char *end = read_token(text, DIGITS ".", &token);
    return end && ow_parse_id(token.s, number) ? end : NULL;
}

static const char *skip_0x(const char *text)
{
    return text[0] == '0' && tolower((uint8_t)text[1]) == 'x' ? text + 2 : text;
}

static const char *read_number(const char *text, uint32_t *number)
{
    if (skip_0x(text) != text)
        return read_digits(skip_0x(text), 16, number);
    const char *end = read_digits(text, 10, number);
    return end ? end : read_dotted(text, number);
}

static const char *read_sequence(const char *text, uint32_t *number)
{
    text = skip_0x(text);
    return strspn(text, HEX_DIGITS) == 8 ? read_digits(text, 16, number) : NULL;
}

static const char *read_signed(const char *text, uint32_t *number)
{
    const char *end = read_number(text + (*text == '-'), number);
    *number = *text == '-' ? 0 - *number : *number;
    return end;
}

static const char *read_length(const char *text, unsigned limit, uint32_t *length)
{
    const char *end = read_digits(text, 10, length);
    return *length <= limit ? end : NULL;
}

static const char *read_mask(const char *text, uint32_t *mask)
{
    if (*text != '/')
        return read_dotted(text, mask);
    uint32_t length;
    const char *end = read_length(text + 1, 32, &length);
    *mask = end && length ? UINT32_MAX << (32 - length) : 0;
    return end;
}

static const char *read_address(const char *text, ow_address *address)
{
    ow_text token;
    const char *end = read_token(text, HEX_DIGITS ".:", &token);
    return end && ow_parse_address(token.s, address) ? end : NULL;
}

static const char *read_prefix(const char *text, record *values)
{
    const char *end = read_address(text, &values->prefix);
    if (!end || *end != '/')
        return end;
    uint32_t length;
    end = read_length(end + 1, ow_address_bits(&values->prefix), &length);
    record_set(values, F_PREFIX_LENGTH, length);
    return end;
}

static const char *read_spelled(spelling how, const char *text, record *values, uint32_t *number)
{
    switch (how) {
    case AS_DOTTED:
        return read_dotted(text, number);
    case AS_HEX:
        return read_digits(skip_0x(text), 16, number);
    case AS_SEQUENCE:
        return read_sequence(text, number);
    case AS_SIGNED:
        return read_signed(text, number);
    case AS_MASK:
        return read_mask(text, number);
    case AS_ADDRESS:
        return read_address(text, &values->address);
    case AS_PREFIX:
        return read_prefix(text, values);
    case AS_BITS:
        return isdigit((uint8_t)*text) ? read_number(text, number) : text;
    default:
        return read_number(text, number);
    }
}

const char *field_read(field which, const char *text, record *values)
{
    uint32_t number = 0;
    const char *end = read_spelled(fields[which].spelling, text, values, &number);
    if (!end || (fields[which].limit && number > fields[which].limit))
        return NULL;
    if (fields[which].words)
        end = words_read_bits(fields[which].words, end, &number);
    record_set(values, which, number);
    return end;
}
