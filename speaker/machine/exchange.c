#include "speaker/machine/exchange.h"

#include "speaker/machine/coverage.h"
#include "speaker/machine/diagnosis.h"
#include "speaker/machine/flooding.h"
#include "speaker/machine/interface.h"
#include "speaker/machine/neighbor.h"
#include "speaker/machine/outgoing.h"
#include "speaker/machine/sender.h"

/*
 * A router cannot purge flushed LSAs while it has a neighbor in Exchange. So the first retries come
 * sooner than RxmtInterval, and an exchange that makes no progress is given up.
 */
#define QUICK_RETRY SECOND
#define RXMT_INTERVAL (5 * SECOND)
#define STUCK_AFTER (30 * SECOND)

/* Requests go out while the description is still coming. The answers must fit a socket's buffer. */
enum { REQUEST_WINDOW = 1024, REQUEST_SIZE = 12, V3_DD_FIXED_SIZE = 12 };

enum { EXTERNALS_IN_AN_UPDATE = 40 }; /* on Ethernet */

enum { EMPTY_PACKETS_AWAITED = 4 };
enum { DD_FLAGS = OW_DD_INIT | OW_DD_MORE | OW_DD_MASTER };

static timestamp now_of(const neighbor *peer)
{
    return peer->interface->machine->now;
}

static timestamp patience(const neighbor *peer)
{
    return now_of(peer) - peer->exchange.progress < RXMT_INTERVAL ? QUICK_RETRY : RXMT_INTERVAL;
}

/* Some routers refuse an MTU that differs at all from their own, so a smaller one is echoed. */
static void send_dd(neighbor *to)
{
    interface *on = to->interface;
    exchange *ex = &to->exchange;
    ow_dd dd = {
        .mtu = to->mtu ? to->mtu : (uint16_t)MIN(on->link->status.mtu, UINT16_MAX),
        .options = ex->sent.options,
        .flags = ex->sent.flags,
        .sequence = ex->sent.sequence,
    };
    outgoing packet;
    outgoing_begin(&packet, on, OW_DD, neighbor_destination(to));
    ow_write_dd(&packet.out, interface_dialect(on), &dd);
    ow_write_bytes(&packet.out, (ow_bytes){ex->sent_headers.at, ex->sent_headers.count});
    outgoing_flush(&packet);
    ex->dd_due = ex->master ? now_of(to) + patience(to) : TIME_NEVER;
}

void exchange_start(neighbor *peer)
{
    interface *on = peer->interface;
    uint32_t opaque = instance_version(on->instance) == 2 ? OW_OPTION_O : 0;
    peer->exchange = (exchange){
        .master = true,
        .sent = {on->terms.options | opaque, ++peer->dd_sequence, DD_FLAGS},
        .progress = now_of(peer),
    };
    send_dd(peer);
}

void exchange_clear(neighbor *peer)
{
    vec_free(&peer->exchange.sent_headers);
    lsa_list_free(&peer->exchange.requests);
}

/* Fills `sent_headers`. True if there is more to describe. */
static bool describe(neighbor *to)
{
    exchange *ex = &to->exchange;
    const machine_sender *sender = to->interface->machine->sender;
    ex->sent_headers.count = 0;
    /*
     * The neighbor goes Full, and lists us in an LSA, once both sides have said all. Holding on
     * until we have seen its whole description lets us leave unnoticed if that calls for it.
     * Empty packets show a neighbor that is holding on likewise.
     */
    if (ex->received.flags & OW_DD_MORE && ex->empty_packets < EMPTY_PACKETS_AWAITED)
        return true;
    if (!sender)
        return false;
    size_t room = outgoing_body_limit(to->interface) - V3_DD_FIXED_SIZE;
    vec_reserve(&ex->sent_headers, room);
    ow_builder headers = ow_builder_over(ex->sent_headers.at, room);
    bool more = sender->describe(sender->context, to, &headers);
    ex->sent_headers.count = (uint32_t)headers.size;
    return more;
}

static void send_next_dd(neighbor *to)
{
    exchange *ex = &to->exchange;
    bool more = describe(to);
    if (to->state != NEIGHBOR_EXCHANGE) /* the sender has refused it */
        return;
    ex->sent.flags = (uint8_t)((more ? OW_DD_MORE : 0) | (ex->master ? OW_DD_MASTER : 0));
    ex->sent.sequence = to->dd_sequence;
    send_dd(to);
}

