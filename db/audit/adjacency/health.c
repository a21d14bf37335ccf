/* Exchanges that do not end, adjacencies that do not last, and how packets are protected. */
#include "db/audit/adjacency/internal.h"

#include <inttypes.h>

enum { STUCK_REPEATS = 4, STUCK_RESTARTS = 5, STORM_RUN = 5, STORM_REPEATS = 20, STORM_SHARE = 4 };
#define STUCK_TIME (8 * SECOND)

static moment last_sent(const exchange_side *side)
{
    return side->requested.time > side->described.time ? side->requested : side->described;
}

static timestamp stalled_for(const adjacency *pair)
{
    return MAX(last_sent(&pair->sides[0]).time, last_sent(&pair->sides[1]).time) - pair->progressed;
}

/* A router that is still waiting for the election rightly leaves DD packets unanswered. */
static bool is_stuck(const adjacency *pair, const port *a, const port *b)
{
    bool both_spoke = pair->sides[0].described.frame && pair->sides[1].described.frame;
    timestamp patience = both_spoke ? STUCK_TIME : MAX(wait_time(a), wait_time(b));
    return pair->restarts >= STUCK_RESTARTS ||
           (pair->repeats >= STUCK_REPEATS && stalled_for(pair) >= patience);
}

static bool check_mtu(inquiry *ask, adjacency *pair, port *a, port *b, bool unfinished)
{
    const exchange_side *sides = pair->sides;
    if (sides[0].mtu == 0 || sides[1].mtu == 0 || sides[0].mtu == sides[1].mtu)
        return false;
    bool stuck = !pair->exchanged ? pair->repeats > 0 || pair->restarts > 1
                                  : unfinished && is_stuck(pair, a, b);
    finding *found;
    if (stuck) {
        found = raise_about(
            ask, MTU_MISMATCH, a, b, "%s and %s are stuck in %s: their MTUs differ (%u and %u).",
            who(ask, a).s, who(ask, b).s, adjacency_state_title(exchange_state(ask->peers, pair)),
            sides[0].mtu, sides[1].mtu);
        blame(ask, found, a, b);
    } else {
        found =
            raise_about(ask, MTU_MISMATCH, a, b, "The MTUs of %s and %s differ (%u and %u). %s",
                        who(ask, a).s, who(ask, b).s, sides[0].mtu, sides[1].mtu,
                        pair->exchanged ? "They ignore it, but a large update may be lost."
                                        : "Unless told to ignore it, they will stay in ExStart.");
        found->severity = SEVERITY_WARNING;
    }
    cite(found, sides[0].described);
    cite(found, sides[1].described);
    return stuck;
}

static void raise_stuck(inquiry *ask, const adjacency *pair, port *a, port *b)
{
    finding *found = raise_about(ask, STUCK_ADJACENCY, a, b, "%s and %s are stuck in %s.",
                                 who(ask, a).s, who(ask, b).s, adjacency_state_title(pair->state));
    if (pair->restarts >= STUCK_RESTARTS)
        string_add(&found->message, " They have begun the exchange anew %u times.", pair->restarts);
    else
        string_add(&found->message, " For %s, the same %s have been sent again and again.",
                   duration_text(stalled_for(pair)).s, pair->exchanged ? "requests" : "DD packets");
    cite(found, last_sent(&pair->sides[0]));
    cite(found, last_sent(&pair->sides[1]));
    blame(ask, found, a, b);
}

void check_exchange(inquiry *ask, adjacency *pair)
{
    port *a = &ask->peers->ports.at[pair->ports[0]];
    port *b = &ask->peers->ports.at[pair->ports[1]];
    if (a->superseded || b->superseded || pair->obstacle)
        return;
    bool unfinished = pair->state >= ADJACENCY_EXSTART && pair->state <= ADJACENCY_LOADING;
    if (unfinished && (a->misfit || b->misfit)) {
        pair->obstacle = a->misfit ? a->misfit : b->misfit;
        return;
    }
    bool stuck = check_mtu(ask, pair, a, b, unfinished);
    if (!stuck && unfinished && is_stuck(pair, a, b)) {
        raise_stuck(ask, pair, a, b);
        stuck = true;
    }
    a->explained |= stuck;
    b->explained |= stuck;
}

