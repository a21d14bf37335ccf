/* Why bytes could not be decoded. */
#ifndef OSPFWIRE_ERROR_H
#define OSPFWIRE_ERROR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ow_error_code {
    OW_OK,
    OW_TRUNCATED,
    OW_BAD_VERSION,
    OW_BAD_PACKET_TYPE,
    OW_BAD_PACKET_LENGTH,
    OW_BAD_LSA_COUNT,
    OW_BAD_LSA_LENGTH,
    OW_BAD_LSA_CHECKSUM,
    OW_BAD_PREFIX_LENGTH,
    OW_BAD_TLV_LENGTH,
    OW_BAD_ITEM_COUNT, /* of links or prefixes */
    OW_MISSING_TLV,    /* the value is its type */
    OW_BAD_LLS_LENGTH,
} ow_error_code;

/* Wherever a function takes one of these to fill in, it also takes null. */
typedef struct ow_error {
    ow_error_code code;
    uint32_t offset; /* of the offending field, from the start of the packet or lone LSA */
    uint32_t value;  /* what that field holds */
} ow_error;

const char *ow_error_name(ow_error_code code); /* stable: "bad-lsa-length" */
const char *ow_error_text(ow_error_code code); /* for people: "the LSA's length is impossible" */

#ifdef __cplusplus
}
#endif

#endif
