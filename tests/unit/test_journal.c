/* From a database's history to events. */
#include "db/route/journal.h"
#include "tests/support/lab.h"
#include "tests/support/unit.h"

#define RING "link 2 3 10 10.0.2.0/30; link 3 4 10 10.0.3.0/30; link 4 1 10 10.0.4.0/30;"
#define LINK "link 1 2 10 10.0.1.0/30;"
#define LAN(members) "lan 10.0.9.0/24 " members ";"

/* The network from `time` seconds in. A list of these ends with a row of zeros. */
typedef struct stage {
    int64_t time;
    const char *lab;
} stage;

static void collect(void *context, const network_event *event)
{
    if (event->kind == EVENT_SYNCHRONISED)
        string_add(context, "sync");
    else
        string_add(context, " | %jd %s", (intmax_t)(event->time / SECOND), event->message);
}

static void assert_log_of(const stage *stages, const char *expected)
{
    name_table names = {0};
    for (uint8_t n = 1; n <= 9; n++)
        names_add(&names, lab_id(n), (ow_bytes){(const uint8_t[]){'r', '0' + n}, 2});
    static const ow_dialect dialects[] = {OW_V2, OW_V3_IPV4};
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        string text = {0};
        lsdb *db = lsdb_new();
        journal *log = journal_new(db, &names, collect, &text);
        for (const stage *each = stages; each->lab; each++)
            lab_flood(db, dialects[i], each->lab, each->time * SECOND);
        journal_settle(log);
        assert_string_equal(string_text(&text), expected);
        journal_free(log);
        lsdb_free(db);
        vec_free(&text);
    }
    names_free(&names);
}

#define assert_log(expected, ...) assert_log_of((const stage[]){__VA_ARGS__, {0}}, expected)

