/* At the end of the capture: who is still there, and then each check in turn. */
#include "db/audit/adjacency/internal.h"

int port_compare_networks(const port *a, const port *b)
{
    int order = a->key.link == b->key.link ? 0 : strverscmp(a->link_name, b->link_name);
    order = order ? order : COMPARE(a->key.link, b->key.link);
    order = order ? order : COMPARE(a->key.instance, b->key.instance);
    order = order ? order : COMPARE(a->key.area, b->key.area);
    if (order)
        return order;
    ow_prefix subnets[2] = {port_subnet(a), port_subnet(b)};
    return ow_prefix_compare(&subnets[0], &subnets[1]);
}

int port_compare(const port *a, const port *b)
{
    int order = port_compare_networks(a, b);
    order = order ? order : COMPARE(a->key.router, b->key.router);
    return order ? order : ow_address_compare(&a->key.address, &b->key.address);
}

static int compare_places(const void *left, const void *right)
{
    return port_compare(*(const port *const *)left, *(const port *const *)right);
}

port_list peering_sorted_ports(const peering *peers)
{
    port_list sorted = {0};
    for_each (port, each, &peers->ports)
        vec_push(&sorted, each);
    vec_sort(&sorted, compare_places);
    return sorted;
}

static int compare_standing(const void *left, const void *right)
{
    const port *a = *(const port *const *)left;
    const port *b = *(const port *const *)right;
    int order = COMPARE(a->silent, b->silent);
    order = order ? order : COMPARE(b->heard.count, a->heard.count);
    return order ? order : compare_places(left, right);
}

/* A demand circuit sends no Hellos once it is up (RFC 1793 3.2). */
static bool is_silent(const port *self, timestamp end)
{
    return port_has_hello(self) && !(self->hello.options & OW_OPTION_DC) &&
           end - self->last_heard > dead_interval(self);
}

static bool is_superseded(const peering *peers, const port *self)
{
    const port *newest = port_at_address(peers, self, &self->key.address);
    return newest->first_heard > self->last_heard && port_has_hello(newest) &&
           port_is_remote(newest) == port_is_remote(self);
}

/* Only the link's own traffic shows that the tap was still listening. */
static void mark_departed(const peering *peers, const port_list *link)
{
    timestamp end = 0;
    for_each (port *const, each, link)
        end = MAX(end, (*each)->last_heard);
    for_each (port *const, each, link) {
        (*each)->silent = is_silent(*each, end);
        (*each)->superseded = is_superseded(peers, *each);
    }
}

static void look_for_blending(segment *link)
{
    key_set routers = KEY_SET(port_key);
    key_set addresses = KEY_SET(port_key);
    for_each (port *const, each, &link->ports) {
        const port *self = *each;
        link->blended |= self->any_interface || self->many_interface_ids;
        if (port_is_remote(self))
            continue;
        port_key key = {.instance = self->key.instance, .router = self->key.router};
        key_set_add(&routers, &key);
        key.address = self->key.address;
        key_set_add(&addresses, &key);
    }
    link->repeated_routers = addresses.count - routers.count;
    link->blended |= link->repeated_routers > 0;
    key_set_free(&routers);
    key_set_free(&addresses);
}

static void check_hellos(inquiry *ask, const port_list *ports, bool of_v2)
{
    segment link = {0};
    for_each (port *const, each, ports)
        if (port_has_hello(*each) && !(*each)->superseded &&
            (instance_dialect((*each)->key.instance) == OW_V2) == of_v2)
            vec_push(&link.ports, *each);
    vec_sort(&link.ports, compare_standing);
    look_for_blending(&link);
    check_terms(ask, &link);
    check_neighbors(ask, &link);
    vec_free(&link.ports);
}

static void check_links(inquiry *ask)
{
    port_list all = peering_sorted_ports(ask->peers);
    for (uint32_t first = 0, end = 0; first < all.count; first = end) {
        while (end < all.count && all.at[end]->key.link == all.at[first]->key.link)
            end++;
        port_list link = {.at = all.at + first, .count = end - first};
        mark_departed(ask->peers, &link);
        check_hellos(ask, &link, true);
        check_hellos(ask, &link, false);
    }
    vec_free(&all);
}

void peering_conclude(peering *peers, const name_table *names, findings *list)
{
    inquiry ask = {.peers = peers, .names = names, .list = list, .raised = KEY_SET(raised_key)};
    check_links(&ask);
    for_each (adjacency, pair, &peers->adjacencies) {
        pair->state = adjacency_settle(peers, pair);
        check_exchange(&ask, pair);
    }
    check_flapping(&ask);
    check_ports(&ask);
    if (peers->overflowed)
        finding_add(list, &adjacency_finding_kinds[TRACKING_LIMIT],
                    "Only the first %d interfaces and %d adjacencies were followed.", MAX_PORTS,
                    MAX_ADJACENCIES);
    key_set_free(&ask.raised);
    findings_free(&ask.repeats);
}
