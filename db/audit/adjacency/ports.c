/* What can be told of a port, or of two, from their last Hellos. */
#include "db/audit/adjacency/internal.h"

/* RFC 2328 C.3 suggests these; they stand in where no Hello was seen. */
enum { USUAL_HELLO_INTERVAL = 10, HELLOS_PER_DEAD_INTERVAL = 4 };

bool same_address(const ow_address *a, const ow_address *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

/* Routers that send several Hellos a second give the interval as 0. */
timestamp hello_interval(const port *self)
{
    return (port_has_hello(self) ? MAX(self->hello.hello_interval, 1) : USUAL_HELLO_INTERVAL) *
           SECOND;
}

timestamp dead_interval(const port *self)
{
    return port_has_hello(self) ? MAX(self->hello.dead_interval, 1) * SECOND
                                : HELLOS_PER_DEAD_INTERVAL * hello_interval(self);
}

/* RFC 2328 9.3 says the dead interval; BIRD waits four Hello intervals. The next Hello tells. */
timestamp wait_time(const port *self)
{
    timestamp hello = hello_interval(self);
    return MAX(dead_interval(self), HELLOS_PER_DEAD_INTERVAL * hello) + hello;
}

ow_prefix port_subnet(const port *self)
{
    uint32_t mask = self->hello.mask;
    if (self->key.address.family != OW_IPV4 || mask == 0 || mask == UINT32_MAX)
        return (ow_prefix){0};
    return ow_prefix_of_mask(ow_ipv4_number(&self->key.address), mask);
}

port_role port_role_of(const port *self)
{
    const ow_hello *hello = &self->hello;
    bool by_address = instance_dialect(self->key.instance) == OW_V2;
    uint32_t own = by_address ? ow_ipv4_number(&self->key.address) : self->key.router;
    if (hello->designated_router == 0)
        return ROLE_NONE;
    return hello->designated_router == own          ? ROLE_DESIGNATED
           : hello->backup_designated_router == own ? ROLE_BACKUP
                                                    : ROLE_OTHER;
}

const char *port_area_type(const port *self)
{
    uint32_t options = self->hello.options;
    return options & OW_OPTION_N ? "nssa" : options & OW_OPTION_E ? "normal" : "stub";
}

const char *credentials_name(const credentials *auth)
{
    ow_algorithm algorithm = ow_algorithm_of_size(auth->digest_size);
    if (algorithm != OW_ANY_ALGORITHM)
        return ow_algorithm_name(algorithm);
    if (auth->type == OW_AUTH_NONE)
        return auth->under_ah ? "ipsec-ah" : "none";
    return auth->type == OW_AUTH_SIMPLE ? "simple" : "unknown";
}

bool port_lists(const port *self, uint32_t router)
{
    return self->heard.count &&
           bsearch(&router, self->heard.at, self->heard.count, sizeof router, compare_u32);
}

/* RFC 2328 9.5, RFC 5340 2.5. */
bool port_is_remote(const port *self)
{
    static const ow_prefix link_local = {{OW_IPV6, {0xFE, 0x80}}, 10};
    if (!port_has_hello(self) || is_multicast(&self->destination))
        return false;
    return self->key.address.family == OW_IPV4
               ? self->hello.mask == 0
               : !ow_prefix_contains(&link_local, &self->key.address);
}

bool port_greets(const port *self, const port *other)
{
    return is_multicast(&self->destination) ||
           same_address(&self->destination, &other->key.address);
}

bool ports_list_each_other(const port *a, const port *b)
{
    return port_lists(a, b->key.router) && port_lists(b, a->key.router);
}

static bool is_numbered(const port *self)
{
    return self->hello.mask != 0 && self->hello.mask != UINT32_MAX;
}

/* By the mask of either. */
bool ports_share_subnet(const port *a, const port *b)
{
    if (!is_numbered(a) || !is_numbered(b))
        return false;
    uint32_t difference = ow_ipv4_number(&a->key.address) ^ ow_ipv4_number(&b->key.address);
    return (difference & a->hello.mask & b->hello.mask) == 0;
}

bool ports_in_other_subnets(const port *a, const port *b)
{
    return is_numbered(a) && is_numbered(b) && !ports_share_subnet(a, b);
}

timestamp ports_overlap(const port *a, const port *b)
{
    return MIN(a->greeted.time, b->greeted.time) - MAX(a->terms_since, b->terms_since);
}
