#include "speaker/record/feed.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <pthread.h>
#include <sched.h>

enum { AREA = 7, EXTERNAL = 5, LINK_OPAQUE = 9, IDS = 40, RECORD_ALLOWANCE = 200 };

#define V2 instance_of(2, 0)

typedef struct fixture {
    lsdb *source;
    lsdb *copy;
    feed *feed;
    timestamp now;
    pthread_mutex_t stall; /* the consumer cannot end a batch while this is held */
    uint32_t lsas_taken;
} fixture;

static void take(void *context, const observation *seen)
{
    fixture *f = context;
    f->lsas_taken += seen->kind == OBSERVED_LSA;
    lsdb_observe(f->copy, seen);
}

static void batch_ended(void *context)
{
    fixture *f = context;
    pthread_mutex_lock(&f->stall);
    pthread_mutex_unlock(&f->stall);
}

static void observe(fixture *f, observation seen)
{
    seen.time = f->now += 2 * SECOND;
    seen.instance = V2;
    seen.area = AREA;
    if (lsdb_observe(f->source, &seen) != LSDB_NO_NEWS)
        feed_put(f->feed, &seen);
}

static void start(fixture *f, size_t limit)
{
    *f = (fixture){lsdb_new(), lsdb_new(), .now = 1000000 * SECOND};
    pthread_mutex_init(&f->stall, NULL);
    f->feed = feed_start(f->source, limit, (feed_consumer){f, take, batch_ended}, NULL);
    observe(f, (observation){OBSERVED_SYNC});
}

static void flood(fixture *f, uint16_t type, uint32_t id, uint32_t sequence, uint16_t age)
{
    uint8_t bytes[64];
    ow_builder out = ow_builder_over(bytes, sizeof bytes);
    size_t at = ow_begin_lsa(&out, OW_V2, &(ow_lsa_header){age, type, id, 1, sequence});
    ow_write_zeros(&out, 16);
    ow_finish_lsa(&out, at);
    observe(f, (observation){OBSERVED_LSA, .link = "eth0", .sender = 9,
                             .lsa = ow_lsa_view(ow_built(&out), OW_V2)});
}

/* Originates, refreshes or flushes one LSA. After a flush it starts again from the first number. */
static void churn(fixture *f, uint64_t *seed)
{
    uint32_t id = random_below(seed, IDS);
    ow_lsa_header named = {
        .type = id % 2 ? EXTERNAL : LINK_OPAQUE, .id = id, .advertising_router = 1};
    lsdb_key key = lsdb_key_of(f->source, V2, AREA, "eth0", &named);
    const lsdb_entry *held = lsdb_find(f->source, &key);
    if (!held)
        flood(f, named.type, id, OW_INITIAL_SEQUENCE, 1);
    else if (random_below(seed, 3))
        flood(f, named.type, id, held->lsa.header.sequence + 1, 1);
    else
        flood(f, named.type, id, held->lsa.header.sequence, OW_MAX_AGE);
}

static void drain(fixture *f)
{
    while (feed_state_of(f->feed).backlog > 0)
        sched_yield();
}

/* Returns the number of gaps that the consumer was told of. */
static uint32_t finish_alike(fixture *f)
{
    feed_stop(f->feed);
    assert_int_equal(lsdb_count(f->copy), lsdb_count(f->source));
    uint32_t position = 0;
    for (const lsdb_entry *held; (held = lsdb_next(f->source, &position));) {
        const lsdb_entry *copied = lsdb_find(f->copy, &held->key);
        assert_non_null(copied);
        assert_int_equal(copied->sender, held->sender);
        assert_int_equal(copied->lsa.header.sequence, held->lsa.header.sequence);
        assert_int_equal(lsdb_header(f->copy, copied).age, lsdb_header(f->source, held).age);
        assert_true(ow_lsa_checksum_ok(copied->lsa.bytes));
    }
    const lsdb_areas *areas = lsdb_areas_of(f->copy);
    assert_int_equal(areas->count, 1);
    assert_int_equal(areas->at[0].synchronised, lsdb_areas_of(f->source)->at[0].synchronised);
    uint32_t gaps = areas->at[0].gaps.count;
    lsdb_free(f->source);
    lsdb_free(f->copy);
    return gaps;
}

TEST(a_stall_within_the_limit_loses_nothing)
{
    fixture f;
    uint64_t seed = 1;
    start(&f, 1 << 20);
    pthread_mutex_lock(&f.stall);
    for (int i = 0; i < 500; i++)
        churn(&f, &seed);
    pthread_mutex_unlock(&f.stall);
    assert_int_equal(finish_alike(&f), 0);
    assert_int_equal(f.lsas_taken, 500);
}

TEST(past_the_limit_it_marks_a_gap_and_ends_with_the_same_database)
{
    enum { LIMIT = 4096 };
    for (uint64_t round = 0; round < 20; round++) {
        fixture f;
        uint64_t seed = round;
        start(&f, LIMIT);
        pthread_mutex_lock(&f.stall);
        for (int i = 0; i < 400; i++) {
            churn(&f, &seed);
            feed_tick(f.feed);
        }
        feed_state stalled = feed_state_of(f.feed);
        pthread_mutex_unlock(&f.stall);
        assert_true(stalled.dropping && stalled.dropped > 0);
        assert_true(stalled.backlog < LIMIT + RECORD_ALLOWANCE);
        if (round % 2) { /* otherwise stopping has to catch up */
            drain(&f);
            feed_tick(f.feed);
            assert_false(feed_state_of(f.feed).dropping);
            churn(&f, &seed);
        }
        assert_int_equal(finish_alike(&f), 1);
    }
}

TEST(a_database_larger_than_the_limit_still_gets_through)
{
    fixture f;
    start(&f, 1024);
    pthread_mutex_lock(&f.stall);
    for (uint32_t id = 0; id < 500; id++)
        flood(&f, EXTERNAL, id, OW_INITIAL_SEQUENCE, 1);
    pthread_mutex_unlock(&f.stall);
    drain(&f);
    pthread_mutex_lock(&f.stall);
    feed_tick(f.feed);
    flood(&f, EXTERNAL, 500, OW_INITIAL_SEQUENCE, 1);
    bool dropping = feed_state_of(f.feed).dropping;
    pthread_mutex_unlock(&f.stall);
    assert_false(dropping);
    assert_int_equal(finish_alike(&f), 1);
}

TEST(an_adjacency_lost_while_dropping_keeps_the_gap_open)
{
    fixture f;
    start(&f, 1);
    pthread_mutex_lock(&f.stall);
    flood(&f, EXTERNAL, 1, OW_INITIAL_SEQUENCE, 1);
    observe(&f, (observation){OBSERVED_GAP, .cause = GAP_NO_ADJACENCY});
    pthread_mutex_unlock(&f.stall);
    assert_int_equal(finish_alike(&f), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stall_within_the_limit_loses_nothing),
        cmocka_unit_test(past_the_limit_it_marks_a_gap_and_ends_with_the_same_database),
        cmocka_unit_test(a_database_larger_than_the_limit_still_gets_through),
        cmocka_unit_test(an_adjacency_lost_while_dropping_keeps_the_gap_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
