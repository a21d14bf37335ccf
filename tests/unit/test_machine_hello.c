/* Joining a link, staying off it, and saying why. */
#include "tests/support/scene.h"
#include "tests/support/unit.h"

static const instance_id instances[] = {V2, V3, V3_IPV4, V2 | 7, V3 | 1};

static ow_hello last_hello(const scene *s, ow_address *destination)
{
    ow_packet packet = sim_last(s->host, OW_HELLO, destination);
    assert_int_equal(packet.type, OW_HELLO);
    return ow_hello_body(&packet);
}

static void assert_diagnosed(const scene *s, diagnosis_code code, const char *words)
{
    assert_int_equal(sim_diagnoses(s->host, code), 1);
    if (!strstr(s->host->cause, words))
        fail_msg("\"%s\" is not in \"%s\"", words, s->host->cause);
}

static puppet elected_router(scene *s, uint8_t number, const puppet *dr, bool backup)
{
    puppet p = puppet_new(s->host, s->router.instance, number);
    p.hello.designated_router = puppet_name(dr ? dr : &p);
    p.hello.backup_designated_router = backup ? puppet_name(&p) : 0;
    return p;
}

TEST(it_is_silent_until_it_hears_a_router_and_says_so_once)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_run(&s.sim, 10 * SECOND);
    assert_int_equal(sim_diagnoses(s.host, DIAGNOSIS_SILENCE), 0);
    sim_run(&s.sim, 100 * SECOND);
    assert_diagnosed(&s, DIAGNOSIS_SILENCE, "No OSPF Hello");
    assert_int_equal(s.host->sent.count, 0);
    sim_free(&s.sim);
}

TEST(it_adopts_instance_area_area_type_and_timers)
{
    static const uint32_t area_options[] = {OW_OPTION_E, 0, OW_OPTION_N};
    for (size_t i = 0; i < COUNT_OF(instances) * COUNT_OF(area_options); i++) {
        scene s;
        scene_set(&s, instances[i % COUNT_OF(instances)], NULL, NULL);
        ow_hello *theirs = &s.router.hello;
        theirs->options &= ~(uint32_t)OW_OPTION_E;
        theirs->options |= area_options[i / COUNT_OF(instances)];
        theirs->hello_interval = 3;
        theirs->dead_interval = 17;
        s.router.area = 51;
        puppet_synchronise(&s.router, NULL, 0);
        assert_int_equal(scene_state(&s), NEIGHBOR_FULL);

        ow_packet packet = sim_last(s.host, OW_HELLO, NULL);
        ow_hello ours = ow_hello_body(&packet);
        assert_int_equal(instance_of(packet.version, packet.instance), s.router.instance);
        assert_int_equal(packet.area, 51);
        assert_int_equal(ours.options, theirs->options);
        assert_int_equal(ours.mask, theirs->mask);
        assert_int_equal(ours.hello_interval, 3);
        assert_int_equal(ours.dead_interval, 17);
        puppet_idle(&s.router, 30 * SECOND);
        assert_int_equal(sim_sent(s.host, OW_HELLO), 11);
        sim_free(&s.sim);
    }
}

TEST(it_tells_the_network_type_from_elections_and_destinations)
{
    static const struct {
        bool elected, unicast;
        network_type network;
        uint32_t dd_to, ack_to; /* RFC 2328 8.1 and 13.5 */
    } cases[] = {
        {true, false, NETWORK_BROADCAST, 0x0A000001, 0xE0000006},
        {true, true, NETWORK_NBMA, 0x0A000001, 0x0A000001},
        {false, false, NETWORK_POINT_TO_POINT, 0xE0000005, 0xE0000005},
        {false, true, NETWORK_POINT_TO_MULTIPOINT, 0x0A000001, 0x0A000001},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s;
        scene_set(&s, V2, NULL, NULL);
        s.router.unicast = cases[i].unicast;
        s.router.hello.designated_router = cases[i].elected ? puppet_name(&s.router) : 0;
        sim_lsa lsa = scene_lsa(&s, 1, OW_INITIAL_SEQUENCE);
        puppet_synchronise(&s.router, &lsa, 1);
        puppet_hello(&s.router);

        neighbor_views views = machine_neighbors(s.host->machine);
        assert_int_equal(views.at[0].state, NEIGHBOR_FULL);
        assert_int_equal(views.at[0].network, cases[i].network);
        vec_free(&views);
        ow_address to;
        last_hello(&s, &to);
        assert_int_equal(ow_ipv4_number(&to), cases[i].unicast ? 0x0A000001 : 0xE0000005);
        sim_last(s.host, OW_DD, &to);
        assert_int_equal(ow_ipv4_number(&to), cases[i].dd_to);
        sim_last(s.host, OW_LS_ACK, &to);
        assert_int_equal(ow_ipv4_number(&to), cases[i].ack_to);
        sim_free(&s.sim);
    }
}

