/* The sending half: against a listening machine over a bad link, and against a scripted router. */
#include "tests/support/random.h"
#include "tests/support/scene.h"
#include "tests/support/unit.h"

#define FIRST OW_INITIAL_SEQUENCE
#define STAND_IN UINT32_C(0x64000001)
#define BEHIND UINT32_C(0x64000002)

/* A player that calls a listener. The listener's number decides which of them is master. */
typedef struct pair {
    sim sim;
    instance_id instance;
    sim_host *player, *listener;
} pair;

static void pair_set(pair *p, instance_id instance, uint32_t listener_id)
{
    *p = (pair){{SIM_START}, instance};
    ow_address called = sim_address((uint8_t)(instance >> 8), 2);
    link_settings calling = {STAND_IN,
                             &p->instance,
                             1,
                             .hello_interval = 1,
                             .dead_interval = 12,
                             .neighbors = &called,
                             .neighbor_count = 1,
                             .network = NETWORK_POINT_TO_POINT};
    p->listener = sim_add_host(&p->sim, 2, &(link_settings){.router_id = listener_id}, NULL);
    p->player = sim_add_host(&p->sim, 1, &calling, NULL);
    sim_add_replay(p->player, STAND_IN, false);
}

static sim_lsa play(const sim_host *player, instance_id instance, uint32_t number,
                    uint32_t sequence)
{
    sim_lsa lsa = sim_external(instance_dialect(instance), BEHIND, number, sequence, 1);
    ow_lsa view = sim_lsa_view(&lsa, instance_dialect(instance));
    replay_put(player->replay, instance, &view);
    return lsa;
}

static uint32_t heard_sequence(const pair *p, const sim_lsa *lsa)
{
    const lsdb_entry *held = sim_held(p->listener, p->instance, lsa);
    return held ? held->lsa.header.sequence : 0;
}

static void run_until_quiet(pair *p)
{
    for (int seconds = 0;
         seconds < 3 || !machine_synchronised(p->listener->machine) ||
         replay_backlog(p->player->replay) > 0 || replay_lost_a_neighbor(p->player->replay);
         seconds++) {
        assert_in_range(seconds, 0, 1200);
        sim_run(&p->sim, SECOND);
    }
}

TEST(databases_converge_under_loss_duplication_reordering_and_outages)
{
    enum { LSAS = 400 };
    static const instance_id instances[] = {V2, V3, V3_IPV4};
    for (uint64_t seed = 0; seed < 60; seed++) {
        pair p;
        pair_set(&p, instances[seed % 3], seed % 2 ? STAND_IN + 9 : STAND_IN - 9);
        p.sim.seed = seed;
        p.sim.loss = 20;
        p.sim.duplication = 10;
        p.sim.jitter = 20 * MILLISECOND;
        sim_lsa lsas[LSAS];
        bool played[LSAS];
        for (uint32_t i = 0; i < LSAS; i++) {
            lsas[i] = play(p.player, p.instance, i, FIRST + i);
            played[i] = true;
        }
        for (int round = 0; round < 4; round++) {
            sim_set_link(p.listener, round != 2);
            for (int change = 0; change < 100; change++) {
                uint32_t i = random_below(&p.sim.seed, LSAS);
                if ((played[i] = !played[i]))
                    play(p.player, p.instance, i, FIRST);
                else
                    replay_remove(p.player->replay, p.instance, &lsas[i].header);
                sim_run(&p.sim, random_below(&p.sim.seed, 400) * MILLISECOND);
            }
        }
        run_until_quiet(&p);
        for (uint32_t i = 0; i < LSAS; i++)
            if ((heard_sequence(&p, &lsas[i]) != 0) != played[i])
                fail_msg("seed %u: LSA %u is %s", (unsigned)seed, i, played[i] ? "lost" : "left");

        replay_flush(p.player->replay);
        run_until_quiet(&p);
        assert_int_equal(lsdb_count(p.listener->db), 0);
        sim_free(&p.sim);
    }
}

TEST(a_large_database_takes_one_round_trip_for_each_dd_packet)
{
    enum { LSAS = 20000, HEADERS_IN_A_DD = 72 };
    pair p;
    pair_set(&p, V2, STAND_IN + 9);
    for (uint32_t i = 0; i < LSAS; i++)
        play(p.player, V2, i, FIRST);
    sim_run(&p.sim, SECOND + (LSAS / HEADERS_IN_A_DD + 10) * (2 * MILLISECOND));
    assert_int_equal(sim_state(p.listener, STAND_IN), NEIGHBOR_FULL);
    assert_int_equal(lsdb_count(p.listener->db), LSAS + 1);
    assert_int_equal(machine_counters(p.listener->machine, 0)->lsas_received, LSAS + 1);
    sim_free(&p.sim);
}

