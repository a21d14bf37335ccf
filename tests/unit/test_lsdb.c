/* Installing, flushing and aging: RFC 2328 13.1 and 14. */
#include "db/lsdb/lsdb.h"
#include "tests/support/unit.h"

#define FIRST OW_INITIAL_SEQUENCE
#define START (1000000 * SECOND)

/* One summary-LSA, seen `time` seconds in. A list of these ends with a row of zeros. */
typedef struct sighting {
    int64_t time;
    uint32_t sequence;
    uint16_t age;
    lsdb_outcome outcome;
    uint8_t metric;
} sighting;

static lsdb_outcome see(lsdb *db, observation seen, ow_lsa_header header, uint8_t metric)
{
    uint8_t buffer[64];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    ow_dialect dialect = instance_dialect(seen.instance);
    ow_begin_lsa(&out, dialect, &header);
    ow_write_u64(&out, metric);
    ow_finish_lsa(&out, 0);
    seen.lsa = ow_lsa_view(ow_built(&out), dialect);
    return lsdb_observe(db, &seen);
}

static lsdb_outcome see_summary(lsdb *db, observation_kind kind, sighting row)
{
    return see(db, (observation){kind, START + row.time * SECOND, instance_of(2, 0)},
               (ow_lsa_header){row.age, 3, 1, 1, row.sequence}, row.metric);
}

static lsdb *play(const sighting *rows)
{
    lsdb *db = lsdb_new();
    for (const sighting *row = rows; row->sequence; row++) {
        lsdb_outcome outcome = see_summary(db, OBSERVED_LSA, *row);
        if (outcome != row->outcome)
            fail_msg("row %td: outcome %d, expected %d", row - rows, outcome, row->outcome);
    }
    return db;
}

#define PLAY(...) play((const sighting[]){__VA_ARGS__, {0}})
#define assert_outcomes(...) lsdb_free(PLAY(__VA_ARGS__))

static uint16_t age_at(lsdb *db, int64_t time)
{
    lsdb_advance(db, START + time * SECOND);
    const lsdb_entry *entry = lsdb_next(db, &(uint32_t){0});
    return entry ? lsdb_header(db, entry).age : OW_MAX_AGE;
}

TEST(sequence_numbers_are_signed)
{
    assert_outcomes({0, 0xFFFFFFFF, 1, LSDB_ADDED}, {10, 1, 1, LSDB_REFRESHED},
                    {20, 0x80000005, 1, LSDB_NO_NEWS}, {30, 0x7FFFFFFF, 1, LSDB_CHANGED, 9});
}

TEST(a_copy_is_no_news_unless_it_is_much_younger)
{
    assert_outcomes({0, FIRST, 1000, LSDB_ADDED}, {0, FIRST, 1000, LSDB_NO_NEWS},
                    {0, FIRST, 100, LSDB_NO_NEWS}, {0, FIRST, 99, LSDB_REFRESHED});
}

TEST(an_lsa_ages_in_its_sources_time_and_runs_out)
{
    lsdb *db = PLAY({0, FIRST, 600, LSDB_ADDED});
    assert_int_equal(age_at(db, 2999), 3599);
    assert_int_equal(lsdb_count(db), 1);
    assert_int_equal(age_at(db, 3000), OW_MAX_AGE);
    assert_int_equal(lsdb_count(db), 0);
    lsdb_free(db);
}

TEST(a_refresh_puts_off_running_out_and_an_older_looking_instance_hastens_it)
{
    lsdb *db = PLAY({0, FIRST, 3000, LSDB_ADDED}, {500, FIRST + 1, 0, LSDB_REFRESHED});
    assert_int_equal(age_at(db, 4000), 3500);
    lsdb_free(db);
    db = PLAY({0, FIRST, 0, LSDB_ADDED}, {10, FIRST + 1, 3590, LSDB_REFRESHED});
    age_at(db, 20);
    assert_int_equal(lsdb_count(db), 0);
    lsdb_free(db);
}

TEST(do_not_age_is_masked_and_stops_aging)
{
    lsdb *db = PLAY({0, FIRST, 0x8005, LSDB_ADDED}, {1, FIRST, 6, LSDB_NO_NEWS});
    assert_int_equal(age_at(db, 100000), 0x8005);
    lsdb_free(db);
}

TEST(after_a_flush_the_lsa_may_return_with_the_same_or_a_lower_number)
{
    assert_outcomes({0, FIRST + 8, 1, LSDB_ADDED}, {100, FIRST + 8, 3600, LSDB_FLUSHED},
                    {101, FIRST + 8, 3600, LSDB_NO_NEWS}, {105, FIRST, 3, LSDB_ADDED});
    assert_outcomes({0, FIRST, 1, LSDB_ADDED}, {6, FIRST, 3600, LSDB_FLUSHED},
                    {11, FIRST, 2, LSDB_ADDED}, {20, FIRST, 3600, LSDB_FLUSHED});
    assert_outcomes({0, OW_MAX_SEQUENCE, 1, LSDB_ADDED}, {9, OW_MAX_SEQUENCE, 3600, LSDB_FLUSHED},
                    {10, FIRST, 1, LSDB_ADDED});
}

