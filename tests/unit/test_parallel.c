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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_each_job_once_and_delivers_in_order),
        cmocka_unit_test(finishes_the_jobs_that_it_began_when_stopped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
