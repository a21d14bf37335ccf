/* Routers that accept each other's Hellos, or at least one the other's, and still do not peer. */
#include "db/audit/adjacency/internal.h"

/* Where no DR is named, two routers are shown as a pair only if one has few neighbors. */
enum { FEW_NEIGHBORS = 8 };
enum { TTL_SECURITY = 255 };

static bool is_present(const port *self)
{
    return port_has_hello(self) && !self->silent && !self->superseded;
}

static void check_one_way(inquiry *ask, port *hearing, port *deaf)
{
    timestamp lasted = ports_overlap(hearing, deaf);
    if (deaf->explained || hearing->explained || lasted < dead_interval(deaf) ||
        port_listed_lately(ask->peers, deaf, hearing->key.router) ||
        deaf->greeted.time - hearing->heard_since < dead_interval(deaf) ||
        (port_is_remote(deaf) && !(port_greets(deaf, hearing) && port_greets(hearing, deaf))))
        return;
    finding *found =
        raise_about(ask, ONE_WAY_HELLO, hearing, deaf,
                    "%s hears %s, but is not heard: it is missing from the other's Hellos.",
                    who(ask, hearing).s, who(ask, deaf).s);
    if (deaf->ttl == TTL_SECURITY && hearing->ttl != TTL_SECURITY)
        string_add(&found->message, " Only the other sends with TTL 255, as under TTL security.");
    blame_hellos(ask, found, hearing, deaf);
}

/* A router on a LAN names a DR once it has stopped waiting, and sends no DD packet before. */
static bool acts_point_to_point(const port *self, const port *other)
{
    if (self->hello.designated_router || self->hello.backup_designated_router)
        return false;
    timestamp settled = MAX(MAX(self->election_since, self->heard_since),
                            MAX(other->election_since, other->heard_since));
    bool described_without_dr = self->described.frame &&
                                self->described.time >= self->election_since &&
                                self->greeted.time - self->described.time >= hello_interval(self);
    return described_without_dr || self->greeted.time - settled > wait_time(self);
}

static void check_network_type(inquiry *ask, port *lan, port *other)
{
    if (other->explained || port_is_remote(other) || port_role_of(lan) == ROLE_NONE ||
        !acts_point_to_point(other, lan))
        return;
    finding *found = raise_about(
        ask, NETWORK_TYPE_MISMATCH, lan, other,
        "%s elects a DR, and %s treats the link as point-to-point. They can reach Full, but they "
        "describe the link differently, so no route passes over it.",
        who(ask, lan).s, who(ask, other).s);
    blame_hellos(ask, found, lan, other);
    other->misfit = found->kind;
}

static bool cannot_elect(const port *self)
{
    return self->hello.priority == 0 && port_role_of(self) == ROLE_NONE && !self->floods &&
           !self->described.frame && !port_is_remote(self) && !self->explained;
}

static port *neighbor_if_none_can_elect(const peering *peers, const port *self)
{
    port *other = NULL;
    for_each (const uint32_t, router, &self->heard) {
        other = port_of_router(peers, self, *router);
        if (!other || other == self || !is_present(other) || !cannot_elect(other) ||
            !port_lists(other, self->key.router))
            return NULL;
    }
    return other;
}

/* Hellos alone look the same on a point-to-point link, unless the two were seen to meet. */
static void check_election(inquiry *ask, port *self)
{
    enum { LONGEST_LAN_PREFIX = 29 };
    if (!cannot_elect(self) || self->greeted.time - self->heard_since < dead_interval(self))
        return;
    port *other = neighbor_if_none_can_elect(ask->peers, self);
    if (!other)
        return;
    bool certain = self->met_someone || other->met_someone;
    bool unnumbered = self->key.address.family == OW_IPV4 && !port_subnet(self).address.family;
    if (!certain && (unnumbered || port_subnet(self).length > LONGEST_LAN_PREFIX))
        return;
    finding *found =
        raise_about(ask, NO_ELIGIBLE_DR, self, other,
                    "%s and its %u neighbor%s all have priority 0, so no DR is elected%s.",
                    who(ask, self).s, self->heard.count, plural(self->heard.count),
                    certain ? " and they stay in 2-Way"
                            : ". Unless the link is point-to-point, they stay in 2-Way");
    found->severity = certain ? SEVERITY_ERROR : SEVERITY_WARNING;
    blame_hellos(ask, found, self, other);
    self->explained = true;
    for_each (const uint32_t, router, &self->heard) {
        finding_name_router(found, *router);
        port_of_router(ask->peers, self, *router)->explained = true;
    }
}

/* RFC 2328 10.4. */
static bool should_be_adjacent(const port *a, const port *b)
{
    if (port_role_of(a) == ROLE_NONE || port_role_of(b) == ROLE_NONE)
        return MIN(a->heard.count, b->heard.count) <= FEW_NEIGHBORS;
    return port_role_of(a) != ROLE_OTHER || port_role_of(b) != ROLE_OTHER;
}

/* A short capture may hold none of a neighbor's Hellos, which alone tell its subnet. */
static void adopt(const port *self, port *neighbor)
{
    ow_prefix subnet = port_subnet(self);
    if (subnet.address.family && ow_prefix_contains(&subnet, &neighbor->key.address))
        neighbor->hello.mask = self->hello.mask;
}

static void check_listed(inquiry *ask, const segment *link, port *self, uint32_t router)
{
    port *other = port_of_router(ask->peers, self, router);
    if (!other && !router_was_heard(ask->peers, self, router))
        self->unseen_neighbor = router;
    if (!other || other == self)
        return;
    if (!port_has_hello(other)) {
        adopt(self, other);
        return;
    }
    bool mutual = port_lists(other, self->key.router);
    if (!mutual &&
        (ports_in_other_subnets(self, other) || port_is_remote(self) != port_is_remote(other)))
        return; /* the interface that it hears is not in the capture */
    const adjacency *pair =
        should_be_adjacent(self, other) ? adjacency_between(ask->peers, self, other) : NULL;
    if (!is_present(self) || !is_present(other))
        return;
    bool same_wire = !link->blended || ports_share_subnet(self, other) || (pair && pair->exchanged);
    if (!mutual)
        check_one_way(ask, self, other);
    else if (same_wire)
        check_network_type(ask, self, other);
}

void check_neighbors(inquiry *ask, const segment *link)
{
    for_each (port *const, each, &link->ports) {
        for_each (const uint32_t, router, &(*each)->heard)
            check_listed(ask, link, *each, *router);
        if (is_present(*each))
            check_election(ask, *each);
    }
}
