#include "speaker/machine/flooding.h"

#include "speaker/machine/coverage.h"
#include "speaker/machine/diagnosis.h"
#include "speaker/machine/exchange.h"
#include "speaker/machine/interface.h"
#include "speaker/machine/outgoing.h"
#include "speaker/machine/sender.h"

#define OVERFLOW_PAUSE (300 * SECOND)

/*
 * Loading goes faster if its acknowledgments wait, though for less than any RxmtInterval. They then
 * go a few packets at a time, so as not to crowd Hellos out of the router's queue.
 */
#define ACKNOWLEDGMENT_DELAY (500 * MILLISECOND)
#define BURST_INTERVAL (2 * MILLISECOND)
enum { ACKNOWLEDGMENT_BURST = 32 };

enum { FRESH_AGE = 10 };

bool flooding_admit(neighbor *from, const ow_lsa_header *header, uint32_t count)
{
    interface *on = from->interface;
    machine *m = on->machine;
    if (ow_lsa_age(header) == OW_MAX_AGE)
        return true;
    if (header->advertising_router == on->router && !m->sender) {
        interface_id_in_use(on, "the database holds an LSA from it");
        return false;
    }
    if (count > m->options.max_lsas) {
        diagnose(on, DIAGNOSIS_LSA_LIMIT, "%s brings the database beyond %u LSAs. Leaving for %s.",
                 ow_id_text(from->router).s, m->options.max_lsas, duration_text(OVERFLOW_PAUSE).s);
        interface_withdraw(on, m->now + OVERFLOW_PAUSE, "there are too many LSAs");
        return false;
    }
    return true;
}

static uint32_t count_with(const machine *m, const lsdb_key *key)
{
    uint32_t count = lsdb_count(m->options.db);
    return count < m->options.max_lsas || lsdb_find(m->options.db, key) ? count : count + 1;
}

/*
 * The database may take an LSA that returns just after its flush for a late copy. Left
 * unacknowledged, it is sent again if the neighbor does still hold it, and is then believed.
 */
static bool came_too_soon(const machine *m, const lsdb_key *key, const ow_lsa_header *header)
{
    return header->age < FRESH_AGE && !lsdb_find(m->options.db, key);
}

/*
 * RFC 2328 13, steps 1 to 8; true if the LSA is to be acknowledged. That is nearly always: we can
 * neither pass an LSA on nor answer it with a newer one, so nothing else would end the neighbor's
 * retransmissions. MinLSArrival is not applied, since every instance belongs in the history.
 */
static bool take_lsa(neighbor *from, const ow_lsa *lsa, bool well_formed)
{
    interface *on = from->interface;
    machine *m = on->machine;
    on->link->counters.lsas_received++;
    if (!well_formed) {
        count_drop(on->link, DROP_BAD_LSA);
        if (lsa->bytes.size == 0 || !ow_lsa_checksum_ok(lsa->bytes))
            return false;
    }
    lsdb_key key = interface_key(on, &lsa->header);
    if (!interface_covers(on, &key))
        return true;
    if (!flooding_admit(from, &lsa->header, count_with(m, &key)))
        return false;
    coverage_install(from, &key, lsa, well_formed);
    if (well_formed && !m->sender && came_too_soon(m, &key, &lsa->header))
        return false;
    exchange_satisfy(m, &key, &lsa->header);
    if (m->sender && well_formed)
        m->sender->flooded(m->sender->context, from, lsa);
    return true;
}

static void send_acknowledgments(interface *on, ow_address destination, ow_bytes headers)
{
    outgoing packet;
    outgoing_begin(&packet, on, OW_LS_ACK, destination);
    for (size_t at = 0; at < headers.size; at += OW_LSA_HEADER_SIZE)
        ow_write_bytes(outgoing_reserve(&packet, OW_LSA_HEADER_SIZE),
                       (ow_bytes){headers.data + at, OW_LSA_HEADER_SIZE});
    outgoing_flush(&packet);
}

/* On NBMA the DR and the BDR both wait to hear it. */
static void acknowledge_directly(const neighbor *from, ow_bytes headers)
{
    interface *on = from->interface;
    bool nbma = interface_network(on) == NETWORK_NBMA;
    for_each (neighbor *const, each, &on->neighbors)
        if (*each == from || (nbma && (*each)->state >= NEIGHBOR_EXCHANGE))
            send_acknowledgments(on, neighbor_destination(*each), headers);
}

/* RFC 2328 13.5. Nothing is delayed once the database is loaded. */
static void acknowledge(neighbor *from, const ow_address *destination, ow_bytes headers)
{
    interface *on = from->interface;
    delayed_acknowledgments *delayed = &from->delayed;
    if (interface_network(on) == NETWORK_BROADCAST && is_multicast(destination)) {
        send_acknowledgments(on, all_d_routers(on), headers);
    } else if (from->state == NEIGHBOR_FULL) {
        acknowledge_directly(from, headers);
    } else {
        if (delayed->headers.count == 0)
            delayed->due = on->machine->now + ACKNOWLEDGMENT_DELAY;
        string_add_bytes(&delayed->headers, headers.data, headers.size);
    }
}

void flooding_review(neighbor *peer)
{
    delayed_acknowledgments *delayed = &peer->delayed;
    timestamp now = peer->interface->machine->now;
    if (flooding_deadline(peer) > now)
        return;
    size_t in_a_packet = outgoing_body_limit(peer->interface) / OW_LSA_HEADER_SIZE;
    size_t size = MIN(delayed->headers.count - delayed->sent,
                      ACKNOWLEDGMENT_BURST * in_a_packet * OW_LSA_HEADER_SIZE);
    acknowledge_directly(peer,
                         (ow_bytes){(const uint8_t *)delayed->headers.at + delayed->sent, size});
    delayed->sent += size;
    delayed->due = now + BURST_INTERVAL;
    if (delayed->sent == delayed->headers.count)
        flooding_clear(peer);
}

timestamp flooding_deadline(const neighbor *peer)
{
    const delayed_acknowledgments *delayed = &peer->delayed;
    if (delayed->headers.count == 0)
        return TIME_NEVER;
    return peer->state == NEIGHBOR_FULL && delayed->sent == 0 ? peer->since : delayed->due;
}

void flooding_clear(neighbor *peer)
{
    vec_free(&peer->delayed.headers);
    peer->delayed.sent = 0;
}

void flooding_receive(neighbor *from, const ow_packet *packet, const ow_address *destination)
{
    uint8_t buffer[MAX_PAYLOAD_SIZE];
    ow_builder headers = ow_builder_over(buffer, sizeof buffer);
    ow_update update = ow_update_body(packet);
    ow_lsa lsa;
    ow_error error;
    while (from->state >= NEIGHBOR_EXCHANGE && ow_next_lsa(&update, &lsa, &error))
        if (take_lsa(from, &lsa, error.code == OW_OK))
            ow_write_bytes(&headers, (ow_bytes){lsa.bytes.data, OW_LSA_HEADER_SIZE});
    if (from->state >= NEIGHBOR_EXCHANGE)
        acknowledge(from, destination, ow_built(&headers));
}
