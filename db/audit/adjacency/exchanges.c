/* Following database exchanges and flooding (RFC 2328 10.6 to 10.9, 13.6). */
#include "db/audit/adjacency/internal.h"

/* No router waits longer than this before it retransmits. */
#define RETRANSMISSION_WINDOW (60 * SECOND)

static const struct {
    const char *name, *title;
} states[] = {
    [ADJACENCY_DOWN] = {"down", "Down"},
    [ADJACENCY_INIT] = {"init", "Init"},
    [ADJACENCY_TWO_WAY] = {"2-way", "2-Way"},
    [ADJACENCY_EXSTART] = {"exstart", "ExStart"},
    [ADJACENCY_EXCHANGE] = {"exchange", "Exchange"},
    [ADJACENCY_LOADING] = {"loading", "Loading"},
    [ADJACENCY_FULL] = {"full", "Full"},
    [ADJACENCY_UP] = {"up", "Up"},
};

const char *adjacency_state_name(adjacency_state state)
{
    return states[state].name;
}

const char *adjacency_state_title(adjacency_state state)
{
    return states[state].title;
}

/* Null if the addressee is not known. `side` is the sender's. */
static adjacency *adjacency_of(peering *peers, const port *sender, const captured_packet *packet,
                               int *side)
{
    const port *addressee = port_addressed(peers, sender, &packet->destination);
    *side = addressee && sender > addressee;
    return addressee ? adjacency_between(peers, sender, addressee) : NULL;
}

static void note_progress(adjacency *pair, moment now)
{
    pair->progressed = now.time;
    pair->repeats = 0;
}

static bool has_described(const exchange_side *side)
{
    return side->described.frame && !(side->flags & OW_DD_INIT);
}

/* RFC 2328 10.6: the slave's last packet echoes the master's, and neither has more. */
static bool exchange_is_over(const adjacency *pair)
{
    const exchange_side *a = &pair->sides[0];
    const exchange_side *b = &pair->sides[1];
    return has_described(a) && has_described(b) && a->sequence == b->sequence &&
           !((a->flags | b->flags) & OW_DD_MORE);
}

static void begin_anew(adjacency *pair, int side)
{
    if (pair->exchanged)
        pair->sides[!side] = (exchange_side){0};
    else if (has_described(&pair->sides[side]))
        pair->restarts++;
    pair->exchanged = false;
    pair->sides[side].requested = (moment){0};
}

void see_dd(peering *peers, port *sender, const captured_packet *packet)
{
    moment now = sender->described = moment_of(packet);
    int side;
    adjacency *pair = adjacency_of(peers, sender, packet, &side);
    if (!pair)
        return;
    ow_dd dd = ow_dd_body(&packet->ospf);
    exchange_side *own = &pair->sides[side];
    bool initial = dd.flags & OW_DD_INIT;
    bool again = own->described.frame && dd.sequence == own->sequence && dd.flags == own->flags;
    bool late_copy = initial && has_described(own) && dd.sequence == own->first_sequence;
    if ((again || late_copy) && now.time - own->described.time < COPY_WINDOW)
        return;
    if (again && pair->exchanged)
        return;

    if (again)
        pair->repeats++;
    else
        note_progress(pair, now);
    if (initial && !again) {
        begin_anew(pair, side);
        own->first_sequence = dd.sequence;
    }
    own->described = now;
    own->sequence = dd.sequence;
    own->flags = dd.flags;
    own->mtu = dd.mtu;
    if (!pair->exchanged && exchange_is_over(pair)) {
        pair->exchanged = true;
        pair->restarts = 0;
        recurrence_add(&pair->formed, now);
    }
}

void see_request(peering *peers, port *sender, const captured_packet *packet)
{
    int side;
    adjacency *pair = adjacency_of(peers, sender, packet, &side);
    if (!pair)
        return;
    exchange_side *own = &pair->sides[side];
    moment now = moment_of(packet);
    uint64_t hash = hash_bytes(packet->ospf.body.data, packet->ospf.body.size);
    bool again = own->requested.frame && hash == own->request_hash;
    if (again && now.time - own->requested.time < COPY_WINDOW)
        return;
    if (again)
        pair->repeats++;
    else
        note_progress(pair, now);
    own->requested = now;
    own->request_hash = hash;
}

