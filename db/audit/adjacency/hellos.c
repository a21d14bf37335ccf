/* Following a port's Hellos (RFC 2328 9.5). */
#include "db/audit/adjacency/internal.h"

/* Later lapses are not remembered. */
enum { MAX_LAPSES = 1 << 18 };

static lapse *find_lapse(const peering *peers, const port *self, uint32_t neighbor)
{
    lapse_key key = {port_number(peers, self), neighbor};
    uint32_t number = key_set_find(&peers->lapse_keys, &key);
    return number == NONE ? NULL : &peers->lapses.at[number];
}

/* Not only its last Hello counts: interfaces that share an address look like one port. */
bool port_listed_lately(const peering *peers, const port *self, uint32_t router)
{
    if (port_lists(self, router))
        return true;
    const lapse *past = find_lapse(peers, self, router);
    return past && self->greeted.time - past->last_listed <= dead_interval(self);
}

static void note_departure(peering *peers, const port *self, uint32_t neighbor)
{
    if (peers->lapses.count == MAX_LAPSES)
        return;
    lapse_key key = {port_number(peers, self), neighbor};
    uint32_t number = key_set_add(&peers->lapse_keys, &key);
    if (number == peers->lapses.count)
        vec_push(&peers->lapses, (lapse){0});
    peers->lapses.at[number].last_listed = self->greeted.time;
}

static void note_arrival(peering *peers, port *self, uint32_t neighbor, moment now)
{
    lapse *past = find_lapse(peers, self, neighbor);
    if (past && now.time - past->last_listed <= hello_interval(self) * 3 / 2)
        return; /* it was missing from another interface's Hello */
    self->met_someone = true;
    if (past)
        recurrence_add(&past->returns, now);
}

static void note_changes(peering *peers, port *self, const u32_vec *heard, moment now)
{
    const u32_vec *before = &self->heard;
    for (uint32_t old = 0, new = 0; old < before->count || new < heard->count;) {
        int order = old == before->count  ? 1
                    : new == heard->count ? -1
                                          : COMPARE(before->at[old], heard->at[new]);
        if (order < 0)
            note_departure(peers, self, before->at[old]);
        else if (order > 0)
            note_arrival(peers, self, heard->at[new], now);
        if (order != 0)
            self->heard_since = now.time;
        old += order <= 0;
        new += order >= 0;
    }
}

static void take_neighbors(peering *peers, port *self, ow_cursor neighbors, moment now)
{
    uint64_t sum = hash_bytes(neighbors.next, neighbors.left);
    if (port_has_hello(self) && sum == self->heard_sum)
        return;
    u32_vec heard = {0};
    for (uint32_t router; ow_next_neighbor(&neighbors, &router);)
        vec_push(&heard, router);
    u32_vec_make_set(&heard);
    if (port_has_hello(self))
        note_changes(peers, self, &heard, now);
    vec_free(&self->heard);
    self->heard = heard;
    self->heard_sum = sum;
}

static bool same_terms(const ow_hello *a, const ow_hello *b)
{
    return a->mask == b->mask && a->hello_interval == b->hello_interval &&
           a->dead_interval == b->dead_interval &&
           ((a->options ^ b->options) & (OW_OPTION_E | OW_OPTION_N)) == 0;
}

void see_hello(peering *peers, port *sender, const captured_packet *packet)
{
    moment now = moment_of(packet);
    ow_hello hello = ow_hello_body(&packet->ospf);
    const ow_hello *before = &sender->hello;
    bool known = port_has_hello(sender);
    if (known && now.time < sender->greeted.time && now.time >= sender->terms_since)
        return; /* a late copy from another tap */

    /* On an NBMA network, a router without neighbors polls about once in a dead interval. */
    bool resumed = !known || llabs(now.time - sender->greeted.time) > wait_time(sender);
    if (resumed)
        sender->last_heard = now.time; /* even if time has stepped back */
    if (resumed || !same_terms(before, &hello))
        sender->terms_since = sender->heard_since = now.time;
    if (resumed || hello.designated_router != before->designated_router ||
        hello.backup_designated_router != before->backup_designated_router)
        sender->election_since = now.time;
    sender->many_interface_ids |= !resumed && hello.interface_id != before->interface_id;
    take_neighbors(peers, sender, hello.neighbors, now);

    hello.neighbors = (ow_cursor){0};
    sender->hello = hello;
    sender->greeted = now;
    sender->destination = packet->destination;
    sender->ttl = packet->ttl;
}
