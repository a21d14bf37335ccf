/* Database exchange, flooding and resynchronisation, against a scripted router. */
#include "tests/support/scene.h"
#include "tests/support/unit.h"

#define FIRST OW_INITIAL_SEQUENCE

enum { OPENING = OW_DD_INIT | OW_DD_MORE | OW_DD_MASTER };

static ow_dd last_dd(const scene *s)
{
    ow_packet packet = sim_last(s->host, OW_DD, NULL);
    assert_int_equal(packet.type, OW_DD);
    return ow_dd_body(&packet);
}

static size_t last_list_length(const scene *s, ow_packet_type type)
{
    return sim_last(s->host, type, NULL).body.size / (type == OW_LS_ACK ? 20 : 12);
}

static void preload(const scene *s, const sim_lsa *lsa)
{
    lsdb_observe(s->host->db,
                 &(observation){OBSERVED_LSA, s->sim.now, V2, .lsa = sim_lsa_view(lsa, OW_V2)});
}

static uint32_t held_sequence(const scene *s, const sim_lsa *lsa)
{
    const lsdb_entry *held = sim_held(s->host, s->router.instance, lsa);
    return held ? held->lsa.header.sequence : 0;
}

static puppet lan_router(const scene *s, uint8_t number)
{
    puppet p = puppet_new(s->host, V2, number);
    p.hello.designated_router = 0x0A000001;
    p.hello.backup_designated_router = 0x0A000002;
    return p;
}

TEST(as_master_it_polls_and_finishes_only_after_the_slave_has)
{
    scene s;
    scene_set(&s, V2, &(link_settings){.router_id = 0xFF000001}, NULL);
    sim_lsa lsas[] = {scene_lsa(&s, 1, FIRST), scene_lsa(&s, 2, FIRST)};
    puppet_greet(&s.router);
    puppet_dd(&s.router, OPENING, 77, NULL, 0);
    ow_dd opening = last_dd(&s);
    assert_int_equal(opening.flags, OPENING);
    assert_true(opening.options & OW_OPTION_O);

    puppet_dd(&s.router, OW_DD_MORE, opening.sequence, &lsas[0], 1);
    assert_int_equal(last_dd(&s).flags, OW_DD_MORE | OW_DD_MASTER);
    uint64_t sent = sim_sent(s.host, OW_DD);
    puppet_dd(&s.router, OW_DD_MORE, opening.sequence, &lsas[0], 1);
    assert_int_equal(sim_sent(s.host, OW_DD), sent);
    sim_run(&s.sim, SECOND);
    assert_int_equal(sim_sent(s.host, OW_DD), sent + 1);

    puppet_dd(&s.router, 0, opening.sequence + 1, &lsas[1], 1);
    assert_int_equal(last_dd(&s).flags, OW_DD_MASTER);
    puppet_dd(&s.router, 0, opening.sequence + 2, NULL, 0);
    assert_int_equal(scene_state(&s), NEIGHBOR_LOADING);
    assert_int_equal(last_list_length(&s, OW_LS_REQUEST), 2);
    puppet_update(&s.router, lsas, 2);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(s.host->observed[OBSERVED_LSA], 2);
    assert_int_equal(s.host->observed[OBSERVED_SYNC], 1);
    sim_free(&s.sim);
}

TEST(as_slave_it_answers_a_duplicate_even_when_full)
{
    scene s;
    scene_set(&s, V3, NULL, NULL);
    puppet_synchronise(&s.router, NULL, 0);
    uint64_t sent = sim_sent(s.host, OW_DD);
    puppet_dd(&s.router, OW_DD_MASTER, s.router.dd_sequence, NULL, 0);
    assert_int_equal(sim_sent(s.host, OW_DD), sent + 1);
    assert_int_equal(last_dd(&s).sequence, s.router.dd_sequence);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    sim_free(&s.sim);
}

TEST(a_dd_packet_out_of_turn_restarts_the_exchange)
{
    static const struct {
        uint8_t flags;
        uint32_t sequence, more_options;
    } cases[] = {
        {OW_DD_MASTER, 12, 0},
        {0, 11, 0},
        {OW_DD_MASTER | OW_DD_INIT, 11, 0},
        {OW_DD_MASTER, 11, OW_OPTION_DC},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s;
        scene_set(&s, V2, NULL, NULL);
        puppet_greet(&s.router);
        puppet_dd(&s.router, OPENING, 10, NULL, 0);
        assert_int_equal(scene_state(&s), NEIGHBOR_EXCHANGE);
        s.router.hello.options |= cases[i].more_options;
        puppet_dd(&s.router, cases[i].flags, cases[i].sequence, NULL, 0);
        assert_int_equal(scene_state(&s), NEIGHBOR_EXSTART);
        assert_int_equal(last_dd(&s).flags, OPENING);
        sim_free(&s.sim);
    }
}

