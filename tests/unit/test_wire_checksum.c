#include "tests/support/unit.h"

#include "libospfwire/src/sums.h"
#include "tests/support/random.h"
#include "tests/support/wire.h"

#include <sys/mman.h>

enum { LARGEST = 65535, AREA = 65536 };

static void assert_sums_agree(ow_bytes bytes)
{
    owi_fletcher fast = owi_fletcher_sums(bytes), portable = owi_fletcher_sums_portable(bytes);
    assert_int_equal(fast.c0, portable.c0);
    assert_int_equal(fast.c1, portable.c1);
    assert_int_equal(owi_internet_sum(bytes), owi_internet_sum_portable(bytes));
}

/* The bytes end where memory does, because sanitizers do not see into a masked vector load. */
TEST(vector_and_portable_sums_agree_and_read_no_further_than_told)
{
    uint8_t *area = mmap(NULL, (size_t)2 * AREA, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(mprotect(area, AREA, PROT_READ | PROT_WRITE), 0);
    uint64_t seed = 1;
    for (size_t i = 0; i < AREA; i++)
        area[i] = (uint8_t)random_next(&seed);
    for (size_t size = 0; size <= LARGEST; size += size < 300 ? 1 : 997)
        assert_sums_agree((ow_bytes){area + AREA - size, size});
    memset(area, 0xFF, AREA);
    assert_sums_agree((ow_bytes){area + 1, LARGEST});
    munmap(area, (size_t)2 * AREA);
}

TEST(the_internet_checksum_is_that_of_rfc_1071_section_3)
{
    assert_int_equal(ow_internet_checksum(wire_hex("0001 f203 f4f5 f6f7")), 0xFFFF & ~0xDDF2);
    assert_int_equal(ow_internet_checksum(wire_hex("0001 f2")), 0xFFFF & ~0xF201);
}

/* RFC 905 B.4, to the letter. */
static bool passes_fletcher(ow_bytes lsa)
{
    unsigned c0 = 0, c1 = 0;
    for (size_t i = 2; i < lsa.size; i++) {
        c0 = (c0 + lsa.data[i]) % 255;
        c1 = (c1 + c0) % 255;
    }
    return c0 == 0 && c1 == 0;
}

TEST(a_finished_lsa_passes_and_any_change_but_to_its_age_fails)
{
    uint8_t buffer[1024];
    uint64_t seed = 2;
    for (int round = 0; round < 5000; round++) {
        ow_builder out = ow_builder_over(buffer, sizeof buffer);
        wire_random_lsa(&seed, &out, (ow_dialect)(round % 3));
        assert_true(passes_fletcher(ow_built(&out)));
        assert_true(buffer[16] != 0 && buffer[17] != 0);
        size_t place = random_below(&seed, (uint32_t)out.size);
        buffer[place] ^= (uint8_t)(1 << round % 8);
        assert_int_equal(ow_lsa_checksum_ok(ow_built(&out)), place < 2);
    }
}

TEST(checksum_octets_of_0x00_and_0xff_are_equal)
{
    uint8_t buffer[1024];
    uint64_t seed = 3;
    for (size_t place = 16; place <= 17; place++) {
        ow_builder out;
        do {
            out = ow_builder_over(buffer, sizeof buffer);
            wire_random_lsa(&seed, &out, OW_V2);
        } while (buffer[place] != 0xFF);
        buffer[place] = 0;
        assert_true(ow_lsa_checksum_ok(ow_built(&out)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vector_and_portable_sums_agree_and_read_no_further_than_told),
        cmocka_unit_test(the_internet_checksum_is_that_of_rfc_1071_section_3),
        cmocka_unit_test(a_finished_lsa_passes_and_any_change_but_to_its_age_fails),
        cmocka_unit_test(checksum_octets_of_0x00_and_0xff_are_equal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
