#include "tests/support/unit.h"

#include "db/base/memory.h"

#include <ospfwire/ospfwire.h>

static ow_prefix prefix_of(const char *text)
{
    ow_prefix prefix;
    assert_true(ow_parse_prefix(text, &prefix));
    return prefix;
}

/* The IPv6 cases are those of RFC 5952 4. */
TEST(prefixes_print_in_canonical_form_without_host_bits)
{
    static const char *const cases[][2] = {
        {"10.1.2.3/32", "10.1.2.3/32"},
        {"10.1.255.255/17", "10.1.128.0/17"},
        {"255.100.99.9/0", "0.0.0.0/0"},
        {"2001:0DB8:0:0:0:0:2:1/128", "2001:db8::2:1/128"},
        {"2001:db8:0:1:1:1:1:1/128", "2001:db8:0:1:1:1:1:1/128"},
        {"2001:db8:0:0:1:0:0:1/128", "2001:db8::1:0:0:1/128"},
        {"2001:db8::ffff/127", "2001:db8::fffe/127"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ow_prefix prefix = prefix_of(cases[i][0]);
        assert_string_equal(ow_prefix_text(&prefix).s, cases[i][1]);
    }
}

TEST(parsers_take_the_whole_string_or_fail)
{
    static const char *const prefixes[] = {
        "",       "10.0.0.0",    "10.0.0.0/",   "10.0.0.0/33", "10.0.0/8", "10.0.0.0/8 ",
        "::/129", "10.0.0.0/-1", "256.0.0.0/8", "/8"};
    static const char *const areas[] = {"",   "4294967296", "99999999999999999999",
                                        "-1", "1x",         "::1"};
    ow_prefix prefix;
    uint32_t area;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        assert_false(ow_parse_prefix(prefixes[i], &prefix));
    for (size_t i = 0; i < COUNT_OF(areas); i++)
        assert_false(ow_parse_area(areas[i], &area));
    assert_true(ow_parse_area("258", &area));
    assert_string_equal(ow_id_text(area).s, "0.0.1.2");
}

TEST(a_mask_gives_a_prefix_unless_it_has_holes)
{
    for (unsigned length = 0; length <= 32; length++) {
        uint32_t mask = (uint32_t)(UINT64_C(0xFFFFFFFF00000000) >> length);
        ow_prefix prefix = ow_prefix_of_mask(UINT32_MAX, mask);
        assert_int_equal(prefix.length, length);
        assert_int_equal(ow_ipv4_number(&prefix.address), mask);
        assert_int_equal(ow_prefix_mask(&prefix), mask);
    }
    assert_int_equal(ow_prefix_of_mask(0, 0xFF00FF00).address.family, OW_NO_FAMILY);
}

TEST(a_prefix_covers_only_what_lies_within_it_in_its_family)
{
    static const struct {
        const char *outer, *inner;
        bool covers;
    } cases[] = {
        {"10.0.0.0/8", "10.255.0.0/16", true},  {"10.0.0.0/8", "10.0.0.0/8", true},
        {"10.0.0.0/9", "10.128.0.0/16", false}, {"10.0.0.0/16", "10.0.0.0/8", false},
        {"::/0", "2001:db8::/32", true},        {"0.0.0.0/0", "2001:db8::/32", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ow_prefix outer = prefix_of(cases[i].outer), inner = prefix_of(cases[i].inner);
        assert_int_equal(ow_prefix_covers(&outer, &inner), cases[i].covers);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prefixes_print_in_canonical_form_without_host_bits),
        cmocka_unit_test(parsers_take_the_whole_string_or_fail),
        cmocka_unit_test(a_mask_gives_a_prefix_unless_it_has_holes),
        cmocka_unit_test(a_prefix_covers_only_what_lies_within_it_in_its_family),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
