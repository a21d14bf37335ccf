/* Keys, replays and rollover. */
#include "tests/support/scene.h"
#include "tests/support/unit.h"

#define SECRET(text)                              \
    {                                             \
        (const uint8_t *)(text), sizeof(text) - 1 \
    }

static const ow_key keys[] = {{1, OW_ANY_ALGORITHM, SECRET("first")},
                              {2, OW_ANY_ALGORITHM, SECRET("second")}};
static const link_settings first_key = {.keys = keys, .key_count = 1};

typedef struct scheme {
    ow_auth_type type;
    ow_algorithm algorithm;
    instance_id instance;
    bool swapped;
} scheme;

static const scheme schemes[] = {
    {OW_AUTH_SIMPLE, OW_ANY_ALGORITHM, V2},      {OW_AUTH_CRYPTOGRAPHIC, OW_KEYED_MD5, V2},
    {OW_AUTH_CRYPTOGRAPHIC, OW_HMAC_SHA1, V2},   {OW_AUTH_CRYPTOGRAPHIC, OW_HMAC_SHA512, V2},
    {OW_AUTH_EXTENDED, OW_HMAC_SHA256, V2},      {OW_AUTH_TRAILER, OW_HMAC_SHA256, V3},
    {OW_AUTH_TRAILER, OW_HMAC_SHA256, V3, true}, {OW_AUTH_TRAILER, OW_HMAC_SHA384, V3_IPV4},
};
static const scheme *const md5 = &schemes[1], *const trailer = &schemes[5];

static void sign_with(puppet *p, const scheme *how, const ow_key *key)
{
    p->auth.type = how->type;
    p->key = *key;
    p->key.algorithm = how->algorithm;
    p->key.swapped_protocol_id = how->swapped;
}

static void set_signing_scene(scene *s, const scheme *how, const link_settings *settings,
                              const machine_options *options)
{
    scene_set(s, how->instance, settings, options);
    sign_with(&s->router, how, &keys[0]);
}

static ow_packet packet_at(const scene *s, uint32_t position)
{
    const sim_packet *sent = &s->host->sent.at[position];
    ow_packet packet;
    ow_error error;
    assert_true(ow_packet_read((ow_bytes){sent->bytes, sent->size}, &packet, &error));
    return packet;
}

TEST(it_answers_in_the_routers_own_scheme_with_rising_numbers)
{
    for (const scheme *how = schemes; how < schemes + COUNT_OF(schemes); how++) {
        scene s;
        set_signing_scene(&s, how, &first_key, NULL);
        sim_lsa lsa = scene_lsa(&s, 1, OW_INITIAL_SEQUENCE);
        puppet_synchronise(&s.router, &lsa, 1);
        assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
        puppet_idle(&s.router, 10300 * MILLISECOND);
        puppet_update(&s.router, &lsa, 1);
        sim_run(&s.sim, 900 * MILLISECOND);
        puppet_update(&s.router, &lsa, 1);
        uint64_t next = 0;
        for (uint32_t i = 0; i < s.host->sent.count; i++) {
            ow_packet packet = packet_at(&s, i);
            assert_int_equal(packet.auth.type, how->type);
            assert_int_equal(ow_verify_packet(&packet, &s.router.key, &s.host->sent.at[i].source),
                             how->swapped ? OW_VERIFIED_SWAPPED : OW_VERIFIED);
            assert_true(packet.auth.sequence >= next);
            assert_true((uint32_t)packet.auth.sequence >= (uint32_t)next);
            next = packet.auth.sequence + (how->type >= OW_AUTH_EXTENDED);
        }
        sim_free(&s.sim);
    }
}

