/* The corners of RFC 2328 16 and its successors. Expected routes are worked out from the RFCs. */
#include "db/route/completeness.h"
#include "db/route/trace.h"
#include "tests/support/routes.h"

#define NET "192.0.2.0/24"

TEST(rfc1583_compatibility_decides_between_a_cheap_backbone_and_a_dear_area)
{
    const char *lab =
        "link 1 2 1; external 2 " NET " E1 1; area 1; link 1 3 50; external 3 " NET " E1 1";
    assert_routes(lab, {1, NET, "ext1 51 3"});
    assert_routes_with(lab, (router_settings){.rfc1583_compatible = true},
                       ROUTES({1, NET, "ext1 2 2"}));
}

TEST(of_equal_paths_to_one_asbr_the_largest_area_wins)
{
    assert_routes("area 1; link 1 2 5; link 2 4 5; area 2; link 1 3 5; link 3 4 5; external 4 " NET
                  " E1 1",
                  {1, NET, "ext1 11 3"});
}

TEST(a_border_router_without_backbone_neighbors_reads_all_summaries_unless_standard)
{
#define CUT_OFF "stub 1 10.0.0.1/32 0; area 1; link 1 2 10; summary 2 " NET " 5;"
    assert_routes(CUT_OFF, {1, NET, "inter 15 2"});
    assert_routes_with(CUT_OFF, (router_settings){.border = BORDER_STANDARD},
                       ROUTES({1, NET, "none"}));
    assert_routes(CUT_OFF "area 0; link 1 3 10", {1, NET, "none"});
}

TEST(a_forwarding_address_needs_an_internal_route_and_a_reachable_asbr)
{
#define LAN "link 1 2 10; lan 10.0.0.0/24 2:5 3:5 4:5; external 3 198.51.100.0/24 E2 1;"
    assert_routes(LAN "external 3 " NET " E1 7 via 10.0.0.99", {1, NET, "ext1 22 2"},
                  {2, NET, "ext1 12 @10.0.0.99"});
    assert_routes(LAN "external 3 " NET " E1 7 via 10.0.0.4", {2, NET, "ext1 12 4@10.0.0.4"},
                  {4, NET, "none"});
    assert_routes(LAN "external 3 " NET " E1 7 via 198.51.100.1", {1, NET, "none"});
    assert_routes(LAN "link 9 2 1 -; external 9 " NET " E1 7 via 10.0.0.99", {1, NET, "none"});
}

TEST(an_asbr_that_borders_a_stub_area_is_reached_through_its_other_areas)
{
    assert_routes("link 1 2 50; external 2 " NET
                  " E2 20; area 1 stub; link 1 3 1; link 3 2 1; flags 2 E;"
                  "summary 2 0.0.0.0/0 1",
                  {1, NET, "ext2 20+50 2"}, {3, NET, "none"}, {3, "0.0.0.0/0", "inter 2 2"});
}

TEST(an_nssa_external_reaches_the_backbone_by_its_forwarding_address)
{
    const char *lab = "link 1 2 10; link 1 3 10; summary 2 10.0.0.4/32 5; summary 3 10.0.0.4/32 9;"
                      "external 3 " NET " E2 20 via 10.0.0.4;"
                      "area 1 nssa; link 2 4 5; link 3 4 9; stub 4 10.0.0.4/32 0; nssa 4 " NET
                      " E2 20 via 10.0.0.4 P";
    assert_routes(lab, {1, NET, "ext2 20+15 2"}, {2, NET, "ext2 20+5 4"}, {4, NET, "none"});

    /* RFC 3101 2.5 step 6e: at a border router the type 7 LSA beats its own translation. */
    route_domain *domain = lab_domain(OW_V2, lab);
    route_table *table = route_table_new(domain);
    route_compute(table, domain_find_router(domain, lab_id(2)));
    ow_address address = ow_ipv4(0xC0000201);
    route_record record = {0};
    record_take(&record, table, &table->routes.at[route_lookup(table, &address)]);
    assert_true(record.nssa);
    vec_free(&record.hops);
    route_table_free(table);
    domain_free(domain);
}

