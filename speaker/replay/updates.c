#include "speaker/replay/updates.h"

#include "speaker/machine/interface.h"
#include "speaker/machine/outgoing.h"

/*
 * Routers delay acknowledgments by seconds, so the pace is set by the clock: 10,000 LSAs a second.
 * The window only stops a flood to a router that has ceased to answer.
 */
enum { BURST = 100, WINDOW = 50000 };
#define BURST_INTERVAL (10 * MILLISECOND)
#define RXMT_INTERVAL (3 * SECOND)

enum { INF_TRANS_DELAY = 1 };

lsdb_key adjacency_key(const adjacency *with, const ow_lsa_header *header)
{
    const interface *on = with->peer->interface;
    return catalog_key(on->instance, on->link->number, header);
}

/* RFC 2328 13.3, RFC 3101 2.1 and RFC 5250 3.1: a router restarts the exchange over any other. */
static bool suits(const neighbor *peer, const lsdb_key *key)
{
    const interface *on = peer->interface;
    if (key->instance != on->instance || (key->link != NONE && key->link != on->link->number))
        return false;
    ow_dialect dialect = interface_dialect(on);
    ow_lsa_kind kind = ow_lsa_kind_of(dialect, key->type);
    area_type area = area_type_of(on->terms.options);
    if (ow_lsa_scope(dialect, key->type) == OW_SCOPE_AS && area != AREA_TYPE_NORMAL)
        return false;
    if (kind == OW_LSA_NSSA)
        return area == AREA_TYPE_NSSA;
    if (dialect == OW_V2 && kind == OW_LSA_OPAQUE)
        return peer->exchange.received.options & OW_OPTION_O;
    return dialect != OW_V2 || (kind != OW_LSA_UNKNOWN && kind != OW_LSA_GROUP_MEMBERSHIP);
}

bool updates_describe(replay *r, adjacency *to, ow_builder *headers)
{
    for (; to->described < r->catalog.entries.count; to->described++) {
        const catalog_entry *entry = &r->catalog.entries.at[to->described];
        if (!catalog_is_live(entry) || entry->key.instance != to->peer->interface->instance)
            continue;
        if (!suits(to->peer, &entry->key)) {
            to->withheld += entry->key.link == NONE;
            continue;
        }
        if (headers->capacity - headers->size < OW_LSA_HEADER_SIZE)
            return true;
        ow_lsa lsa = catalog_lsa(entry, r->machine->now);
        ow_write_lsa_header(headers, lsa.dialect, &lsa.header);
    }
    return false;
}

/* Link State Update packets in the making (RFC 2328 A.3.5). */
typedef struct update {
    const replay *from;
    uint32_t count;
    outgoing packet;
} update;

static void update_begin(update *u, const replay *from, const neighbor *to)
{
    u->from = from;
    u->count = 0;
    outgoing_begin(&u->packet, to->interface, OW_LS_UPDATE, neighbor_destination(to));
}

static void update_flush(update *u)
{
    if (u->count == 0)
        return;
    ow_patch_u32(&u->packet.out, u->packet.header_size, u->count);
    outgoing_flush(&u->packet);
    u->count = 0;
}

/* An LSA that is larger than the MTU goes alone, for IP to fragment. */
static void update_add(update *u, const catalog_entry *entry)
{
    ow_lsa lsa = catalog_lsa(entry, u->from->machine->now);
    if (lsa.bytes.size > outgoing_room(&u->packet))
        update_flush(u);
    ow_builder *out = &u->packet.out;
    if (u->count++ == 0)
        ow_write_u32(out, 0);
    size_t start = out->size;
    ow_write_bytes(out, lsa.bytes);
    ow_patch_u16(out, start, (uint16_t)MIN(lsa.header.age + INF_TRANS_DELAY, OW_MAX_AGE));
}

bool updates_serve(const replay *r, const adjacency *to, ow_cursor requests)
{
    update u;
    update_begin(&u, r, to->peer);
    ow_request request;
    while (ow_next_request(&requests, interface_dialect(to->peer->interface), &request)) {
        ow_lsa_header named = {.type = (uint16_t)request.type,
                               .id = request.id,
                               .advertising_router = request.advertising_router};
        lsdb_key key = adjacency_key(to, &named);
        const catalog_entry *entry = catalog_find(&r->catalog, &key);
        if (!to->approved || !entry || !entry->instance)
            return false;
        update_add(&u, entry);
    }
    update_flush(&u);
    return true;
}

void updates_queue(adjacency *to, const catalog_entry *entry)
{
    if (suits(to->peer, &entry->key))
        lsa_list_put(&to->retransmissions, &entry->key, &(ow_lsa_header){0});
}

void updates_acknowledge(const replay *r, adjacency *from, const ow_lsa_header *header)
{
    lsdb_key key = adjacency_key(from, header);
    if (!lsa_list_find(&from->retransmissions, &key))
        return;
    ow_lsa ours = catalog_lsa(catalog_find(&r->catalog, &key), r->machine->now);
    if (ow_lsa_compare(header, &ours.header) == 0)
        lsa_list_remove(&from->retransmissions, &key);
}

static void add_listed(void *context, const lsa_item *item)
{
    update *u = context;
    update_add(u, catalog_find(&u->from->catalog, &item->key));
}

void updates_send(const replay *r, adjacency *to)
{
    timestamp now = r->machine->now;
    if (updates_deadline(to) > now)
        return;
    update u;
    update_begin(&u, r, to->peer);
    lsa_sending how = {WINDOW, BURST, RXMT_INTERVAL, add_listed, &u};
    if (lsa_list_send(&to->retransmissions, &how, now) > 0)
        to->peer->interface->link->counters.retransmissions++;
    update_flush(&u);
    to->next_burst = now + BURST_INTERVAL;
}

timestamp updates_deadline(const adjacency *to)
{
    const lsa_list *list = &to->retransmissions;
    if (!to->approved)
        return TIME_NEVER;
    timestamp due = list->outstanding < MIN(list->count, WINDOW) ? 0 : lsa_list_deadline(list);
    return MAX(due, to->next_burst);
}
