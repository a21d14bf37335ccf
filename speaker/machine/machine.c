#include "speaker/machine/machine.h"

#include "speaker/machine/authentication.h"
#include "speaker/machine/exchange.h"
#include "speaker/machine/flooding.h"
#include "speaker/machine/hello.h"
#include "speaker/machine/interface.h"
#include "speaker/machine/link.h"
#include "speaker/machine/neighbor.h"
#include "speaker/machine/outgoing.h"
#include "speaker/machine/sender.h"
#include "speaker/machine/terms.h"

machine *machine_new(const machine_options *options)
{
    machine *m = mem_zeroed(1, sizeof *m);
    m->options = *options;
    if (m->options.max_neighbors == 0)
        m->options.max_neighbors = DEFAULT_MAX_NEIGHBORS;
    if (m->options.max_lsas == 0)
        m->options.max_lsas = DEFAULT_MAX_LSAS;
    return m;
}

void machine_free(machine *m)
{
    if (!m)
        return;
    for_each (machine_link *, link, &m->links)
        link_free(*link);
    vec_free(&m->links);
    vec_free(&m->interfaces);
    lsa_list_free(&m->doubted);
    free(m);
}

void machine_plug(machine *m, const machine_sender *sender)
{
    m->sender = sender;
}

/* Every call that is given the time begins here, with aging (RFC 2328 14)... */
static void advance(machine *m, timestamp now)
{
    m->now = MAX(m->now, now);
    lsdb_advance(m->options.db, m->now);
    m->aging_due = m->now + SECOND;
}

/* ...and ends here, with whatever has become due. */
static void review(machine *m)
{
    for_each (machine_link *, link, &m->links)
        link_review(*link);
    for_each (interface *, on, &m->interfaces)
        interface_review(*on);
    if (m->sender)
        m->sender->work(m->sender->context, m->now);
}

uint32_t machine_add_link(machine *m, const char *name, const link_settings *settings)
{
    machine_link *link = link_new(m, name, settings);
    vec_push(&m->links, link);
    return link->number;
}

void machine_set_status(machine *m, uint32_t link, const link_status *status, timestamp now)
{
    advance(m, now);
    link_set_status(m->links.at[link], status);
    review(m);
}

void machine_configure(machine *m, uint32_t link, const link_settings *settings, timestamp now)
{
    advance(m, now);
    link_configure(m->links.at[link], settings);
    review(m);
}

void machine_leave(machine *m, uint32_t link, timestamp now)
{
    advance(m, now);
    link_leave(m->links.at[link]);
    review(m);
}

void machine_tick(machine *m, timestamp now)
{
    advance(m, now);
    review(m);
}

timestamp machine_deadline(const machine *m)
{
    timestamp deadline = m->sender ? m->sender->deadline(m->sender->context) : TIME_NEVER;
    if (lsdb_count(m->options.db) > 0)
        deadline = MIN(deadline, m->aging_due);
    for_each (machine_link *const, link, &m->links)
        deadline = MIN(deadline, (*link)->silence_due);
    for_each (interface *const, on, &m->interfaces) {
        timestamp due = interface_deadline(*on);
        deadline = MIN(deadline, due);
    }
    return deadline;
}

static void receive_from_neighbor(neighbor *from, const ow_packet *packet, const datagram *carrier)
{
    const machine_sender *sender = from->interface->machine->sender;
    ow_cursor body = ow_cursor_over(packet->body);
    if (packet->type != OW_DD && from->state < NEIGHBOR_EXCHANGE) {
        count_drop(from->interface->link, DROP_UNEXPECTED);
        return;
    }
    /* RFC 4222 2: under load, Hellos may be lost among the very packets that show life. */
    if (from->state >= NEIGHBOR_EXCHANGE)
        from->heard = from->interface->machine->now;

    if (packet->type == OW_DD)
        exchange_receive(from, packet, &carrier->destination);
    else if (packet->type == OW_LS_UPDATE)
        flooding_receive(from, packet, &carrier->destination);
    else if (sender && packet->type == OW_LS_ACK)
        sender->acknowledged(sender->context, from, body);
    else if (sender && !sender->requested(sender->context, from, body))
        neighbor_raise(from, BAD_LS_REQUEST, "it asked for an LSA that we do not have");
}