TEST(a_strict_border_router_does_not_forward_type_5_into_its_nssa)
{
    const char *lab =
        "link 2 3 1; external 3 " NET " E2 20 via 10.0.0.4;"
        "area 1 nssa; link 2 4 5; stub 4 10.0.0.4/32 0; nssa 4 " NET " E2 50 via 10.0.0.4 P";
    assert_routes(lab, {2, NET, "ext2 20+5 4"});
    assert_routes_with(lab, (router_settings){.strict_nssa = true},
                       ROUTES({2, NET, "ext2 50+5 4"}));
}

TEST(a_border_router_passes_over_an_nssa_default_without_the_p_bit)
{
#define NSSA "link 1 2 1; area 1 nssa; link 1 3 1; link 2 3 1;"
    assert_routes(NSSA "nssa 2 0.0.0.0/0 E2 1", {1, "0.0.0.0/0", "none"},
                  {3, "0.0.0.0/0", "ext2 1+1 2"});
    assert_routes(NSSA "nssa 3 0.0.0.0/0 E2 1 P", {1, "0.0.0.0/0", "ext2 1+1 3"});
}

TEST(a_virtual_link_takes_its_hops_from_the_transit_area_alone)
{
#define TRANSIT                                                          \
    "virtual 1 4 20; stub 4 " NET " 1; link 4 5 30; area 2; link 1 4 1;" \
    "area 1; link 1 2 10; link 2 4 10; link 1 5 16; flags 1 V; flags 4 V;"
    assert_routes(TRANSIT, {1, NET, "intra 21 2"});
    assert_routes("virtual 1 4 20; stub 4 " NET " 1; area 1; link 1 2 10; link 2 4 10",
                  {1, NET, "intra 21 2"});
    assert_routes(TRANSIT "summary 5 " NET " 5", {1, NET, "intra 21 2,5"});
    assert_routes("virtual 1 4 20; stub 4 " NET " 1; area 1; link 1 4 20 -; flags 1 V; flags 4 V",
                  {1, NET, "none"});
}

TEST(the_maximum_link_metric_is_dear_and_only_ls_infinity_is_unreachable)
{
    assert_routes("link 1 2 65535; link 2 3 65535; stub 3 " NET
                  " 0; summary 2 10.1.0.0/16 0xFFFFFF;"
                  "summary 2 10.2.0.0/16 0xFFFFFE; external 2 10.3.0.0/16 E2 0xFFFFFF",
                  {1, NET, "intra 131070 2"}, {1, "10.1.0.0/16", "none"},
                  {1, "10.2.0.0/16", "inter 16842749 2"}, {1, "10.3.0.0/16", "none"});
}

TEST(parallel_links_keep_their_own_addresses)
{
    assert_routes(
        "link 1 2 30 10.0.0.8/30; link 1 2 10 30 10.0.0.4/30; link 2 1 10 10.0.0.0/31; stub 2 " NET
        " 0",
        {1, NET, "intra 10 2@10.0.0.0,2@10.0.0.6"});
    assert_routes("link 1 2 10; link 1 2 10; link 1 2 20; stub 2 " NET " 0",
                  {1, NET, "intra 10 2,2"});
}

TEST(a_link_that_only_one_end_describes_is_not_used)
{
    assert_routes("link 1 2 1 -; link 1 3 10; link 3 2 10; stub 2 " NET " 0",
                  {1, NET, "intra 20 3"});
}

static void flood_v2(lsdb *db, ow_lsa_header header, const uint32_t *words, size_t count)
{
    uint8_t buffer[128];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    header.options = OW_OPTION_E;
    ow_begin_lsa(&out, OW_V2, &header);
    for (size_t i = 0; i < count; i++)
        ow_write_u32(&out, words[i]);
    ow_finish_lsa(&out, 0);
    lsdb_observe(db, &(observation){OBSERVED_LSA, lsdb_now(db), lab_instance(OW_V2),
                                    .lsa = ow_lsa_view(ow_built(&out), OW_V2)});
}