TEST(lsas_are_refreshed_each_half_hour_and_the_numbers_wrap)
{
    pair p;
    pair_set(&p, V2, STAND_IN + 9);
    sim_lsa lsa = play(p.player, V2, 1, OW_MAX_SEQUENCE - 1);
    sim_run(&p.sim, 1799 * SECOND);
    assert_int_equal(heard_sequence(&p, &lsa), OW_MAX_SEQUENCE - 1);
    sim_run(&p.sim, 1800 * SECOND);
    assert_int_equal(heard_sequence(&p, &lsa), OW_MAX_SEQUENCE);

    p.sim.loss = 100; /* the new numbers must wait for the flush to be acknowledged */
    sim_run(&p.sim, 5 * SECOND);
    p.sim.loss = 0;
    sim_run(&p.sim, 20 * SECOND);
    assert_int_equal(heard_sequence(&p, &lsa), FIRST);
    assert_int_equal(p.listener->observed[OBSERVED_GAP], 0);
    sim_free(&p.sim);
}

static void play_own_router_lsa(const pair *p, uint16_t metric)
{
    uint8_t bytes[64];
    ow_builder out = ow_builder_over(bytes, sizeof bytes);
    ow_router_link stub = {OW_LINK_STUB, metric, 0xC6336400, 0xFFFFFF00};
    ow_begin_lsa(&out, OW_V2, &(ow_lsa_header){1, 1, STAND_IN, STAND_IN, FIRST + 6});
    ow_write_router_body(&out, OW_V2, &(ow_router_lsa){OW_ROUTER_B}, &stub, 1);
    ow_finish_lsa(&out, 0);
    ow_lsa lsa = ow_lsa_view(ow_built(&out), OW_V2);
    replay_put(p->player->replay, V2, &lsa);
}

static void assert_own_router_lsa(const pair *p, uint32_t sequence, uint16_t metric)
{
    /* RFC 2328 12.4.1.1, after the recorded link. */
    const ow_router_link expected[] = {
        {OW_LINK_STUB, metric, 0xC6336400, 0xFFFFFF00},
        {OW_LINK_POINT_TO_POINT, 10, STAND_IN + 9, 0x0A000001},
        {OW_LINK_STUB, 10, 0x0A000000, 0xFFFFFF00},
    };
    const lsdb_entry *held = sim_held(p->listener, V2, &(sim_lsa){{0, 1, STAND_IN, STAND_IN}});
    assert_non_null(held);
    assert_int_equal(held->lsa.header.sequence, sequence);
    ow_router_lsa body = ow_router_body(&held->lsa);
    assert_int_equal(body.flags, OW_ROUTER_B);
    ow_router_link link;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        assert_true(ow_next_router_link(&body, &link));
        assert_true(link.type == expected[i].type && link.metric == expected[i].metric &&
                    link.id == expected[i].id && link.data == expected[i].data);
    }
    assert_false(ow_next_router_link(&body, &link));
}

TEST(its_router_lsa_is_the_recorded_one_with_a_link_added_and_keeps_min_ls_interval)
{
    pair p;
    pair_set(&p, V2, STAND_IN + 9);
    play_own_router_lsa(&p, 1);
    sim_run(&p.sim, 2 * SECOND);
    assert_own_router_lsa(&p, FIRST + 6, 1);
    play_own_router_lsa(&p, 2);
    sim_run(&p.sim, SECOND);
    play_own_router_lsa(&p, 3);
    sim_run(&p.sim, 1900 * MILLISECOND);
    assert_own_router_lsa(&p, FIRST + 6, 1);
    sim_run(&p.sim, 2 * SECOND);
    assert_own_router_lsa(&p, FIRST + 7, 3);
    sim_free(&p.sim);
}

static sim_lsa set_playing_scene(scene *s, bool allow_other_routers)
{
    scene_set(s, V2, &(link_settings){.router_id = STAND_IN}, NULL);
    sim_add_replay(s->host, STAND_IN, allow_other_routers);
    return play(s->host, V2, 1, FIRST + 5);
}

/* How often the host has sent that instance, live or flushed. */
static int times_sent(const scene *s, const sim_lsa *named, uint32_t sequence, bool flushed)
{
    int times = 0;
    for_each (const sim_packet, sent, &s->host->sent) {
        ow_packet packet;
        ow_error error;
        ow_packet_read((ow_bytes){sent->bytes, sent->size}, &packet, &error);
        if (packet.type != OW_LS_UPDATE)
            continue;
        ow_update update = ow_update_body(&packet);
        for (ow_lsa lsa; ow_next_lsa(&update, &lsa, &error);)
            times += error.code == OW_OK && lsa.header.id == named->header.id &&
                     lsa.header.sequence == sequence && (lsa.header.age == OW_MAX_AGE) == flushed;
    }
    return times;
}

