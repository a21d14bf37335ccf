#include "tests/support/unit.h"

#include "db/store/store.h"
#include "tests/support/story.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SEEDS = 12, LENGTH = 600, MOMENTS = 12 };

#define FIRST OW_INITIAL_SEQUENCE

static char folder[] = "/tmp/ospfkit-test-XXXXXX";
static char *path;
static problem why;
static lsdb *known; /* to the writer that was opened last */

static store *open_store(void)
{
    lsdb_free(known);
    known = lsdb_new();
    store *writer = store_open(path, &why);
    if (!writer)
        fail_msg("%s", why.message);
    return writer;
}

static void commit(store *writer)
{
    if (store_commit(writer, &why) != STORE_OK)
        fail_msg("%s", why.message);
}

/* Adds part of a story, with a commit after every `batch` observations. */
static store_totals ingest(const rows *story, uint32_t from, uint32_t to, uint32_t batch)
{
    store *writer = open_store();
    for (uint32_t i = from; i < to; i++) {
        store_observe(writer, known, &story->at[i]->seen);
        if (i % batch == batch - 1)
            commit(writer);
    }
    commit(writer);
    store_totals totals = store_written(writer);
    store_close(writer);
    return totals;
}

static int add_row(void *context, int count, char **values, char **names __attribute__((unused)))
{
    for (int i = 0; i < count; i++)
        string_add(context, "%s%c", values[i] ? values[i] : "", i + 1 < count ? '|' : '\n');
    return 0;
}

static string query(const char *sql)
{
    sqlite3 *db;
    string text = {0};
    assert_int_equal(sqlite3_open(path, &db), SQLITE_OK);
    if (sqlite3_exec(db, sql, add_row, &text, NULL) != SQLITE_OK)
        fail_msg("%s", sqlite3_errmsg(db));
    sqlite3_close(db);
    return text;
}

static void assert_same(string found, string expected)
{
    const char *ours = string_text(&found), *theirs = string_text(&expected);
    for (size_t line = strcspn(ours, "\n") + 1; strncmp(ours, theirs, line) == 0 && ours[line - 1];
         line = strcspn(ours, "\n") + 1) {
        ours += line;
        theirs += line;
    }
    assert_string_equal(ours, theirs);
    vec_free(&found);
    vec_free(&expected);
}

static void assert_query(const char *sql, const char *expected)
{
    string found = query(sql);
    assert_string_equal(string_text(&found), expected);
    vec_free(&found);
}

static lsdb *load(timestamp time, bool skip)
{
    reader *source = store_reader_open(path, NULL, &why);
    assert_non_null(source);
    lsdb *db = story_read(source, time, skip);
    assert_non_null(db);
    return db;
}

static void assert_views_show(lsdb *db)
{
    uint64_t sequences = 0, ages = 0;
    uint32_t position = 0, prefixes = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));) {
        sequences += entry->lsa.header.sequence & 0xF;
        ages += lsdb_header(db, entry).age & ~(unsigned)OW_DO_NOT_AGE;
        prefixes += entry->lsa.kind != OW_LSA_LINK;
    }
    string expected = {0};
    string_add(&expected, "%u|%ju.0|%ju.0|%u\n", lsdb_count(db), (uintmax_t)sequences,
               (uintmax_t)ages, prefixes);
    assert_same(query("SELECT count(*), total(instr('123456789abcdef', substr(sequence, -1))),"
                      " total(age), (SELECT count(*) FROM prefixes) FROM lsas"),
                expected);
    lsdb_free(db);
}

/* At some moments from the observation `from` on, by full replay, by skipping, and in the views. */
static void assert_store_tells(const rows *story, uint32_t from)
{
    for (uint32_t i = from; i < story->count + MOMENTS; i += 1 + story->count / MOMENTS) {
        timestamp time = i < story->count ? story->at[i]->seen.time : TIME_NEVER;
        for (int skip = 0; skip < 2; skip++)
            assert_same(story_describe(load(time, skip)),
                        story_describe(story_database(story, time)));
    }
    assert_views_show(story_database(story, TIME_NEVER));
}

static int remove_store(void **state __attribute__((unused)))
{
    unlink(path);
    return 0;
}

