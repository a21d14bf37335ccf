#include "db/base/text.h"
#include "db/route/record.h"
#include "db/route/walk.h"
#include "db/route/whatif.h"
#include "tests/support/lab.h"
#include "tests/support/model.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <stdio.h>

/* "router 3", "link SUBNET", "pair 1 2", "interface 1 SUBNET" or "cost 1 SUBNET 50". */
static whatif_change change_of(const char *text)
{
    char words[4][48] = {0};
    assert_true(sscanf(text, "%47s %47s %47s %47s", words[0], words[1], words[2], words[3]) >= 2);
    uint32_t first = lab_id((uint32_t)strtoul(words[1], NULL, 10));
    whatif_change change = {WHATIF_FAIL_LINK, first, .cost = (uint32_t)strtoul(words[3], NULL, 10)};
    if (strcmp(words[0], "link") == 0)
        assert_true(ow_parse_prefix(words[1], &change.link.subnet));
    else if (strcmp(words[0], "pair") == 0)
        change.link = (link_name){.ends = {first, lab_id((uint32_t)strtoul(words[2], NULL, 10))}};
    else if (strcmp(words[0], "router") == 0)
        change.kind = WHATIF_FAIL_ROUTER;
    else if (ow_parse_prefix(words[2], &change.link.subnet))
        change.link.ends[0] = first;
    if (strcmp(words[0], "cost") == 0)
        change.kind = WHATIF_SET_COST;
    return change;
}

typedef struct prediction {
    const char *change;
    uint32_t root;
    const char *prefix;
    const char *route; /* as lab_route gives it */
} prediction;

/* `codes` are those of the assumptions, in order and without repeats. */
static void check(const char *network, const char *codes, const prediction *cases, size_t count)
{
    route_domain *present = lab_domain(OW_V2, network);
    for (const prediction *wanted = cases; wanted < cases + count; wanted++) {
        whatif_change change = change_of(wanted->change);
        bool matched = false;
        route_domain *future = whatif_predict(present, &change, 1, &matched, NULL, NULL);
        assert_true(matched);
        const char *found = lab_route(future, wanted->root, wanted->prefix);
        if (strcmp(found, wanted->route) != 0)
            fail_msg("%s: router %u has \"%s\" for %s, not \"%s\"", wanted->change, wanted->root,
                     found, wanted->prefix, wanted->route);
        domain_free(future);
    }
    assumptions assumed = {0};
    whatif_assumptions(present, NULL, &assumed);
    string found = {0};
    for_each (const assumption, item, &assumed)
        if (!strstr(string_text(&found), item->code))
            string_add(&found, "%s%s", found.count ? " " : "", item->code);
    assert_string_equal(string_text(&found), codes);
    vec_free(&found);
    assumptions_free(&assumed);
    domain_free(present);
}

#define CHECK(network, codes, ...)                           \
    check(network, codes, (const prediction[]){__VA_ARGS__}, \
          sizeof((const prediction[]){__VA_ARGS__}) / sizeof(prediction))

TEST(a_link_takes_its_subnet_along_and_a_router_does_not)
{
    CHECK("link 1 2 1 10.0.12.0/30; link 2 3 1 10.0.23.0/30; link 1 3 5; stub 3 10.3.0.0/24 1", "",
          {"link 10.0.23.0/30", 1, "10.0.23.0/30", "none"},
          {"link 10.0.23.0/30", 1, "10.3.0.0/24", "intra 6 3"},
          {"pair 3 2", 1, "10.0.23.0/30", "none"}, {"link 10.3.0.0/24", 1, "10.3.0.0/24", "none"},
          {"router 3", 1, "10.0.23.0/30", "intra 2 2@10.0.12.2"},
          {"router 3", 1, "10.3.0.0/24", "none"}, {"router 2", 1, "10.0.23.0/30", "intra 6 3"});
}

