#include "speaker/machine/interface.h"

#include "speaker/machine/diagnosis.h"
#include "speaker/machine/hello.h"
#include "speaker/machine/neighbor.h"
#include "speaker/machine/terms.h"

/* Each flap makes the whole area run SPF. A few are forgiven; then the pause doubles each time. */
enum { FLAPS_FORGIVEN = 3, MOST_DOUBLINGS = 6 };
#define FIRST_PAUSE (5 * SECOND)
#define FLAP_MEMORY (600 * SECOND)

typedef enum interface_event {
    TERMS_ADOPTED,
    MAY_SPEAK,
    ELECTION_SEEN,
    POINT_TO_POINT_SEEN,
    MUST_BE_SILENT,
    TAKEN_DOWN,
} interface_event;

static void start_hellos(interface *on, const char *reason)
{
    (void)reason;
    /* A router that still has an adjacency from before must drop it, or it would not ask anew. */
    if (on->remembered)
        hello_send_goodbye(on);
    on->remembered = false;
    on->proven_router = on->router;
    on->hello_due = on->machine->now;
}

static void raise_for_neighbors(interface *on, neighbor_event event, const char *reason)
{
    for_each (neighbor *, each, &on->neighbors)
        neighbor_raise(*each, event, reason);
}

static void check_adjacencies(interface *on, const char *reason)
{
    raise_for_neighbors(on, ADJ_OK, reason);
}

static void drop_adjacencies(interface *on, const char *reason)
{
    raise_for_neighbors(on, ONE_WAY_RECEIVED, reason);
}

static void free_dead_neighbors(interface *on)
{
    uint32_t kept = 0;
    for_each (neighbor *, each, &on->neighbors) {
        if ((*each)->state == NEIGHBOR_DOWN)
            neighbor_free(*each);
        else
            on->neighbors.at[kept++] = *each;
    }
    on->neighbors.count = kept;
}

static void forget_link(interface *on, const char *reason)
{
    raise_for_neighbors(on, KILL_NEIGHBOR, reason);
    free_dead_neighbors(on);
    on->multicast_heard = on->election_heard = on->ttl_security_heard = on->remembered = false;
}

/* RFC 2328 9.3. A row applies to the states from `first` to `last`. */
static const struct {
    interface_state first, last;
    interface_event event;
    interface_state next;
    void (*action)(interface *on, const char *reason);
} transitions[] = {
    /* clang-format off */
    {INTERFACE_DOWN,      INTERFACE_DOWN,           TERMS_ADOPTED,       INTERFACE_LISTENING,      NULL},
    {INTERFACE_LISTENING, INTERFACE_LISTENING,      MAY_SPEAK,           INTERFACE_WAITING,        start_hellos},
    {INTERFACE_WAITING,   INTERFACE_POINT_TO_POINT, ELECTION_SEEN,       INTERFACE_DR_OTHER,       check_adjacencies},
    {INTERFACE_WAITING,   INTERFACE_WAITING,        POINT_TO_POINT_SEEN, INTERFACE_POINT_TO_POINT, check_adjacencies},
    {INTERFACE_DR_OTHER,  INTERFACE_DR_OTHER,       POINT_TO_POINT_SEEN, INTERFACE_POINT_TO_POINT, check_adjacencies},
    {INTERFACE_WAITING,   INTERFACE_DR_OTHER,       MUST_BE_SILENT,      INTERFACE_LISTENING,      drop_adjacencies},
    {INTERFACE_LISTENING, INTERFACE_DR_OTHER,       TAKEN_DOWN,          INTERFACE_DOWN,           forget_link},
    /* clang-format on */
};

static void raise_event(interface *on, interface_event event, const char *reason)
{
    for (size_t i = 0; i < COUNT_OF(transitions); i++) {
        if (transitions[i].event != event || on->state < transitions[i].first ||
            on->state > transitions[i].last)
            continue;
        if (interface_speaks(on) && transitions[i].next < INTERFACE_WAITING && on->link->status.up)
            hello_send_goodbye(on);
        on->state = transitions[i].next;
        on->since = on->machine->now;
        if (transitions[i].action)
            transitions[i].action(on, reason);
        return;
    }
}