TEST(a_smaller_mtu_is_echoed_and_a_larger_one_refused)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    s.router.mtu = 9000;
    puppet_synchronise(&s.router, NULL, 0);
    assert_int_equal(scene_state(&s), NEIGHBOR_EXSTART);
    assert_non_null(strstr(s.host->cause, "MTU of 9000 and ours is 1500"));

    s.router.mtu = 576;
    sim_lsa lsas[100];
    for (uint32_t i = 0; i < COUNT_OF(lsas); i++)
        lsas[i] = scene_lsa(&s, i, FIRST);
    puppet_synchronise(&s.router, lsas, COUNT_OF(lsas));
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(last_dd(&s).mtu, 576);
    for_each (const sim_packet, packet, &s.host->sent)
        assert_in_range(packet->size, 1, 576 - 20);
    sim_free(&s.sim);
}

TEST(requests_are_repeated_and_an_exchange_without_progress_is_given_up)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa lsas[] = {scene_lsa(&s, 1, FIRST), scene_lsa(&s, 2, FIRST)};
    puppet_greet(&s.router);
    puppet_describe(&s.router, lsas, 2);
    assert_int_equal(last_list_length(&s, OW_LS_REQUEST), 2);
    puppet_update(&s.router, lsas, 1);
    sim_run(&s.sim, SECOND);
    assert_int_equal(last_list_length(&s, OW_LS_REQUEST), 1);
    puppet_idle(&s.router, 30 * SECOND);
    assert_int_equal(scene_state(&s), NEIGHBOR_INIT);
    assert_int_equal(sim_diagnoses(s.host, DIAGNOSIS_STUCK), 1);
    uint32_t sent = s.host->sent.count;
    puppet_idle(&s.router, 39 * SECOND);
    assert_int_equal(s.host->sent.count, sent);
    sim_run(&s.sim, 2 * SECOND);
    assert_true(s.host->sent.count > sent);
    assert_int_equal(s.host->observed[OBSERVED_SYNC], 0);
    sim_free(&s.sim);
}

TEST(every_sound_lsa_is_acknowledged_at_once_whether_or_not_it_is_news)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa held = scene_lsa(&s, 1, FIRST + 5);
    puppet_synchronise(&s.router, &held, 1);
    sim_lsa damaged = scene_lsa(&s, 3, FIRST);
    damaged.bytes[30] ^= 1;
    sim_lsa flooded[] = {held, scene_lsa(&s, 1, FIRST + 4), damaged,
                         sim_external(OW_V2, s.router.router, 2, FIRST, OW_MAX_AGE),
                         scene_lsa(&s, 1, FIRST + 6)};
    puppet_update(&s.router, flooded, COUNT_OF(flooded));
    assert_int_equal(last_list_length(&s, OW_LS_ACK), 4);
    assert_int_equal(scene_dropped(&s, DROP_BAD_LSA), 1);
    assert_int_equal(held_sequence(&s, &held), FIRST + 6);
    assert_int_equal(lsdb_count(s.host->db), 1);
    sim_free(&s.sim);
}

TEST(while_loading_acknowledgments_wait_for_less_than_a_second)
{
    enum { IN_A_PACKET = (1500 - 20 - 24) / 20 };
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa lsas[100];
    for (uint32_t i = 0; i < COUNT_OF(lsas); i++)
        lsas[i] = scene_lsa(&s, i, FIRST);
    puppet_greet(&s.router);
    puppet_describe(&s.router, lsas, COUNT_OF(lsas));
    puppet_update(&s.router, lsas, 40);
    puppet_update(&s.router, lsas + 40, 40);
    assert_int_equal(sim_sent(s.host, OW_LS_ACK), 0);
    sim_run(&s.sim, SECOND - 1);
    assert_int_equal(sim_sent(s.host, OW_LS_ACK), 2);
    assert_int_equal(last_list_length(&s, OW_LS_ACK), 80 - IN_A_PACKET);
    puppet_update(&s.router, lsas + 80, 20);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(last_list_length(&s, OW_LS_ACK), 20);
    sim_free(&s.sim);
}