static void raise_flapping(inquiry *ask, const port *a, const port *b, const recurrence *series)
{
    const moment *burst = series->burst;
    if (!b || burst[0].frame == 0)
        return;
    finding *found = raise_about(ask, FLAPPING_ADJACENCY, a, b,
                                 "%s and %s came up %u times, three of them within %s.",
                                 who(ask, a).s, who(ask, b).s, series->count,
                                 duration_text(MAX(burst[0].time - burst[2].time, 0)).s);
    found->weight = series->count;
    for (size_t i = 0; i < COUNT_OF(series->burst); i++)
        cite(found, burst[i]);
}

void check_flapping(inquiry *ask)
{
    const peering *peers = ask->peers;
    const port *ports = peers->ports.at;
    for_each (const adjacency, pair, &peers->adjacencies)
        raise_flapping(ask, &ports[pair->ports[0]], &ports[pair->ports[1]], &pair->formed);
    for (uint32_t i = 0; i < peers->lapses.count; i++) {
        const lapse_key *key = key_set_key(&peers->lapse_keys, i);
        const port *self = &ports[key->port];
        raise_flapping(ask, self, port_of_router(peers, self, key->neighbor),
                       &peers->lapses.at[i].returns);
    }
}

static void check_retransmissions(inquiry *ask, const port *self)
{
    const retransmissions *tally = self->resent;
    if (!tally || self->explained)
        return;
    bool widespread =
        tally->repeats >= STORM_REPEATS && tally->repeats * STORM_SHARE >= tally->updates;
    if (tally->longest_run < STORM_RUN && !widespread)
        return;
    finding *found =
        raise_about(ask, RETRANSMISSION_STORM, self, NULL,
                    "%" PRIu64 " of the %" PRIu64
                    " updates from %s were retransmissions; one was sent to %s %u times.",
                    tally->repeats, tally->updates, who(ask, self).s,
                    ow_address_text(&tally->destination).s, tally->longest_run + 1);
    found->weight = tally->repeats;
    finding_cite_frame(found, tally->frame);
}

static void check_keys(inquiry *ask, const port *self)
{
    uint64_t failed = self->key_checks[KEY_FAILS];
    if (failed) {
        finding *found = raise_about(
            ask, KEY_FAILED, self, NULL,
            "The given key does not fit %" PRIu64 " of the %" PRIu64 " packet%s from %s.", failed,
            self->packets, plural(self->packets), who(ask, self).s);
        finding_cite_frame(found, self->failed_frame);
    }
    if (self->key_checks[KEY_FITS_SWAPPED])
        cite(raise_about(ask, SWAPPED_PROTOCOL_ID, self, NULL,
                         "The digests of %s fit the key only with the protocol ID in the wrong "
                         "byte order (RFC 7166 4.4).",
                         who(ask, self).s),
             self->greeted);
}

/* One finding for each instance, however many links it has. */
static void check_protection(inquiry *ask, finding_code code, ow_auth_type type, const char *what)
{
    key_set instances = KEY_SET(instance_id);
    uint32_t first = ask->list->count;
    for_each (const port, self, &ask->peers->ports) {
        if (self->auth.type != type || self->auth.under_ah || self->superseded)
            continue;
        uint32_t at = first + key_set_add(&instances, &self->key.instance);
        if (at == ask->list->count)
            cite(finding_add(ask->list, &adjacency_finding_kinds[code], "%s", who(ask, self).s),
                 self->greeted);
        finding *found = &ask->list->at[at];
        found->instance = self->key.instance;
        found->weight++;
        finding_name_router(found, self->key.router);
    }
    for (uint32_t at = first; at < ask->list->count; at++) {
        finding *found = &ask->list->at[at];
        uint64_t others = found->weight - 1;
        if (others)
            string_add(&found->message, " and %" PRIu64 " other interface%s", others,
                       plural(others));
        string_add(&found->message, " send%s %s.", others ? "" : "s", what);
        finding_subject(found, "%s", instance_text(found->instance).s);
    }
    key_set_free(&instances);
}

void check_ports(inquiry *ask)
{
    for_each (const port, self, &ask->peers->ports) {
        check_retransmissions(ask, self);
        check_keys(ask, self);
    }
    check_protection(ask, CLEARTEXT_PASSWORD, OW_AUTH_SIMPLE, "a password in the clear");
    check_protection(ask, NO_AUTHENTICATION, OW_AUTH_NONE, "packets without authentication");
}
