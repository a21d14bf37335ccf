/* The worked examples of RFC 2328 and RFC 5340, with the RFCs' own numbers. */
#include "tests/support/routes.h"

/* Network Nk is 10.0.k.0/24, but N9 to N11 and H1 lie in 10.9.0.0/16 and N12 on in 172.16.0.0/16.
 */
#define IA "10.1.0.1/32"
#define IB "10.1.0.2/32"
#define H1 "10.9.1.1/32"
#define N1_TO_N4                                                                           \
    "stub 1 10.0.1.0/24 3; stub 2 10.0.2.0/24 3; lan 10.0.3.0/24 4:1 1:1 2:1 3:1; stub 3 " \
    "10.0.4.0/24 2;"
#define N6_TO_N8 "lan 10.0.6.0/24 10:1 7:1 8:1; stub 8 10.0.7.0/24 4; lan 10.0.8.0/24 11:2 10:3;"
#define N9_TO_H1                                                                                \
    "lan 10.9.9.0/24 12:1 9:1 11:1; stub 12 10.9.10.0/24 2; stub 9 10.9.11.0/24 3; stub 12 " H1 \
    " 10;"
#define SERIAL_LINES                                                                    \
    "link 3 6 8 6; link 4 5 8 8; link 5 6 7 6; link 5 7 6 6; link 6 10 7 5; stub 6 " IB \
    " 7; stub 10 " IA " 5;"
#define EXTERNALS                                                     \
    "external 5 172.16.12.0/24 E1 8; external 5 172.16.13.0/24 E1 8;" \
    "external 5 172.16.14.0/24 E1 8; external 7 172.16.12.0/24 E1 2;" \
    "external 7 172.16.15.0/24 E1 9;"

#define FIGURE_2 N1_TO_N4 N6_TO_N8 N9_TO_H1 SERIAL_LINES EXTERNALS

/* The summaries are those of Figure 8. */
#define FIGURE_6                                                                         \
    SERIAL_LINES EXTERNALS                                                               \
        "virtual 10 11 3 2;"                                                             \
        "summary 3 10.0.1.0/24 4; summary 3 10.0.2.0/24 4; summary 3 10.0.3.0/24 1;"     \
        "summary 3 10.0.4.0/24 2; summary 4 10.0.1.0/24 4; summary 4 10.0.2.0/24 4;"     \
        "summary 4 10.0.3.0/24 1; summary 4 10.0.4.0/24 3; summary 7 10.0.6.0/24 1;"     \
        "summary 7 10.0.7.0/24 5; summary 7 10.0.8.0/24 4; summary 10 10.0.6.0/24 1;"    \
        "summary 10 10.0.7.0/24 5; summary 10 10.0.8.0/24 3; summary 11 10.0.6.0/24 3;"  \
        "summary 11 10.0.7.0/24 7; summary 11 10.0.8.0/24 2; summary 11 10.9.0.0/16 11;" \
        "area 1;" N1_TO_N4 "area 2; flags 10 V; flags 11 V;" N6_TO_N8 "area 3;" N9_TO_H1

/* Here `prefix` is the area's number and the router's: "0 5". */
static void assert_routes_to_routers(const char *description, const expected_route *expected)
{
    route_domain *domain = lab_domain(OW_V2, description);
    route_table *table = route_table_new(domain);
    for (; expected->prefix; expected++) {
        char *rest;
        uint32_t area = domain_find_area(domain, (uint32_t)strtoul(expected->prefix, &rest, 10));
        uint32_t router = domain_find_router(domain, lab_id((uint32_t)strtoul(rest, NULL, 10)));
        route_compute(table, domain_find_router(domain, lab_id(expected->root)));
        route path = route_to_router(table, area, router);
        assert_string_equal(lab_route_text(table, &path), expected->route);
    }
    route_table_free(table);
    domain_free(domain);
}