TEST(an_lsa_with_a_malformed_body_is_noted_as_lacking_and_does_not_hold_up_loading)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa lsa;
    ow_builder out = ow_builder_over(lsa.bytes, sizeof lsa.bytes);
    ow_begin_lsa(&out, OW_V2, &(ow_lsa_header){1, 1, s.router.router, s.router.router, FIRST});
    ow_write_u32(&out, 5); /* links, of which none follows */
    ow_finish_lsa(&out, 0);
    lsa.header.length = (uint16_t)out.size;
    puppet_synchronise(&s.router, &lsa, 1);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(last_list_length(&s, OW_LS_ACK), 1);
    assert_int_equal(s.host->observed[OBSERVED_HEADER], 1);
    assert_int_equal(lsdb_count(s.host->db), 0);
    sim_free(&s.sim);
}

TEST(an_lsa_that_returns_just_after_its_flush_is_not_lost)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa lsa = scene_lsa(&s, 1, FIRST);
    sim_lsa flush = sim_external(OW_V2, s.router.router, 1, FIRST, OW_MAX_AGE);
    puppet_synchronise(&s.router, &lsa, 1);
    puppet_idle(&s.router, 60 * SECOND);
    puppet_update(&s.router, &flush, 1);
    for (uint64_t acks = sim_sent(s.host, OW_LS_ACK), age = 1; sim_sent(s.host, OW_LS_ACK) == acks;
         age += 5) {
        assert_in_range(age, 1, 11);
        lsa = sim_external(OW_V2, s.router.router, 1, FIRST, (uint16_t)age);
        puppet_update(&s.router, &lsa, 1);
        sim_run(&s.sim, 5 * SECOND);
    }
    assert_int_equal(held_sequence(&s, &lsa), FIRST);
    sim_free(&s.sim);
}

TEST(an_lsa_that_is_not_refreshed_ages_out)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa lsa = sim_external(OW_V2, s.router.router, 1, FIRST, 3500);
    puppet_synchronise(&s.router, &lsa, 1);
    puppet_idle(&s.router, 99 * SECOND);
    assert_int_equal(lsdb_count(s.host->db), 1);
    sim_run(&s.sim, SECOND);
    assert_int_equal(lsdb_count(s.host->db), 0);
    sim_free(&s.sim);
}

TEST(a_preloaded_database_becomes_the_neighbors)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa before[] = {scene_lsa(&s, 1, FIRST), scene_lsa(&s, 2, FIRST),
                        scene_lsa(&s, 3, FIRST + 9), scene_lsa(&s, 4, FIRST)};
    sim_lsa after[] = {before[0], scene_lsa(&s, 2, FIRST + 1), scene_lsa(&s, 3, FIRST)};
    for (size_t i = 0; i < COUNT_OF(before); i++)
        preload(&s, &before[i]);
    puppet_greet(&s.router);
    puppet_describe(&s.router, after, 3);
    assert_int_equal(last_list_length(&s, OW_LS_REQUEST), 2);
    assert_int_equal(lsdb_count(s.host->db), 4);
    puppet_update(&s.router, after + 1, 2);

    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(lsdb_count(s.host->db), 3);
    for (size_t i = 0; i < COUNT_OF(after); i++)
        assert_int_equal(held_sequence(&s, &after[i]), after[i].header.sequence);
    sim_free(&s.sim);
}

TEST(a_stub_area_says_nothing_about_externals)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    sim_lsa known = scene_lsa(&s, 1, FIRST), stray = scene_lsa(&s, 2, FIRST);
    preload(&s, &known);
    s.router.area = 1;
    s.router.hello.options = 0;
    puppet_synchronise(&s.router, &stray, 1);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(held_sequence(&s, &known), FIRST);
    assert_int_equal(held_sequence(&s, &stray), 0);
    sim_free(&s.sim);
}

TEST(a_neighbor_that_knows_less_retires_nothing_that_another_vouches_for)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    puppet dr = lan_router(&s, 1), bdr = lan_router(&s, 2);
    sim_lsa lsas[] = {scene_lsa(&s, 1, FIRST + 1), scene_lsa(&s, 2, FIRST)};
    sim_lsa older = scene_lsa(&s, 1, FIRST);
    puppet_synchronise(&dr, lsas, 2);
    puppet_synchronise(&bdr, &older, 1);
    assert_int_equal(sim_state(s.host, bdr.router), NEIGHBOR_FULL);
    assert_int_equal(s.host->observed[OBSERVED_ABSENCE], 0);
    assert_int_equal(held_sequence(&s, &older), FIRST + 1);
    sim_free(&s.sim);
}