/* RFC 2328 8.2, for every packet but a Hello. */
static void receive_on_interface(interface *on, const ow_packet *packet, const datagram *carrier)
{
    neighbor *from = neighbor_find(on, packet->router, &carrier->source);
    signature how;
    if (!from || !interface_speaks(on))
        count_drop(on->link, DROP_UNEXPECTED);
    else if (packet->area != on->terms.area || packet->auth.type != on->terms.authentication)
        count_drop(on->link, DROP_MISMATCH);
    else if (authenticate(on, packet, &carrier->source, &how) &&
             accept_signature(from, packet, &how))
        receive_from_neighbor(from, packet, carrier);
}

static bool read_packet(machine_link *link, const datagram *carrier, ow_packet *packet)
{
    ow_error error;
    if (!ow_packet_read(carrier->payload, packet, &error) || packet->router == 0 ||
        carrier->source.family != (packet->version == 2 ? OW_IPV4 : OW_IPV6) ||
        is_multicast(&carrier->source)) {
        count_drop(link, DROP_MALFORMED);
        return false;
    }
    if (ow_packet_checksum(packet, &carrier->source, &carrier->destination) == OW_CHECKSUM_BAD) {
        count_drop(link, DROP_CHECKSUM);
        return false;
    }
    link->counters.received[packet->type]++;
    return true;
}

/* A promiscuous interface also shows our own packets, and those between other routers. */
static bool is_for_us(const machine_link *link, const datagram *carrier)
{
    return link->status.up && !link_has_address(link, &carrier->source) &&
           (is_multicast(&carrier->destination) || link_has_address(link, &carrier->destination));
}

static void receive_on_link(machine_link *link, const datagram *carrier)
{
    ow_packet packet;
    if (!is_for_us(link, carrier) || !read_packet(link, carrier, &packet))
        return;
    instance_id instance = instance_of(packet.version, packet.instance);
    if (!settings_want(&link->settings, instance))
        return;
    interface *on = interface_for(link, instance);
    if (packet.type != OW_HELLO) {
        receive_on_interface(on, &packet, carrier);
        return;
    }
    link_heard(link);
    signature how;
    if (authenticate(on, &packet, &carrier->source, &how))
        hello_receive(on, &packet, carrier, &how);
}

void machine_receive(machine *m, const datagram *packet, timestamp now)
{
    advance(m, now);
    receive_on_link(m->links.at[packet->link], packet);
    review(m);
}

static bool is_synchronised(const interface *on)
{
    return interface_has_neighbor(on, NEIGHBOR_FULL, NEIGHBOR_FULL, NULL) &&
           !interface_has_neighbor(on, NEIGHBOR_EXCHANGE, NEIGHBOR_LOADING, NULL);
}

static bool link_is_synchronised(const machine_link *link)
{
    bool any = false;
    for_each (interface *const, each, &link->interfaces) {
        const interface *on = *each;
        if (on->state == INTERFACE_DOWN)
            continue;
        if (!is_synchronised(on) || link->machine->now < link->up_since + hello_period(on) * 5 / 4)
            return false;
        any = true;
    }
    return any;
}

bool machine_synchronised(const machine *m)
{
    bool any = false;
    for_each (machine_link *const, link, &m->links) {
        if ((*link)->status.up && !link_is_synchronised(*link))
            return false;
        any |= (*link)->status.up;
    }
    return any;
}

neighbor_views machine_neighbors(const machine *m)
{
    neighbor_views views = {0};
    for_each (interface *const, on, &m->interfaces)
        for_each (neighbor *const, each, &(*on)->neighbors)
            vec_push(&views, neighbor_view_of(*each));
    return views;
}

const link_counters *machine_counters(const machine *m, uint32_t link)
{
    return &m->links.at[link]->counters;
}