TEST(each_kind_of_change_is_one_event)
{
    static const char *const cases[][3] = {
        {RING LINK, RING, "link down: r1 to r2 (10.0.1.0/30)"},
        {RING, RING LINK, "link up: r1 to r2 (10.0.1.0/30)"},
        {RING LINK, RING "link 1 2 95 10 10.0.1.0/30", "cost 10 → 95: r1 to r2 (10.0.1.0/30)"},
        {RING LAN("1:1 2:1 3:1"), RING LAN("1:1 2:1"), "link down: r3 left a LAN (10.0.9.0/24)"},
        {RING, RING "stub 2 10.7.0.0/16 3", "prefix added: 10.7.0.0/16 by r2, cost 3"},
        {RING "stub 2 10.7.0.0/16 3", RING, "prefix withdrawn: 10.7.0.0/16 by r2"},
        {RING, RING "external 2 10.7.0.0/16 E2 20",
         "external prefix added: 10.7.0.0/16 by r2, type 2 cost 20"},
        {RING "summary 2 10.7.0.0/16 3", RING "summary 2 10.7.0.0/16 4",
         "inter-area prefix changed: 10.7.0.0/16 by r2, cost 3 → 4"},
        {RING, RING "flags 2 E", "role changed: r2 is now an ASBR"},
        {RING "link 5 1 1; link 5 3 1; stub 5 10.7.0.0/16 1",
         RING "link 5 1 1 -; link 5 3 1 -; stub 5 10.7.0.0/16 1",
         "router unreachable: r5 (links down at r1, r3)"},
        {RING "link 2 1 1; link 2 4 1", RING "link 2 1 65535 1; link 2 4 65535 1",
         "cost changed: r2 set the maximum metric on several links"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *expected = mem_format("sync | 100 %s", cases[i][2]);
        assert_log(expected, {0, cases[i][0]}, {100, cases[i][1]});
        free(expected);
    }
}

TEST(a_new_designated_router_is_one_event)
{
    assert_log("sync | 100 designated router changed: r1 → r2 (10.0.9.0/24)",
               {0, RING LAN("1:1 2:1 3:1")}, {100, RING LAN("2:1 1:1 3:1")});
}

TEST(both_ends_of_a_failure_and_its_summaries_are_one_event)
{
#define AREA(link, cost) "link 1 9 1; summary 1 10.0.2.0/30 " cost "; area 1;" RING link
    assert_log("sync | 100 link down: r1 to r2 (10.0.1.0/30)", {0, AREA(LINK, "20")},
               {100, AREA("link 1 2 10 - 10.0.1.0/30", "20")}, {104, AREA("", "20")},
               {112, AREA("", "30")});
}

TEST(a_router_that_another_area_still_joins_is_not_unreachable)
{
#define AROUND "link 2 3 1; link 3 4 1; link 1 5 1; area 1; link 5 4 1"
    assert_log("sync | 100 link down: r1 to r2 (10.0.1.0/30)", {0, LINK AROUND}, {100, AROUND});
}

TEST(a_quick_flap_is_not_lost)
{
    assert_log("sync | 100 link down: r1 to r2 (10.0.1.0/30) | 102 link up: r1 to r2 (10.0.1.0/30)",
               {0, RING LINK}, {100, RING}, {102, RING LINK});
}

TEST(changes_close_together_are_each_told_at_their_own_time)
{
#define COST(cost) "link 1 2 " cost " 10 10.0.1.0/30;"
    assert_log("sync | 100 cost 10 → 20: r1 to r2 (10.0.1.0/30)"
               " | 102 cost 20 → 30: r1 to r2 (10.0.1.0/30)",
               {0, RING LINK}, {100, RING COST("20")}, {102, RING COST("30")});
    assert_log("sync | 100 prefix added: 10.7.0.0/16 by r1, cost 3"
               " | 103 link down: r1 to r2 (10.0.1.0/30)",
               {0, RING LINK}, {100, RING LINK "stub 1 10.7.0.0/16 3"},
               {103, RING "stub 1 10.7.0.0/16 3"});
}

TEST(a_link_with_a_new_interface_index_is_the_same_link)
{
    assert_log("sync", {0, "link 1 2 5; link 1 3 6; link 2 3 7"},
               {100, "link 2 3 7; link 1 3 6; link 1 2 5"});
    assert_log("sync | 100 cost 5 → 9: r1 to r2", {0, "link 1 2 5; link 1 3 6"},
               {100, "link 1 3 6; link 1 2 9 5"});
}

TEST(a_network_that_starts_in_waves_is_one_line)
{
    assert_log("sync", {0, LINK}, {14, LINK RING});
    assert_log("sync | 5 cost 10 → 7: r1 to r2 (10.0.1.0/30)", {0, LINK},
               {5, "link 1 2 7 10 10.0.1.0/30"});
}

TEST(many_prefixes_of_one_router_are_one_event)
{
    assert_log(
        "sync | 100 4 prefixes added: 10.5.0.0/16, 10.6.0.0/16, 10.7.0.0/16, ... by r1", {0, LINK},
        {100, LINK
         "stub 1 10.5.0.0/16 1; stub 1 10.6.0.0/16 1; stub 1 10.7.0.0/16 1; stub 1 10.8.0.0/16 1"});
}

TEST(a_dead_routers_lsas_stay_and_then_go_without_a_word)
{
    const char *dead = RING "link 5 1 1 -; stub 5 10.7.0.0/16 1; external 5 10.8.0.0/16 E1 1";
    assert_log("sync | 100 router unreachable: r5 (links down at r1)",
               {0, RING "link 5 1 1; stub 5 10.7.0.0/16 1; external 5 10.8.0.0/16 E1 1"},
               {100, dead}, {3000, RING});
    route_domain *domain = lab_domain(OW_V2, dead);
    assert_string_equal(lab_route(domain, 1, "10.7.0.0/16"), "none");
    assert_string_equal(lab_route(domain, 5, "10.7.0.0/16"), "intra 1 direct");
    domain_free(domain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_change_is_one_event),
        cmocka_unit_test(a_new_designated_router_is_one_event),
        cmocka_unit_test(both_ends_of_a_failure_and_its_summaries_are_one_event),
        cmocka_unit_test(a_router_that_another_area_still_joins_is_not_unreachable),
        cmocka_unit_test(a_quick_flap_is_not_lost),
        cmocka_unit_test(changes_close_together_are_each_told_at_their_own_time),
        cmocka_unit_test(a_link_with_a_new_interface_index_is_the_same_link),
        cmocka_unit_test(a_network_that_starts_in_waves_is_one_line),
        cmocka_unit_test(many_prefixes_of_one_router_are_one_event),
        cmocka_unit_test(a_dead_routers_lsas_stay_and_then_go_without_a_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
