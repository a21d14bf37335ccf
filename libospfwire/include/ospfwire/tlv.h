/* Type, length and value (RFC 3630 2.3.2), as in opaque LSAs, extended LSAs and LLS. */
#ifndef OSPFWIRE_TLV_H
#define OSPFWIRE_TLV_H

#include <ospfwire/bytes.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { OW_TLV_HEADER_SIZE = 4 };

typedef struct ow_tlv {
    uint16_t type;
    ow_cursor value; /* without its padding */
} ow_tlv;

/*
 * False at the end, and at a TLV that does not fit; then `in` is left standing before it. The last
 * TLV's padding may be missing.
 */
bool ow_next_tlv(ow_cursor *in, ow_tlv *tlv);
/* Moves on to the next TLV of one type. */
bool ow_find_tlv(ow_cursor *in, uint16_t type, ow_tlv *tlv);

/* Write the value between these two; ow_finish_tlv fills in the length and pads. They nest. */
size_t ow_begin_tlv(ow_builder *out, uint16_t type);
void ow_finish_tlv(ow_builder *out, size_t start);

#ifdef __cplusplus
}
#endif

#endif
