#include "speaker/machine/hello.h"

#include "speaker/machine/authentication.h"
#include "speaker/machine/diagnosis.h"
#include "speaker/machine/interface.h"
#include "speaker/machine/neighbor.h"
#include "speaker/machine/outgoing.h"
#include "speaker/machine/terms.h"

#define ONE_WAY_PATIENCE (15 * SECOND)

/* With sub-second Hellos the interval is sent as 0, and only the dead interval is agreed. */
timestamp hello_period(const interface *on)
{
    const link_terms *terms = &on->terms;
    return terms->hello_interval ? terms->hello_interval * SECOND
                                 : terms->dead_interval * SECOND / 4;
}

/* How Hellos name a router as DR or BDR. */
static uint32_t election_name(const neighbor *peer)
{
    if (!peer)
        return 0;
    bool v2 = instance_version(peer->interface->instance) == 2;
    return v2 ? ow_ipv4_number(&peer->address) : peer->router;
}

/*
 * RFC 2328 9.4, among the routers that declare themselves. We are not eligible, and no router heeds
 * whom another names, so nothing that we send can sway an election.
 */
static const neighbor *elected(const interface *on, bool backup)
{
    const neighbor *best = NULL;
    for_each (neighbor *const, each, &on->neighbors) {
        const neighbor *peer = *each;
        if (peer->state < NEIGHBOR_TWO_WAY || !(backup ? peer->is_bdr : peer->is_dr))
            continue;
        if (!best || peer->priority > best->priority ||
            (peer->priority == best->priority && peer->router > best->router))
            best = peer;
    }
    return best;
}

const neighbor *designated_router(const interface *on)
{
    return elected(on, false);
}

static void send_to(interface *on, ow_address destination, bool goodbye)
{
    ow_hello hello = {
        .mask = on->terms.mask,
        .interface_id = on->link->status.index,
        .options = on->terms.options,
        .hello_interval = on->terms.hello_interval,
        .dead_interval = on->terms.dead_interval,
        .designated_router = election_name(elected(on, false)),
        .backup_designated_router = election_name(elected(on, true)),
    };
    outgoing packet;
    outgoing_begin(&packet, on, OW_HELLO, destination);
    ow_write_hello(&packet.out, interface_dialect(on), &hello);
    for_each (neighbor *const, each, &on->neighbors)
        if (!goodbye && (*each)->state >= NEIGHBOR_INIT)
            ow_write_u32(&packet.out, (*each)->router);
    outgoing_flush(&packet);
}

static void send_to_all(interface *on, bool goodbye)
{
    if (interface_multicasts(on)) {
        send_to(on, all_spf_routers(on), goodbye);
        return;
    }
    for_each (neighbor *const, each, &on->neighbors)
        send_to(on, (*each)->address, goodbye);
    const link_settings *settings = &on->link->settings;
    for (size_t i = 0; i < settings->neighbor_count; i++) {
        const ow_address *called = &settings->neighbors[i];
        if (called->family == on->terms.local.address.family && !neighbor_at(on, called))
            send_to(on, *called, goodbye);
    }
}

void hello_send(interface *on)
{
    send_to_all(on, false);
    on->hello_due = on->machine->now + hello_period(on);
}

void hello_send_goodbye(interface *on)
{
    send_to_all(on, true);
}

/* A link's terms follow a router's for as long as that router is the only one. */
static bool settle_terms(interface *on, const link_terms *heard, const neighbor *known,
                         uint32_t router)
{
    disagreement differs = terms_compare(heard, &on->terms);
    if (on->state != INTERFACE_DOWN && !differs.matter)
        return true;
    if (on->neighbors.count <= (known ? 1 : 0)) {
        interface_adopt(on, heard);
        return true;
    }
    const neighbor *other = on->neighbors.at[on->neighbors.at[0] == known];
    diagnose(on, DIAGNOSIS_MISMATCH, "%s has %s %s, but %s, which was heard first, has %s.",
             ow_id_text(router).s, differs.matter, differs.theirs.s, ow_id_text(other->router).s,
             differs.ours.s);
    return false;
}

