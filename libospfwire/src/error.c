#include "internal.h"

typedef struct error_words {
    const char *name;
    const char *text;
} error_words;

static const error_words errors[] = {
    [OW_OK] = {"ok", "nothing is wrong"},
    [OW_TRUNCATED] = {"truncated", "the data ends too soon"},
    [OW_BAD_VERSION] = {"bad-version", "the OSPF version is neither 2 nor 3"},
    [OW_BAD_PACKET_TYPE] = {"bad-packet-type", "the packet type is unknown"},
    [OW_BAD_PACKET_LENGTH] = {"bad-packet-length", "the packet's length does not suit its type"},
    [OW_BAD_LSA_COUNT] = {"bad-lsa-count", "the update holds more or fewer LSAs than it says"},
    [OW_BAD_LSA_LENGTH] = {"bad-lsa-length", "the LSA's length is impossible"},
    [OW_BAD_LSA_CHECKSUM] = {"bad-lsa-checksum", "the LSA's checksum is wrong"},
    [OW_BAD_PREFIX_LENGTH] = {"bad-prefix-length", "a prefix is longer than an address"},
    [OW_BAD_TLV_LENGTH] = {"bad-tlv-length", "a TLV's length is impossible"},
    [OW_BAD_ITEM_COUNT] = {"bad-item-count", "the LSA holds more or fewer items than it says"},
    [OW_MISSING_TLV] = {"missing-tlv", "the LSA lacks a TLV that it must have"},
    [OW_BAD_LLS_LENGTH] = {"bad-lls-length", "the LLS block's length is impossible"},
};

static error_words words_for(ow_error_code code)
{
    return (size_t)code < OWI_COUNT(errors) ? errors[code]
                                            : (error_words){"unknown", "the error is unknown"};
}

const char *ow_error_name(ow_error_code code)
{
    return words_for(code).name;
}

const char *ow_error_text(ow_error_code code)
{
    return words_for(code).text;
}