TEST(it_asks_nothing_of_a_router_that_is_waiting_for_the_election)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    puppet_greet(&s.router);
    puppet_idle(&s.router, 40 * SECOND);
    assert_int_equal(scene_state(&s), NEIGHBOR_TWO_WAY);
    assert_int_equal(sim_sent(s.host, OW_DD), 0);
    assert_int_equal(last_hello(&s, NULL).designated_router, 0);
    assert_int_equal(sim_diagnoses(s.host, DIAGNOSIS_NO_DESIGNATED_ROUTER), 0);
    puppet_idle(&s.router, 20 * SECOND);
    assert_diagnosed(&s, DIAGNOSIS_NO_DESIGNATED_ROUTER, "192.0.2.1");
    sim_free(&s.sim);
}

TEST(it_is_adjacent_to_dr_and_bdr_alone_and_follows_them)
{
    for (size_t i = 0; i < 2; i++) {
        scene s;
        scene_set(&s, instances[i], NULL, NULL);
        puppet dr = elected_router(&s, 1, NULL, false), bdr = elected_router(&s, 2, &dr, true),
               other = elected_router(&s, 3, &dr, false);
        puppet_synchronise(&dr, NULL, 0);
        puppet_synchronise(&bdr, NULL, 0);
        puppet_synchronise(&other, NULL, 0);
        assert_int_equal(sim_state(s.host, dr.router), NEIGHBOR_FULL);
        assert_int_equal(sim_state(s.host, bdr.router), NEIGHBOR_FULL);
        assert_int_equal(sim_state(s.host, other.router), NEIGHBOR_TWO_WAY);

        sim_run(&s.sim, 30 * SECOND);
        bdr = elected_router(&s, 2, NULL, false);
        other = elected_router(&s, 3, &bdr, true);
        bdr.lists[0] = other.lists[0] = SCENE_HOST_ID;
        puppet_hello(&bdr);
        puppet_hello(&other);
        puppet_describe(&other, NULL, 0);
        sim_run(&s.sim, 20 * SECOND);
        assert_int_equal(sim_state(s.host, dr.router), NEIGHBOR_DOWN);
        assert_int_equal(sim_state(s.host, bdr.router), NEIGHBOR_FULL);
        assert_int_equal(sim_state(s.host, other.router), NEIGHBOR_FULL);
        assert_int_equal(last_hello(&s, NULL).designated_router, puppet_name(&bdr));
        assert_int_equal(last_hello(&s, NULL).backup_designated_router, puppet_name(&other));
        assert_int_equal(s.host->observed[OBSERVED_GAP], 0);
        sim_free(&s.sim);
    }
}

TEST(it_stays_off_a_link_with_two_routers_until_they_elect_one)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    s.router.lists[1] = 0xC0000202;
    puppet_idle(&s.router, 100 * SECOND);
    assert_int_equal(s.host->sent.count, 0);
    assert_diagnosed(&s, DIAGNOSIS_LINK_OCCUPIED, "192.0.2.1 and 192.0.2.2");
    s.router.hello.designated_router = puppet_name(&s.router);
    puppet_synchronise(&s.router, NULL, 0);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    sim_free(&s.sim);
}

TEST(it_leaves_a_point_to_point_link_when_a_second_router_comes)
{
    scene s;
    scene_set(&s, V3, NULL, NULL);
    puppet_synchronise(&s.router, NULL, 0);
    puppet second = puppet_new(s.host, V3, 2);
    puppet_hello(&second);
    assert_int_equal(last_hello(&s, NULL).neighbors.left, 0);
    uint32_t sent = s.host->sent.count;
    puppet_idle(&s.router, 30 * SECOND);
    assert_int_equal(s.host->sent.count, sent);
    assert_int_equal(scene_state(&s), NEIGHBOR_INIT);
    sim_free(&s.sim);
}

TEST(point_to_multipoint_has_an_adjacency_with_each_router)
{
    scene s;
    scene_set(&s, V2, &(link_settings){.network = NETWORK_POINT_TO_MULTIPOINT}, NULL);
    puppet second = puppet_new(s.host, V2, 2);
    s.router.lists[1] = second.router;
    puppet_synchronise(&s.router, NULL, 0);
    puppet_synchronise(&second, NULL, 0);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(sim_state(s.host, second.router), NEIGHBOR_FULL);
    sim_free(&s.sim);
}

TEST(it_never_speaks_with_the_id_of_a_router_on_the_link)
{
    scene s;
    scene_set(&s, V3, &(link_settings){.router_id = 0xC0000202}, NULL);
    puppet dr = elected_router(&s, 1, NULL, false), owner = elected_router(&s, 2, &dr, true);
    dr.lists[0] = owner.router;
    puppet_hello(&dr);
    sim_run(&s.sim, 9 * SECOND);
    puppet_hello(&owner);
    puppet_idle(&dr, 600 * SECOND);
    assert_int_equal(s.host->sent.count, 0);
    assert_diagnosed(&s, DIAGNOSIS_ID_IN_USE, "192.0.2.2");
    sim_free(&s.sim);
}

