/* Containers, time and text. */
#include "db/base/heap.h"
#include "db/base/names.h"
#include "db/lsdb/observation.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

TEST(an_index_finds_what_was_added_and_not_removed)
{
    enum { ITEMS = 300 };
    uint64_t seed = 1;
    bool present[ITEMS] = {0};
    hash_index index = {0};
    for (int round = 0; round < 20000; round++) {
        uint32_t item = random_below(&seed, ITEMS);
        uint64_t hash = UINT32_MAX - item % 40; /* long runs, which wrap around the end */
        bool found = false;
        hash_probe probe = hash_find(&index, hash);
        for (uint32_t each; hash_next(&probe, &each);)
            found |= each == item;
        assert_int_equal(found, present[item]);
        (found ? hash_remove : hash_add)(&index, hash, item);
        present[item] = !found;
    }
    hash_free(&index);
}

TEST(a_heap_gives_keys_in_order)
{
    min_heap heap = {0};
    for (uint32_t i = 0; i < 101; i++)
        heap_push(&heap, i * 37 % 101, i);
    for (uint32_t i = 0; i < 101; i++)
        assert_int_equal(heap_pop(&heap).key, i);
    vec_free(&heap);
}

TEST(times_are_read_as_people_write_them)
{
    /* The first two pairs are the examples of RFC 3339 5.8. */
    static const char *const cases[][2] = {
        {"1985-04-12T23:20:50.52Z", "1985-04-12T23:20:50.520000Z"},
        {"1996-12-19T16:39:57-08:00", "1996-12-20T00:39:57Z"},
        {"2026-01-05 10:00", "2026-01-05T10:00:00Z"},
        {"2024-02-29t01:02:03.123456789+0100", "2024-02-29T00:02:03.123456Z"},
        {"1000000000.5", "2001-09-09T01:46:40.500000Z"},
        {"2026-02-30T00:00:00Z"},
        {"2026-01-00T00:00:00Z"},
        {"2026-01-05T24:00:00Z"},
        {"1969-12-31T23:59:59Z"},
        {"99999999999999999999"},
        {"12x"},
        {"-1"},
        {""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        timestamp time = 0;
        assert_int_equal(timestamp_parse(cases[i][0], &time), cases[i][1] != NULL);
        if (cases[i][1])
            assert_string_equal(timestamp_text(time).s, cases[i][1]);
    }
}

TEST(instances_are_named_by_family)
{
    static const struct {
        const char *name;
        instance_id id;
    } cases[] = {{"v2", 0x200},
                 {"v2/3", 0x203},
                 {"v3", 0x300},
                 {"v3/1", 0x301},
                 {"v3-ipv4", 0x340},
                 {"v3-ipv4/65", 0x341},
                 {"v3/64"},
                 {"v3-ipv4/1"},
                 {"v2/256"},
                 {"v4"},
                 {"v"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        instance_id id = 0;
        assert_int_equal(instance_parse(cases[i].name, &id), cases[i].id != 0);
        if (cases[i].id) {
            assert_int_equal(id, cases[i].id);
            assert_string_equal(instance_text(id).s, cases[i].name);
        }
    }
}

TEST(names_cannot_steer_a_terminal)
{
    static const char *const cases[][2] = {
        {"k\xc3\xb6ln", "k\xc3\xb6ln"},
        {"a\033[2Jb", "a\\x1b[2Jb"},
        {"a\nb", "a\\x0ab"},
        {"\xc2\x9b", "\\xc2\\x9b"},
        {"\xff\xc0\xaf", "\\xff\\xc0\\xaf"},
        {"\xe2\x80\x8f", "\\xe2\\x80\\x8f"},
    };
    name_table names = {0};
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        names_add(&names, i, (ow_bytes){(const uint8_t *)cases[i][0], strlen(cases[i][0])});
        assert_string_equal(names_short(&names, i).s, cases[i][1]);
    }
    names_free(&names);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_index_finds_what_was_added_and_not_removed),
        cmocka_unit_test(a_heap_gives_keys_in_order),
        cmocka_unit_test(times_are_read_as_people_write_them),
        cmocka_unit_test(instances_are_named_by_family),
        cmocka_unit_test(names_cannot_steer_a_terminal),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