static void assert_routes_of(const lsdb *db, ow_dialect dialect, const expected_route *expected)
{
    route_domain *domain = domain_build(db, lab_instance(dialect));
    assert_routes_in(domain, expected);
    domain_free(domain);
}

TEST(a_network_with_a_host_mask_carries_traffic_and_has_no_route)
{
    lsdb *db = lab_database(OW_V2, "lan 10.0.0.0/24 1:5 2:5; stub 2 " NET " 1");
    flood_v2(db, (ow_lsa_header){1, 2, 0x0A000001, lab_id(1), 0x80000002},
             (uint32_t[]){0xFFFFFFFF, lab_id(1), lab_id(2)}, 3);
    assert_routes_of(db, OW_V2,
                     ROUTES({1, NET, "intra 6 2@10.0.0.2"}, {2, "10.0.0.1/32", "none"},
                            {2, "10.0.0.0/24", "none"}));
    lsdb_free(db);
}

TEST(the_link_state_id_is_not_the_prefix)
{
    lsdb *db = lab_database(OW_V2, "link 1 2 10; flags 2 B");
    flood_v2(db, (ow_lsa_header){1, 3, 0x0A0000FF, lab_id(2), 0x80000001},
             (uint32_t[]){0xFFFFFF00, 5}, 2);
    assert_routes_of(db, OW_V2, ROUTES({1, "10.0.0.0/24", "inter 15 2"}));
    flood_v2(db, (ow_lsa_header){1, 3, 0x0A0000FF, lab_id(2), 0x80000002},
             (uint32_t[]){0xFFFF0000, 5}, 2);
    assert_routes_of(db, OW_V2,
                     ROUTES({1, "10.0.0.0/24", "none"}, {1, "10.0.0.0/16", "inter 15 2"}));
    lsdb_free(db);
}

TEST(of_two_network_lsas_with_one_id_the_living_one_is_used)
{
    for (uint32_t former = 1; former <= 9; former += 8) { /* an ID on either side of the new one */
        lsdb *db = lab_database(OW_V2, "lan 10.0.0.0/24 5:1 2:1; stub 5 " NET " 1");
        flood_v2(db, (ow_lsa_header){900, 2, 0x0A000005, lab_id(former), 0x80000007},
                 (uint32_t[]){0xFFFFFF00, lab_id(former), lab_id(2)}, 3);
        flood_v2(db, (ow_lsa_header){900, 1, lab_id(former), lab_id(former), 0x80000007},
                 (uint32_t[]){1, 0x0A000005, 0x0A000005, 0x02000001}, 4);
        assert_routes_of(db, OW_V2, ROUTES({2, NET, "intra 2 5@10.0.0.5"}));
        lsdb_free(db);
    }
}

TEST(point_to_multipoint_neighbors_share_one_interface)
{
    lsdb *db = lsdb_new();
    flood_v2(db, (ow_lsa_header){1, 1, lab_id(1), lab_id(1), 0x80000001},
             (uint32_t[]){3, lab_id(2), 0x0A000001, 0x01000040, lab_id(3), 0x0A000001, 0x01000040,
                          0x0A000001, 0xFFFFFFFF, 0x03000000},
             10);
    for (uint32_t n = 2; n <= 3; n++)
        flood_v2(db, (ow_lsa_header){1, 1, lab_id(n), lab_id(n), 0x80000001},
                 (uint32_t[]){2, lab_id(1), 0x0A000000 + n, 0x01000040, 0x0A000000 + n, 0xFFFFFFFF,
                              0x03000000},
                 7);
    assert_routes_of(db, OW_V2,
                     ROUTES({1, "10.0.0.3/32", "intra 64 3@10.0.0.3"},
                            {2, "10.0.0.3/32", "intra 128 1@10.0.0.1"}));
    lsdb_free(db);
}

