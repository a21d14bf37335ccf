/*
 * Why a router refuses another's Hellos (RFC 2328 8.2, 10.5). A capture can blend several links
 * into one, so two ports are compared only on evidence that they are meant to peer.
 */
#include "db/audit/adjacency/internal.h"

#include <stdio.h>

/* A port is compared with at most this many of the best connected. */
enum { MAX_COMPARED = 2048 };

static bool is_gone(const port *self)
{
    return self->superseded || self->silent;
}

/* Whether what their last Hellos say held at one time. */
static bool are_contemporary(const port *a, const port *b)
{
    if (a->superseded || b->superseded)
        return false;
    return (!a->silent && !b->silent) || ports_overlap(a, b) > 0;
}

static bool overlapped_long(const port *a, const port *b)
{
    return ports_overlap(a, b) >= MIN(dead_interval(a), dead_interval(b));
}

/* Each has had the chance to list the other, and one did not. */
static bool one_refuses(const port *a, const port *b)
{
    timestamp chance = MAX(hello_interval(a), hello_interval(b));
    return ports_overlap(a, b) > chance && !ports_list_each_other(a, b);
}

/* It lists no one, and no one lists it. */
static bool is_lonely(const peering *peers, const segment *link, const port *self)
{
    for (uint32_t i = 0; self->heard.count == 0 && i < MIN(link->ports.count, MAX_COMPARED); i++) {
        const port *other = link->ports.at[i];
        if (other->key.instance == self->key.instance && port_lists(other, self->key.router) &&
            port_of_router(peers, other, self->key.router) == self)
            return false;
    }
    return self->heard.count == 0;
}

/* Everyone else has found a neighbor. */
static bool are_the_last_two(const segment *link, const port *a, const port *b)
{
    const port *const *lonely = link->lonely;
    return link->lonely_count == 2 && (lonely[0] == a || lonely[0] == b) &&
           (lonely[1] == a || lonely[1] == b);
}

static bool meant_to_peer(const segment *link, const port *a, const port *b)
{
    if (a->key.router == b->key.router || a->key.instance != b->key.instance)
        return false;
    if (port_is_remote(a) || port_is_remote(b))
        return port_is_remote(a) && port_is_remote(b) && port_greets(a, b) && port_greets(b, a);
    if (ports_share_subnet(a, b) || ports_in_other_subnets(a, b))
        return ports_share_subnet(a, b);
    if (link->blended)
        return are_the_last_two(link, a, b) && overlapped_long(a, b);
    if (port_lists(a, b->key.router) || port_lists(b, a->key.router))
        return true;
    return (a->heard.count == 0 || b->heard.count == 0) &&
           (link->ports.count == 2 || one_refuses(a, b));
}

/* RFC 5185 lets an interface be in several areas. */
static bool is_also_in_area_of(const peering *peers, const port *self, const port *other)
{
    port_key key = self->key;
    key.area = other->key.area;
    uint32_t number = key_set_find(&peers->port_keys, &key);
    const port *twin = number == NONE ? NULL : &peers->ports.at[number];
    return twin && port_has_hello(twin) && !port_is_remote(twin) && !is_gone(twin);
}

static bool in_several_areas(const peering *peers, const port *a, const port *b)
{
    return a->key.area != b->key.area &&
           (is_also_in_area_of(peers, a, b) || is_also_in_area_of(peers, b, a));
}

static void raise_mismatch(inquiry *ask, finding_code code, port *a, port *b, const char *what,
                           const char *of_a, const char *of_b)
{
    finding *found = raise_about(ask, code, a, b, "%s and %s cannot peer: their %s differ",
                                 who(ask, a).s, who(ask, b).s, what);
    if (of_a)
        string_add(&found->message, " (%s and %s)", of_a, of_b);
    string_add(&found->message, ".");
    blame_hellos(ask, found, a, b);
}

static ow_text number_text(uint32_t number, const char *unit)
{
    ow_text text;
    snprintf(text.s, sizeof text.s, "%u%s", number, unit);
    return text;
}

static void compare_timers(inquiry *ask, port *a, port *b)
{
    const ow_hello *x = &a->hello, *y = &b->hello;
    bool fast_hellos = x->hello_interval == 0 || y->hello_interval == 0;
    if (x->hello_interval != y->hello_interval && (!fast_hellos || one_refuses(a, b)))
        raise_mismatch(ask, HELLO_INTERVAL_MISMATCH, a, b, "Hello intervals",
                       number_text(x->hello_interval, " s").s,
                       number_text(y->hello_interval, " s").s);
    if (x->dead_interval != y->dead_interval)
        raise_mismatch(ask, DEAD_INTERVAL_MISMATCH, a, b, "dead intervals",
                       number_text(x->dead_interval, " s").s,
                       number_text(y->dead_interval, " s").s);
}

