/* Each finding about a topology is raised by one network, and not by another much like it. */
#include "db/audit/topology/topology.h"
#include "tests/support/lab.h"
#include "tests/support/model.h"
#include "tests/support/unit.h"

#define START (1767607200 * SECOND)
#define LATER (START + 600 * SECOND)

#define LOOPBACK "stub 1 10.255.0.1/32 0;"
#define TRIANGLE LOOPBACK "link 1 2 10; link 2 3 10; link 3 1 10;"
#define ONE_WAY LOOPBACK "link 1 2 10; link 2 3 10; link 3 1 10 -;"

/* Area 1 hangs from routers 1 and 2, which sum it up as one range. */
#define RANGED_AREA                                                                        \
    LOOPBACK "link 3 1 1; link 3 2 9; summary 1 10.1.0.0/16 5; summary 2 10.1.0.0/16 5;"   \
             "area 1; link 1 4 1; link 2 5 1; stub 4 10.1.4.0/24 1; stub 5 10.1.5.0/24 1;" \
             "summary 1 10.255.0.1/32 0;"

/* RFC 2328 16.4.1: ASBR 5 is nearer to routers 1 and 2, but ASBR 4 is inside their area. */
#define TWO_EXITS(far)                                                                           \
    LOOPBACK "link 1 5 1; external 5 172.16.0.0/24 E2 20; asbr 1 4 50; summary 1 10.1.0.0/24 2;" \
             "area 1; link 1 2 1; link 2 4 " far "; stub 2 10.1.0.0/24 1; asbr 1 5 1;"           \
             "summary 1 10.255.0.1/32 0; external 4 172.16.0.0/24 E2 20;"

typedef struct subject {
    lsdb *db;
    lsa_history *history;
    ow_dialect dialect;
    uint32_t rfc1583; /* the router that has it on, or 0 */
} subject;

static subject subject_new(ow_dialect dialect)
{
    lsdb *db = lsdb_new();
    return (subject){db, history_new(db), dialect};
}

/* Routers are shortened to their numbers. */
static void add_subject(string *text, const char *rest)
{
    for (const char *id; (id = strstr(rest, "10.255.0.")); rest = id + strlen("10.255.0."))
        string_add_bytes(text, rest, (size_t)(id - rest));
    string_add(text, "%s", rest);
}

/*
 * The findings of one code, or all errors for null, as "error 1,2; info 3". Frees the subject. The
 * result is good until the next call.
 */
static const char *verdict(subject it, timestamp now, const char *code)
{
    static string text;
    lsdb_advance(it.db, now);
    route_domain *domain = domain_build(it.db, lab_instance(it.dialect));
    if (it.rfc1583)
        domain->routers.at[domain_find_router(domain, lab_id(it.rfc1583))]
            .settings.rfc1583_compatible = true;
    shortfalls missing = completeness_judge(it.db, domain, NULL);
    findings list = {0};
    topology_audit(&(topology_evidence){domain, &missing, NULL, it.history}, &list);
    findings_sort(&list);

    text.count = 0;
    for_each (const finding, found, &list) {
        if (code ? strcmp(found->kind->code, code) != 0 : found->severity != SEVERITY_ERROR)
            continue;
        string_separate(&text, "; ");
        string_add(&text, "%s ", code ? severity_name(found->severity) : found->kind->code);
        add_subject(&text, string_text(&found->subject));
    }
    findings_free(&list);
    shortfalls_free(&missing);
    domain_free(domain);
    lsdb_free(it.db);
    if (it.history)
        history_free(it.history);
    return string_text(&text);
}

static subject flooded(ow_dialect dialect, const char *description)
{
    subject it = subject_new(dialect);
    lab_flood(it.db, dialect, description, START);
    return it;
}