static void take_header(neighbor *from, const ow_lsa_header *header)
{
    interface *on = from->interface;
    const machine_sender *sender = on->machine->sender;
    if (!flooding_admit(from, header, ++from->exchange.described))
        return;
    if (sender && sender->described(sender->context, from, header))
        return;
    lsdb_key key = interface_key(on, header);
    if (from->state == NEIGHBOR_EXCHANGE && interface_covers(on, &key) &&
        coverage_lacks(from, &key, header))
        lsa_list_put(&from->exchange.requests, &key, header);
}

/* The last paragraphs of 10.6: the packet is the next in sequence. */
static void accept_dd(neighbor *from, ow_dd dd)
{
    exchange *ex = &from->exchange;
    ex->received = (dd_identity){dd.options, dd.sequence, dd.flags & DD_FLAGS};
    ex->progress = now_of(from);
    ex->empty_packets += dd.headers.left == 0;
    ow_lsa_header header;
    while (from->state == NEIGHBOR_EXCHANGE &&
           ow_next_lsa_header(&dd.headers, interface_dialect(from->interface), &header))
        take_header(from, &header);
    if (from->state != NEIGHBOR_EXCHANGE)
        return;

    from->dd_sequence = ex->master ? from->dd_sequence + 1 : dd.sequence;
    if (!ex->master)
        send_next_dd(from);
    if (!((dd.flags | ex->sent.flags) & OW_DD_MORE)) {
        ex->dd_due = TIME_NEVER;
        neighbor_raise(from, EXCHANGE_DONE, "its database has been described");
    } else if (ex->master) {
        send_next_dd(from);
    }
}

static void negotiate(neighbor *from, const ow_dd *dd)
{
    bool superior = from->router > from->interface->router;
    bool opening = (dd->flags & DD_FLAGS) == DD_FLAGS && dd->headers.left == 0;
    bool answer = !(dd->flags & (OW_DD_INIT | OW_DD_MASTER)) && dd->sequence == from->dd_sequence;
    if (superior ? opening : answer) {
        from->exchange.master = !superior;
        neighbor_raise(from, NEGOTIATION_DONE, superior ? "it is master" : "it is slave");
        accept_dd(from, *dd);
    } else if (opening) {
        /* It is ready only now, and may have ignored our opening. */
        send_dd(from);
    }
}

static bool is_duplicate(const exchange *ex, const ow_dd *dd)
{
    return (dd->flags & DD_FLAGS) == ex->received.flags && dd->options == ex->received.options &&
           dd->sequence == ex->received.sequence;
}

/* Why the packet is not the next in sequence; null if it is. */
static const char *sequence_fault(const neighbor *from, const ow_dd *dd)
{
    const exchange *ex = &from->exchange;
    if (dd->flags & OW_DD_INIT)
        return "it restarted the exchange";
    if (from->state != NEIGHBOR_EXCHANGE)
        return "it sent a DD packet after the exchange had ended";
    if (((dd->flags & OW_DD_MASTER) != 0) == ex->master)
        return "its DD packet has the wrong master bit";
    if (dd->options != ex->received.options)
        return "its options changed during the exchange";
    if (dd->sequence != from->dd_sequence + !ex->master)
        return "its DD packet is out of sequence";
    return NULL;
}

static bool accept_mtu(neighbor *from, uint16_t mtu)
{
    interface *on = from->interface;
    if (mtu <= on->link->status.mtu) {
        from->mtu = mtu;
        return true;
    }
    count_drop(on->link, DROP_MISMATCH);
    diagnose(on, DIAGNOSIS_MTU,
             "%s has an MTU of %u and ours is %u, so its larger packets would not reach us.",
             ow_id_text(from->router).s, mtu, on->link->status.mtu);
    from->exchange.progress = now_of(from) - RXMT_INTERVAL; /* explained, and so not "stuck" */
    return false;
}

void exchange_receive(neighbor *from, const ow_packet *packet, const ow_address *destination)
{
    ow_dd dd = ow_dd_body(packet);
    neighbor_raise(from, TWO_WAY_RECEIVED, "it sent a DD packet");
    if (from->state == NEIGHBOR_TWO_WAY)
        interface_bidden(from->interface, is_multicast(destination));
    if (from->state < NEIGHBOR_EXSTART) {
        count_drop(from->interface->link, DROP_UNEXPECTED);
        return;
    }
    if (!accept_mtu(from, dd.mtu))
        return;

    if (from->state > NEIGHBOR_EXSTART && is_duplicate(&from->exchange, &dd)) {
        if (!from->exchange.master)
            send_dd(from);
        return;
    }
    const char *fault = from->state > NEIGHBOR_EXSTART ? sequence_fault(from, &dd) : NULL;
    if (fault)
        neighbor_raise(from, SEQ_NUMBER_MISMATCH, fault);
    if (from->state == NEIGHBOR_EXSTART)
        negotiate(from, &dd);
    else
        accept_dd(from, dd);
}