TEST(a_store_gives_the_database_of_its_source_at_every_moment)
{
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        rows story = story_generate(seed, LENGTH);
        ingest(&story, 0, LENGTH, seed % 2 ? LENGTH : 61);
        assert_store_tells(&story, 0);
        rows_free(&story);
        unlink(path);
    }
}

TEST(the_same_input_again_adds_nothing_however_it_is_batched)
{
    rows story = story_generate(1, LENGTH);
    store_totals first = ingest(&story, 0, LENGTH, 97);
    string before = query("SELECT * FROM observation");
    store_totals second = ingest(&story, 0, LENGTH, 250);
    assert_int_equal(second.added, 0);
    assert_true(first.added > LENGTH / 4 && second.known >= first.added);
    assert_same(query("SELECT * FROM observation"), before);
    rows_free(&story);
}

TEST(an_ingestion_that_was_cut_short_is_completed_by_the_next)
{
    rows story = story_generate(2, LENGTH);
    for (uint32_t end = 1; end < LENGTH; end += 83)
        ingest(&story, 0, end, LENGTH);
    ingest(&story, 0, LENGTH, LENGTH);
    assert_store_tells(&story, 0);
    rows_free(&story);
}

TEST(overlapping_inputs_merge_alike_in_any_order)
{
    static const uint32_t orders[][4] = {{0, 1, 2, 3}, {3, 2, 1, 0}, {0, 3, 1, 2}, {2, 0, 3, 1}};
    const char *history = "SELECT time, event, instance, area, link, id, sequence FROM history"
                          " ORDER BY 1, 2, 3, 4, 5, 6, 7";
    for (uint32_t seed = 0; seed < SEEDS / 3; seed++) {
        rows story = story_generate(seed, LENGTH);
        for_each (row *, item, &story) /* gives each a moment of its own */
            (*item)->time = (*item)->seen.time += item - story.at;
        string expected = {0};
        for (size_t order = 0; order < COUNT_OF(orders); order++) {
            unlink(path);
            for (size_t i = 0; i < 4; i++) {
                uint32_t from = orders[order][i] * LENGTH / 4;
                ingest(&story, from, MIN(from + LENGTH / 3, LENGTH), LENGTH);
            }
            if (order == 0)
                expected = query(history);
            assert_query(history, string_text(&expected));
            for (uint32_t i = 0; i < LENGTH; i += LENGTH / 5)
                assert_same(story_describe(load(story.at[i]->time, true)),
                            story_describe(load(story.at[i]->time, false)));
            assert_views_show(load(TIME_NEVER, false));
        }
        vec_free(&expected);
        rows_free(&story);
    }
}

typedef struct sighting {
    int seconds; /* after STORY_START; negative for undated */
    uint32_t sequence;
    uint16_t age;
    uint32_t metric;
} sighting;

static store_totals ingest_sightings(const sighting *list, uint32_t count)
{
    rows story = {0};
    for (const sighting *each = list; each < list + count; each++)
        vec_push(&story, story_summary(each->seconds < 0 ? TIME_UNKNOWN
                                                         : STORY_START + each->seconds * SECOND,
                                       1, each->sequence, each->age, each->metric));
    store_totals totals = ingest(&story, 0, count, count);
    rows_free(&story);
    return totals;
}

#define INGEST(...) \
    ingest_sightings((sighting[]){__VA_ARGS__}, COUNT_OF(((sighting[]){__VA_ARGS__})))
#define EVENTS "SELECT substr(time, 15, 5), event, prefix, metric FROM changes"

TEST(an_instance_that_two_inputs_saw_counts_once_at_its_first_sighting)
{
    assert_int_equal(INGEST({30, FIRST, 31, 5}).added, 1);
    assert_int_equal(INGEST({0, FIRST, 1, 5}).added, 0);
    assert_query(EVENTS, "00:00|added|10.0.1.0/24|5\n");
}

TEST(an_lsa_reborn_with_the_same_bytes_is_a_second_instance_even_if_its_flush_comes_last)
{
    INGEST({0, FIRST, 1, 5});
    INGEST({120, FIRST, 1, 5});
    assert_int_equal(INGEST({60, FIRST, OW_MAX_AGE, 5}).added, 2);
    assert_query(EVENTS, "00:00|added|10.0.1.0/24|5\n"
                         "01:00|flushed|10.0.1.0/24|5\n"
                         "02:00|added|10.0.1.0/24|5\n");
    assert_query("SELECT substr(seen, 15, 5) FROM lsas", "02:00\n");
}