static const struct {
    const char *code, *network, *expected;
} cases[] = {
    {"one-way-link", ONE_WAY, "error 3,1"},
    {"one-way-link", TRIANGLE, ""},
    {"one-way-link", TRIANGLE "link 4 1 10 -", ""},

    {"asymmetric-cost", LOOPBACK "link 1 2 10 20", "warning 1,2"},
    {"asymmetric-cost", "lan 10.0.0.0/24 1:10 2:20", "warning 1,2,10.0.0.0/24"},
    {"asymmetric-cost", "lan 10.0.0.0/24 1:10 2:20 3:30", ""},
    {"asymmetric-cost", LOOPBACK "link 1 2 10 65535", ""},
    {"asymmetric-cost", LOOPBACK "link 1 2 10; link 1 2 20", ""},

    {"max-metric-router", TRIANGLE "link 4 1 65535 10; link 4 2 65535 10", "warning 4"},
    {"max-metric-router", TRIANGLE "link 4 1 65535 10; link 4 2 65534 10", ""},
    {"max-metric-link", TRIANGLE "link 4 1 65535 10; link 4 2 65534 10", "info 4,1"},
    {"max-metric-link", TRIANGLE "link 4 1 65535 10; link 4 2 65535 10", ""},

    {"duplicate-address", "link 1 2 1 1 10.0.0.0/30; link 2 3 1; link 3 4 1 1 10.0.0.0/29",
     "error 10.0.0.1; error 10.0.0.2"},
    {"duplicate-address", "link 1 2 1 1 10.0.0.0/30; link 2 3 1; link 3 4 1 1 10.0.0.4/30", ""},

    {"duplicate-subnet", "lan 10.0.0.0/24 1:1 2:1; link 2 3 1; lan 10.0.0.0/24 3:1 4:1",
     "error 10.0.0.0/24"},
    {"duplicate-subnet", "lan 10.0.0.0/24 1:1 2:1; link 2 3 1; lan 10.0.1.0/24 3:1 4:1", ""},
    {"duplicate-subnet", "link 1 2 1 1 10.0.0.0/30; link 2 3 1; link 3 4 1 1 10.0.0.0/30",
     "warning 10.0.0.0/30"},
    {"duplicate-subnet", "lan 10.0.0.0/24 1:1 2:1; link 2 3 1; stub 3 10.0.0.0/24 1", ""},

    {"shared-prefix", "link 1 2 1; link 2 3 1; stub 1 10.0.0.0/24 1; stub 3 10.0.0.0/24 1",
     "info 10.0.0.0/24"},
    {"shared-prefix", "link 1 2 1; stub 1 10.0.0.9/32 0; stub 2 10.0.0.9/32 0", "info 10.0.0.9/32"},
    {"shared-prefix", "link 1 2 1 1 10.0.0.0/30", ""},
    {"shared-prefix", "link 1 2 1 1 10.0.0.0/30; stub 1 10.0.0.1/32 0; stub 2 10.0.0.1/32 1", ""},
    {"shared-prefix", TRIANGLE "stub 2 10.0.0.0/24 1; link 4 1 1 -; stub 4 10.0.0.0/24 1", ""},

    {"area-partitioned", TRIANGLE "link 4 5 1", "error 0.0.0.0,4"},
    {"area-partitioned", TRIANGLE "link 4 5 1; link 4 1 1", ""},
    {"area-partitioned", TRIANGLE "link 4 5 1; link 4 1 1 -", "warning 0.0.0.0,4"},
    {"area-partitioned", RANGED_AREA, "warning 0.0.0.1,2"},

    {"area-cut-off", TRIANGLE "area 1; link 4 5 1; stub 5 10.1.0.0/24 1", "error 0.0.0.1"},
    {"area-cut-off",
     RANGED_AREA "area 2; link 4 6 1; summary 4 10.1.4.0/24 1; stub 6 10.2.0.0/24 1",
     "error 0.0.0.2"},
    {"area-cut-off", RANGED_AREA, ""},
    {"area-cut-off", TRIANGLE "area 1; flags 1 B", ""},
    {"area-cut-off", "area 1;" TRIANGLE, ""},
    {"area-cut-off", TRIANGLE "area 1; link 4 5 1; stub 5 10.1.0.0/24 1; summary 4 10.9.0.0/16 1",
     ""},

    {"leftover-lsas", TRIANGLE "link 4 1 10 -", "warning 4"},
    {"leftover-lsas", TRIANGLE "link 4 1 10", ""},

    {"single-point-of-failure", TRIANGLE "link 3 4 1", "info 3; info 3,4"},
    {"single-point-of-failure", TRIANGLE "link 3 4 1; link 3 4 1", "info 3"},
    {"single-point-of-failure", TRIANGLE "lan 10.0.0.0/24 2:1 3:1 4:1", "info 10.0.0.0/24"},
    {"single-point-of-failure", TRIANGLE "link 3 4 1; link 2 4 1", ""},
    {"single-point-of-failure", "lan 10.0.0.0/24 1:1 2:1 3:1 4:1 5:1 6:1 7:1 8:1 9:1 10:1 11:1",
     "warning 10.0.0.0/24"},
    {"single-point-of-failure", /* the backbone, which was not seen, may close the ring */
     "area 1;" LOOPBACK "link 1 2 1; link 2 3 1; summary 1 0.0.0.0/0 1; summary 3 0.0.0.0/0 1", ""},

    {"unusable-external", TRIANGLE "external 1 172.16.0.0/24 E2 1 via 10.9.9.9",
     "error 1,10.9.9.9"},
    {"unusable-external",
     TRIANGLE "external 1 172.16.0.0/24 E2 1 via 10.9.9.9; stub 1 10.9.9.0/24 1", ""},
    {"unusable-external", TRIANGLE "external 9 172.16.0.0/24 E2 1", "warning 9"},
    {"unusable-external", TRIANGLE "link 4 1 1 -; external 4 172.16.0.0/24 E2 1", ""},

    {"black-hole", RANGED_AREA, "error 1"},
    {"black-hole", RANGED_AREA "link 4 5 1", ""},

    {"forwarding-loop", TWO_EXITS("50"), ""},
};