TEST(it_takes_another_id_before_the_router_can_list_one_that_is_in_use)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    s.router.router = 0xFF000001; /* master, whichever ID the host takes */
    sim_lsa theirs = sim_external(OW_V2, SCENE_HOST_ID, 1, OW_INITIAL_SEQUENCE, 1);
    puppet_greet(&s.router);
    puppet_describe(&s.router, &theirs, 1);
    ow_packet dd = sim_last(s.host, OW_DD, NULL);
    assert_true(ow_dd_body(&dd).flags & OW_DD_MORE);
    assert_diagnosed(&s, DIAGNOSIS_ID_IN_USE, "10.0.0.9");

    s.router.lists[0] = 0;
    puppet_synchronise(&s.router, &theirs, 1);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_not_equal(sim_last(s.host, OW_HELLO, NULL).router, SCENE_HOST_ID);
    sim_free(&s.sim);
}

TEST(after_its_own_restart_it_makes_the_router_drop_the_old_adjacency)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    s.router.lists[0] = SCENE_HOST_ID;
    puppet_hello(&s.router);
    sim_run(&s.sim, 15 * SECOND);
    assert_int_equal(s.host->sent.count, 2);
    assert_int_equal(s.host->sent.at[0].size, 44); /* RFC 2328 A.3.2, with no neighbor */
    assert_int_equal(s.host->sent.at[1].size, 48);
    sim_free(&s.sim);
}

TEST(it_refuses_what_disagrees_with_a_setting)
{
    static const struct {
        link_settings settings;
        const char *words;
    } cases[] = {
        {{.has_area = true, .area = 1}, "area 0.0.0.0, but 0.0.0.1"},
        {{.area_type = AREA_TYPE_NSSA}, "area type normal, but nssa"},
        {{.hello_interval = 5}, "Hello interval 10 s, but 5 s"},
        {{.dead_interval = 20}, "dead interval 40 s, but 20 s"},
        {{.network = NETWORK_POINT_TO_POINT}, "but point-to-point"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s;
        scene_set(&s, V2, &cases[i].settings, NULL);
        s.router = elected_router(&s, 1, NULL, false);
        puppet_idle(&s.router, 10 * SECOND);
        assert_diagnosed(&s, DIAGNOSIS_MISMATCH, cases[i].words);
        assert_int_equal(s.host->sent.count, 0);
        sim_free(&s.sim);
    }
}

TEST(it_follows_a_lone_routers_new_timers_but_not_a_newcomers)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    puppet_synchronise(&s.router, NULL, 0);
    s.router.hello.hello_interval = 2;
    puppet_synchronise(&s.router, NULL, 0);
    puppet newcomer = puppet_new(s.host, V2, 2);
    puppet_hello(&newcomer);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(last_hello(&s, NULL).hello_interval, 2);
    assert_diagnosed(&s, DIAGNOSIS_MISMATCH, "192.0.2.2 has Hello interval 10 s");
    sim_free(&s.sim);
}

TEST(it_names_the_subnet_in_which_it_needs_an_address)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    link_address elsewhere = {ow_ipv4(0x0A090909), 24};
    machine_set_status(s.host->machine, 0, &(link_status){true, false, 9, SIM_MTU, &elsewhere, 1},
                       s.sim.now);
    s.router = elected_router(&s, 1, NULL, false);
    puppet_hello(&s.router);
    assert_diagnosed(&s, DIAGNOSIS_NO_ADDRESS, "10.0.0.0/24");
    sim_free(&s.sim);
}

TEST(it_says_when_the_router_does_not_hear_it)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    puppet_idle(&s.router, 30 * SECOND);
    assert_diagnosed(&s, DIAGNOSIS_ONE_WAY, "192.0.2.1");
    sim_free(&s.sim);
}

TEST(it_pauses_for_longer_after_each_further_flap)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    static const int pauses[] = {0, 0, 0, 5, 10, 20, 40};
    for (size_t i = 0; i < COUNT_OF(pauses); i++) {
        puppet_synchronise(&s.router, NULL, 0);
        assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
        s.router.lists[0] = 0;
        puppet_hello(&s.router);
        if (pauses[i] == 0)
            continue;
        uint32_t sent = s.host->sent.count;
        puppet_idle(&s.router, pauses[i] * SECOND - 1);
        assert_int_equal(s.host->sent.count, sent);
        sim_run(&s.sim, 1);
        assert_true(s.host->sent.count > sent);
    }
    assert_int_equal(sim_diagnoses(s.host, DIAGNOSIS_FLAPPING), 1);
    sim_free(&s.sim);
}