interface *interface_for(machine_link *link, instance_id instance)
{
    for_each (interface *const, each, &link->interfaces)
        if ((*each)->instance == instance)
            return *each;
    interface *on = mem_zeroed(1, sizeof *on);
    *on = (interface){.machine = link->machine, .link = link, .instance = instance};
    vec_push(&link->interfaces, on);
    vec_push(&link->machine->interfaces, on);
    return on;
}

void interface_free(interface *on)
{
    for_each (neighbor *, each, &on->neighbors)
        neighbor_free(*each);
    vec_free(&on->neighbors);
    free(on);
}

bool interface_has_neighbor(const interface *on, neighbor_state first, neighbor_state last,
                            const neighbor *besides)
{
    for_each (neighbor *const, each, &on->neighbors)
        if (*each != besides && (*each)->state >= first && (*each)->state <= last)
            return true;
    return false;
}

bool interface_multicasts(const interface *on)
{
    network_type chosen = on->link->settings.network;
    if (chosen == NETWORK_UNKNOWN || chosen == NETWORK_POINT_TO_MULTIPOINT)
        return on->multicast_heard;
    return chosen != NETWORK_NBMA;
}

network_type interface_network(const interface *on)
{
    if (on->link->settings.network != NETWORK_UNKNOWN)
        return on->link->settings.network;
    if (on->election_heard)
        return on->multicast_heard ? NETWORK_BROADCAST : NETWORK_NBMA;
    if (on->state == INTERFACE_POINT_TO_POINT)
        return on->multicast_heard ? NETWORK_POINT_TO_POINT : NETWORK_POINT_TO_MULTIPOINT;
    return NETWORK_UNKNOWN;
}

area_type area_type_of(uint32_t options)
{
    if (options & OW_OPTION_E)
        return AREA_TYPE_NORMAL;
    return options & OW_OPTION_N ? AREA_TYPE_NSSA : AREA_TYPE_STUB;
}

void interface_adopt(interface *on, const link_terms *terms)
{
    interface_down(on, "the router's settings changed");
    on->terms = *terms;
    on->router = link_router_id(on->link);
    raise_event(on, TERMS_ADOPTED, NULL);
}

void interface_down(interface *on, const char *reason)
{
    raise_event(on, TAKEN_DOWN, reason);
}

void interface_withdraw(interface *on, timestamp until, const char *reason)
{
    on->silent_until = MAX(on->silent_until, until);
    raise_event(on, MUST_BE_SILENT, reason);
}

void interface_bidden(interface *on, bool by_multicast)
{
    if (on->link->settings.network != NETWORK_UNKNOWN)
        return;
    for_each (neighbor *const, each, &on->neighbors)
        if ((*each)->is_dr || (*each)->is_bdr)
            return;
    if (on->election_heard && on->neighbors.count > 1)
        return;
    on->election_heard = false;
    on->network_in_doubt = !by_multicast;
    raise_event(on, POINT_TO_POINT_SEEN, "it asks for an adjacency without being elected");
}

void interface_flapped(interface *on)
{
    timestamp now = on->machine->now;
    if (now - on->last_flap > FLAP_MEMORY)
        on->flaps = 0;
    on->last_flap = now;
    if (++on->flaps <= FLAPS_FORGIVEN)
        return;
    timestamp pause = FIRST_PAUSE << MIN(on->flaps - FLAPS_FORGIVEN - 1, MOST_DOUBLINGS);
    on->silent_until = MAX(on->silent_until, now + pause);
    diagnose(on, DIAGNOSIS_FLAPPING,
             "The adjacency has failed %u times in a row, and each failure makes the area run SPF. "
             "Pausing for %s, and for longer if it goes on.",
             on->flaps, duration_text(pause).s);
}

