/* The sums behind both checksums, for up to 65,535 bytes. */
#pragma once

#include <ospfwire/bytes.h>

/* RFC 905 B: the sum of the bytes and the sum of its running values, not yet reduced. */
typedef struct owi_fletcher {
    uint64_t c0;
    uint64_t c1;
} owi_fletcher;

/* RFC 1071: the one's complement sum of 16-bit words. An odd last byte is padded with zero. */
uint16_t owi_internet_sum(ow_bytes bytes);
owi_fletcher owi_fletcher_sums(ow_bytes bytes);

/* What those two fall back on where the processor has no suitable vector instructions. */
uint16_t owi_internet_sum_portable(ow_bytes bytes);
owi_fletcher owi_fletcher_sums_portable(ow_bytes bytes);

static inline uint16_t owi_fold(uint64_t sum)
{
    while (sum > UINT16_MAX)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return (uint16_t)sum;
}
