#include <ospfwire/address.h>

#include <arpa/inet.h>
#include <string.h>

ow_address ow_ipv4(uint32_t number)
{
    return (ow_address){OW_IPV4,
                        {(uint8_t)(number >> 24), (uint8_t)(number >> 16), (uint8_t)(number >> 8),
                         (uint8_t)number}};
}

ow_address ow_ipv6(const uint8_t bytes[16])
{
    ow_address address = {.family = OW_IPV6};
    memcpy(address.bytes, bytes, sizeof address.bytes);
    return address;
}

uint32_t ow_ipv4_number(const ow_address *address)
{
    const uint8_t *p = address->bytes;
    return (uint32_t)p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3];
}

unsigned ow_address_bits(const ow_address *address)
{
    return address->family == OW_IPV4 ? 32 : address->family == OW_IPV6 ? 128 : 0;
}

int ow_address_compare(const ow_address *a, const ow_address *b)
{
    return memcmp(a, b, sizeof *a);
}

ow_prefix ow_prefix_of(ow_address address, unsigned length)
{
    unsigned bits = ow_address_bits(&address);
    ow_prefix prefix = {address, (uint8_t)(length < bits ? length : bits)};
    size_t whole = prefix.length / 8U;
    if (whole < sizeof address.bytes) {
        prefix.address.bytes[whole] &= (uint8_t)(0xFF00U >> prefix.length % 8U);
        memset(prefix.address.bytes + whole + 1, 0, sizeof address.bytes - whole - 1);
    }
    return prefix;
}

ow_prefix ow_prefix_of_mask(uint32_t address, uint32_t mask)
{
    uint32_t host_bits = ~mask;
    if (host_bits & (host_bits + 1))
        return (ow_prefix){0};
    return (ow_prefix){ow_ipv4(address & mask), (uint8_t)(mask ? 32 - __builtin_ctz(mask) : 0)};
}

uint32_t ow_prefix_mask(const ow_prefix *prefix)
{
    return prefix->length < 32 ? ~(UINT32_MAX >> prefix->length) : UINT32_MAX;
}

bool ow_prefix_contains(const ow_prefix *prefix, const ow_address *address)
{
    ow_prefix network = ow_prefix_of(*address, prefix->length);
    return address->family != OW_NO_FAMILY && ow_prefix_compare(&network, prefix) == 0;
}

bool ow_prefix_covers(const ow_prefix *outer, const ow_prefix *inner)
{
    return outer->length <= inner->length && ow_prefix_contains(outer, &inner->address);
}

int ow_prefix_compare(const ow_prefix *a, const ow_prefix *b)
{
    return memcmp(a, b, sizeof *a);
}

#define DIGIT(n) (char)('0' + (n) % 10)
#define LEADING(n) ((n) / ((n) >= 100 ? 100 : (n) >= 10 ? 10 : 1))
#define WIDTH(n) (1 + ((n) >= 10) + ((n) >= 100))
#define OCTET(n) [n] = {DIGIT(LEADING(n)), DIGIT((n) >= 100 ? (n) / 10 : (n)), DIGIT(n), WIDTH(n)}
#define OCTETS_4(n) OCTET(n), OCTET((n) + 1), OCTET((n) + 2), OCTET((n) + 3)
#define OCTETS_16(n) OCTETS_4(n), OCTETS_4((n) + 4), OCTETS_4((n) + 8), OCTETS_4((n) + 12)
#define OCTETS_64(n) OCTETS_16(n), OCTETS_16((n) + 16), OCTETS_16((n) + 32), OCTETS_16((n) + 48)

/* Each octet's digits, and how many they are. Listings are mostly dotted quads. */
static const char octets[][4] = {OCTETS_64(0), OCTETS_64(64), OCTETS_64(128), OCTETS_64(192)};

/* Needs room for four bytes, whatever the octet. */
static char *put_octet(char *to, uint8_t octet)
{
    memcpy(to, octets[octet], sizeof octets[octet]);
    return to + octets[octet][3];
}

char *ow_put_id(char to[OW_ID_ROOM], uint32_t id)
{
    to = put_octet(to, (uint8_t)(id >> 24));
    *to++ = '.';
    to = put_octet(to, (uint8_t)(id >> 16));
    *to++ = '.';
    to = put_octet(to, (uint8_t)(id >> 8));
    *to++ = '.';
    return put_octet(to, (uint8_t)id);
}

ow_text ow_id_text(uint32_t id)
{
    ow_text text;
    *ow_put_id(text.s, id) = '\0';
    return text;
}

ow_text ow_address_text(const ow_address *address)
{
    if (address->family == OW_IPV4)
        return ow_id_text(ow_ipv4_number(address));
    ow_text text = {{0}};
    if (address->family == OW_IPV6)
        inet_ntop(AF_INET6, address->bytes, text.s, sizeof text.s);
    return text;
}

ow_text ow_prefix_text(const ow_prefix *prefix)
{
    ow_text text = ow_address_text(&prefix->address);
    char *end = text.s + strlen(text.s);
    if (end != text.s) {
        *end++ = '/';
        *put_octet(end, prefix->length) = '\0';
    }
    return text;
}

static bool parse_decimal(const char *text, uint32_t limit, uint32_t *number)
{
    uint64_t value = 0;
    const char *digit = text;
    for (; *digit >= '0' && *digit <= '9' && value <= limit; digit++)
        value = value * 10 + (uint64_t)(*digit - '0');
    if (digit == text || *digit || value > limit)
        return false;
    *number = (uint32_t)value;
    return true;
}

bool ow_parse_id(const char *text, uint32_t *id)
{
    ow_address address;
    if (!ow_parse_address(text, &address) || address.family != OW_IPV4)
        return false;
    *id = ow_ipv4_number(&address);
    return true;
}

bool ow_parse_area(const char *text, uint32_t *id)
{
    return ow_parse_id(text, id) || parse_decimal(text, UINT32_MAX, id);
}

bool ow_parse_address(const char *text, ow_address *address)
{
    ow_address parsed = {.family = strchr(text, ':') ? OW_IPV6 : OW_IPV4};
    if (inet_pton(parsed.family == OW_IPV6 ? AF_INET6 : AF_INET, text, parsed.bytes) != 1)
        return false;
    *address = parsed;
    return true;
}

bool ow_parse_prefix(const char *text, ow_prefix *prefix)
{
    ow_text before = {{0}};
    size_t slash = strcspn(text, "/");
    if (text[slash] != '/' || slash >= sizeof before.s)
        return false;
    memcpy(before.s, text, slash);

    ow_address address;
    uint32_t length;
    if (!ow_parse_address(before.s, &address) ||
        !parse_decimal(text + slash + 1, ow_address_bits(&address), &length))
        return false;
    *prefix = ow_prefix_of(address, length);
    return true;
}
