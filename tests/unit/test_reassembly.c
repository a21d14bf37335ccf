#include "db/ingest/capture/reassembly.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <ospfwire/packet.h>

static uint8_t datagram[MAX_DATAGRAM_SIZE + 8];

static fragment piece_of(uint32_t id, uint32_t offset, uint32_t size, bool more)
{
    return (fragment){.key = {.id = id, .protocol = OW_IP_PROTOCOL},
                      .offset = offset,
                      .more = more,
                      .bytes = {datagram + offset, size}};
}

static bool completes(reassembly *pool, fragment piece)
{
    ow_bytes whole;
    return reassembly_add(pool, &piece, &whole);
}

TEST(overlapping_pieces_in_any_order_give_the_datagram_once_it_is_covered)
{
    uint64_t seed = 1;
    reassembly *pool = reassembly_new();
    for (uint32_t id = 0; id < 300; id++) {
        uint32_t size = 1 + random_below(&seed, 2000);
        for (uint32_t i = 0; i < size; i++)
            datagram[i] = (uint8_t)random_next(&seed);
        bool covered[2000] = {0};
        ow_bytes whole = {0};
        for (bool done = false; !done;) {
            uint32_t offset = random_below(&seed, size) / 8 * 8;
            uint32_t end = offset + 8 * (1 + random_below(&seed, 40));
            fragment piece = piece_of(id, offset, MIN(end, size) - offset, end < size);
            memset(covered + offset, true, piece.bytes.size);
            done = reassembly_add(pool, &piece, &whole);
            assert_int_equal(done, memchr(covered, false, size) == NULL);
        }
        assert_int_equal(whole.size, size);
        assert_memory_equal(whole.data, datagram, size);
    }
    assert_int_equal(reassembly_unused(pool), 0);
    reassembly_free(pool);
}

TEST(a_datagram_may_reach_65535_bytes_and_no_more)
{
    reassembly *pool = reassembly_new();
    assert_false(completes(pool, piece_of(1, 0, 65528, true)));
    assert_false(completes(pool, piece_of(1, 65528, 8, false)));
    assert_true(completes(pool, piece_of(1, 65528, 7, false)));
    assert_int_equal(reassembly_unused(pool), 1);
    reassembly_free(pool);
}

TEST(pieces_further_apart_than_the_timeout_are_not_joined)
{
    reassembly *pool = reassembly_new();
    for (uint32_t late = 0; late < 2; late++) {
        fragment last = piece_of(late, 8, 8, false);
        last.time = REASSEMBLY_TIMEOUT + late;
        assert_false(completes(pool, piece_of(late, 0, 8, true)));
        assert_int_equal(completes(pool, last), !late);
    }
    reassembly_free(pool);
}

TEST(the_stalest_datagram_gives_way_when_too_many_are_incomplete)
{
    reassembly *pool = reassembly_new();
    for (uint32_t id = 0; id <= MAX_DATAGRAMS; id++)
        assert_false(completes(pool, piece_of(id, 0, 8, true)));
    for (uint32_t id = 1; id <= MAX_DATAGRAMS; id++)
        assert_true(completes(pool, piece_of(id, 8, 8, false)));
    assert_false(completes(pool, piece_of(0, 8, 8, false)));
    reassembly_free(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overlapping_pieces_in_any_order_give_the_datagram_once_it_is_covered),
        cmocka_unit_test(a_datagram_may_reach_65535_bytes_and_no_more),
        cmocka_unit_test(pieces_further_apart_than_the_timeout_are_not_joined),
        cmocka_unit_test(the_stalest_datagram_gives_way_when_too_many_are_incomplete),
    };
    return cmocka_run_group_tests_name("reassembly", tests, NULL, NULL);
}