TEST(a_cost_changes_in_one_direction_and_for_the_subnet_too)
{
    CHECK("link 1 2 1 10.0.12.0/30; stub 1 10.1.0.0/24 1; stub 2 10.2.0.0/24 1", "",
          {"cost 1 10.0.12.0/30 40", 1, "10.2.0.0/24", "intra 41 2@10.0.12.2"},
          {"cost 1 10.0.12.0/30 40", 1, "10.0.12.0/30", "intra 40 direct"},
          {"cost 1 10.0.12.0/30 40", 2, "10.1.0.0/24", "intra 2 1@10.0.12.1"});
}

TEST(a_subnet_names_one_of_parallel_links_and_a_pair_names_all)
{
    CHECK("link 1 2 1 10.0.1.0/30; link 1 2 1 10.0.2.0/30; stub 2 10.2.0.0/24 1", "",
          {"link 10.0.1.0/30", 1, "10.2.0.0/24", "intra 2 2@10.0.2.2"},
          {"pair 1 2", 1, "10.2.0.0/24", "none"});
}

TEST(a_lan_outlives_its_designated_router_and_any_one_interface)
{
    CHECK("lan 10.0.0.0/24 1:1 2:1 3:1; stub 3 10.3.0.0/24 1; link 1 3 9", "",
          {"router 1", 2, "10.3.0.0/24", "intra 2 3@10.0.0.3"},
          {"interface 3 10.0.0.0/24", 2, "10.3.0.0/24", "intra 11 1@10.0.0.1"},
          {"interface 3 10.0.0.0/24", 3, "10.0.0.0/24", "intra 10 1"},
          {"pair 3 2", 2, "10.3.0.0/24", "intra 11 1@10.0.0.1"},
          {"link 10.0.0.0/24", 3, "10.0.0.0/24", "none"});
}

/* Routers 2 and 3 join area 1, which is a chain 2-4-5-3, to router 1 in the backbone. */
#define BACKBONE "link 1 2 1; link 1 3 2; stub 2 10.0.2.0/24 1;"
#define CHAIN "link 2 4 1; link 4 5 1; link 5 3 1; stub 4 10.1.4.0/24 1; stub 5 10.1.5.0/24 1;"
#define SUMMARIES_OUT                                                                       \
    "summary 2 10.1.4.0/24 2; summary 2 10.1.5.0/24 3; summary 3 10.1.4.0/24 3; summary 3 " \
    "10.1.5.0/24 2;"
#define SUMMARIES_IN "summary 2 10.0.2.0/24 1; summary 3 10.0.2.0/24 4;"

TEST(a_partitioned_area_heals_through_the_backbone)
{
    CHECK(BACKBONE SUMMARIES_OUT "area 1;" CHAIN SUMMARIES_IN, "",
          {"pair 4 5", 1, "10.1.5.0/24", "inter 4 3"}, {"pair 4 5", 4, "10.1.5.0/24", "inter 6 2"},
          {"pair 2 4", 1, "10.1.4.0/24", "inter 5 3"}, {"router 5", 1, "10.1.5.0/24", "none"});
}

TEST(a_range_follows_the_cost_rule_that_it_shows)
{
#define RANGED(cost) BACKBONE "summary 2 10.1.0.0/16 " #cost "; area 1;" CHAIN SUMMARIES_IN
    CHECK(RANGED(3), "filter range", {"cost 5 10.1.5.0/24 20", 1, "10.1.0.0/16", "inter 23 2"},
          {"router 5", 1, "10.1.0.0/16", "inter 3 2"}, {"pair 2 4", 1, "10.1.0.0/16", "none"},
          {"router 5", 1, "10.1.4.0/24", "none"});
    CHECK(RANGED(2), "filter range", {"cost 4 10.1.4.0/24 20", 1, "10.1.0.0/16", "inter 4 2"});
    CHECK(RANGED(77), "filter range", {"router 5", 1, "10.1.0.0/16", "inter 78 2"},
          {"pair 2 4", 1, "10.1.0.0/16", "none"});
}

