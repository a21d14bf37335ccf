#include "db/route/whatif/outage.h"

/* A router's interface: one with a neighbor has an edge, and a numbered one has a prefix. */
typedef struct interface {
    uint32_t area;
    uint32_t vertex;
    uint32_t edge;
    uint32_t prefix;
} interface;

typedef VEC(interface) interfaces;

static interface interface_of(const route_domain *domain, uint32_t area, uint32_t edge)
{
    const domain_edge *link = &domain->areas.at[area].edges.at[edge];
    return (interface){area, link->from, edge, link->prefix};
}

static bool is_host(const ow_prefix *prefix)
{
    return prefix->length == ow_address_bits(&prefix->address);
}

static bool is_own_address(const route_domain *domain, interface on, const ow_address *address)
{
    return on.edge != NONE &&
           ow_address_compare(&domain->areas.at[on.area].edges.at[on.edge].address, address) == 0;
}

static bool address_is_on(const route_domain *domain, interface on, const ow_address *address)
{
    if (on.prefix != NONE)
        return ow_prefix_contains(domain_prefix(domain, on.prefix), address);
    /* RFC 2328 12.4.1.1, option 1: no subnet, and each end announces the other's address. */
    interface far = {on.area, NONE, domain->areas.at[on.area].edges.at[on.edge].back};
    return is_own_address(domain, on, address) || is_own_address(domain, far, address);
}

static bool prefix_is_on(const route_domain *domain, interface on, uint32_t number)
{
    const ow_prefix *prefix = domain_prefix(domain, number);
    return number == on.prefix || (is_host(prefix) && address_is_on(domain, on, &prefix->address));
}

static void keep_lower(ow_address *kept, const ow_address *other)
{
    if (kept->family == OW_NO_FAMILY || ow_address_compare(other, kept) < 0)
        *kept = *other;
}

/*
 * RFC 3101 2.3: another of the ASBR's addresses in the NSSA. One that preferred loopbacks would be
 * using one already, so they come last. Where LSAs do not tell an address, its subnet's stands in.
 */
static ow_address other_address(const route_domain *domain, uint32_t area_index, uint32_t vertex)
{
    const domain_area *area = &domain->areas.at[area_index];
    ow_address by_rank[3] = {0};
    for_each_edge (edge, area, vertex) {
        if (edge->down || edge->prefix == NONE)
            continue;
        const ow_prefix *subnet = domain_prefix(domain, edge->prefix);
        bool is_known = ow_prefix_contains(subnet, &edge->address);
        keep_lower(&by_rank[0], is_known ? &edge->address : &subnet->address);
    }
    for_each_stub (stub, area, vertex) {
        const ow_prefix *prefix = domain_prefix(domain, stub->prefix);
        if (!stub->down)
            keep_lower(&by_rank[1 + is_host(prefix)], &prefix->address);
    }
    return by_rank[by_rank[0].family ? 0 : by_rank[1].family ? 1 : 2];
}

/* Is this forwarding address on the interface that of a third party, as far as can be told? */
static bool is_third_party(const route_domain *domain, interface on, const domain_external *route)
{
    if (route->area == NONE)
        return true;
    if (on.edge == NONE || is_own_address(domain, on, &route->forwarding))
        return false;
    return address_is_on(domain, on, &domain->areas.at[on.area].edges.at[on.edge].address);
}

/* The router no longer redistributes the subnet, nor what it had learned over it. */
static void withdraw_externals(editor *pen, interface on)
{
    const route_domain *domain = pen->domain;
    const domain_vertex *asbr = &domain->areas.at[on.area].vertices.at[on.vertex];
    for (uint32_t i = 0; asbr->flags & OW_ROUTER_E && i < domain->externals.count; i++) {
        const domain_external *external = &domain->externals.at[i];
        if (external->router != asbr->router)
            continue;
        domain_edit edit = edit_of(domain, PART_EXTERNAL, NONE, i);
        edit.down |= external->prefix == on.prefix;
        if (external->forwarding.family && address_is_on(domain, on, &external->forwarding)) {
            ow_address other = other_address(domain, on.area, on.vertex);
            if (is_third_party(domain, on, external) || !other.family)
                edit.down = true;
            else
                edit.forwarding = other;
        }
        editor_apply(pen, &edit);
    }
}

