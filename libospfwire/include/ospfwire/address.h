/* Addresses, prefixes and dotted 32-bit IDs, and their text. */
#ifndef OSPFWIRE_ADDRESS_H
#define OSPFWIRE_ADDRESS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { OW_NO_FAMILY = 0, OW_IPV4 = 4, OW_IPV6 = 6 };

/* Unused bytes are zero, so addresses compare and hash as memory. All zeros is "no address". */
typedef struct ow_address {
    uint8_t family;
    uint8_t bytes[16];
} ow_address;

/* The bits beyond `length` are zero. */
typedef struct ow_prefix {
    ow_address address;
    uint8_t length;
} ow_prefix;

ow_address ow_ipv4(uint32_t number);
ow_address ow_ipv6(const uint8_t bytes[16]);
uint32_t ow_ipv4_number(const ow_address *address);
unsigned ow_address_bits(const ow_address *address); /* 32 or 128; 0 for no address */
int ow_address_compare(const ow_address *a, const ow_address *b);

/* Clears the host bits. A length beyond the family's is cut to it. */
ow_prefix ow_prefix_of(ow_address address, unsigned length);
/* A mask with holes gives a prefix of no family. */
ow_prefix ow_prefix_of_mask(uint32_t address, uint32_t mask);
uint32_t ow_prefix_mask(const ow_prefix *prefix);
bool ow_prefix_contains(const ow_prefix *prefix, const ow_address *address);
bool ow_prefix_covers(const ow_prefix *outer, const ow_prefix *inner); /* also when equal */
int ow_prefix_compare(const ow_prefix *a, const ow_prefix *b);         /* by address, then length */

/* Text is returned by value, to be used in place: printf("%s", ow_id_text(id).s). */
typedef struct ow_text {
    char s[48];
} ow_text;

ow_text ow_id_text(uint32_t id);
ow_text ow_address_text(const ow_address *address); /* RFC 5952; empty for no address */
ow_text ow_prefix_text(const ow_prefix *prefix);

/* For output in bulk: writes a dotted quad without a terminator, and returns where it ends. */
enum { OW_ID_ROOM = 16 };
char *ow_put_id(char to[OW_ID_ROOM], uint32_t id);

/* Each takes the whole string or fails. */
bool ow_parse_id(const char *text, uint32_t *id);   /* a dotted quad */
bool ow_parse_area(const char *text, uint32_t *id); /* a dotted quad or a number */
bool ow_parse_address(const char *text, ow_address *address);
bool ow_parse_prefix(const char *text, ow_prefix *prefix); /* ADDRESS/LENGTH; clears host bits */

#ifdef __cplusplus
}
#endif

#endif