TEST(what_is_filtered_now_stays_filtered)
{
    CHECK(BACKBONE "summary 2 10.1.4.0/24 2; summary 2 10.1.5.0/24 3; summary 3 10.1.5.0/24 2;"
                   "area 1;" CHAIN SUMMARIES_IN,
          "filter", {"pair 2 4", 1, "10.1.4.0/24", "none"},
          {"pair 2 4", 1, "10.1.5.0/24", "inter 4 3"});
}

TEST(a_totally_stubby_area_keeps_only_its_default)
{
    CHECK(BACKBONE SUMMARIES_OUT "area 1 stub;" CHAIN
                                 "summary 2 0.0.0.0/0 1; summary 3 0.0.0.0/0 1",
          "totally-stubby", {"pair 4 5", 4, "10.1.5.0/24", "none"},
          {"pair 4 5", 4, "0.0.0.0/0", "inter 2 2"}, {"router 2", 4, "0.0.0.0/0", "inter 3 5"},
          /* RFC 3509 2.1: router 3 has no other interface in the backbone. */
          {"pair 1 3", 5, "0.0.0.0/0", "inter 3 4"});
}

TEST(asbr_summaries_follow_the_asbr)
{
    CHECK(BACKBONE SUMMARIES_OUT "asbr 2 4 1; asbr 3 4 2; area 1;" CHAIN SUMMARIES_IN
                                 "external 4 172.16.0.0/16 E1 10",
          "", {"pair 2 4", 1, "172.16.0.0/16", "ext1 14 3"},
          {"pair 4 5", 5, "172.16.0.0/16", "ext1 15 3"}, {"router 4", 1, "172.16.0.0/16", "none"});
}

TEST(summaries_from_an_unseen_area_stay_while_their_router_does)
{
    CHECK(BACKBONE SUMMARIES_OUT, "area-not-seen", {"pair 1 3", 1, "10.1.5.0/24", "inter 4 2"},
          {"router 2", 1, "10.1.4.0/24", "inter 5 3"});
}

TEST(a_virtual_link_follows_its_transit_area)
{
#define VIRTUAL(detour)                                                                   \
    "link 1 2 1; virtual 2 3 2; summary 3 10.2.0.0/24 1; area 1; flags 2 BV; flags 3 BV;" \
    "link 2 4 1; link 4 3 1;" detour "area 2; link 3 5 1; stub 3 10.2.0.0/24 1"
    CHECK(VIRTUAL("link 2 3 7;"), "filter virtual-link",
          {"router 4", 1, "10.2.0.0/24", "inter 9 2"}, {"router 4", 2, "10.2.0.0/24", "inter 8 3"});
    CHECK(VIRTUAL(""), "filter virtual-link", {"router 4", 1, "10.2.0.0/24", "none"},
          {"pair 2 3", 1, "10.2.0.0/24", "none"});
}

#define NSSA(type5s, type7s)                                \
    BACKBONE SUMMARIES_OUT "flags 2 BE; flags 3 BE;" type5s \
                           "; area 1 nssa;" CHAIN SUMMARIES_IN type7s

TEST(another_border_router_takes_over_translation)
{
    CHECK(NSSA("external 3 172.16.0.0/16 E1 10 via 10.1.4.1",
               "nssa 4 172.16.0.0/16 E1 10 via 10.1.4.1 P; nssa 4 172.17.0.0/16 E1 9 via 10.1.4.1"),
          "translator", {"router 3", 1, "172.16.0.0/16", "ext1 13 2"},
          {"pair 4 5", 1, "172.16.0.0/16", "ext1 13 2"}, {"router 3", 1, "172.17.0.0/16", "none"},
          {"router 4", 1, "172.16.0.0/16", "none"});
}

