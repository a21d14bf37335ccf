#include "db/ingest/stream.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <zstd.h>

enum { SIZE = 1 << 20, LONGEST_PEEK = 300000 };

static uint8_t plain[SIZE];
static uint8_t packed[ZSTD_COMPRESSBOUND(SIZE)];

static ow_bytes fill_and_pack(void)
{
    uint64_t seed = 7;
    for (size_t i = 0; i < SIZE; i++)
        plain[i] = (uint8_t)('a' + random_below(&seed, 16));
    return (ow_bytes){packed, ZSTD_compress(packed, sizeof packed, plain, SIZE, 1)};
}

/* Returns how many bytes came, all of which were right. */
static size_t read_in_odd_steps(stream *in)
{
    uint64_t seed = 3;
    for (size_t at = 0;;) {
        size_t wanted = 1 + random_below(&seed, LONGEST_PEEK);
        ow_bytes bytes = stream_peek(in, wanted);
        if (bytes.size == 0)
            return at;
        assert_true(bytes.size >= MIN(wanted, SIZE - at) || stream_error(in));
        assert_memory_equal(bytes.data, plain + at, bytes.size);
        size_t step = 1 + random_below(&seed, (uint32_t)bytes.size);
        stream_consume(in, step);
        at += step;
    }
}

TEST(peeks_of_any_size_give_the_bytes_whether_compressed_or_not)
{
    const ow_bytes forms[] = {fill_and_pack(), {plain, SIZE}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        stream *in = stream_over("test", forms[i]);
        assert_int_equal(read_in_odd_steps(in), SIZE);
        assert_null(stream_error(in));
        assert_int_equal(stream_progress_of(in).done, forms[i].size);
        stream_close(in);
    }
}

TEST(compressed_data_that_is_cut_off_gives_its_start_and_an_error)
{
    stream *in = stream_over("test", (ow_bytes){packed, fill_and_pack().size / 2});
    assert_in_range(read_in_odd_steps(in), SIZE / 4, SIZE - 1);
    assert_non_null(strstr(stream_error(in), "cut off"));
    stream_close(in);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(peeks_of_any_size_give_the_bytes_whether_compressed_or_not),
        cmocka_unit_test(compressed_data_that_is_cut_off_gives_its_start_and_an_error),
    };
    return cmocka_run_group_tests_name("stream", tests, NULL, NULL);
}
