#include "sums.h"

#include <arpa/inet.h>

static owi_fletcher continue_fletcher(owi_fletcher sums, const uint8_t *next, size_t left)
{
    for (size_t i = 0; i < left; i++) {
        sums.c0 += next[i];
        sums.c1 += sums.c0;
    }
    return sums;
}

/* RFC 1071 2(B): words may be added in the machine's byte order, and the sum swapped. */
static uint16_t finish_internet_sum(uint64_t sum, const uint8_t *next, size_t left)
{
    uint32_t word;
    for (; left >= sizeof word; left -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        sum += word;
    }
    if (left > 0) {
        word = 0;
        memcpy(&word, next, left);
        sum += word;
    }
    return ntohs(owi_fold(sum));
}

owi_fletcher owi_fletcher_sums_portable(ow_bytes bytes)
{
    return continue_fletcher((owi_fletcher){0, 0}, bytes.data, bytes.size);
}

uint16_t owi_internet_sum_portable(ow_bytes bytes)
{
    return finish_internet_sum(0, bytes.data, bytes.size);
}

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum { BLOCK = sizeof(__m256i) };

/* Up to one block of whole 32-bit words, padded with zeros. Reads nothing beyond them. */
AVX2 static __m256i load_block(const uint8_t *from, size_t size)
{
    if (size >= BLOCK)
        return _mm256_loadu_si256((const void *)from);
    __m256i wanted = _mm256_cmpgt_epi32(_mm256_set1_epi32((int)(size / 4)),
                                        _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    return _mm256_maskload_epi32((const void *)from, wanted);
}

/* Eight 32-bit lanes, added in pairs into four 64-bit lanes. */
AVX2 static __m256i widen(__m256i lanes)
{
    __m256i low = _mm256_and_si256(lanes, _mm256_set1_epi64x(UINT32_MAX));
    return _mm256_add_epi64(low, _mm256_srli_epi64(lanes, 32));
}

AVX2 static uint64_t total(__m256i lanes)
{
    __m128i two = _mm_add_epi64(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    return (uint64_t)_mm_cvtsi128_si64(_mm_add_epi64(two, _mm_unpackhi_epi64(two, two)));
}

/* A block adds to c1 its bytes weighted 32 down to 1, and 32 times the c0 that came before it. */
AVX2 static owi_fletcher fletcher_sums_avx2(ow_bytes bytes)
{
    const __m256i weights =
        _mm256_set_epi8(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                        22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32);
    const __m256i zero = _mm256_setzero_si256();
    __m256i c0 = zero, earlier = zero, weighted = zero;
    size_t size = bytes.size & ~(size_t)3, done = 0;
    for (; done < size; done += BLOCK) {
        __m256i block = load_block(bytes.data + done, size - done);
        __m256i pairs = _mm256_maddubs_epi16(block, weights);
        weighted = _mm256_add_epi32(weighted, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
        earlier = _mm256_add_epi64(earlier, c0);
        c0 = _mm256_add_epi64(c0, _mm256_sad_epu8(block, zero));
    }
    owi_fletcher sums = {total(c0),
                         total(_mm256_add_epi64(_mm256_slli_epi64(earlier, 5), widen(weighted)))};
    sums.c1 -= (done - size) * sums.c0; /* what the last block's padding added */
    return continue_fletcher(sums, bytes.data + size, bytes.size - size);
}

AVX2 static uint16_t internet_sum_avx2(ow_bytes bytes)
{
    __m256i sum = _mm256_setzero_si256();
    size_t size = bytes.size & ~(size_t)3;
    for (size_t done = 0; done < size; done += BLOCK)
        sum = _mm256_add_epi64(sum, widen(load_block(bytes.data + done, size - done)));
    return finish_internet_sum(total(sum), bytes.data + size, bytes.size - size);
}

#define FASTEST(sum, portable) (__builtin_cpu_supports("avx2") ? sum##_avx2 : (portable))
#else
#define FASTEST(sum, portable) (portable)
#endif

owi_fletcher owi_fletcher_sums(ow_bytes bytes)
{
    return FASTEST(fletcher_sums, owi_fletcher_sums_portable)(bytes);
}

uint16_t owi_internet_sum(ow_bytes bytes)
{
    return FASTEST(internet_sum, owi_internet_sum_portable)(bytes);
}
