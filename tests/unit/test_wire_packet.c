/* Seeded properties of whole packets. */
#include "tests/support/unit.h"

#include "db/base/memory.h"
#include "tests/support/random.h"
#include "tests/support/wire.h"

typedef struct specimen {
    ow_packet header;
    ow_auth auth;
    ow_key key;
    ow_builder out;
    uint8_t buffer[4096];
} specimen;

static const uint8_t secret[200] = "a secret that is longer than some digests, and is then zeros";

static void make_specimen(uint64_t *seed, specimen *s)
{
    s->out = ow_builder_over(s->buffer, sizeof s->buffer);
    s->header = wire_random_packet(seed, &s->out);
    uint32_t choice = random_below(seed, 4);
    s->auth.type = s->header.version == 2 ? (ow_auth_type)choice
                   : choice % 2           ? OW_AUTH_TRAILER
                                          : OW_AUTH_NONE;
    s->auth.sequence = random_next(seed) >> (s->auth.type == OW_AUTH_CRYPTOGRAPHIC ? 32 : 0);
    s->key = (ow_key){.id = random_below(seed, 256)};
    s->key.algorithm = (ow_algorithm)(OW_KEYED_MD5 + random_below(seed, OW_HMAC_SHA512));
    s->key.secret = (ow_bytes){secret, 1 + random_below(seed, sizeof secret)};
    s->key.unhashed_long_key = random_below(seed, 2);
    ow_sign_packet(&s->out, &s->auth, &s->key, &wire_source, &wire_destination);
    assert_true(ow_builder_ok(&s->out));
}

TEST(a_signed_packet_reads_back_and_verifies_only_with_its_key)
{
    uint64_t seed = 1;
    for (int round = 0; round < 3000; round++) {
        specimen s;
        ow_packet packet;
        make_specimen(&seed, &s);
        assert_true(ow_packet_read(ow_built(&s.out), &packet, NULL));
        assert_true(packet.type == s.header.type && packet.dialect == s.header.dialect &&
                    packet.router == s.header.router && packet.area == s.header.area);
        assert_int_equal(packet.auth.type, s.auth.type);
        assert_int_equal(packet.trailing.size, 0);
        bool digest = ow_auth_has_digest(&s.auth);
        assert_int_equal(ow_packet_checksum(&packet, &wire_source, &wire_destination),
                         digest ? OW_CHECKSUM_UNUSED : OW_CHECKSUM_GOOD);
        if (s.auth.type == OW_AUTH_NONE)
            continue;

        ow_key right = {.secret = s.key.secret}, wrong = {.secret = {secret + 1, 9}};
        assert_int_equal(ow_verify_packet(&packet, &right, &wire_source), OW_VERIFIED);
        assert_int_equal(ow_verify_packet(&packet, &wrong, &wire_source), OW_NOT_VERIFIED);
        if (digest) {
            assert_true(packet.auth.key_id == s.key.id && packet.auth.sequence == s.auth.sequence);
            s.buffer[random_below(&seed, (uint32_t)s.out.size)] ^= 1;
            assert_int_equal(ow_verify_packet(&packet, &right, &wire_source), OW_NOT_VERIFIED);
        }
    }
}

/* Each cut is a block of its own, so that a sanitizer sees any read beyond it. */
TEST(any_truncation_is_an_error_or_at_least_loses_the_trailer)
{
    uint64_t seed = 2;
    for (int round = 0; round < 500; round++) {
        specimen s;
        make_specimen(&seed, &s);
        for (size_t size = 0; size < s.out.size; size++) {
            uint8_t *cut = mem_copy(s.buffer, size);
            ow_packet packet;
            ow_error error;
            if (ow_packet_read((ow_bytes){cut, size}, &packet, &error))
                assert_true(s.auth.type == OW_AUTH_TRAILER && packet.auth.type == OW_AUTH_NONE &&
                            size < packet.length + 2U);
            else
                assert_int_equal(error.code, OW_TRUNCATED);
            if (round < 20)
                assert_true(wire_round_trips((ow_bytes){cut, size}));
            free(cut);
        }
    }
}

static void damage(uint64_t *seed, ow_builder *out)
{
    for (uint32_t count = random_below(seed, 4); count > 0; count--) {
        size_t place = random_below(seed, (uint32_t)out->size);
        out->data[place] = (uint8_t)random_below(seed, 256);
    }
    for (uint32_t count = random_below(seed, 4) ? 0 : random_below(seed, 24); count > 0; count--)
        ow_write_u8(out, (uint8_t)random_below(seed, 4));
}

TEST(sound_and_damaged_packets_come_back_from_json_byte_for_byte)
{
    uint64_t seed = 3;
    for (int round = 0; round < 8000; round++) {
        specimen s;
        make_specimen(&seed, &s);
        damage(&seed, &s.out);
        if (!wire_round_trips(ow_built(&s.out)))
            fail_msg("round %d", round);
    }
}

typedef struct walk {
    uint32_t count;
    ow_error errors[4];
} walk;

/* An update of three summary-LSAs of 28 bytes, the second at offset 56, with one byte changed. */
static walk walk_update_with(size_t offset, uint8_t value)
{
    uint8_t buffer[256];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    ow_begin_packet(&out, &(ow_packet){.version = 2, .type = OW_LS_UPDATE});
    ow_write_u32(&out, 3);
    for (uint32_t id = 0; id < 3; id++)
        ow_write_bytes(&out, wire_lsa(OW_V2, 3, id, "ffffffff 0000000a"));
    ow_finish_packet(&out, NULL, NULL);
    buffer[offset] = value;

    ow_packet packet;
    assert_true(ow_packet_read(ow_built(&out), &packet, NULL));
    ow_update update = ow_update_body(&packet);
    walk seen = {0};
    for (ow_lsa lsa; seen.count < 4 && ow_next_lsa(&update, &lsa, &seen.errors[seen.count]);)
        seen.count++;
    return seen;
}

TEST(a_bad_lsa_hides_those_after_it_only_if_its_length_is_lost)
{
    static const struct {
        size_t offset;
        uint8_t value;
        uint32_t count, bad;
        ow_error_code code;
        uint32_t error_offset;
    } cases[] = {
        {56 + 27, 11, 3, 1, OW_BAD_LSA_CHECKSUM, 56 + 16},
        {56 + 3, 5, 3, 1, OW_BAD_LSA_LENGTH, 56 + 18},
        {56 + 19, 0, 2, 1, OW_BAD_LSA_LENGTH, 56 + 18},
        {24, 0xFF, 4, 3, OW_BAD_LSA_COUNT, 24},
        {27, 2, 3, 2, OW_BAD_LSA_COUNT, 24},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        walk seen = walk_update_with(cases[i].offset, cases[i].value);
        assert_int_equal(seen.count, cases[i].count);
        for (uint32_t j = 0; j < seen.count; j++)
            assert_int_equal(seen.errors[j].code, j == cases[i].bad ? cases[i].code : OW_OK);
        assert_int_equal(seen.errors[cases[i].bad].offset, cases[i].error_offset);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_signed_packet_reads_back_and_verifies_only_with_its_key),
        cmocka_unit_test(any_truncation_is_an_error_or_at_least_loses_the_trailer),
        cmocka_unit_test(sound_and_damaged_packets_come_back_from_json_byte_for_byte),
        cmocka_unit_test(a_bad_lsa_hides_those_after_it_only_if_its_length_is_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