static neighbor *admit(interface *on, uint32_t router, const ow_address *source)
{
    neighbor *known = neighbor_find(on, router, source);
    if (known)
        return known;
    neighbor *predecessor = neighbor_at(on, source);
    if (predecessor)
        neighbor_raise(predecessor, KILL_NEIGHBOR, "its router ID changed");
    else if (on->neighbors.count >= on->machine->options.max_neighbors) {
        diagnose(on, DIAGNOSIS_NEIGHBOR_LIMIT, "%s is ignored: there are %u neighbors already.",
                 ow_id_text(router).s, on->neighbors.count);
        return NULL;
    }
    return neighbor_new(on, router, source);
}

/* Notes what the Hello says of its sender. True if it lists us. */
static bool note_hello(neighbor *from, ow_hello hello)
{
    from->interface_id = hello.interface_id;
    from->priority = hello.priority;
    from->is_dr = hello.designated_router == election_name(from);
    from->is_bdr = !from->is_dr && hello.backup_designated_router == election_name(from);
    from->third_router = 0;
    bool lists_us = false;
    for (uint32_t router; ow_next_neighbor(&hello.neighbors, &router);) {
        if (router == from->interface->router)
            lists_us = true;
        else
            from->third_router = router;
    }
    return lists_us;
}

/*
 * Listed without having spoken: either we have restarted, or a router on this link has our ID, and
 * one Hello from us could break its adjacencies. If there is such a router, it will soon be heard.
 */
static void note_remembered(interface *on)
{
    on->remembered = true;
    if (on->proven_router == on->router)
        return;
    on->proven_router = on->router;
    on->silent_until = MAX(on->silent_until, on->machine->now + hello_period(on) * 5 / 4);
}

static void explain_delay(const neighbor *from, const ow_hello *hello)
{
    interface *on = from->interface;
    timestamp waited = on->machine->now - MAX(from->since, on->since);
    timestamp dead = on->terms.dead_interval * SECOND;
    ow_text router = ow_id_text(from->router);
    if (from->state == NEIGHBOR_INIT && waited > MIN(dead, ONE_WAY_PATIENCE) &&
        !terms_explain_subnet(from))
        diagnose(on, DIAGNOSIS_ONE_WAY, "We hear %s, but its Hellos do not list us.", router.s);
    if (from->state == NEIGHBOR_TWO_WAY && !hello->designated_router &&
        waited > dead + hello_period(on))
        diagnose(on, DIAGNOSIS_NO_DESIGNATED_ROUTER,
                 "%s hears us, but offers no adjacency and names no designated router.", router.s);
}

void hello_receive(interface *on, const ow_packet *packet, const datagram *carrier,
                   const signature *how)
{
    ow_hello hello = ow_hello_body(packet);
    if (hello.dead_interval == 0) {
        count_drop(on->link, DROP_MALFORMED);
        return;
    }
    neighbor *from = neighbor_find(on, packet->router, &carrier->source);
    if (from && !accept_signature(from, packet, how))
        return;
    link_terms heard;
    if (!terms_of_hello(on, packet, &carrier->source, &heard) ||
        !settle_terms(on, &heard, from, packet->router)) {
        count_drop(on->link, DROP_MISMATCH);
        return;
    }
    if (packet->router == on->router)
        interface_id_in_use(on, "a router on this link has it");
    from = admit(on, packet->router, &carrier->source);
    if (!from)
        return;
    neighbor_state before = from->state;
    if (before == NEIGHBOR_DOWN)
        accept_signature(from, packet, how);

    from->address = carrier->source;
    from->heard = on->machine->now;
    on->multicast_heard |= is_multicast(&carrier->destination);
    on->election_heard |= hello.designated_router != 0;
    on->ttl_security_heard |= carrier->ttl == UINT8_MAX;
    on->network_in_doubt = false;
    bool lists_us = note_hello(from, hello);
    if (lists_us)
        from->listed_us = on->machine->now;
    neighbor_raise(from, HELLO_RECEIVED, "its Hello was heard");
    if (!interface_speaks(on)) {
        if (lists_us)
            note_remembered(on);
        return;
    }
    if (!lists_us)
        neighbor_raise(from, ONE_WAY_RECEIVED, "its Hello no longer lists us");
    /* Answering at once saves a Hello interval. */
    if (before == NEIGHBOR_DOWN || from->state < before)
        on->hello_due = on->machine->now;
    if (lists_us)
        neighbor_raise(from, TWO_WAY_RECEIVED, "its Hello lists us");
    neighbor_raise(from, ADJ_OK, "its role in the election changed");
    explain_delay(from, &hello);
}