TEST(equal_cost_hops_merge_across_parents_border_routers_and_asbrs)
{
    assert_routes("link 1 2 10; link 1 3 10; link 2 4 5; lan 10.0.0.0/24 3:5 4:5; stub 4 " NET " 0;"
                  "summary 2 10.1.0.0/16 7; summary 3 10.1.0.0/16 7; external 2 10.2.0.0/16 E2 1; "
                  "external 3 10.2.0.0/16 E2 1",
                  {1, NET, "intra 15 2,3"}, {1, "10.1.0.0/16", "inter 17 2,3"},
                  {1, "10.2.0.0/16", "ext2 1+10 2,3"});
}

TEST(a_lan_reached_directly_and_through_a_neighbor_keeps_both_kinds_of_hop)
{
    assert_routes("lan 10.0.0.0/24 1:20 2:10 3:10; link 1 2 10; stub 3 " NET " 0",
                  {1, "10.0.0.0/24", "intra 20 direct,2"}, {1, NET, "intra 20 2,3@10.0.0.3"});
}

TEST(there_is_no_cap_on_next_hops_unless_one_is_set)
{
    string lab = {0};
    string hops = {0};
    for (uint32_t n = 2; n < 202; n++) {
        string_add(&lab, "link 1 %u 1; link %u 250 1;", n, n);
        string_add(&hops, "%s%u", n == 2 ? "intra 2 " : ",", n);
    }
    string_add(&lab, "stub 250 " NET " 0");
    assert_routes(lab.at, {1, NET, hops.at});
    assert_routes_with(lab.at, (router_settings){.max_paths = 3},
                       ROUTES({1, NET, "intra 2 2,3,4"}));
    vec_free(&lab);
    vec_free(&hops);
}

TEST(externals_rank_by_type_then_type_2_cost_then_distance)
{
#define TWO "link 1 2 10; link 1 3 90;"
    assert_routes(TWO "external 2 " NET " E2 1; external 3 " NET " E1 500", {1, NET, "ext1 590 3"});
    assert_routes(TWO "external 2 " NET " E2 21; external 3 " NET " E2 20",
                  {1, NET, "ext2 20+90 3"});
    assert_routes(TWO "external 2 " NET " E2 20; external 3 " NET " E2 20",
                  {1, NET, "ext2 20+10 2"});
    assert_routes(TWO "external 2 " NET " E1 1; summary 3 " NET " 900", {1, NET, "inter 990 3"});
}