static void compare_areas(inquiry *ask, port *a, port *b)
{
    if (a->key.area != b->key.area)
        raise_mismatch(ask, AREA_MISMATCH, a, b, "areas", ow_id_text(a->key.area).s,
                       ow_id_text(b->key.area).s);
    else if (strcmp(port_area_type(a), port_area_type(b)) != 0 && !port_is_remote(a))
        raise_mismatch(ask, AREA_TYPE_MISMATCH, a, b, "area types", port_area_type(a),
                       port_area_type(b));
}

/* Point-to-point links ignore the mask, and look like a LAN that has no DR yet. */
static void compare_masks(inquiry *ask, port *a, port *b, bool refused_already)
{
    bool lan = port_role_of(a) != ROLE_NONE || port_role_of(b) != ROLE_NONE;
    bool refused = !refused_already && ports_share_subnet(a, b) && one_refuses(a, b);
    if (a->hello.mask != b->hello.mask && (lan || refused))
        raise_mismatch(ask, MASK_MISMATCH, a, b, "network masks", ow_id_text(a->hello.mask).s,
                       ow_id_text(b->hello.mask).s);
}

static const char *auth_text(const port *self)
{
    return self->auth.type == OW_AUTH_EXTENDED ? "RFC 7474" : credentials_name(&self->auth);
}

static const char *key_verdict(const port *self)
{
    static const char *const words[KEY_CHECKS] = {
        [KEY_FITS] = "the given key",
        [KEY_FITS_SWAPPED] = "the given key with a swapped protocol ID",
        [KEY_FAILS] = "another key",
    };
    return words[self->auth.check];
}

/* RFC 7166 5: while trailers are being brought in, a router may accept packets without one. */
static bool in_transition(const port *a, const port *b)
{
    return (a->auth.type == OW_AUTH_TRAILER) != (b->auth.type == OW_AUTH_TRAILER) &&
           ports_list_each_other(a, b);
}

/* While keys are being changed, neighbors may rightly send with different ones. */
static void compare_credentials(inquiry *ask, port *a, port *b)
{
    const credentials *x = &a->auth, *y = &b->auth;
    if (in_transition(a, b))
        return;
    if (x->type != y->type || (x->under_ah != y->under_ah && one_refuses(a, b)))
        raise_mismatch(ask, AUTH_MISMATCH, a, b, "kinds of authentication", auth_text(a),
                       auth_text(b));
    else if (x->password_hash != y->password_hash)
        raise_mismatch(ask, AUTH_MISMATCH, a, b, "passwords", NULL, NULL);
    else if (!one_refuses(a, b))
        return;
    else if (x->digest_size != y->digest_size)
        raise_mismatch(ask, AUTH_MISMATCH, a, b, "algorithms", credentials_name(x),
                       credentials_name(y));
    else if (x->key_id != y->key_id)
        raise_mismatch(ask, AUTH_MISMATCH, a, b, "key IDs", number_text(x->key_id, "").s,
                       number_text(y->key_id, "").s);
    else if (x->check != y->check && key_verdict(a) && key_verdict(b))
        raise_mismatch(ask, AUTH_MISMATCH, a, b, "keys", key_verdict(a), key_verdict(b));
}

/* They agree on all that can be seen, and yet neither lists the other. */
static void check_ignored(inquiry *ask, port *a, port *b)
{
    if (b->explained || a->explained || b->heard.count || is_gone(a) || is_gone(b) ||
        !overlapped_long(a, b) || !port_greets(a, b) || !port_greets(b, a) ||
        port_listed_lately(ask->peers, a, b->key.router) ||
        port_listed_lately(ask->peers, b, a->key.router))
        return;
    bool keyed = a->auth.digest_size || a->auth.under_ah;
    bool keys_suspect = keyed && (a->auth.check == KEY_UNTRIED || a->auth.check == KEY_FAILS);
    finding *found = raise_about(ask, keys_suspect ? AUTH_MISMATCH : HELLOS_IGNORED, a, b,
                                 "%s and %s have ignored each other's Hellos for %s, though they "
                                 "agree on all that a Hello shows.%s",
                                 who(ask, a).s, who(ask, b).s, duration_text(ports_overlap(a, b)).s,
                                 keys_suspect ? " Most likely their keys differ." : "");
    blame_hellos(ask, found, a, b);
}

