/* The bodies in hex follow the figures of RFC 2328 A.4, RFC 5340 A.4 and RFC 8362. */
#include "tests/support/unit.h"

#include "tests/support/wire.h"
#include "tools/common/fields.h"

static ow_lsa sound_lsa(ow_dialect dialect, uint16_t type, uint32_t id, const char *body)
{
    ow_lsa lsa;
    ow_error error;
    if (!ow_lsa_read(wire_lsa(dialect, type, id, body), dialect, &lsa, &error))
        fail_msg("%s: %s at %u", body, ow_error_name(error.code), error.offset);
    return lsa;
}

TEST(the_newer_instance_is_chosen_as_in_rfc_2328_13_1)
{
    static const struct {
        ow_lsa_header a, b;
        int order;
    } cases[] = {
        {{.sequence = 0x80000002}, {.sequence = 0x80000001, .checksum = 9}, 1},
        {{.sequence = 0x7FFFFFFF}, {.sequence = 0x80000001}, 1},
        {{.sequence = 0}, {.sequence = 0xFFFFFFFF}, 1},
        {{.checksum = 0x8000}, {.checksum = 0x7FFF, .age = 3600}, 1},
        {{.age = 3600}, {.age = 3599}, 1},
        {{.age = 1}, {.age = 902}, 1},
        {{.age = 1}, {.age = 901}, 0},
        {{.age = 0x8005}, {.age = 5}, 0},
        {{.age = 4000}, {.age = 3600}, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(ow_lsa_compare(&cases[i].a, &cases[i].b), cases[i].order);
        assert_int_equal(ow_lsa_compare(&cases[i].b, &cases[i].a), -cases[i].order);
    }
}

TEST(an_unknown_ospfv3_type_leaves_its_link_only_with_the_u_bit)
{
    static const struct {
        ow_dialect dialect;
        uint16_t type;
        ow_scope scope;
    } cases[] = {
        {OW_V2, 7, OW_SCOPE_AREA},      {OW_V2, 9, OW_SCOPE_LINK},
        {OW_V2, 11, OW_SCOPE_AS},       {OW_V3, 0x0008, OW_SCOPE_LINK},
        {OW_V3, 0x4005, OW_SCOPE_AS},   {OW_V3, 0xC00C, OW_SCOPE_AS},
        {OW_V3, 0x2099, OW_SCOPE_LINK}, {OW_V3, 0xA099, OW_SCOPE_AREA},
        {OW_V3, 0xC099, OW_SCOPE_AS},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(ow_lsa_scope(cases[i].dialect, cases[i].type), cases[i].scope);
}

TEST(the_gate_names_the_fault_with_its_offset_and_value)
{
    static const struct {
        ow_dialect dialect;
        uint16_t type;
        const char *body;
        ow_error error;
    } cases[] = {
        {OW_V2, 1, "", {OW_BAD_LSA_LENGTH, 18, 20}},
        {OW_V2, 1, "00000002 0a000000 ff000000 0300000a", {OW_BAD_ITEM_COUNT, 22, 2}},
        {OW_V2, 1, "00000001 0a000000 ff000000 0301000a", {OW_BAD_LSA_LENGTH, 18, 36}},
        {OW_V2, 2, "ffffff00 0101", {OW_BAD_LSA_LENGTH, 18, 26}},
        {OW_V2, 3, "ffffff00", {OW_BAD_LSA_LENGTH, 18, 24}},
        {OW_V2, 5, "ffffff00 80000014 00000000", {OW_BAD_LSA_LENGTH, 18, 32}},
        {OW_V3, 0x2001, "00000013 0100000a", {OW_BAD_LSA_LENGTH, 18, 28}},
        {OW_V3, 0x2003, "0000000a 81000000", {OW_BAD_PREFIX_LENGTH, 24, 129}},
        {OW_V3, 0x2003, "0000000a 40000000 20010db8", {OW_BAD_LSA_LENGTH, 18, 32}},
        {OW_V3, 0x4005, "0100000a 00000000", {OW_BAD_LSA_LENGTH, 18, 28}},
        {OW_V3, 0x2009, "00022001 00000000 01010101 0000000a", {OW_BAD_ITEM_COUNT, 20, 2}},
        {OW_V3, 0xA021, "00000013 00010008 0100000a 00000001", {OW_BAD_TLV_LENGTH, 26, 8}},
        {OW_V3, 0xA021, "00000013 00630008 00000000", {OW_BAD_TLV_LENGTH, 26, 8}},
        {OW_V3, 0xA022, "00000013", {OW_MISSING_TLV, 24, 2}},
        {OW_V3, 0xC025, "0005000c 0000000a 00000000 00030000", {OW_BAD_TLV_LENGTH, 34, 0}},
        {OW_V3, 0x8028, "01000013 00080004 0a000001", {OW_MISSING_TLV, 32, 7}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ow_bytes bytes = wire_lsa(cases[i].dialect, cases[i].type, 0, cases[i].body);
        ow_lsa lsa;
        ow_error error;
        assert_false(ow_lsa_read(bytes, cases[i].dialect, &lsa, &error));
        if (memcmp(&error, &cases[i].error, sizeof error) != 0)
            fail_msg("%s: %s at %u, %u", cases[i].body, ow_error_name(error.code), error.offset,
                     error.value);
        assert_int_equal(lsa.bytes.size, bytes.size);
    }
}

TEST(base_and_extended_bodies_read_alike)
{
    static const struct {
        ow_dialect dialect;
        uint16_t type;
        const char *body, *summary;
    } cases[] = {
        {OW_V2, 2, "ffffff00 01010101 02020202", "10.0.0.0/24, 2 routers"},
        {OW_V2, 3, "ffffff00 00000014 0800001e", "10.0.0.0/24 metric 20"},
        {OW_V2, 3, "ff00ff00 00ffffff", "invalid prefix unreachable"},
        {OW_V2, 4, "00000000 00000014", "ASBR 10.0.0.255 metric 20"},
        {OW_V2, 5, "ffffff00 80000014 0a000001 00000007",
         "10.0.0.0/24 type 2 metric 20 via 10.0.0.1 tag 7"},
        {OW_V3, 0x2002, "00000013 01010101 02020202", "2 routers"},
        {OW_V3, 0xA022, "00000013 00630001 ff000000 00020008 01010101 02020202", "2 routers"},
        {OW_V3, 0x2003, "00000014 21000000 20010db8 ffffffff", "2001:db8:8000::/33 metric 20"},
        {OW_V3, 0xA023, "0003000c 00000014 20000000 20010db8", "2001:db8::/32 metric 20"},
        {OW_V3, 0x2004, "00000013 00000014 03030303", "ASBR 3.3.3.3 metric 20"},
        {OW_V3, 0xA024, "0004000c 00000013 00000014 03030303", "ASBR 3.3.3.3 metric 20"},
        {OW_V3, 0x4005, "07000014 00000001 20010db8 00000000 00000000 00000001 00000007 00000009",
         "::/0 type 2 metric 20 via 2001:db8::1 tag 7"},
        {OW_V3, 0xC025,
         "0005002c 04000014 00000000 00030004 00000007 00020004 0a000001"
         "00010010 20010db8 00000000 00000000 00000001",
         "::/0 type 2 metric 20 via 2001:db8::1 tag 7"},
        {OW_V3_IPV4, 0x2007, "02000014 08080000 0a000000 0a000001 00000000 00000000 00000000",
         "10.0.0.0/8 type 1 metric 20 via 10.0.0.1"},
        {OW_V3_IPV4, 0xA027, "00050014 00000014 08080000 0a000000 00020004 0a000001",
         "10.0.0.0/8 type 1 metric 20 via 10.0.0.1"},
        {OW_V3, 0x0008, "01000013 fe800000 00000000 00000000 00000001 00000001 20000000 20010db8",
         "fe80::1: 2001:db8::/32"},
        {OW_V3_IPV4, 0x8028, "01000113 0006000c 00000000 18000000 0a000100 00080004 0a000101",
         "10.0.1.1: 10.0.1.0/24"},
        {OW_V3_IPV4, 0x2009,
         "00022001 00000000 01010101 4000000a 20010db8 00000000 1800000a 0a000100", "10.0.1.0/24"},
        {OW_V3, 0xA029, "0000a021 00000000 01010101 0006000c 0000000a 20000000 20010db8",
         "2001:db8::/32"},
        {OW_V3, 0xA00C, "00010004 00000000 00070004 721b3100",
         "router-information, host name r\\x1b1"},
        {OW_V3, 0xA00C, "00070009 72310000", "router-information, 8 bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ow_lsa lsa = sound_lsa(cases[i].dialect, cases[i].type, 0x0A0000FF, cases[i].body);
        string summary = {0};
        fields_lsa_summary(&summary, &lsa);
        assert_string_equal(summary.at, cases[i].summary);
        vec_free(&summary);
    }
}

TEST(router_links_are_found_past_tos_metrics_and_unknown_tlvs)
{
    static const struct {
        ow_dialect dialect;
        uint16_t type;
        const char *body;
        uint32_t neighbor_interface;
    } cases[] = {
        {OW_V2, 1,
         "03000002 0a000000 ff000000 03020001 04000002 08000003 02020202 00000005 0100ffff"},
        {OW_V3, 0x2001,
         "03000013 02000001 00000001 00000001 00000001 0100ffff 00000005 00000006 02020202", 6},
        {OW_V3, 0xA021,
         "03000013 00010018 02000001 00000001 00000001 00000001 00070003 003e8000 00630000"
         "00010010 0100ffff 00000005 00000006 02020202",
         6},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ow_lsa lsa = sound_lsa(cases[i].dialect, cases[i].type, 0, cases[i].body);
        ow_router_lsa body = ow_router_body(&lsa);
        ow_router_link link = {0};
        assert_int_equal(body.flags, OW_ROUTER_B | OW_ROUTER_E);
        assert_true(ow_next_router_link(&body, &link));
        assert_true(ow_next_router_link(&body, &link));
        assert_int_equal(link.type, OW_LINK_POINT_TO_POINT);
        assert_int_equal(link.metric, 0xFFFF);
        assert_int_equal(link.id, 0x02020202);
        assert_int_equal(link.data, 5);
        assert_int_equal(link.neighbor_interface, cases[i].neighbor_interface);
        assert_false(ow_next_router_link(&body, &link));
    }
}

enum { MOST = 8 };

static size_t read_prefixes(ow_list list, ow_listed_prefix prefixes[MOST])
{
    size_t count = 0;
    while (count < MOST && ow_next_prefix(&list, &prefixes[count]))
        count++;
    return count;
}

static void rewrite_body(ow_builder *out, const ow_lsa *lsa)
{
    ow_listed_prefix prefixes[MOST];
    ow_router_link links[MOST];
    uint32_t routers[MOST];
    size_t count = 0;
    if (lsa->kind == OW_LSA_ROUTER) {
        ow_router_lsa body = ow_router_body(lsa);
        while (ow_next_router_link(&body, &links[count]))
            count++;
        ow_write_router_body(out, lsa->dialect, &body, links, count);
    } else if (lsa->kind == OW_LSA_NETWORK) {
        ow_network_lsa body = ow_network_body(lsa);
        while (ow_next_attached_router(&body, &routers[count]))
            count++;
        ow_write_network_body(out, lsa->dialect, &body, routers, count);
    } else if (lsa->kind == OW_LSA_SUMMARY) {
        ow_summary_lsa body = ow_summary_body(lsa);
        ow_write_summary_body(out, lsa->dialect, &body);
    } else if (lsa->kind == OW_LSA_ASBR_SUMMARY) {
        ow_asbr_summary_lsa body = ow_asbr_summary_body(lsa);
        ow_write_asbr_summary_body(out, lsa->dialect, &body);
    } else if (lsa->kind == OW_LSA_EXTERNAL || lsa->kind == OW_LSA_NSSA) {
        ow_external_lsa body = ow_external_body(lsa);
        ow_write_external_body(out, lsa->dialect, &body);
    } else if (lsa->kind == OW_LSA_LINK) {
        ow_link_lsa body = ow_link_body(lsa);
        ow_write_link_body(out, &body, prefixes, read_prefixes(body.prefixes, prefixes));
    } else if (lsa->kind == OW_LSA_INTRA_AREA_PREFIX) {
        ow_intra_area_prefix_lsa body = ow_intra_area_prefix_body(lsa);
        ow_write_intra_area_prefix_body(out, &body, prefixes,
                                        read_prefixes(body.prefixes, prefixes));
    } else {
        ow_write_bytes(out, (ow_bytes){lsa->bytes.data + 20, lsa->bytes.size - 20});
    }
}

TEST(what_is_written_reads_back_and_writes_again_the_same)
{
    uint8_t first[1024], second[1024];
    uint64_t seed = 4;
    for (int round = 0; round < 20000; round++) {
        ow_dialect dialect = (ow_dialect)(round % 3);
        ow_builder out = ow_builder_over(first, sizeof first);
        ow_builder again = ow_builder_over(second, sizeof second);
        wire_random_lsa(&seed, &out, dialect);
        ow_lsa lsa;
        assert_true(ow_lsa_read(ow_built(&out), dialect, &lsa, NULL));
        ow_begin_lsa(&again, dialect, &lsa.header);
        rewrite_body(&again, &lsa);
        ow_finish_lsa(&again, 0);
        assert_int_equal(again.size, out.size);
        assert_memory_equal(first, second, out.size);
    }
}

TEST(a_builder_that_runs_out_says_so_and_writes_nothing_beyond)
{
    for (size_t room = 0; room < 24; room++) {
        uint8_t buffer[32] = {0};
        ow_builder out = ow_builder_over(buffer, room);
        size_t start = ow_begin_lsa(&out, OW_V2, &(ow_lsa_header){.type = 2, .length = 0xFFFF});
        ow_write_u32(&out, UINT32_MAX);
        ow_finish_lsa(&out, start);
        assert_false(ow_builder_ok(&out));
        assert_true(ow_all_zeros((ow_bytes){buffer + room, sizeof buffer - room}));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_newer_instance_is_chosen_as_in_rfc_2328_13_1),
        cmocka_unit_test(an_unknown_ospfv3_type_leaves_its_link_only_with_the_u_bit),
        cmocka_unit_test(the_gate_names_the_fault_with_its_offset_and_value),
        cmocka_unit_test(base_and_extended_bodies_read_alike),
        cmocka_unit_test(router_links_are_found_past_tos_metrics_and_unknown_tlvs),
        cmocka_unit_test(what_is_written_reads_back_and_writes_again_the_same),
        cmocka_unit_test(a_builder_that_runs_out_says_so_and_writes_nothing_beyond),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