TEST(a_late_copy_in_another_input_does_not_undo_a_flush_and_a_return)
{
    INGEST({0, FIRST + 7, 1, 5}, {600, FIRST + 7, OW_MAX_AGE, 5}, {602, FIRST, 1, 9});
    assert_int_equal(INGEST({604, FIRST + 7, 605, 5}).added, 0);
    assert_query("SELECT cost FROM prefixes", "9\n");
    assert_views_show(load(TIME_NEVER, true));
}

TEST(undated_lsas_do_not_age_and_come_before_dated_ones)
{
    INGEST({-1, FIRST, 100, 5});
    assert_query("SELECT age, seen FROM lsas", "100|\n");
    assert_int_equal(INGEST({-1, FIRST, 100, 5}).added, 0);
    INGEST({9000, FIRST + 2, 1, 7});
    INGEST({-1, FIRST + 1, 100, 6});
    assert_query(EVENTS,
                 "|added|10.0.1.0/24|5\n|changed|10.0.1.0/24|6\n30:00|changed|10.0.1.0/24|7\n");
    assert_query("SELECT count(*) FROM observation", "3\n");
}

TEST(a_source_whose_clock_steps_back_replays_in_its_own_order)
{
    rows story = {0};
    vec_push(&story, story_summary(STORY_START, 1, FIRST, 1, 5));
    vec_push(&story, story_summary(STORY_START + 50 * SECOND, 2, FIRST, 1, 5));
    vec_push(&story, story_summary(STORY_START + 20 * SECOND, 1, FIRST + 1, 1, 6));
    vec_push(&story, story_summary(STORY_START + 10 * SECOND, 3, FIRST, 1, 5));
    ingest(&story, 0, story.count, 1);
    assert_store_tells(&story, 0);
    rows_free(&story);
}

TEST(pruning_keeps_the_database_from_its_time_on)
{
    for (uint32_t seed = 0; seed < SEEDS / 2; seed++) {
        rows story = story_generate(seed, LENGTH);
        uint32_t cut = LENGTH / 2 + seed * 30;
        store *writer = open_store();
        for (uint32_t i = 0; i < LENGTH; i++) {
            store_observe(writer, known, &story.at[i]->seen);
            if (i != cut + 20)
                continue;
            commit(writer);
            assert_int_equal(store_prune(writer, story.at[cut]->time, &why), STORE_OK);
            assert_query("SELECT count(*) < 150 FROM observation", "1\n");
        }
        commit(writer);
        store_close(writer);
        assert_store_tells(&story, cut);
        rows_free(&story);
        unlink(path);
    }
}

TEST(pruning_forgets_lsas_that_are_long_gone)
{
    INGEST({0, FIRST, 1, 5});
    store *writer = open_store();
    store_heartbeat(writer, STORY_START + 9000 * SECOND);
    commit(writer);
    assert_query("SELECT count(*) FROM lsas UNION ALL SELECT count(*) FROM history", "0\n1\n");
    assert_int_equal(store_prune(writer, TIME_NEVER, &why), STORE_OK);
    store_close(writer);
    assert_query("SELECT 1 FROM lsa_key UNION SELECT 1 FROM held UNION SELECT 1 FROM observation",
                 "");
}

TEST(the_gaps_view_runs_from_each_gap_to_the_next_synchronisation)
{
    static const observation_kind kinds[] = {OBSERVED_SYNC, OBSERVED_GAP, OBSERVED_GAP,
                                             OBSERVED_SYNC, OBSERVED_GAP};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        store *writer = open_store();
        store_add(writer, &(observation){kinds[i], STORY_START + (timestamp)i * SECOND,
                                         instance_of(3, 0), 7, .cause = (gap_cause)(i % 2)});
        commit(writer);
        store_close(writer);
    }
    assert_query("SELECT * FROM gaps",
                 "v3|0.0.0.7|2026-01-05 08:00:01.000|2026-01-05 08:00:03.000|no-adjacency\n"
                 "v3|0.0.0.7|2026-01-05 08:00:04.000||not-running\n");
}