TEST(a_late_copy_of_a_flushed_lsa_stays_out)
{
    assert_outcomes({0, FIRST + 8, 1, LSDB_ADDED}, {100, FIRST + 8, 3600, LSDB_FLUSHED},
                    {102, FIRST + 8, 103, LSDB_NO_NEWS}, {103, FIRST + 7, 900, LSDB_NO_NEWS},
                    {105, FIRST, 1, LSDB_ADDED}, {106, FIRST + 8, 107, LSDB_NO_NEWS});
    assert_outcomes({0, FIRST, 1, LSDB_ADDED}, {6, FIRST, 3600, LSDB_FLUSHED},
                    {8, FIRST, 9, LSDB_NO_NEWS});
    assert_outcomes({0, FIRST + 1, 3600, LSDB_FLUSHED}, {2, FIRST + 1, 500, LSDB_NO_NEWS});
}

TEST(time_that_steps_back_undoes_nothing)
{
    lsdb *db = PLAY({0, FIRST + 4, 1, LSDB_ADDED}, {100, FIRST + 4, 3600, LSDB_FLUSHED},
                    {110, FIRST, 1, LSDB_ADDED}, {0, FIRST + 4, 1, LSDB_NO_NEWS},
                    {100, FIRST + 4, 3600, LSDB_NO_NEWS}, {-90000, FIRST + 50, 1, LSDB_NO_NEWS});
    assert_int_equal(lsdb_now(db), START + 110 * SECOND);
    assert_int_equal(age_at(db, 110), 1);
    lsdb_free(db);
}

static uint32_t lacking(const lsdb *db)
{
    lsdb_lacks lacks = lsdb_lacking(db);
    free(lacks.at);
    return lacks.count;
}

TEST(a_header_is_a_lack_until_its_lsa_arrives_or_would_have_run_out)
{
    lsdb *db = PLAY({0, FIRST, 1, LSDB_ADDED});
    assert_int_equal(see_summary(db, OBSERVED_HEADER, (sighting){1, FIRST, 2}), LSDB_NO_NEWS);
    assert_int_equal(see_summary(db, OBSERVED_HEADER, (sighting){9, FIRST + 1, 2}), LSDB_NOTED);
    assert_int_equal(lacking(db), 1);
    see_summary(db, OBSERVED_LSA, (sighting){10, FIRST + 1, 3});
    assert_int_equal(lacking(db), 0);
    see_summary(db, OBSERVED_HEADER, (sighting){20, FIRST + 2, 0});
    age_at(db, 3619);
    assert_int_equal(lacking(db), 1);
    age_at(db, 3620);
    assert_int_equal(lacking(db), 0);
    lsdb_free(db);
}

TEST(an_lsa_is_held_once_for_each_place_within_its_scope)
{
    static const struct {
        uint8_t version;
        uint16_t type;
        uint32_t copies;
    } cases[] = {{2, 3, 4}, {2, 5, 2}, {2, 9, 8}, {2, 11, 2}, {3, 0x0008, 8}, {3, 0x2003, 4}, {3, 0x4005, 2},
                 {3, 0xA0FF, 4}, {3, 0x20FF, 8} /* unknown, and U-bit clear: link scope */};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lsdb *db = lsdb_new();
        for (uint8_t place = 0; place < 8; place++)
            see(db,
                (observation){OBSERVED_LSA, START, instance_of(cases[i].version, place & 1),
                              place & 2U, place & 4 ? "a" : "b"},
                (ow_lsa_header){1, cases[i].type, 1, 1, FIRST}, 0);
        assert_int_equal(lsdb_count(db), cases[i].copies);
        lsdb_free(db);
    }
}

TEST(areas_past_the_limit_are_refused)
{
    lsdb *db = lsdb_new();
    for (uint32_t area = 0; area < LSDB_MAX_AREAS + 2; area++)
        lsdb_observe(db, &(observation){OBSERVED_SYNC, START, instance_of(2, 0), area});
    assert_int_equal(lsdb_refused(db), 2);
    lsdb_free(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sequence_numbers_are_signed),
        cmocka_unit_test(a_copy_is_no_news_unless_it_is_much_younger),
        cmocka_unit_test(an_lsa_ages_in_its_sources_time_and_runs_out),
        cmocka_unit_test(a_refresh_puts_off_running_out_and_an_older_looking_instance_hastens_it),
        cmocka_unit_test(do_not_age_is_masked_and_stops_aging),
        cmocka_unit_test(after_a_flush_the_lsa_may_return_with_the_same_or_a_lower_number),
        cmocka_unit_test(a_late_copy_of_a_flushed_lsa_stays_out),
        cmocka_unit_test(time_that_steps_back_undoes_nothing),
        cmocka_unit_test(a_header_is_a_lack_until_its_lsa_arrives_or_would_have_run_out),
        cmocka_unit_test(an_lsa_is_held_once_for_each_place_within_its_scope),
        cmocka_unit_test(areas_past_the_limit_are_refused),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