void exchange_satisfy(machine *m, const lsdb_key *key, const ow_lsa_header *header)
{
    for_each (interface *const, on, &m->interfaces) {
        for_each (neighbor *const, each, &(*on)->neighbors) {
            exchange *ex = &(*each)->exchange;
            const lsa_item *wanted = lsa_list_find(&ex->requests, key);
            if (wanted && ow_lsa_compare(header, &wanted->header) >= 0) {
                lsa_list_remove(&ex->requests, key);
                ex->progress = m->now;
            }
        }
    }
}

static void write_request(void *packet, const lsa_item *item)
{
    ow_request request = {item->header.type, item->header.id, item->header.advertising_router};
    ow_write_request(outgoing_reserve(packet, REQUEST_SIZE), &request);
}

/* While more is being described, requests wait until they and their answers fill whole packets. */
static uint32_t request_burst(const neighbor *to)
{
    const lsa_list *requests = &to->exchange.requests;
    uint32_t full = (uint32_t)(outgoing_body_limit(to->interface) / REQUEST_SIZE);
    full -= full > EXTERNALS_IN_AN_UPDATE ? full % EXTERNALS_IN_AN_UPDATE : 0;
    if (to->state != NEIGHBOR_EXCHANGE || lsa_list_deadline(requests) <= now_of(to))
        return REQUEST_WINDOW;
    return requests->count - requests->outstanding < full ? 0 : full;
}

static void send_requests(neighbor *to)
{
    outgoing packet;
    outgoing_begin(&packet, to->interface, OW_LS_REQUEST, neighbor_destination(to));
    lsa_sending how = {REQUEST_WINDOW, request_burst(to), patience(to), write_request, &packet};
    if (lsa_list_send(&to->exchange.requests, &how, now_of(to)) > 0)
        to->interface->link->counters.retransmissions++;
    outgoing_flush(&packet);
}

static bool is_exchanging(const neighbor *peer)
{
    return peer->state >= NEIGHBOR_EXSTART && peer->state <= NEIGHBOR_LOADING;
}

static void give_up(neighbor *peer)
{
    interface *on = peer->interface;
    diagnose(on, DIAGNOSIS_STUCK, "%s has made no progress in state %s for %s.",
             ow_id_text(peer->router).s, neighbor_state_name(peer->state),
             duration_text(STUCK_AFTER).s);
    peer->exchange.progress = now_of(peer) - RXMT_INTERVAL;
    const char *reason = "the exchange made no progress";
    if (interface_has_neighbor(on, NEIGHBOR_FULL, NEIGHBOR_FULL, NULL)) {
        neighbor_raise(peer, SEQ_NUMBER_MISMATCH, reason);
        return;
    }
    /* Long enough for the router to forget us, and with us whatever it is that blocks it. */
    interface_withdraw(on, now_of(peer) + on->terms.dead_interval * SECOND + SECOND, reason);
}

void exchange_review(neighbor *peer)
{
    exchange *ex = &peer->exchange;
    if (is_exchanging(peer) && now_of(peer) >= ex->progress + STUCK_AFTER)
        give_up(peer);
    if (!is_exchanging(peer))
        return;
    if (now_of(peer) >= ex->dd_due) {
        peer->interface->link->counters.retransmissions++;
        send_dd(peer);
    }
    if (ex->requests.count > 0) {
        send_requests(peer);
    } else if (peer->state == NEIGHBOR_LOADING) {
        lsa_list_free(&ex->requests);
        neighbor_raise(peer, LOADING_DONE, "its database has been loaded");
    }
}

timestamp exchange_deadline(const neighbor *peer)
{
    const exchange *ex = &peer->exchange;
    if (!is_exchanging(peer))
        return TIME_NEVER;
    timestamp requests_due = lsa_list_deadline(&ex->requests);
    return MIN(MIN(ex->dd_due, requests_due), ex->progress + STUCK_AFTER);
}