TEST(it_answers_other_instances_of_its_lsas_as_rfc_2328_13_says)
{
    static const struct {
        uint32_t number, sequence;
        uint16_t age;
        uint32_t answer;
        bool flushed;
    } cases[] = {
        {1, FIRST + 4, 1, FIRST + 5, false},          /* step 8 */
        {1, FIRST + 20, 1, FIRST + 21, false},        /* 13.4 */
        {1, FIRST + 5, OW_MAX_AGE, FIRST + 6, false}, /* flushed by another */
        {1, OW_MAX_SEQUENCE, 1, OW_MAX_SEQUENCE, true},
        {2, FIRST + 20, 1, FIRST + 21, true}, /* one that it does not play */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s;
        set_playing_scene(&s, false);
        puppet_synchronise(&s.router, NULL, 0);
        sim_run(&s.sim, 2 * SECOND);
        sim_lsa theirs =
            sim_external(OW_V2, BEHIND, cases[i].number, cases[i].sequence, cases[i].age);
        puppet_update(&s.router, &theirs, 1);
        sim_run(&s.sim, 7 * SECOND);
        assert_int_equal(times_sent(&s, &theirs, cases[i].answer, cases[i].flushed), 3);
        assert_int_equal(times_sent(&s, &theirs, FIRST, false), 0);
        sim_free(&s.sim);
    }
}

TEST(a_request_for_what_it_does_not_have_restarts_the_exchange)
{
    scene s;
    sim_lsa lsa = set_playing_scene(&s, false);
    puppet_synchronise(&s.router, NULL, 0);
    for (uint32_t beside = 0; beside < 2; beside++) {
        uint8_t bytes[12];
        ow_builder body = ow_builder_over(bytes, sizeof bytes);
        ow_write_request(&body, &(ow_request){5, lsa.header.id + beside, BEHIND});
        puppet_send(&s.router, OW_LS_REQUEST, ow_built(&body));
        assert_int_equal(times_sent(&s, &lsa, FIRST + 5, false), 1);
        assert_int_equal(scene_state(&s), beside ? NEIGHBOR_EXSTART : NEIGHBOR_FULL);
    }
    sim_free(&s.sim);
}

TEST(a_neighbor_that_is_not_alone_learns_of_no_lsa)
{
    static const struct {
        uint32_t router, shown;
        bool allowed;
        const char *refusal;
    } cases[] = {
        {0xC0000201, 0x01010101, false, "an LSA of router 1.1.1.1"},
        {0xC0000201, BEHIND, false, "an LSA of router 100.0.0.2"},
        {BEHIND, BEHIND, true, "has the ID of a router in the source"},
        {0xC0000201, 0x01010101, true, NULL},
        {0xC0000201, 0xC0000201, false, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s;
        set_playing_scene(&s, cases[i].allowed);
        s.router.router = cases[i].router;
        sim_lsa shown = sim_external(OW_V2, cases[i].shown, 7, FIRST, 1);
        puppet_synchronise(&s.router, &shown, 1);
        puppet_idle(&s.router, 20 * SECOND);
        ow_packet dd = sim_last(s.host, OW_DD, NULL);
        bool played = !cases[i].refusal;
        assert_int_equal(ow_dd_body(&dd).headers.left, played ? OW_LSA_HEADER_SIZE : 0);
        assert_int_equal(sim_sent(s.host, OW_LS_UPDATE) > 0, played);
        assert_true(played ? !*s.host->refusal : strstr(s.host->refusal, cases[i].refusal) != NULL);
        sim_free(&s.sim);
    }
}

TEST(a_neighbor_that_gains_company_is_refused_but_can_still_be_sent_the_flush)
{
    scene s;
    sim_lsa lsa = set_playing_scene(&s, false);
    puppet_synchronise(&s.router, NULL, 0);
    sim_lsa stranger = sim_external(OW_V2, 0x01010101, 7, FIRST, 1);
    puppet_update(&s.router, &stranger, 1);
    assert_non_null(strstr(s.host->refusal, "1.1.1.1"));
    replay_flush(s.host->replay);
    sim_run(&s.sim, 2 * SECOND);
    assert_int_equal(times_sent(&s, &lsa, FIRST + 5, true), 1);
    sim_free(&s.sim);
}

TEST(externals_are_kept_from_a_stub_area)
{
    scene s;
    set_playing_scene(&s, false);
    s.router.hello.options = 0;
    puppet_synchronise(&s.router, NULL, 0);
    sim_lsa later = play(s.host, V2, 2, FIRST);
    sim_run(&s.sim, 2 * SECOND);
    ow_packet dd = sim_last(s.host, OW_DD, NULL);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    assert_int_equal(ow_dd_body(&dd).headers.left, 0);
    assert_int_equal(times_sent(&s, &later, FIRST, false), 0);
    sim_free(&s.sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(databases_converge_under_loss_duplication_reordering_and_outages),
        cmocka_unit_test(a_large_database_takes_one_round_trip_for_each_dd_packet),
        cmocka_unit_test(lsas_are_refreshed_each_half_hour_and_the_numbers_wrap),
        cmocka_unit_test(
            its_router_lsa_is_the_recorded_one_with_a_link_added_and_keeps_min_ls_interval),
        cmocka_unit_test(it_answers_other_instances_of_its_lsas_as_rfc_2328_13_says),
        cmocka_unit_test(a_request_for_what_it_does_not_have_restarts_the_exchange),
        cmocka_unit_test(a_neighbor_that_is_not_alone_learns_of_no_lsa),
        cmocka_unit_test(a_neighbor_that_gains_company_is_refused_but_can_still_be_sent_the_flush),
        cmocka_unit_test(externals_are_kept_from_a_stub_area),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