/* On a point-to-multipoint network, one interface has many edges. */
static bool has_working_edge(const route_domain *domain, interface on)
{
    const domain_area *area = &domain->areas.at[on.area];
    for_each_edge (edge, area, on.vertex) {
        bool is_same = (on.prefix != NONE && edge->prefix == on.prefix) ||
                       (edge->address.family && is_own_address(domain, on, &edge->address));
        if (is_same && !edge->down && edge->kind != EDGE_VIRTUAL)
            return true;
    }
    return false;
}

static void take_down(editor *pen, interface on)
{
    const domain_area *area = &pen->domain->areas.at[on.area];
    if (on.edge != NONE)
        editor_take_down(pen, PART_EDGE, on.area, on.edge);
    if (has_working_edge(pen->domain, on))
        return;
    for_each_stub (stub, area, on.vertex)
        if (prefix_is_on(pen->domain, on, stub->prefix))
            editor_take_down(pen, PART_STUB, on.area, (uint32_t)(stub - area->stubs.at));
    withdraw_externals(pen, on);
}

void outage_of_edge(editor *pen, uint32_t area, uint32_t edge)
{
    const domain_edge *link = &pen->domain->areas.at[area].edges.at[edge];
    take_down(pen, interface_of(pen->domain, area, edge));
    if (!edge_is_paired(&pen->domain->areas.at[area], edge))
        return;
    if (link->kind == EDGE_POINT_TO_POINT)
        take_down(pen, interface_of(pen->domain, area, link->back));
    else
        editor_take_down(pen, PART_EDGE, area, link->back);
}

void outage_of_network(editor *pen, uint32_t area, uint32_t vertex)
{
    const domain_area *graph = &pen->domain->areas.at[area];
    editor_take_down(pen, PART_VERTEX, area, vertex);
    for_each_edge (member, graph, vertex)
        if (member->back != NONE)
            outage_of_edge(pen, area, member->back);
}

void outage_of_router(editor *pen, uint32_t router)
{
    for_each (const attachment, in, &pen->domain->routers.at[router].areas)
        editor_take_down(pen, PART_VERTEX, in->area, in->vertex);
}

/* A host route at no cost is the interface's own address, and stays so. */
static void set_cost(editor *pen, interface on, uint32_t cost)
{
    const domain_area *area = &pen->domain->areas.at[on.area];
    if (on.edge != NONE)
        editor_set_cost(pen, PART_EDGE, on.area, on.edge, cost);
    for_each_stub (stub, area, on.vertex)
        if (prefix_is_on(pen->domain, on, stub->prefix) &&
            (stub->cost || stub->prefix == on.prefix))
            editor_set_cost(pen, PART_STUB, on.area, (uint32_t)(stub - area->stubs.at), cost);
}

static bool has_stub(const domain_area *area, uint32_t vertex, uint32_t prefix)
{
    for_each_stub (stub, area, vertex)
        if (stub->prefix == prefix)
            return true;
    return false;
}

static bool leads_to_lan(const domain_edge *edge)
{
    return edge->kind == EDGE_TRANSIT && edge->back != NONE;
}

static void find_on_subnet(const route_domain *domain, attachment in, uint32_t prefix,
                           interfaces *found)
{
    const domain_area *area = &domain->areas.at[in.area];
    uint32_t before = found->count;
    for_each_edge (edge, area, in.vertex)
        if (edge->kind != EDGE_VIRTUAL &&
            (edge->prefix == prefix || (leads_to_lan(edge) && has_stub(area, edge->to, prefix))))
            vec_push(found, interface_of(domain, in.area, (uint32_t)(edge - area->edges.at)));
    if (found->count == before && has_stub(area, in.vertex, prefix))
        vec_push(found, (interface){in.area, in.vertex, NONE, prefix});
}