TEST(state_and_heartbeat_outlast_a_restart_once_committed)
{
    int64_t value;
    store *writer = open_store();
    assert_int_equal(store_last_heartbeat(writer), TIME_UNKNOWN);
    store_set_state(writer, "kept", 1);
    store_set_state(writer, "kept", INT64_MIN);
    store_heartbeat(writer, STORY_START);
    commit(writer);
    store_set_state(writer, "lost", 2);
    assert_true(store_get_state(writer, "lost", &value) && value == 2);
    store_close(writer);

    writer = open_store();
    assert_true(store_get_state(writer, "kept", &value) && value == INT64_MIN);
    assert_false(store_get_state(writer, "lost", &value));
    assert_int_equal(store_last_heartbeat(writer), STORY_START);
    store_close(writer);
}

TEST(a_commit_that_met_a_lock_loses_nothing)
{
    rows story = story_generate(3, LENGTH);
    store *writer = open_store();
    store_set_patience(writer, 0);
    sqlite3 *other;
    sqlite3_open(path, &other);
    assert_int_equal(sqlite3_exec(other, "BEGIN IMMEDIATE", NULL, NULL, NULL), SQLITE_OK);
    for (uint32_t i = 0; i < LENGTH; i++) {
        store_observe(writer, known, &story.at[i]->seen);
        if (i % 100 == 0)
            assert_int_equal(store_commit(writer, &why), STORE_RETRY);
    }
    assert_non_null(strstr(why.message, "is locked"));
    sqlite3_close(other);
    commit(writer);
    assert_store_tells(&story, 0); /* while the writer is open */
    store_close(writer);
    rows_free(&story);
}

TEST(a_commit_that_ran_out_of_space_at_any_point_loses_nothing)
{
    rows story = story_generate(4, LENGTH);
    store *writer = open_store();
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    uint32_t failures = 0;
    rlim_t room = 0;
    for (uint32_t i = 0; i < LENGTH; i++) {
        store_observe(writer, known, &story.at[i]->seen);
        if (i % 10)
            continue;
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){room += 9000, usual.rlim_max});
        store_result result = store_commit(writer, &why);
        setrlimit(RLIMIT_FSIZE, &usual);
        assert_int_not_equal(result, STORE_FAILED);
        failures += result == STORE_RETRY;
    }
    assert_in_range(failures, 10, LENGTH / 10 - 2);
    commit(writer);
    store_close(writer);
    assert_store_tells(&story, 0);
    rows_free(&story);
}

int main(void)
{
    if (!mkdtemp(folder))
        return 1;
    path = mem_format("%s/net.db", folder);
#define STORE_TEST(name) cmocka_unit_test_teardown(name, remove_store)
    const struct CMUnitTest tests[] = {
        STORE_TEST(a_store_gives_the_database_of_its_source_at_every_moment),
        STORE_TEST(the_same_input_again_adds_nothing_however_it_is_batched),
        STORE_TEST(an_ingestion_that_was_cut_short_is_completed_by_the_next),
        STORE_TEST(overlapping_inputs_merge_alike_in_any_order),
        STORE_TEST(an_instance_that_two_inputs_saw_counts_once_at_its_first_sighting),
        STORE_TEST(
            an_lsa_reborn_with_the_same_bytes_is_a_second_instance_even_if_its_flush_comes_last),
        STORE_TEST(a_late_copy_in_another_input_does_not_undo_a_flush_and_a_return),
        STORE_TEST(undated_lsas_do_not_age_and_come_before_dated_ones),
        STORE_TEST(a_source_whose_clock_steps_back_replays_in_its_own_order),
        STORE_TEST(pruning_keeps_the_database_from_its_time_on),
        STORE_TEST(pruning_forgets_lsas_that_are_long_gone),
        STORE_TEST(the_gaps_view_runs_from_each_gap_to_the_next_synchronisation),
        STORE_TEST(state_and_heartbeat_outlast_a_restart_once_committed),
        STORE_TEST(a_commit_that_met_a_lock_loses_nothing),
        STORE_TEST(a_commit_that_ran_out_of_space_at_any_point_loses_nothing),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    lsdb_free(known);
    free(path);
    return failed || rmdir(folder) != 0; /* which fails if anything was left behind */
}