TEST(what_was_kept_on_a_dead_neighbors_word_is_checked_again_if_it_was_disputed)
{
    for (int disputed = 0; disputed < 2; disputed++) {
        scene s;
        scene_set(&s, V2, NULL, NULL);
        puppet dead = lan_router(&s, 1), restarted = lan_router(&s, 2);
        sim_lsa before[] = {scene_lsa(&s, 1, FIRST + 9), scene_lsa(&s, 2, FIRST)};
        sim_lsa after = scene_lsa(&s, 1, FIRST);
        puppet_synchronise(&dead, before, 2);
        puppet_synchronise(&restarted, before, 2);
        sim_run(&s.sim, 5 * SECOND);
        puppet_synchronise(&restarted, disputed ? &after : before, disputed ? 1 : 2);
        puppet_idle(&restarted, 40 * SECOND);
        assert_int_equal(sim_state(s.host, restarted.router),
                         disputed ? NEIGHBOR_EXSTART : NEIGHBOR_FULL);
        if (disputed) {
            puppet_describe(&restarted, &after, 1);
            puppet_update(&restarted, &after, 1);
            assert_int_equal(held_sequence(&s, &after), FIRST);
            assert_int_equal(lsdb_count(s.host->db), 1);
        }
        sim_free(&s.sim);
    }
}

TEST(two_exchanges_at_once_retire_only_what_neither_names)
{
    scene s;
    scene_set(&s, V2, NULL, NULL);
    puppet dr = lan_router(&s, 1), bdr = lan_router(&s, 2);
    sim_lsa lsas[] = {scene_lsa(&s, 1, FIRST), scene_lsa(&s, 2, FIRST), scene_lsa(&s, 3, FIRST)};
    for (size_t i = 0; i < COUNT_OF(lsas); i++)
        preload(&s, &lsas[i]);
    puppet_greet(&bdr);
    puppet_dd(&bdr, OPENING, 1, NULL, 0);
    puppet_synchronise(&dr, &lsas[0], 1);
    puppet_dd(&bdr, OW_DD_MASTER, 2, &lsas[1], 1);
    assert_int_equal(s.host->observed[OBSERVED_ABSENCE], 1);
    assert_int_equal(held_sequence(&s, &lsas[2]), 0);
    assert_int_equal(sim_sent(s.host, OW_LS_REQUEST), 0);
    sim_free(&s.sim);
}

TEST(it_leaves_when_there_are_too_many_lsas)
{
    for (size_t described = 3; described <= 4; described++) {
        scene s;
        scene_set(&s, V2, NULL, &(machine_options){.max_lsas = 3});
        sim_lsa lsas[4];
        for (uint32_t i = 0; i < COUNT_OF(lsas); i++)
            lsas[i] = scene_lsa(&s, i, FIRST);
        puppet_synchronise(&s.router, lsas, described);
        assert_int_equal(scene_state(&s), described == 3 ? NEIGHBOR_FULL : NEIGHBOR_INIT);
        puppet_update(&s.router, lsas, 4);
        assert_int_equal(scene_state(&s), NEIGHBOR_INIT);
        assert_int_equal(sim_diagnoses(s.host, DIAGNOSIS_LSA_LIMIT), 1);
        assert_in_range(lsdb_count(s.host->db), 0, 3);
        sim_free(&s.sim);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(as_master_it_polls_and_finishes_only_after_the_slave_has),
        cmocka_unit_test(as_slave_it_answers_a_duplicate_even_when_full),
        cmocka_unit_test(a_dd_packet_out_of_turn_restarts_the_exchange),
        cmocka_unit_test(a_smaller_mtu_is_echoed_and_a_larger_one_refused),
        cmocka_unit_test(requests_are_repeated_and_an_exchange_without_progress_is_given_up),
        cmocka_unit_test(every_sound_lsa_is_acknowledged_at_once_whether_or_not_it_is_news),
        cmocka_unit_test(while_loading_acknowledgments_wait_for_less_than_a_second),
        cmocka_unit_test(
            an_lsa_with_a_malformed_body_is_noted_as_lacking_and_does_not_hold_up_loading),
        cmocka_unit_test(an_lsa_that_returns_just_after_its_flush_is_not_lost),
        cmocka_unit_test(an_lsa_that_is_not_refreshed_ages_out),
        cmocka_unit_test(a_preloaded_database_becomes_the_neighbors),
        cmocka_unit_test(a_stub_area_says_nothing_about_externals),
        cmocka_unit_test(a_neighbor_that_knows_less_retires_nothing_that_another_vouches_for),
        cmocka_unit_test(
            what_was_kept_on_a_dead_neighbors_word_is_checked_again_if_it_was_disputed),
        cmocka_unit_test(two_exchanges_at_once_retire_only_what_neither_names),
        cmocka_unit_test(it_leaves_when_there_are_too_many_lsas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
