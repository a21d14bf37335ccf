/* RFC 2328 16.5 and 16.6: updating one destination gives what computing everything gives. */
#include "db/route/history.h"
#include "tests/support/lab.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

enum { SEEDS = 20, STEPS = 150, SLOTS = 40, ROUTERS = 8 };

/* Area 1 carries a virtual link, and area 2 is an NSSA. Router 9 is an ASBR somewhere beyond. */
static const char graph[] =
    "link 1 2 %u 10.0.1.0/30; link 2 3 2; lan 10.0.2.0/24 1:2 3:2 4:2; virtual 1 5 2;"
    "area 1; link 1 6 1; link 6 5 1 10.1.1.0/30; link 3 6 1; flags 1 V; flags 5 V;"
    "area 2 nssa; link 2 7 1; link 4 8 1; lan 10.2.1.0/24 7:1 8:1; flags 7 E; flags 8 E;"
    "flags 2 E; area 0; flags 2 E; flags 4 E; flags 3 E; asbr 4 9 50;";

static char *random_leaf(uint64_t *seed, uint32_t slot)
{
    static const char *const prefixes[] = {"10.8.0.0/16", "10.8.1.0/24", "10.9.0.0/24",
                                           "10.0.1.0/30", "10.1.0.0/16", "10.1.1.0/30",
                                           "0.0.0.0/0",   "10.7.0.0/24"};
    static const char *const vias[] = {
        "", "", "via 10.8.1.1", "via 10.0.2.9", "via 10.2.1.7", "via 10.9.0.1"};
    /* A slot is always the same LSA, or none. */
    const char *prefix = prefixes[slot % COUNT_OF(prefixes)];
    const char *via = vias[random_below(seed, COUNT_OF(vias))];
    uint32_t cost = random_below(seed, 12) ? 1 + random_below(seed, 3) : OW_LS_INFINITY;
    uint32_t type = 1 + random_below(seed, 2);
    if (random_below(seed, 4) == 0)
        return mem_string("");
    if (slot == 0 || slot == 8)
        return mem_format("area %u; asbr %u 9 %u;", slot / 8, slot ? 3U : 2U, cost);
    switch (slot / COUNT_OF(prefixes)) {
    case 0:
        return mem_format("area 0; summary %u %s %u;", 2 + slot % 2 * 3, prefix, cost);
    case 1:
        return mem_format("area 1; summary 3 %s %u;", prefix, cost);
    case 2:
        return mem_format("external 9 %s E%u %u %s;", prefix, type, cost, via);
    case 3:
        return mem_format("external 4 %s E%u %u %s;", prefix, type, cost, via);
    default:
        return mem_format("area 2 nssa; nssa 7 %s E%u %u %s P;", prefix, type, cost, via);
    }
}

typedef struct follower {
    route_history *history;
    route_table *previous;
} follower;

/* The step must hold exactly what differs between two whole computations. */
static bool check_step(follower *of, const route_domain *domain, uint32_t root)
{
    const history_step *step = route_history_catch_up(of->history);
    route_table *whole = route_table_new(domain);
    route_compute(whole, domain_find_router(domain, lab_id(root)));
    route_changes expected = {0};
    tables_compare(route_history_table(of->history), whole, &expected);
    assert_int_equal(expected.count, 0);
    tables_compare(of->previous, whole, &expected);
    assert_int_equal(step->changes.count, expected.count);
    for (uint32_t i = 0; i < MIN(expected.count, step->changes.count); i++) {
        assert_memory_equal(&step->changes.at[i].prefix, &expected.at[i].prefix, sizeof(ow_prefix));
        assert_int_equal(record_differences(&step->changes.at[i].before, &expected.at[i].before),
                         0);
        assert_int_equal(record_differences(&step->changes.at[i].after, &expected.at[i].after), 0);
    }
    route_changes_clear(&expected);
    vec_free(&expected);
    route_table_free(of->previous);
    of->previous = whole;
    return step->incremental && step->changes.count > 0;
}

static uint32_t play(uint64_t seed, ow_dialect dialect)
{
    lsdb *db = lsdb_new();
    follower followers[ROUTERS];
    char *leaves[SLOTS];
    for (uint32_t r = 0; r < ROUTERS; r++)
        followers[r] =
            (follower){route_history_new(db, lab_instance(dialect), lab_id(r + 1), NULL, NULL)};
    for (uint32_t slot = 0; slot < SLOTS; slot++)
        leaves[slot] = random_leaf(&seed, slot);
    route_domain *previous = NULL;
    uint32_t incremental = 0;
    for (uint32_t step = 0; step < STEPS; step++) {
        uint32_t slot = random_below(&seed, SLOTS);
        free(leaves[slot]);
        leaves[slot] = random_leaf(&seed, slot);
        string lab = {0};
        string_add(&lab, graph, 1 + step / 50);
        for (slot = 0; slot < SLOTS; slot++)
            string_add(&lab, "%s", leaves[slot]);
        lab_flood(db, dialect, lab.at, 20 * SECOND * step);
        vec_free(&lab);
        route_domain *domain = domain_build(db, lab_instance(dialect));
        for (uint32_t r = 0; r < ROUTERS; r++)
            incremental += check_step(&followers[r], domain, r + 1);
        domain_free(previous);
        previous = domain;
    }
    for (uint32_t r = 0; r < ROUTERS; r++) {
        route_history_free(followers[r].history);
        route_table_free(followers[r].previous);
    }
    for (uint32_t slot = 0; slot < SLOTS; slot++)
        free(leaves[slot]);
    domain_free(previous);
    lsdb_free(db);
    return incremental;
}

TEST(incremental_updates_equal_whole_computations)
{
    uint32_t incremental = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++)
        incremental += play(seed, seed % 2 ? OW_V2 : OW_V3_IPV4);
    assert_true(incremental > SEEDS * STEPS / 2); /* or the property would say little */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(incremental_updates_equal_whole_computations),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