static void compare_terms(inquiry *ask, port *a, port *b)
{
    compare_timers(ask, a, b);
    compare_areas(ask, a, b);
    compare_credentials(ask, a, b);
    compare_masks(ask, a, b, b->explained);
    check_ignored(ask, a, b);
}

static bool list_the_same(const port *a, const port *b)
{
    return a->heard.count == b->heard.count &&
           (a->heard.count == 0 || port_lists(b, a->heard.at[0]));
}

/* One router on two links of a blended capture looks much the same, so be slow to say so. */
static bool are_on_one_wire(const segment *link, const port *a, const port *b)
{
    if (ports_overlap(a, b) <= 0 || a->key.instance != b->key.instance || port_is_remote(a) ||
        port_is_remote(b) || ports_in_other_subnets(a, b))
        return false;
    if (ports_share_subnet(a, b))
        return true;
    if (a->any_interface || link->repeated_routers > 1 || !overlapped_long(a, b))
        return false;
    return list_the_same(a, b) || port_lists(a, b->key.router) || port_lists(b, a->key.router);
}

static bool check_identity(inquiry *ask, const segment *link, port *a, port *b)
{
    bool same_id = a->key.router == b->key.router;
    if (same_id == same_address(&a->key.address, &b->key.address) || !are_on_one_wire(link, a, b))
        return false;
    finding *found =
        same_id
            ? raise_about(ask, DUPLICATE_ROUTER_ID, a, b, "%s and %s both use the router ID %s.",
                          ow_address_text(&a->key.address).s, ow_address_text(&b->key.address).s,
                          ow_id_text(a->key.router).s)
            : raise_about(ask, DUPLICATE_ADDRESS, a, b, "%s and %s both use the address %s.",
                          names_short(ask->names, a->key.router).s,
                          names_short(ask->names, b->key.router).s,
                          ow_address_text(&a->key.address).s);
    blame_hellos(ask, found, a, b);
    a->explained = true;
    if (!is_gone(a) && !is_gone(b))
        a->misfit = b->misfit = found->kind;
    return true;
}

/* Two routers that are alone on a link are probably meant for each other, whatever they say. */
static void check_strangers(inquiry *ask, port *a, port *b)
{
    if (a->key.router == b->key.router || a->any_interface || port_is_remote(a) ||
        port_is_remote(b) || !overlapped_long(a, b))
        return;
    ow_prefix subnets[2] = {port_subnet(a), port_subnet(b)};
    if (a->key.instance != b->key.instance)
        raise_mismatch(ask, INSTANCE_MISMATCH, a, b, "instances", instance_text(a->key.instance).s,
                       instance_text(b->key.instance).s);
    else if (ports_in_other_subnets(a, b))
        raise_mismatch(ask, SUBNET_MISMATCH, a, b, "subnets", ow_prefix_text(&subnets[0]).s,
                       ow_prefix_text(&subnets[1]).s);
}

static void find_lonely(const peering *peers, segment *link)
{
    for_each (port *const, each, &link->ports) {
        if (is_gone(*each) || port_is_remote(*each) || !is_lonely(peers, link, *each))
            continue;
        if (link->lonely_count++ == COUNT_OF(link->lonely))
            return;
        link->lonely[link->lonely_count - 1] = *each;
    }
}

/* Each port is held against the best connected of its peers, so one odd router is one finding. */
void check_terms(inquiry *ask, segment *link)
{
    find_lonely(ask->peers, link);
    for (uint32_t i = 1; i < link->ports.count; i++) {
        port *self = link->ports.at[i];
        port *model = NULL;
        bool unique = true;
        for (uint32_t j = 0; j < MIN(i, MAX_COMPARED) && unique; j++) {
            port *other = link->ports.at[j];
            if (!are_contemporary(self, other))
                continue;
            unique = !check_identity(ask, link, other, self);
            if (!model && meant_to_peer(link, other, self) &&
                !in_several_areas(ask->peers, other, self))
                model = other;
        }
        if (model)
            compare_terms(ask, model, self);
    }
    if (link->ports.count == 2 && link->lonely_count == 2)
        check_strangers(ask, link->ports.at[0], link->ports.at[1]);
}