void interface_id_in_use(interface *on, const char *evidence)
{
    ow_text id = ow_id_text(on->router);
    if (on->link->settings.router_id) {
        diagnose(on, DIAGNOSIS_ID_IN_USE, "Router ID %s is in use: %s. Staying off this link.",
                 id.s, evidence);
        interface_withdraw(on, TIME_NEVER, "our router ID is in use");
        return;
    }
    interface_withdraw(on, on->machine->now, "our router ID is in use");
    interface_flapped(on);
    if (on->router == link_router_id(on->link))
        on->link->ids_refused++;
    on->router = link_router_id(on->link);
    diagnose(on, DIAGNOSIS_ID_IN_USE, "Router ID %s is in use: %s. Taking %s instead.", id.s,
             evidence, ow_id_text(on->router).s);
}

/* Of two routers on what may be a point-to-point link, the one that is not the first neighbor. */
static uint32_t second_occupant(const interface *on)
{
    if (on->election_heard || !interface_multicasts(on) ||
        on->link->settings.network == NETWORK_POINT_TO_MULTIPOINT)
        return 0;
    for_each (neighbor *const, each, &on->neighbors) {
        if ((*each)->router != on->neighbors.at[0]->router)
            return (*each)->router;
        if ((*each)->third_router)
            return (*each)->third_router;
    }
    return 0;
}

static void review_silence(interface *on)
{
    uint32_t occupant = second_occupant(on);
    if (on->link->status.shared[instance_version(on->instance) == 3]) {
        diagnose(on, DIAGNOSIS_HOST_RUNS_OSPF,
                 "Another program on this host speaks OSPF here, and packets from the same address "
                 "would break its adjacencies. Staying silent.");
        raise_event(on, MUST_BE_SILENT, "another program on this host speaks OSPF");
    } else if (occupant) {
        diagnose(on, DIAGNOSIS_LINK_OCCUPIED,
                 "%s and %s are on this link and have no designated router. It may be "
                 "point-to-point, which a third router would break. Staying silent unless they "
                 "elect one.",
                 ow_id_text(on->neighbors.at[0]->router).s, ow_id_text(occupant).s);
        raise_event(on, MUST_BE_SILENT, "the link has two other routers");
    } else if (on->machine->now < on->silent_until) {
        raise_event(on, MUST_BE_SILENT, "pausing after repeated failures");
    } else {
        raise_event(on, MAY_SPEAK, NULL);
    }
}

static void review_network(interface *on)
{
    network_type network = interface_network(on);
    if (network == NETWORK_BROADCAST || network == NETWORK_NBMA)
        raise_event(on, ELECTION_SEEN, "the link has a designated router");
    else if (network != NETWORK_UNKNOWN || (on->link->status.point_to_point && on->neighbors.count))
        raise_event(on, POINT_TO_POINT_SEEN, "the link is point-to-point");
}

void interface_review(interface *on)
{
    for_each (neighbor *, each, &on->neighbors)
        neighbor_review(*each);
    free_dead_neighbors(on);

    link_terms terms;
    if (on->neighbors.count == 0 && !terms_for_calling(on, &terms))
        interface_down(on, "no router is left");
    else if (on->state == INTERFACE_DOWN)
        interface_adopt(on, &terms);
    if (on->state == INTERFACE_DOWN)
        return;

    review_silence(on);
    review_network(on);
    if (interface_speaks(on) && on->hello_due <= on->machine->now)
        hello_send(on);
}

timestamp interface_deadline(const interface *on)
{
    timestamp deadline = TIME_NEVER;
    if (interface_speaks(on))
        deadline = on->hello_due;
    else if (on->state == INTERFACE_LISTENING && on->silent_until > on->machine->now)
        deadline = on->silent_until;
    for_each (neighbor *const, each, &on->neighbors) {
        timestamp due = neighbor_deadline(*each);
        deadline = MIN(deadline, due);
    }
    return deadline;
}