TEST(it_says_what_is_wrong_with_the_keys_and_stays_silent)
{
    static const ow_key wrong = {1, OW_ANY_ALGORITHM, SECRET("mistyped")};
    static const struct {
        scheme how;
        diagnosis_code code;
        const ow_key *ours;
        const char *words;
    } cases[] = {
        {{OW_AUTH_SIMPLE, OW_ANY_ALGORITHM, V2}, DIAGNOSIS_KEY_NEEDED, NULL, "simple password"},
        {{OW_AUTH_SIMPLE, OW_ANY_ALGORITHM, V2}, DIAGNOSIS_WRONG_KEY, &wrong, "simple password"},
        {{OW_AUTH_CRYPTOGRAPHIC, OW_KEYED_MD5, V2}, DIAGNOSIS_KEY_NEEDED, NULL, "md5 and key ID 1"},
        {{OW_AUTH_CRYPTOGRAPHIC, OW_KEYED_MD5, V2}, DIAGNOSIS_KEY_NEEDED, &keys[1], "key ID 1"},
        {{OW_AUTH_TRAILER, OW_HMAC_SHA256, V3}, DIAGNOSIS_WRONG_KEY, &wrong, "hmac-sha-256"},
        {{OW_AUTH_NONE, OW_ANY_ALGORITHM, V3},
         DIAGNOSIS_UNAUTHENTICATED,
         &keys[0],
         "does not authenticate"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scene s;
        link_settings settings = {.keys = cases[i].ours, .key_count = cases[i].ours != NULL};
        set_signing_scene(&s, &cases[i].how, &settings, NULL);
        puppet_hello(&s.router);
        puppet_idle(&s.router, 60 * SECOND);
        assert_int_equal(sim_diagnoses(s.host, cases[i].code), 1);
        assert_non_null(strstr(s.host->cause, cases[i].words));
        assert_null(strstr(s.host->cause, "first"));
        assert_int_equal(s.host->sent.count, 0);
        sim_free(&s.sim);
    }
}

TEST(a_replayed_packet_changes_nothing)
{
    for (const scheme *how = md5; how < schemes + COUNT_OF(schemes); how++) {
        scene s;
        set_signing_scene(&s, how, &first_key, NULL);
        puppet_synchronise(&s.router, NULL, 0);
        s.router.auth.sequence = 0;
        s.router.lists[0] = 0;
        puppet_hello(&s.router);
        assert_int_equal(scene_dropped(&s, DROP_REPLAYED), 1);
        assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
        sim_free(&s.sim);
    }
}

TEST(an_unsigned_update_is_dropped_even_where_unsigned_routers_are_allowed)
{
    scene s;
    link_settings lenient = first_key;
    lenient.allow_unauthenticated = true;
    set_signing_scene(&s, trailer, &lenient, NULL);
    puppet_synchronise(&s.router, NULL, 0);
    puppet plain = puppet_new(s.host, V2, 2);
    puppet_synchronise(&plain, NULL, 0);
    assert_int_equal(sim_state(s.host, plain.router), NEIGHBOR_FULL);

    s.router.auth.type = OW_AUTH_NONE;
    sim_lsa lsa = scene_lsa(&s, 1, OW_INITIAL_SEQUENCE);
    puppet_update(&s.router, &lsa, 1);
    assert_int_equal(lsdb_count(s.host->db), 0);
    sim_free(&s.sim);
}

TEST(keys_roll_over_without_losing_an_adjacency)
{
    scene s;
    set_signing_scene(&s, md5, &first_key, NULL);
    s.router.hello.designated_router = puppet_name(&s.router);
    puppet slow = s.router;
    slow.number = 2;
    slow.router++;
    slow.hello.backup_designated_router = puppet_name(&slow);
    puppet_synchronise(&s.router, NULL, 0);
    puppet_synchronise(&slow, NULL, 0);

    machine_configure(s.host->machine, 0, &(link_settings){.keys = keys, .key_count = 2},
                      s.sim.now);
    sign_with(&s.router, md5, &keys[1]);
    puppet_hello(&s.router);
    uint32_t sent = s.host->sent.count;
    sim_run(&s.sim, 10 * SECOND);
    assert_int_equal(s.host->sent.count, sent + 2);
    assert_int_equal(packet_at(&s, sent).auth.key_id, 2);
    assert_int_equal(packet_at(&s, sent + 1).auth.key_id, 1);

    sign_with(&slow, md5, &keys[1]);
    puppet_hello(&slow);
    machine_configure(s.host->machine, 0, &(link_settings){.keys = &keys[1], .key_count = 1},
                      s.sim.now);
    sim_run(&s.sim, 10 * SECOND);
    ow_packet hello = packet_at(&s, sent + 2);
    assert_int_equal(s.host->sent.count, sent + 3);
    assert_int_equal(ow_verify_packet(&hello, &keys[1], &s.host->sent.at[0].source), OW_VERIFIED);
    assert_int_equal(machine_counters(s.host->machine, 0)->adjacencies_lost, 0);
    assert_int_equal(scene_state(&s), NEIGHBOR_FULL);
    sim_free(&s.sim);
}

TEST(sequence_numbers_survive_a_restart_even_with_the_clock_set_back)
{
    for (const scheme *how = md5; how <= trailer; how++) {
        scene s;
        set_signing_scene(&s, how, &first_key, NULL);
        puppet_synchronise(&s.router, NULL, 0);
        machine_options saved = {.sequence = machine_sequence(s.host->machine)};
        puppet_idle(&s.router, 3500 * SECOND);
        uint64_t last = packet_at(&s, s.host->sent.count - 1).auth.sequence;
        sim_free(&s.sim);

        for (int set_back = 0; set_back < 2; set_back++) {
            set_signing_scene(&s, how, &first_key, set_back ? &saved : NULL);
            s.sim.now += set_back ? 0 : 3501 * SECOND;
            puppet_greet(&s.router);
            assert_true(packet_at(&s, 0).auth.sequence > last);
            sim_free(&s.sim);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_answers_in_the_routers_own_scheme_with_rising_numbers),
        cmocka_unit_test(it_says_what_is_wrong_with_the_keys_and_stays_silent),
        cmocka_unit_test(a_replayed_packet_changes_nothing),
        cmocka_unit_test(an_unsigned_update_is_dropped_even_where_unsigned_routers_are_allowed),
        cmocka_unit_test(keys_roll_over_without_losing_an_adjacency),
        cmocka_unit_test(sequence_numbers_survive_a_restart_even_with_the_clock_set_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