TEST(a_type_7_range_moves_with_the_translator)
{
    CHECK(NSSA("external 3 172.16.0.0/16 E2 11", "nssa 4 172.16.1.0/24 E2 10 via 10.1.4.1 P"),
          "translator", {"router 3", 1, "172.16.0.0/16", "ext2 11+1 2"},
          {"router 3", 1, "172.16.1.0/24", "none"}, {"router 4", 1, "172.16.0.0/16", "none"});
}

TEST(a_beaten_type_7_is_translated_once_its_rival_is_gone)
{
    CHECK(NSSA("link 1 6 1; external 6 172.16.0.0/16 E2 5",
               "nssa 4 172.16.0.0/16 E2 50 via 10.1.4.1 P"),
          "", {"router 6", 1, "172.16.0.0/16", "ext2 50+3 2"});
}

TEST(externals_go_with_the_link_that_they_came_over)
{
    CHECK("link 1 2 1; link 2 3 1 10.0.23.0/24; stub 1 10.0.0.0/8 1; link 1 4 1;"
          "external 2 10.0.23.0/24 E2 20; external 2 172.16.0.0/16 E2 20 via 10.0.23.9",
          "", {"link 10.0.23.0/24", 4, "10.0.23.0/24", "none"},
          {"link 10.0.23.0/24", 4, "172.16.0.0/16", "none"});
}

/* The one assumption that a change leads to. */
static void assert_assumes(const char *network, const char *text, const char *code,
                           const char *words)
{
    route_domain *present = lab_domain(OW_V2, network);
    whatif_change change = change_of(text);
    bool matched = false;
    assumptions assumed = {0};
    domain_free(whatif_predict(present, &change, 1, &matched, NULL, &assumed));
    assert_int_equal(assumed.count, 1);
    assert_string_equal(assumed.at[0].code, code);
    assert_non_null(strstr(assumed.at[0].message, words));
    assumptions_free(&assumed);
    domain_free(present);
}

TEST(guesses_about_a_failed_link_are_told)
{
    assert_assumes("link 1 2 1 10.0.1.0/30; stub 1 10.0.2.0/24 1; stub 2 10.0.2.0/24 1",
                   "link 10.0.2.0/24", "stub-network", "10.0.2.0/24");
    assert_assumes("area 1 nssa; link 1 2 1 10.1.1.0/30; link 1 2 1 10.1.2.0/30;"
                   "nssa 1 172.16.0.0/16 E2 20 via 10.1.1.1 P",
                   "link 10.1.1.0/30", "forwarding-address", "takes 10.1.2.1");
}

static void assert_same_tables(const route_domain *predicted, const route_domain *real,
                               uint64_t seed)
{
    route_table *tables[2] = {route_table_new(predicted), route_table_new(real)};
    route_record records[2] = {0};
    for (uint32_t root = 0; root < real->routers.count; root++) {
        if (router_is_down(real, root))
            continue;
        route_compute(tables[0], domain_find_router(predicted, real->routers.at[root].id));
        route_compute(tables[1], root);
        for (uint32_t prefix = 0; prefix < predicted->prefixes.count; prefix++) {
            uint32_t same = domain_find_prefix(real, domain_prefix(predicted, prefix));
            const route *paths[2] = {&tables[0]->routes.at[prefix],
                                     same == NONE ? NULL : &tables[1]->routes.at[same]};
            for (int i = 0; i < 2; i++) {
                bool is_route = paths[i] && paths[i]->type != ROUTE_NONE && !paths[i]->discard;
                record_take(&records[i], tables[i],
                            is_route ? paths[i] : &(route){.type = ROUTE_NONE});
            }
            if (record_differences(&records[0], &records[1]))
                fail_msg("seed %u: %s to %s: predicted type %d cost %u, not type %d cost %u",
                         (unsigned)seed, ow_id_text(real->routers.at[root].id).s,
                         ow_prefix_text(domain_prefix(predicted, prefix)).s, records[0].type,
                         (unsigned)records[0].cost, records[1].type, (unsigned)records[1].cost);
        }
    }
    for (int i = 0; i < 2; i++) {
        route_table_free(tables[i]);
        vec_free(&records[i].hops);
    }
}