TEST(each_network_raises_what_it_should_in_both_versions)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (int v3 = 0; v3 <= 1; v3++) {
            subject it = flooded(v3 ? OW_V3_IPV4 : OW_V2, cases[i].network);
            const char *got = verdict(it, LATER, cases[i].code);
            if (strcmp(got, cases[i].expected) != 0)
                fail_msg("%s in v%d, %s\ngot '%s', expected '%s'", cases[i].code, 2 + v3,
                         cases[i].network, got, cases[i].expected);
        }
}

TEST(nothing_is_an_error_while_the_network_may_be_converging)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(verdict(flooded(OW_V2, cases[i].network), START + 30 * SECOND, NULL),
                            "");
}

/* The network, and a link to a router whose LSA the source does not hold. */
static subject lacking_an_lsa(const char *network)
{
    char *description = mem_format("%s; link 2 9 1 -", network);
    subject it = flooded(OW_V2, description);
    free(description);
    lsdb_key key = {lab_instance(OW_V2), 1, .id = lab_id(9), .advertising_router = lab_id(9)};
    lsdb_observe(it.db, &(observation){OBSERVED_ABSENCE, START, key.instance,
                                       .lsa = {lsdb_find(it.db, &key)->lsa.header}});
    return it;
}

TEST(nothing_is_an_error_where_lsas_are_missing)
{
    assert_string_equal(verdict(lacking_an_lsa(ONE_WAY), LATER, "one-way-link"), "warning 3,1");
    assert_string_equal(verdict(lacking_an_lsa(TRIANGLE "link 4 5 1"), LATER, "area-partitioned"),
                        "");
    assert_string_equal(
        verdict(lacking_an_lsa(TRIANGLE "link 3 4 1"), LATER, "single-point-of-failure"), "");
}

TEST(a_link_to_no_lsa_is_one_way_once_the_database_is_known_to_be_whole)
{
    subject it = lacking_an_lsa(TRIANGLE);
    lsdb_observe(it.db, &(observation){OBSERVED_SYNC, START, lab_instance(OW_V2)});
    assert_string_equal(verdict(it, LATER, "one-way-link"), "info 2,9");
}

/* OSPFv3 names the far interface, so there a parallel link cannot stand in. */
TEST(in_ospfv2_a_parallel_link_passes_the_two_way_check)
{
    subject it = flooded(OW_V2, TRIANGLE "link 1 2 5 -");
    assert_string_equal(verdict(it, LATER, "one-way-link"), "warning 1,2");
}

TEST(a_change_elsewhere_does_not_hide_an_old_fault)
{
    subject it = flooded(OW_V2, ONE_WAY);
    lab_flood(it.db, OW_V2, ONE_WAY "stub 2 10.0.0.0/24 1", LATER);
    assert_string_equal(verdict(it, LATER, "one-way-link"), "error 3,1");
}

TEST(a_clear_r_bit_counts_as_maximum_metric)
{
    subject it = flooded(OW_V3_IPV4, TRIANGLE "flags 2 r");
    assert_string_equal(verdict(it, LATER, "max-metric-router"), "warning 2");
}

TEST(rfc1583_matters_only_where_the_preferred_exit_is_not_the_nearest)
{
    assert_string_equal(verdict(flooded(OW_V2, TWO_EXITS("50")), LATER, "rfc1583-dependent"),
                        "warning 1; warning 2");
    assert_string_equal(verdict(flooded(OW_V2, TWO_EXITS("1")), LATER, "rfc1583-dependent"),
                        "warning 1");
}

TEST(a_mix_of_rfc1583_settings_loops)
{
    subject it = flooded(OW_V2, TWO_EXITS("50"));
    it.rfc1583 = 2;
    assert_string_equal(verdict(it, LATER, "forwarding-loop"), "error 1,2");
}

/* Floods the two networks in turn: the first, and then `changes` times the other. */
static subject alternating(const char *first, const char *second, int changes, int seconds_apart)
{
    subject it = subject_new(OW_V2);
    for (int i = 0; i <= changes; i++)
        lab_flood(it.db, OW_V2, i % 2 ? second : first, START + SECOND * i * seconds_apart);
    return it;
}