TEST(rfc2328_table_12_is_rt6s_table_without_areas)
{
    assert_routes(FIGURE_2, {6, "10.0.1.0/24", "intra 10 3"}, {6, "10.0.2.0/24", "intra 10 3"},
                  {6, "10.0.3.0/24", "intra 7 3"}, {6, "10.0.4.0/24", "intra 8 3"},
                  {6, IB, "intra 7 direct"}, {6, IA, "intra 12 10"},
                  {6, "10.0.6.0/24", "intra 8 10"}, {6, "10.0.7.0/24", "intra 12 10"},
                  {6, "10.0.8.0/24", "intra 10 10"}, {6, "10.9.9.0/24", "intra 11 10"},
                  {6, "10.9.10.0/24", "intra 13 10"}, {6, "10.9.11.0/24", "intra 14 10"},
                  {6, H1, "intra 21 10"}, {6, "172.16.12.0/24", "ext1 10 10"},
                  {6, "172.16.13.0/24", "ext1 14 5"}, {6, "172.16.14.0/24", "ext1 14 5"},
                  {6, "172.16.15.0/24", "ext1 17 10"});
    assert_routes_to_routers(FIGURE_2, ROUTES({6, "0 5", "intra 6 5"}, {6, "0 7", "intra 8 10"}));
}

TEST(rfc2328_table_13_is_rt4s_table_with_areas)
{
    assert_routes(FIGURE_6, {4, "10.0.1.0/24", "intra 4 1@10.0.3.1"},
                  {4, "10.0.2.0/24", "intra 4 2@10.0.3.2"}, {4, "10.0.3.0/24", "intra 1 direct"},
                  {4, "10.0.4.0/24", "intra 3 3@10.0.3.3"}, {4, IB, "intra 22 5"},
                  {4, IA, "intra 27 5"}, {4, "10.0.6.0/24", "inter 15 5"},
                  {4, "10.0.7.0/24", "inter 19 5"}, {4, "10.0.8.0/24", "inter 18 5"},
                  {4, "10.9.0.0/16", "inter 36 5"}, {4, "172.16.12.0/24", "ext1 16 5"},
                  {4, "172.16.13.0/24", "ext1 16 5"}, {4, "172.16.14.0/24", "ext1 16 5"},
                  {4, "172.16.15.0/24", "ext1 23 5"});
    assert_routes_to_routers(FIGURE_6,
                             ROUTES({4, "1 3", "intra 1 3@10.0.3.3"}, {4, "0 3", "intra 21 5"},
                                    {4, "0 5", "intra 8 5"}, {4, "0 7", "intra 14 5"},
                                    {4, "0 10", "intra 22 5"}, {4, "0 11", "intra 25 5"}));
}

TEST(rfc2328_table_14_is_what_another_virtual_link_changes)
{
    const char *lab = FIGURE_6 "area 0; virtual 3 4 1; area 1; flags 3 V; flags 4 V";
    assert_routes(lab, {4, IB, "intra 16 3@10.0.3.3"}, {4, IA, "intra 21 3@10.0.3.3"},
                  {4, "10.9.0.0/16", "inter 30 3@10.0.3.3"}, {4, "10.0.6.0/24", "inter 15 5"});
    assert_routes_to_routers(lab, ROUTES({4, "0 3", "intra 1 3@10.0.3.3"},
                                         {4, "0 10", "intra 16 3@10.0.3.3"},
                                         {4, "0 11", "intra 19 3@10.0.3.3"}));
}

TEST(rfc2328_figure_17_leaves_the_virtual_link_for_the_shorter_way)
{
#define FIGURE_17                                \
    "virtual 1 4 2; lan 10.0.1.0/24 4:100 5:20;" \
    "area 1; link 1 2 1; link 2 4 1; link 1 3 1; link 3 5 1; flags 1 V; flags 4 V;"
    assert_routes(FIGURE_17, {1, "10.0.1.0/24", "intra 102 2"});
    assert_routes(FIGURE_17 "summary 4 10.0.1.0/24 100; summary 5 10.0.1.0/24 20",
                  {1, "10.0.1.0/24", "intra 22 3"}, {2, "10.0.1.0/24", "inter 23 1"},
                  {3, "10.0.1.0/24", "inter 21 5"});
}