/* Makes a random change to the model, and says the same as a what-if. */
static whatif_change change_at_random(model *net, uint64_t *seed)
{
    model_port *port = &net->ports.at[random_below(seed, net->ports.count)];
    model_link *link = &net->links.at[port->link];
    whatif_change change = {(whatif_kind)random_below(seed, 3),
                            model_router_id(port->router),
                            {model_prefix(OW_V2, link->subnet, model_subnet_length(link))},
                            1 + random_below(seed, 200)};
    if (change.kind == WHATIF_FAIL_ROUTER) {
        net->routers.at[port->router].down = true;
    } else if (change.kind == WHATIF_SET_COST) {
        port->cost = (uint16_t)change.cost;
    } else {
        link->down = true;
        for_each (model_external, external, &net->externals)
            external->down |= external->forwarding >> 4 == link->subnet >> 4;
    }
    return change;
}

static route_domain *domain_of(const model *net)
{
    lsdb *db = model_database(net, OW_V2);
    route_domain *domain = domain_build(db, lab_instance(OW_V2));
    lsdb_free(db);
    return domain;
}

/* The model knows the configuration that the what-if has to infer. */
TEST(predicts_what_generated_networks_do_after_several_changes)
{
    enum { MOST_CHANGES = 4 };
    const char *more = getenv("OSPFKIT_SEEDS");
    for (uint64_t seed = 1; seed <= (more ? strtoul(more, NULL, 10) : 150); seed++) {
        model net = model_generate(&(model_shape){seed, 36, 40 + (uint32_t)seed % 40, 3, 5, 20});
        route_domain *present = domain_of(&net);
        whatif_change changes[MOST_CHANGES];
        bool matched[MOST_CHANGES];
        size_t count = seed % (MOST_CHANGES + 1);
        uint64_t dice = seed;
        for (size_t i = 0; i < count; i++)
            changes[i] = change_at_random(&net, &dice);
        route_domain *predicted = whatif_predict(present, changes, count, matched, NULL, NULL);
        route_domain *real = domain_of(&net);
        assert_same_tables(predicted, real, seed);
        domain_free(real);
        domain_free(predicted);
        domain_free(present);
        model_free(&net);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_link_takes_its_subnet_along_and_a_router_does_not),
        cmocka_unit_test(a_cost_changes_in_one_direction_and_for_the_subnet_too),
        cmocka_unit_test(a_subnet_names_one_of_parallel_links_and_a_pair_names_all),
        cmocka_unit_test(a_lan_outlives_its_designated_router_and_any_one_interface),
        cmocka_unit_test(a_partitioned_area_heals_through_the_backbone),
        cmocka_unit_test(a_range_follows_the_cost_rule_that_it_shows),
        cmocka_unit_test(what_is_filtered_now_stays_filtered),
        cmocka_unit_test(a_totally_stubby_area_keeps_only_its_default),
        cmocka_unit_test(asbr_summaries_follow_the_asbr),
        cmocka_unit_test(summaries_from_an_unseen_area_stay_while_their_router_does),
        cmocka_unit_test(a_virtual_link_follows_its_transit_area),
        cmocka_unit_test(another_border_router_takes_over_translation),
        cmocka_unit_test(a_type_7_range_moves_with_the_translator),
        cmocka_unit_test(a_beaten_type_7_is_translated_once_its_rival_is_gone),
        cmocka_unit_test(externals_go_with_the_link_that_they_came_over),
        cmocka_unit_test(guesses_about_a_failed_link_are_told),
        cmocka_unit_test(predicts_what_generated_networks_do_after_several_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
