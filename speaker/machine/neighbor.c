#include "speaker/machine/neighbor.h"

#include "speaker/machine/coverage.h"
#include "speaker/machine/exchange.h"
#include "speaker/machine/flooding.h"
#include "speaker/machine/interface.h"
#include "speaker/machine/sender.h"

/* RFC 2328 10.4. */
static bool wants_adjacency(const neighbor *peer)
{
    return peer->interface->state == INTERFACE_POINT_TO_POINT || peer->is_dr || peer->is_bdr;
}

static bool wants_none(const neighbor *peer)
{
    return !wants_adjacency(peer);
}

static bool has_requests(const neighbor *peer)
{
    return peer->exchange.requests.count > 0;
}

/* RFC 2328 10.3. The first row applies whose states, from `first` to `last`, and condition fit. */
static const struct {
    neighbor_state first, last;
    neighbor_event event;
    neighbor_state next;
    bool (*condition)(const neighbor *peer);
} transitions[] = {
    /* clang-format off */
    {NEIGHBOR_DOWN,     NEIGHBOR_DOWN,     HELLO_RECEIVED,      NEIGHBOR_INIT,     NULL},
    {NEIGHBOR_INIT,     NEIGHBOR_INIT,     TWO_WAY_RECEIVED,    NEIGHBOR_EXSTART,  wants_adjacency},
    {NEIGHBOR_INIT,     NEIGHBOR_INIT,     TWO_WAY_RECEIVED,    NEIGHBOR_TWO_WAY,  NULL},
    {NEIGHBOR_EXSTART,  NEIGHBOR_EXSTART,  NEGOTIATION_DONE,    NEIGHBOR_EXCHANGE, NULL},
    {NEIGHBOR_EXCHANGE, NEIGHBOR_EXCHANGE, EXCHANGE_DONE,       NEIGHBOR_LOADING,  has_requests},
    {NEIGHBOR_EXCHANGE, NEIGHBOR_EXCHANGE, EXCHANGE_DONE,       NEIGHBOR_FULL,     NULL},
    {NEIGHBOR_LOADING,  NEIGHBOR_LOADING,  LOADING_DONE,        NEIGHBOR_FULL,     NULL},
    {NEIGHBOR_TWO_WAY,  NEIGHBOR_TWO_WAY,  ADJ_OK,              NEIGHBOR_EXSTART,  wants_adjacency},
    {NEIGHBOR_EXSTART,  NEIGHBOR_FULL,     ADJ_OK,              NEIGHBOR_TWO_WAY,  wants_none},
    {NEIGHBOR_EXCHANGE, NEIGHBOR_FULL,     SEQ_NUMBER_MISMATCH, NEIGHBOR_EXSTART,  NULL},
    {NEIGHBOR_EXCHANGE, NEIGHBOR_FULL,     BAD_LS_REQUEST,      NEIGHBOR_EXSTART,  NULL},
    {NEIGHBOR_TWO_WAY,  NEIGHBOR_FULL,     ONE_WAY_RECEIVED,    NEIGHBOR_INIT,     NULL},
    {NEIGHBOR_INIT,     NEIGHBOR_FULL,     KILL_NEIGHBOR,       NEIGHBOR_DOWN,     NULL},
    /* clang-format on */
};

/* A new election, or one router's death among several, is no failure of ours. */
static void count_loss(neighbor *peer, neighbor_state before)
{
    interface *on = peer->interface;
    if (before == NEIGHBOR_FULL)
        on->link->counters.adjacencies_lost++;
    bool failed = peer->state == NEIGHBOR_EXSTART ||
                  !interface_has_neighbor(on, NEIGHBOR_EXCHANGE, NEIGHBOR_FULL, NULL);
    if (failed && on->state != INTERFACE_LISTENING && peer->state != NEIGHBOR_TWO_WAY)
        interface_flapped(on);
}

static void clear_lists(neighbor *peer)
{
    exchange_clear(peer);
    flooding_clear(peer);
}

static void enter(neighbor *peer, neighbor_state next, const char *reason)
{
    machine *m = peer->interface->machine;
    neighbor_state before = peer->state;
    peer->state = next;
    peer->since = m->now;

    if (m->options.output.neighbor_changed) {
        neighbor_view view = neighbor_view_of(peer);
        m->options.output.neighbor_changed(m->options.output.context, &view, before, reason);
    }
    if (next <= NEIGHBOR_EXSTART)
        clear_lists(peer);
    if (next == NEIGHBOR_EXSTART)
        exchange_start(peer);
    coverage_follow(peer, before);
    if (before >= NEIGHBOR_EXCHANGE && next < before)
        count_loss(peer, before);
    if (m->sender)
        m->sender->neighbor_changed(m->sender->context, peer, before);
}

void neighbor_raise(neighbor *peer, neighbor_event event, const char *reason)
{
    for (size_t i = 0; i < COUNT_OF(transitions); i++) {
        if (transitions[i].event == event && peer->state >= transitions[i].first &&
            peer->state <= transitions[i].last &&
            (!transitions[i].condition || transitions[i].condition(peer))) {
            enter(peer, transitions[i].next, reason);
            return;
        }
    }
}

neighbor *neighbor_new(interface *on, uint32_t router, const ow_address *address)
{
    neighbor *peer = mem_zeroed(1, sizeof *peer);
    peer->interface = on;
    peer->router = router;
    peer->address = *address;
    peer->dd_sequence = (uint32_t)(on->machine->now / MILLISECOND);
    vec_push(&on->neighbors, peer);
    return peer;
}

void neighbor_free(neighbor *peer)
{
    clear_lists(peer);
    free(peer);
}

neighbor *neighbor_at(const interface *on, const ow_address *address)
{
    for_each (neighbor *const, each, &on->neighbors)
        if (ow_address_compare(&(*each)->address, address) == 0)
            return *each;
    return NULL;
}

neighbor *neighbor_find(const interface *on, uint32_t router, const ow_address *address)
{
    bool by_id_alone =
        instance_version(on->instance) == 3 || interface_network(on) == NETWORK_POINT_TO_POINT;
    for_each (neighbor *const, each, &on->neighbors)
        if ((*each)->router == router &&
            (by_id_alone || ow_address_compare(&(*each)->address, address) == 0))
            return *each;
    return NULL;
}

neighbor_view neighbor_view_of(const neighbor *peer)
{
    const interface *on = peer->interface;
    return (neighbor_view){
        .link = on->link->name,
        .instance = on->instance,
        .area = on->terms.area,
        .area_type = area_type_of(on->terms.options),
        .network = on->network_in_doubt ? NETWORK_UNKNOWN : interface_network(on),
        .own_router = on->router,
        .router = peer->router,
        .address = peer->address,
        .state = peer->state,
        .since = peer->since,
    };
}

static timestamp time_of_death(const neighbor *peer)
{
    return peer->heard + peer->interface->terms.dead_interval * SECOND;
}

void neighbor_review(neighbor *peer)
{
    if (peer->interface->machine->now >= time_of_death(peer))
        neighbor_raise(peer, KILL_NEIGHBOR, "it was silent for the dead interval");
    exchange_review(peer);
    flooding_review(peer);
}

timestamp neighbor_deadline(const neighbor *peer)
{
    timestamp death = time_of_death(peer);
    timestamp exchange_due = exchange_deadline(peer), flooding_due = flooding_deadline(peer);
    return MIN(death, MIN(exchange_due, flooding_due));
}
