#include "db/base/conveyor.h"
#include "db/base/parallel.h"
#include "tests/support/unit.h"

enum { JOBS = 5000 };

typedef struct tally {
    uint32_t runs[JOBS];
    uint32_t workers[JOBS];
    u32_vec delivered;
    uint32_t strangers; /* deliveries on another worker than the job's */
} tally;

static void run_job(void *context, uint32_t worker, uint32_t job)
{
    tally *seen = context;
    seen->runs[job]++;
    seen->workers[job] = worker;
}

static void deliver_job(void *context, uint32_t worker, uint32_t job)
{
    tally *seen = context;
    seen->strangers += seen->workers[job] != worker;
    vec_push(&seen->delivered, job);
}

static void assert_delivered_in_order(const tally *seen)
{
    assert_int_equal(seen->strangers, 0);
    for (uint32_t job = 0; job < JOBS; job++) {
        assert_int_equal(seen->runs[job], job < seen->delivered.count);
        assert_true(seen->workers[job] < parallel_workers());
        assert_true(job >= seen->delivered.count || seen->delivered.at[job] == job);
    }
}

TEST(runs_each_job_once_and_delivers_in_order)
{
    static tally seen;
    assert_true(parallel_run(&(parallel_work){JOBS, run_job, deliver_job, &seen}));
    assert_int_equal(seen.delivered.count, JOBS);
    assert_delivered_in_order(&seen);
    vec_free(&seen.delivered);
}

static bool only_at_first(void *context, uint64_t done, uint64_t total)
{
    *(bool *)context = done > 0;
    return done == 0 && total == JOBS;
}

/* The other workers may finish everything before the caller's thread gets a job. */
TEST(finishes_the_jobs_that_it_began_when_stopped)
{
    static tally seen;
    bool refused = false;
    watcher watch = {only_at_first, &refused};
    bool done = parallel_run(&(parallel_work){JOBS, run_job, deliver_job, &seen, &watch});
    assert_int_equal(done, !refused);
    assert_delivered_in_order(&seen);
    vec_free(&seen.delivered);
}

/* Item n is its number and then n % 700 bytes of it, so batches end at all sorts of places. */
static size_t size_of_item(uint32_t number)
{
    return number == 5 ? CONVEYOR_MAX_ITEM : sizeof number + number % 700;
}

static void receive_items(void *context, void *const *items, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t number = *(const uint32_t *)items[i];
        size_t last = size_of_item(number) - 1;
        bool whole = last < sizeof number || ((const uint8_t *)items[i])[last] == (uint8_t)number;
        vec_push((u32_vec *)context, whole ? number : NONE);
    }
}

TEST(a_conveyor_delivers_every_item_whole_and_in_order)
{
    static const uint32_t counts[] = {0, 1, 7, 700, 50000};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        u32_vec received = {0};
        conveyor *belt = conveyor_new(receive_items, &received);
        for (uint32_t number = 0; number < counts[i]; number++) {
            size_t size = size_of_item(number);
            *(uint32_t *)memset(conveyor_put(belt, size), (uint8_t)number, size) = number;
        }
        conveyor_free(belt);
        assert_int_equal(received.count, counts[i]);
        for (uint32_t number = 0; number < received.count; number++)
            assert_int_equal(received.at[number], number);
        vec_free(&received);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_each_job_once_and_delivers_in_order),
        cmocka_unit_test(finishes_the_jobs_that_it_began_when_stopped),
        cmocka_unit_test(a_conveyor_delivers_every_item_whole_and_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