static bool leads_to(const domain_area *area, const domain_edge *edge, uint32_t router)
{
    if (!leads_to_lan(edge))
        return edge->kind != EDGE_TRANSIT && edge->to != NONE &&
               area->vertices.at[edge->to].router == router;
    for_each_edge (member, area, edge->to)
        if (member->back != NONE && area->vertices.at[member->to].router == router)
            return true;
    return false;
}

static bool is_lan_of_two(const domain_area *area, const domain_edge *edge)
{
    return leads_to_lan(edge) && area->vertices.at[edge->to].edge_count == 2;
}

/* Links of their own if the two have any; else the LANs that they share; else a virtual link. */
static void find_between(const route_domain *domain, uint32_t near, uint32_t far, interfaces *found)
{
    int best = 0;
    for_each (const attachment, in, &domain->routers.at[near].areas) {
        const domain_area *area = &domain->areas.at[in->area];
        for_each_edge (edge, area, in->vertex) {
            bool is_direct = edge->kind == EDGE_POINT_TO_POINT || is_lan_of_two(area, edge);
            int rank = is_direct ? 2 : edge->kind == EDGE_TRANSIT;
            if (rank < best || !leads_to(area, edge, far))
                continue;
            found->count = rank > best ? 0 : found->count;
            best = rank;
            vec_push(found, interface_of(domain, in->area, (uint32_t)(edge - area->edges.at)));
        }
    }
}

static interfaces find_link(const route_domain *domain, const link_name *link)
{
    interfaces found = {0};
    uint32_t near = domain_find_router(domain, link->ends[0]);
    if (link->subnet.address.family == OW_NO_FAMILY) {
        uint32_t far = domain_find_router(domain, link->ends[1]);
        if (near != NONE && far != NONE && near != far)
            find_between(domain, near, far, &found);
        return found;
    }
    uint32_t prefix = domain_find_prefix(domain, &link->subnet);
    for (uint32_t router = 0; prefix != NONE && router < domain->routers.count; router++)
        if (link->ends[0] == 0 || router == near)
            for_each (const attachment, in, &domain->routers.at[router].areas)
                find_on_subnet(domain, *in, prefix, &found);
    return found;
}

static void fail_interface(editor *pen, interface on, const link_name *link)
{
    if (on.edge == NONE) {
        take_down(pen, on);
        return;
    }
    const domain_area *area = &pen->domain->areas.at[on.area];
    const domain_edge *edge = &area->edges.at[on.edge];
    bool is_whole = link->ends[0] == 0 || (link->ends[1] != 0 && is_lan_of_two(area, edge));
    if (!is_whole || !leads_to_lan(edge))
        outage_of_edge(pen, on.area, on.edge);
    else if (!area->vertices.at[edge->to].down)
        outage_of_network(pen, on.area, edge->to);
}

bool outage_of_change(editor *pen, const whatif_change *change)
{
    if (change->kind == WHATIF_FAIL_ROUTER) {
        uint32_t router = domain_find_router(pen->domain, change->router);
        if (router != NONE)
            outage_of_router(pen, router);
        return router != NONE;
    }
    link_name link = change->link;
    if (change->kind == WHATIF_SET_COST)
        link.ends[0] = change->router;
    interfaces found = find_link(pen->domain, &link);
    for_each (const interface, on, &found) {
        if (change->kind == WHATIF_SET_COST)
            set_cost(pen, *on, change->cost);
        else
            fail_interface(pen, *on, &link);
    }
    bool matched = found.count > 0;
    vec_free(&found);
    return matched;
}
