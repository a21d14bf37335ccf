#include "speaker/machine/authentication.h"

#include "speaker/machine/diagnosis.h"

#define LOW_HALF_TICK (SECOND / 16)
#define SEQUENCE_FORESIGHT (3601 * SECOND)
enum { PACKETS_FORESEEN = 1 << 20 };

static bool is_candidate(const ow_key *key, const ow_auth *auth)
{
    return auth->type == OW_AUTH_SIMPLE || key->id == auth->key_id;
}

static void explain_failure(interface *on, const ow_packet *packet, bool tried)
{
    const ow_auth *auth = &packet->auth;
    ow_text router = ow_id_text(packet->router);
    diagnosis_code code = tried ? DIAGNOSIS_WRONG_KEY : DIAGNOSIS_KEY_NEEDED;
    ow_algorithm algorithm = ow_algorithm_of_size(auth->data.size);

    if (auth->type == OW_AUTH_NONE)
        diagnose(on, DIAGNOSIS_UNAUTHENTICATED,
                 "%s does not authenticate its packets, although a key is set here.", router.s);
    else if (auth->type == OW_AUTH_SIMPLE)
        diagnose(on, code, "%s uses a simple password, and %s.", router.s,
                 tried ? "it is not the one that is set here" : "none is set here");
    else if (auth->type == OW_AUTH_UNKNOWN || algorithm == OW_ANY_ALGORITHM)
        diagnose(on, DIAGNOSIS_WRONG_KEY, "%s uses a kind of authentication that is not supported.",
                 router.s);
    else
        diagnose(on, code, "%s signs with %s and key ID %u, and %s.", router.s,
                 ow_algorithm_name(algorithm), auth->key_id,
                 tried ? "our key with that ID does not verify its packets"
                       : "no key with that ID is set here");
}

bool authenticate(interface *on, const ow_packet *packet, const ow_address *source, signature *how)
{
    const link_settings *settings = &on->link->settings;
    bool plain = packet->auth.type == OW_AUTH_NONE;
    *how = (signature){.key = NONE};
    if (plain && (settings->key_count == 0 || settings->allow_unauthenticated))
        return true;

    bool tried = false;
    for (uint32_t i = 0; i < settings->key_count && !plain; i++) {
        if (!is_candidate(&settings->keys[i], &packet->auth))
            continue;
        tried = true;
        *how = (signature){i, settings->keys[i]};
        if (ow_match_key(packet, &how->manner, source))
            return true;
    }
    count_drop(on->link, DROP_AUTHENTICATION);
    explain_failure(on, packet, tried);
    return false;
}

/*
 * RFC 2328 D.5.3 has one number, which must not fall. RFC 7474 2 and RFC 7166 4.1 have one for each
 * type of packet, which must rise.
 */
bool accept_signature(neighbor *from, const ow_packet *packet, const signature *how)
{
    const ow_auth *auth = &packet->auth;
    if (auth->type >= OW_AUTH_CRYPTOGRAPHIC) {
        bool must_rise = auth->type != OW_AUTH_CRYPTOGRAPHIC;
        uint64_t *next = &from->next_sequence[must_rise ? packet->type : 0];
        if (auth->sequence < *next) {
            count_drop(from->interface->link, DROP_REPLAYED);
            return false;
        }
        *next = auth->sequence + (must_rise && auth->sequence < UINT64_MAX);
    }
    from->signature = *how;
    return true;
}

ow_auth_type default_authentication(const interface *on)
{
    if (on->link->settings.key_count == 0)
        return OW_AUTH_NONE;
    return instance_version(on->instance) == 2 ? OW_AUTH_CRYPTOGRAPHIC : OW_AUTH_TRAILER;
}

signature default_signature(const interface *on)
{
    const link_settings *settings = &on->link->settings;
    if (settings->key_count == 0)
        return (signature){.key = NONE};
    signature how = {0, settings->keys[0]};
    if (how.manner.algorithm == OW_ANY_ALGORITHM)
        how.manner.algorithm = instance_version(on->instance) == 2 ? OW_KEYED_MD5 : OW_HMAC_SHA256;
    return how;
}

/*
 * The high half counts seconds, and is all that RFC 2328 D.3 has room for. The low half follows the
 * clock too and rises with each packet, since FRR 8.4 wants it to rise even when the high half has.
 */
static uint64_t sequence_after(uint64_t last, timestamp now)
{
    uint64_t next = last + 1;
    uint64_t high = MAX(next >> 32, (uint64_t)(now / SECOND));
    uint32_t low = MAX((uint32_t)next, (uint32_t)(now / LOW_HALF_TICK));
    return high << 32 | low;
}

uint64_t machine_sequence(const machine *m)
{
    uint64_t margin = (uint64_t)(SEQUENCE_FORESIGHT / SECOND) << 32 | PACKETS_FORESEEN;
    return sequence_after(m->options.sequence, m->now) + margin;
}

void sign_packet(interface *on, ow_builder *packet, const signature *how,
                 const ow_address *destination)
{
    const ow_address *source = &on->terms.local.address;
    if (on->terms.authentication == OW_AUTH_NONE || how->key == NONE) {
        ow_finish_packet(packet, source, destination);
        return;
    }
    uint64_t *sequence = &on->machine->options.sequence;
    *sequence = sequence_after(*sequence, on->machine->now);

    ow_key key = how->manner;
    key.id = on->link->settings.keys[how->key].id;
    key.secret = on->link->settings.keys[how->key].secret;
    ow_auth auth = {.type = on->terms.authentication, .key_id = key.id};
    auth.sequence = auth.type == OW_AUTH_CRYPTOGRAPHIC ? *sequence >> 32 : *sequence;
    ow_sign_packet(packet, &auth, &key, source, destination);
}

/* The position of the key with that ID; failing that, of the first key. */
static uint32_t successor_of(const ow_key *key, const link_settings *next)
{
    for (uint32_t i = 0; i < next->key_count; i++)
        if (next->keys[i].id == key->id)
            return i;
    return next->key_count ? 0 : NONE;
}

void carry_keys_over(interface *on, const link_settings *next)
{
    for_each (neighbor *, each, &on->neighbors) {
        signature *how = &(*each)->signature;
        if (how->key != NONE)
            how->key = successor_of(&on->link->settings.keys[how->key], next);
    }
}