#define TWINS TRIANGLE "link 1 9 1 -; link 2 9 1 -;"

TEST(history_tells_of_churn_and_of_two_routers_with_one_id)
{
    static const struct {
        const char *code, *first, *second;
        int changes, seconds_apart, seconds_after;
        const char *expected;
    } stories[] = {
        {"duplicate-router-id", TWINS "link 9 1 1 -", TWINS "link 9 2 1 -", 6, 5, 1, "error 9"},
        {"duplicate-router-id", TWINS "link 9 1 1 -", TWINS "link 9 2 1 -", 6, 5, 300, "warning 9"},
        {"duplicate-router-id", TWINS "link 9 1 1 -", TWINS "link 9 2 1 -", 2, 5, 1, ""},
        {"duplicate-router-id", TWINS "link 9 1 1 -", TWINS "link 9 2 1 -", 6, 60, 1, ""},
        {"duplicate-router-id", TRIANGLE, LOOPBACK "link 1 2 10; link 2 3 10", 12, 5, 1, ""},
        {"duplicate-router-id", TRIANGLE "lan 10.0.0.0/24 1:1 9:1",
         TRIANGLE "stub 1 10.0.0.0/24 1; stub 9 10.0.0.0/24 1", 12, 5, 1, ""},
        {"link-churn", TRIANGLE, LOOPBACK "link 1 2 10; link 2 3 10", 6, 30, 1, "warning 1,3"},
        {"link-churn", TRIANGLE, LOOPBACK "link 1 2 10; link 2 3 10", 4, 30, 1, ""},
        {"link-churn", TWINS "link 9 1 1 -", TWINS "link 9 2 1 -", 12, 5, 1, ""},
        {"lsa-churn", TRIANGLE, TRIANGLE "summary 2 10.9.0.0/16 1", 12, 30, 1,
         "info 2,router,2; info 2,summary,10.9.255.255"},
        {"lsa-churn", TRIANGLE, TRIANGLE "stub 2 10.9.0.0/16 1", 9, 30, 1, ""},
    };
    for (size_t i = 0; i < COUNT_OF(stories); i++) {
        subject it = alternating(stories[i].first, stories[i].second, stories[i].changes,
                                 stories[i].seconds_apart);
        const char *got =
            verdict(it, lsdb_now(it.db) + stories[i].seconds_after * SECOND, stories[i].code);
        if (strcmp(got, stories[i].expected) != 0)
            fail_msg("story %zu: got '%s', expected '%s'", i, got, stories[i].expected);
    }
}

static subject modelled(model_shape shape, ow_dialect dialect)
{
    model net = model_generate(&shape);
    subject it = {model_database(&net, dialect), NULL, dialect};
    model_free(&net);
    return it;
}

TEST(healthy_random_networks_have_no_error)
{
    for (uint64_t seed = 1; seed <= 30; seed++) {
        subject it = modelled((model_shape){seed, 70, 120, 8, 5, 30}, OW_V2);
        assert_string_equal(verdict(it, TIME_UNKNOWN, NULL), "");
    }
}

TEST(the_audit_says_so_when_it_cannot_afford_every_table)
{
    subject small = modelled((model_shape){1, 100, 150, 0, 4, 50}, OW_V2);
    assert_string_equal(verdict(small, TIME_UNKNOWN, "audit-limited"), "");
    subject large = modelled((model_shape){1, 1500, 2000, 0, 2, 60000}, OW_V3);
    assert_string_equal(verdict(large, TIME_UNKNOWN, "audit-limited"), "info ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_network_raises_what_it_should_in_both_versions),
        cmocka_unit_test(nothing_is_an_error_while_the_network_may_be_converging),
        cmocka_unit_test(nothing_is_an_error_where_lsas_are_missing),
        cmocka_unit_test(a_link_to_no_lsa_is_one_way_once_the_database_is_known_to_be_whole),
        cmocka_unit_test(in_ospfv2_a_parallel_link_passes_the_two_way_check),
        cmocka_unit_test(a_change_elsewhere_does_not_hide_an_old_fault),
        cmocka_unit_test(a_clear_r_bit_counts_as_maximum_metric),
        cmocka_unit_test(rfc1583_matters_only_where_the_preferred_exit_is_not_the_nearest),
        cmocka_unit_test(a_mix_of_rfc1583_settings_loops),
        cmocka_unit_test(history_tells_of_churn_and_of_two_routers_with_one_id),
        cmocka_unit_test(healthy_random_networks_have_no_error),
        cmocka_unit_test(the_audit_says_so_when_it_cannot_afford_every_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