TEST(ospfv3_heeds_split_router_lsas_and_the_nu_r_and_v6_bits)
{
#define V3                                                                                       \
    "link 1 2 1 2001:db8:12::/64; link 2 4 1; link 1 3 9; link 3 4 9; stub 2 2001:db8:2::/64 0;" \
    "stub 4 2001:db8:4::/64 0; stub 4 2001:db8:5::/64 0 nu;"
    static const struct {
        const char *lab;
        expected_route routes[3];
    } cases[] = {
        {V3 "flags 2 s; flags 1 s",
         {{1, "2001:db8:4::/64", "intra 2 2@fe80::2:1"}, {1, "2001:db8:5::/64", "none"}}},
        {V3 "flags 2 r",
         {{1, "2001:db8:4::/64", "intra 18 3"}, {1, "2001:db8:2::/64", "intra 1 2@fe80::2:1"}}},
        {V3 "flags 2 r; summary 2 2001:db8:9::/64 1", {{1, "2001:db8:9::/64", "none"}}},
        {V3 "link 1 4 1 -; link 1 4 2", {{1, "2001:db8:4::/64", "intra 2 2@fe80::2:1,4"}}},
        {V3 "flags 2 r", {{2, "2001:db8:4::/64", "intra 1 4"}}},
        {V3 "flags 2 6", {{1, "2001:db8:4::/64", "intra 18 3"}, {1, "2001:db8:2::/64", "none"}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lsdb *db = lab_database(OW_V3, cases[i].lab);
        assert_routes_of(db, OW_V3, cases[i].routes);
        lsdb_free(db);
    }
}

#define RANGED                                                                  \
    "link 1 2 1; link 1 4 1; summary 1 10.1.0.0/16 9; summary 2 10.1.0.0/16 9;" \
    "area 1; link 1 3 4; link 2 3 4; stub 3 10.1.1.0/24 5; stub 3 10.1.2.0/24 1;"

TEST(a_border_router_discards_into_its_own_active_range)
{
    assert_routes(RANGED, {1, "10.1.0.0/16", "inter 9 discard"}, {4, "10.1.0.0/16", "inter 10 1"});
    /* With the networks beyond its reach the range is not active, and the other's summary counts.
     */
    assert_routes("link 1 2 1; summary 1 10.1.0.0/16 9; summary 2 10.1.0.0/16 9;"
                  "area 1; link 1 3 4 -; link 2 3 4; stub 3 10.1.1.0/24 5",
                  {1, "10.1.0.0/16", "inter 10 2"});
}

TEST(a_summary_that_is_only_passed_on_is_no_range)
{
    assert_routes("link 1 2 1 10.0.0.0/30; summary 2 10.0.0.0/8 9; area 1; link 1 3 4; summary 1 "
                  "10.0.0.0/8 10",
                  {1, "10.0.0.0/8", "inter 10 2@10.0.0.2"});
}

static void assert_trace(const char *lab, uint32_t compatible, const char *target,
                         const char *expected)
{
    route_domain *domain = lab_domain(OW_V2, lab);
    for_each (domain_router, router, &domain->routers)
        router->settings.rfc1583_compatible = router->id == lab_id(compatible);
    ow_prefix prefix;
    assert_true(ow_parse_prefix(target, &prefix));
    trace found = trace_follow(domain, domain_find_router(domain, lab_id(4)), &prefix);
    string text = {0};
    for_each (const trace_path, path, &found.paths) {
        string_separate(&text, "; ");
        for_each (const trace_step, step, &path->steps)
            string_add(&text, "%u ", found.stops.at[step->stop].router - lab_id(0));
        string_add(&text, "%s", trace_outcome_name(path->outcome));
    }
    assert_string_equal(string_text(&text), expected);
    vec_free(&text);
    trace_free(&found);
    domain_free(domain);
}

TEST(paths_follow_each_routers_own_table)
{
    assert_trace(RANGED, 0, "10.1.1.7/32", "4 1 3 delivered");
    assert_trace(RANGED, 0, "10.1.9.9/32", "4 1 discarded");
    assert_trace(RANGED, 0, "10.2.0.1/32", "4 no-route");
    assert_trace("link 4 1 1; link 4 2 1; link 1 3 1; link 2 3 1; external 3 0.0.0.0/0 E2 1", 0,
                 "8.8.8.8/32", "4 1 3 leaves-ospf; 4 2 3 leaves-ospf");
}

TEST(a_mix_of_rfc1583_compatibility_loops)
{
    const char *lab = "link 4 2 1; link 1 4 1; external 2 " NET
                      " E1 1; area 1; link 4 1 1; link 1 3 50; external 3 " NET " E1 1";
    assert_trace(lab, 0, NET, "4 1 3 leaves-ospf");
    assert_trace(lab, 1, NET, "4 1 4 loop");
}

static void assert_missing(const lsdb *db, uint32_t root, const char *expected)
{
    route_domain *domain = domain_build(db, lab_instance(OW_V2));
    shortfalls missing = completeness_judge(db, domain, NULL);
    string codes = {0};
    for_each (const shortfall, lack, &missing)
        if (shortfall_affects(lack, domain, domain_find_router(domain, lab_id(root))))
            string_add(&codes, "%s;", lack->code);
    assert_string_equal(string_text(&codes), expected);
    vec_free(&codes);
    shortfalls_free(&missing);
    domain_free(domain);
}

static void observe(lsdb *db, observation_kind kind, ow_lsa_header header)
{
    lsdb_observe(db, &(observation){kind, lsdb_now(db), lab_instance(OW_V2), .lsa.header = header});
}

TEST(completeness_is_judged_from_headers_dangling_links_and_gaps)
{
    lsdb *db = lab_database(OW_V2, "link 1 2 1 10.0.0.0/30; link 2 3 1");
    assert_missing(db, 1, "");
    observe(db, OBSERVED_ABSENCE, (ow_lsa_header){1, 1, lab_id(3), lab_id(3)});
    assert_missing(db, 1, "dangling-links;");
    observe(db, OBSERVED_SYNC, (ow_lsa_header){0});
    assert_missing(db, 1, "");
    observe(db, OBSERVED_HEADER, (ow_lsa_header){1, 5, 0xC0000200, lab_id(2), 0x80000001});
    assert_missing(db, 1, "lsas-not-seen;");
    observe(db, OBSERVED_GAP, (ow_lsa_header){0});
    assert_missing(db, 1, "lsas-not-seen;coverage-gap;");
    lsdb_free(db);
}

TEST(only_the_routers_concerned_are_incomplete)
{
    lsdb *db = lab_database(OW_V2, "link 1 2 1 10.0.0.0/30; summary 2 " NET " 1; link 3 1 1 -");
    assert_missing(db, 1, "");
    assert_missing(db, 2, "area-not-seen;");
    assert_missing(db, 3, "router-cut-off;");
    lsdb_free(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rfc1583_compatibility_decides_between_a_cheap_backbone_and_a_dear_area),
        cmocka_unit_test(of_equal_paths_to_one_asbr_the_largest_area_wins),
        cmocka_unit_test(
            a_border_router_without_backbone_neighbors_reads_all_summaries_unless_standard),
        cmocka_unit_test(a_forwarding_address_needs_an_internal_route_and_a_reachable_asbr),
        cmocka_unit_test(an_asbr_that_borders_a_stub_area_is_reached_through_its_other_areas),
        cmocka_unit_test(an_nssa_external_reaches_the_backbone_by_its_forwarding_address),
        cmocka_unit_test(a_strict_border_router_does_not_forward_type_5_into_its_nssa),
        cmocka_unit_test(a_border_router_passes_over_an_nssa_default_without_the_p_bit),
        cmocka_unit_test(a_virtual_link_takes_its_hops_from_the_transit_area_alone),
        cmocka_unit_test(the_maximum_link_metric_is_dear_and_only_ls_infinity_is_unreachable),
        cmocka_unit_test(parallel_links_keep_their_own_addresses),
        cmocka_unit_test(a_link_that_only_one_end_describes_is_not_used),
        cmocka_unit_test(a_network_with_a_host_mask_carries_traffic_and_has_no_route),
        cmocka_unit_test(the_link_state_id_is_not_the_prefix),
        cmocka_unit_test(of_two_network_lsas_with_one_id_the_living_one_is_used),
        cmocka_unit_test(point_to_multipoint_neighbors_share_one_interface),
        cmocka_unit_test(equal_cost_hops_merge_across_parents_border_routers_and_asbrs),
        cmocka_unit_test(a_lan_reached_directly_and_through_a_neighbor_keeps_both_kinds_of_hop),
        cmocka_unit_test(there_is_no_cap_on_next_hops_unless_one_is_set),
        cmocka_unit_test(externals_rank_by_type_then_type_2_cost_then_distance),
        cmocka_unit_test(ospfv3_heeds_split_router_lsas_and_the_nu_r_and_v6_bits),
        cmocka_unit_test(a_border_router_discards_into_its_own_active_range),
        cmocka_unit_test(a_summary_that_is_only_passed_on_is_no_range),
        cmocka_unit_test(paths_follow_each_routers_own_table),
        cmocka_unit_test(a_mix_of_rfc1583_compatibility_loops),
        cmocka_unit_test(completeness_is_judged_from_headers_dangling_links_and_gaps),
        cmocka_unit_test(only_the_routers_concerned_are_incomplete),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