TEST(it_says_goodbye_on_leaving_but_not_on_a_dead_link)
{
    for (int leaving = 0; leaving < 2; leaving++) {
        scene s;
        scene_set(&s, V2, NULL, NULL);
        puppet_synchronise(&s.router, NULL, 0);
        if (leaving)
            machine_leave(s.host->machine, 0, s.sim.now);
        else
            sim_set_link(s.host, false);
        puppet_idle(&s.router, 30 * SECOND);
        assert_int_equal(last_hello(&s, NULL).neighbors.left, leaving ? 0 : 4);
        assert_int_equal(scene_state(&s), NEIGHBOR_DOWN);
        assert_int_equal(s.host->observed[OBSERVED_GAP], 1);
        sim_set_link(s.host, true);
        puppet_synchronise(&s.router, NULL, 0);
        assert_int_equal(s.host->observed[OBSERVED_SYNC], 2);
        sim_free(&s.sim);
    }
}

TEST(neighbors_beyond_the_limit_are_ignored)
{
    scene s;
    scene_set(&s, V2, NULL, &(machine_options){.max_neighbors = 3});
    for (uint8_t number = 1; number <= 5; number++) {
        puppet p = elected_router(&s, number, &s.router, false);
        puppet_hello(&p);
    }
    assert_int_equal(last_hello(&s, NULL).neighbors.left, 3 * 4);
    assert_diagnosed(&s, DIAGNOSIS_NEIGHBOR_LIMIT, "192.0.2.4");
    sim_free(&s.sim);
}

TEST(it_is_synchronised_only_when_every_instance_has_had_time_to_be_heard)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    puppet_synchronise(&s.router, NULL, 0);
    assert_false(machine_synchronised(s.host->machine));
    sim_run(&s.sim, 9 * SECOND);
    puppet v3 = puppet_new(s.host, V3, 1);
    puppet_greet(&v3);
    sim_run(&s.sim, 11 * SECOND);
    assert_false(machine_synchronised(s.host->machine));
    puppet_describe(&v3, NULL, 0);
    assert_true(machine_synchronised(s.host->machine));
    sim_free(&s.sim);
}

TEST(a_router_that_does_not_hear_us_from_another_subnet_is_told_from_one_that_filters)
{
    for (int outside = 0; outside < 2; outside++) {
        scene s;
        scene_set(&s, V2, NULL, NULL);
        s.router.hello.mask = outside ? 0xFFFFFFFC : 0xFFFFFF00;
        puppet_idle(&s.router, 30 * SECOND);
        assert_int_equal(sim_diagnoses(s.host, DIAGNOSIS_ONE_WAY), !outside);
        if (outside)
            assert_diagnosed(&s, DIAGNOSIS_NO_ADDRESS, "10.0.0.0/30");
        sim_free(&s.sim);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_silent_until_it_hears_a_router_and_says_so_once),
        cmocka_unit_test(it_adopts_instance_area_area_type_and_timers),
        cmocka_unit_test(it_tells_the_network_type_from_elections_and_destinations),
        cmocka_unit_test(it_asks_nothing_of_a_router_that_is_waiting_for_the_election),
        cmocka_unit_test(it_is_adjacent_to_dr_and_bdr_alone_and_follows_them),
        cmocka_unit_test(it_stays_off_a_link_with_two_routers_until_they_elect_one),
        cmocka_unit_test(it_leaves_a_point_to_point_link_when_a_second_router_comes),
        cmocka_unit_test(point_to_multipoint_has_an_adjacency_with_each_router),
        cmocka_unit_test(it_never_speaks_with_the_id_of_a_router_on_the_link),
        cmocka_unit_test(it_takes_another_id_before_the_router_can_list_one_that_is_in_use),
        cmocka_unit_test(after_its_own_restart_it_makes_the_router_drop_the_old_adjacency),
        cmocka_unit_test(it_refuses_what_disagrees_with_a_setting),
        cmocka_unit_test(it_follows_a_lone_routers_new_timers_but_not_a_newcomers),
        cmocka_unit_test(it_names_the_subnet_in_which_it_needs_an_address),
        cmocka_unit_test(it_says_when_the_router_does_not_hear_it),
        cmocka_unit_test(it_pauses_for_longer_after_each_further_flap),
        cmocka_unit_test(it_says_goodbye_on_leaving_but_not_on_a_dead_link),
        cmocka_unit_test(neighbors_beyond_the_limit_are_ignored),
        cmocka_unit_test(it_is_synchronised_only_when_every_instance_has_had_time_to_be_heard),
        cmocka_unit_test(
            a_router_that_does_not_hear_us_from_another_subnet_is_told_from_one_that_filters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