/* Stands for the first LSA's instance and the destination, alike in every run. */
static uint64_t mark_of(const captured_packet *packet)
{
    const uint64_t multiplier = 0x9E3779B97F4A7C15U;
    ow_cursor in = ow_cursor_over(packet->ospf.body);
    ow_skip(&in, 4);
    uint64_t mark = (ow_read_u16(&in) & ~OW_DO_NOT_AGE) >= OW_MAX_AGE;
    ow_cursor to = ow_cursor_over((ow_bytes){packet->destination.bytes, 16});
    for (int half = 0; half < 2; half++) {
        mark = (mark ^ ow_read_u64(&in)) * multiplier;
        mark = (mark ^ mark >> 32 ^ ow_read_u64(&to)) * multiplier;
    }
    return mark ^ mark >> 32;
}

/* A retransmission begins with the oldest LSA that is unacknowledged, so the first LSA will do. */
void see_update(port *sender, const captured_packet *packet)
{
    sender->floods = true;
    sender->updated = moment_of(packet);
    if (!sender->resent)
        sender->resent = mem_zeroed(1, sizeof *sender->resent);
    retransmissions *tally = sender->resent;
    uint64_t mark = mark_of(packet);
    sent_update *earlier = &tally->recent[mark % RECENT_UPDATES];
    timestamp gap = packet->time - earlier->time;
    if (earlier->mark == mark && gap < COPY_WINDOW)
        return;
    bool again = earlier->mark == mark && gap <= RETRANSMISSION_WINDOW;
    *earlier = (sent_update){mark, packet->time, again ? earlier->repeats + 1 : 0};
    tally->updates++;
    tally->repeats += again;
    if (again && earlier->repeats >= tally->longest_run) {
        tally->longest_run = earlier->repeats;
        tally->frame = packet->frame;
        tally->destination = packet->destination;
    }
}

static bool awaits_lsas(const adjacency *pair, int side, const port *other)
{
    moment asked = pair->sides[side].requested;
    bool keeps_asking = pair->repeats > 1 && other->last_heard - asked.time < dead_interval(other);
    return asked.frame && (other->updated.time < asked.time || keeps_asking);
}

adjacency_state exchange_state(const peering *peers, const adjacency *pair)
{
    const port *a = &peers->ports.at[pair->ports[0]];
    const port *b = &peers->ports.at[pair->ports[1]];
    if (pair->exchanged)
        return awaits_lsas(pair, 0, b) || awaits_lsas(pair, 1, a) ? ADJACENCY_LOADING
                                                                  : ADJACENCY_FULL;
    return has_described(&pair->sides[0]) && has_described(&pair->sides[1]) ? ADJACENCY_EXCHANGE
                                                                            : ADJACENCY_EXSTART;
}

/* A DD packet shows that its sender hears the other, even before a Hello says so. */
static bool hears(const peering *peers, const port *self, const exchange_side *side,
                  const port *other)
{
    return !port_has_hello(self) || port_listed_lately(peers, self, other->key.router) ||
           (side->described.frame && side->described.time >= self->greeted.time);
}

adjacency_state adjacency_settle(const peering *peers, const adjacency *pair)
{
    const port *a = &peers->ports.at[pair->ports[0]];
    const port *b = &peers->ports.at[pair->ports[1]];
    int hearing = hears(peers, a, &pair->sides[0], b) + hears(peers, b, &pair->sides[1], a);
    if (a->silent || b->silent || a->superseded || b->superseded || hearing == 0)
        return ADJACENCY_DOWN;
    if (hearing == 1)
        return ADJACENCY_INIT;
    timestamp last_dd = MAX(pair->sides[0].described.time, pair->sides[1].described.time);
    if (port_role_of(a) == ROLE_OTHER && port_role_of(b) == ROLE_OTHER &&
        last_dd < MIN(a->greeted.time, b->greeted.time))
        return ADJACENCY_TWO_WAY; /* RFC 2328 10.4 */
    if (pair->sides[0].described.frame || pair->sides[1].described.frame) {
        /* Unfinished exchanges are retransmitted, so one that went quiet ended unseen. */
        bool quiet = MIN(a->last_heard, b->last_heard) - last_dd > 2 * RETRANSMISSION_WINDOW;
        return pair->exchanged || !quiet ? exchange_state(peers, pair) : ADJACENCY_UP;
    }
    bool just_met = (a->met_someone || b->met_someone) && !(a->floods && b->floods);
    return just_met ? ADJACENCY_TWO_WAY : ADJACENCY_UP;
}