/* RTn is 192.0.2.n. The body is in hex, as RFC 5340 A.4 lays it out. */
static void add_example(lsdb *db, uint32_t area, uint16_t type, uint32_t id, uint32_t n,
                        const char *body)
{
    uint8_t buffer[128];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    ow_begin_lsa(&out, OW_V3, &(ow_lsa_header){0, type, id, 0xC0000200 + n, OW_INITIAL_SEQUENCE});
    for (char *end; *body; body = end)
        ow_write_u32(&out, (uint32_t)strtoul(body, &end, 16));
    ow_finish_lsa(&out, 0);
    observation seen = {OBSERVED_LSA, 0, instance_of(3, 0), area};
    assert_true(ow_lsa_read(ow_built(&out), OW_V3, &seen.lsa, &(ow_error){0}));
    assert_int_equal(lsdb_observe(db, &seen), LSDB_ADDED);
}

TEST(rfc5340_4_4_3_example_lsas_give_the_routes_of_its_figure)
{
    lsdb *db = lsdb_new();
    add_example(db, 1, 0x2001, 0, 3, "01000013 02000001 00000001 00000001 c0000204");
    add_example(db, 1, 0x2002, 1, 4, "00000013 c0000204 c0000201 c0000202 c0000203");
    add_example(db, 0, 0x2003, 1, 4, "00000004 30000000 20010db8 c0010000");
    add_example(db, 1, 0x2004, 1, 4, "00000013 0000000e c0000207");
    add_example(db, 1, 0x4005, 123, 7, "05000002 28000000 20010db8 0a000000 0000fde8");
    add_example(db, 1, 0x0008, 1, 3,
                "01000013 fe800001 00000000 00000000 00000003 00000001 38000000 20010db8 c0010100");
    add_example(db, 1, 0x2009, 5, 4, "00012002 00000001 c0000204 38000000 20010db8 c0010100");
    add_example(db, 1, 0x2009, 177, 3, "00012001 00000000 c0000203 38000002 20010db8 c0010400");
    /* The RFC shows only RT3's router-LSA. These follow from its Figure 1 and Table 2. */
    add_example(db, 1, 0x2001, 0, 1, "00000013 02000001 00000002 00000001 c0000204");
    add_example(db, 1, 0x2001, 0, 4, "01000013 02000001 00000001 00000001 c0000204");
    add_example(db, 0, 0x2001, 0, 4, "01000013 01000008 00000002 00000001 c0000205");
    add_example(db, 0, 0x2001, 0, 5, "00000013 01000008 00000001 00000002 c0000204");

    route_domain *domain = domain_build(db, instance_of(3, 0));
    for_each (domain_router, router, &domain->routers)
        router->id = lab_id(router->id & 0xFF);
    assert_routes_in(domain, ROUTES({1, "2001:db8:c001:100::/56", "intra 1 direct"},
                                    {1, "2001:db8:c001:400::/56", "intra 3 3@fe80:1::3"},
                                    {1, "2001:db8:a00::/40", "ext2 2+15 4"},
                                    {5, "2001:db8:c001::/48", "inter 12 4"}));
    domain_free(domain);
    lsdb_free(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rfc2328_table_12_is_rt6s_table_without_areas),
        cmocka_unit_test(rfc2328_table_13_is_rt4s_table_with_areas),
        cmocka_unit_test(rfc2328_table_14_is_what_another_virtual_link_changes),
        cmocka_unit_test(rfc2328_figure_17_leaves_the_virtual_link_for_the_shorter_way),
        cmocka_unit_test(rfc5340_4_4_3_example_lsas_give_the_routes_of_its_figure),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
