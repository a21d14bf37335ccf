/* Who sent each packet, and to whom. */
#include "db/audit/adjacency/internal.h"

/* Three times within this is too often. */
#define BURST_TIME (1800 * SECOND)

/* At most this many ports are tried in a search for one. */
enum { MAX_CANDIDATES = 16 };

typedef struct adjacency_key {
    uint32_t ports[2];
} adjacency_key;

peering *peering_new(void)
{
    peering *peers = mem_zeroed(1, sizeof *peers);
    peers->port_keys = KEY_SET(port_key);
    peers->directory_keys = KEY_SET(port_key);
    peers->adjacency_keys = KEY_SET(adjacency_key);
    peers->lapse_keys = KEY_SET(lapse_key);
    return peers;
}

void peering_free(peering *peers)
{
    for_each (port, each, &peers->ports) {
        vec_free(&each->heard);
        free(each->resent);
    }
    vec_free(&peers->ports);
    vec_free(&peers->adjacencies);
    vec_free(&peers->directory);
    vec_free(&peers->lapses);
    key_set_free(&peers->port_keys);
    key_set_free(&peers->directory_keys);
    key_set_free(&peers->adjacency_keys);
    key_set_free(&peers->lapse_keys);
    free(peers);
}

void recurrence_add(recurrence *series, moment when)
{
    series->latest[2] = series->latest[1];
    series->latest[1] = series->latest[0];
    series->latest[0] = when;
    if (++series->count >= 3 && when.time - series->latest[2].time <= BURST_TIME)
        memcpy(series->burst, series->latest, sizeof series->burst);
}

uint32_t port_number(const peering *peers, const port *self)
{
    return (uint32_t)(self - peers->ports.at);
}

static port_key by_address(const port *near, const ow_address *address)
{
    return (port_key){.link = near->key.link, .instance = near->key.instance, .address = *address};
}

static port_key by_router(const port *near, uint32_t router)
{
    return (port_key){.link = near->key.link,
                      .instance = near->key.instance,
                      .area = near->key.area,
                      .router = router};
}

static port *look_up(const peering *peers, port_key key)
{
    uint32_t entry = key_set_find(&peers->directory_keys, &key);
    return entry == NONE ? NULL : &peers->ports.at[peers->directory.at[entry]];
}

/* Returns the port that was listed under this key before. */
static uint32_t list_under(peering *peers, port_key key, uint32_t number)
{
    uint32_t entry = key_set_add(&peers->directory_keys, &key);
    if (entry == peers->directory.count)
        vec_push(&peers->directory, NONE);
    uint32_t before = peers->directory.at[entry];
    peers->directory.at[entry] = number;
    return before;
}

port *port_at_address(const peering *peers, const port *near, const ow_address *address)
{
    return look_up(peers, by_address(near, address));
}

static int affinity(const port *near, const port *candidate)
{
    return 4 * !ports_in_other_subnets(near, candidate) +
           2 * (port_is_remote(near) == port_is_remote(candidate)) +
           port_lists(candidate, near->key.router);
}

bool router_was_heard(const peering *peers, const port *near, uint32_t router)
{
    return look_up(peers, by_router(near, router)) != NULL;
}

port *port_of_router(const peering *peers, const port *near, uint32_t router)
{
    port *best = look_up(peers, by_router(near, router));
    port *other = best;
    bool rivalled = false;
    for (int i = 0; other && other->next_of_router != NONE && i < MAX_CANDIDATES; i++) {
        other = &peers->ports.at[other->next_of_router];
        int gain = affinity(near, other) - affinity(near, best);
        if (gain > 0)
            best = other;
        rivalled = gain <= 0 && (rivalled || (gain == 0 && other->last_heard > best->first_heard));
    }
    return rivalled ? NULL : best;
}

/* On a point-to-point link the first DD packet may come before the Hello that lists its target. */
static port *last_other_port(const peering *peers, const port *sender)
{
    port *found = NULL;
    uint32_t count = peers->ports.count;
    for (uint32_t i = count - MIN(count, MAX_CANDIDATES); i < count; i++) {
        port *other = &peers->ports.at[i];
        if (other->key.link == sender->key.link && other->key.area == sender->key.area &&
            other->key.instance == sender->key.instance &&
            other->key.router != sender->key.router && !ports_in_other_subnets(sender, other) &&
            !port_is_remote(other) && (!found || other->last_heard >= found->last_heard))
            found = other;
    }
    return found;
}

static port *find_addressee(const peering *peers, const port *sender, const ow_address *destination)
{
    bool multicast = is_multicast(destination);
    const port *owner = multicast ? NULL : port_at_address(peers, sender, destination);
    if (owner) {
        port_key key = owner->key;
        key.area = sender->key.area;
        uint32_t number = key_set_find(&peers->port_keys, &key);
        if (number != NONE)
            return &peers->ports.at[number];
    }
    if (sender->heard.count == 1 && (multicast || port_is_remote(sender)))
        return port_of_router(peers, sender, sender->heard.at[0]);
    return multicast && sender->heard.count == 0 ? last_other_port(peers, sender) : NULL;
}

port *port_addressed(const peering *peers, const port *sender, const ow_address *destination)
{
    port *found = find_addressee(peers, sender, destination);
    return found == sender ? NULL : found;
}

adjacency *adjacency_between(peering *peers, const port *a, const port *b)
{
    uint32_t first = port_number(peers, MIN(a, b));
    uint32_t second = port_number(peers, MAX(a, b));
    adjacency_key key = {{first, second}};
    uint32_t number = key_set_find(&peers->adjacency_keys, &key);
    if (number != NONE)
        return &peers->adjacencies.at[number];
    if (peers->adjacencies.count == MAX_ADJACENCIES) {
        peers->overflowed = true;
        return NULL;
    }
    key_set_add(&peers->adjacency_keys, &key);
    vec_push(&peers->adjacencies, (adjacency){.ports = {first, second}});
    return vec_last(&peers->adjacencies);
}

static uint32_t add_port(peering *peers, const port_key *key, const captured_packet *packet)
{
    uint32_t number = key_set_add(&peers->port_keys, key);
    vec_push(&peers->ports, (port){.key = *key,
                                   .link_name = packet->link_name,
                                   .any_interface = packet->any_interface,
                                   .first_heard = packet->time});
    port *added = vec_last(&peers->ports);
    added->next_of_router = list_under(peers, by_router(added, key->router), number);
    list_under(peers, by_address(added, &key->address), number);
    return number;
}

static port *sender_of(peering *peers, const captured_packet *packet)
{
    const ow_packet *ospf = &packet->ospf;
    port_key key = {packet->link, ospf->area, ospf->router,
                    instance_of(ospf->version, ospf->instance), packet->source};
    if (peers->ports.count && memcmp(&peers->ports.at[peers->last_port].key, &key, sizeof key) == 0)
        return &peers->ports.at[peers->last_port];
    uint32_t number = key_set_find(&peers->port_keys, &key);
    if (number == NONE && peers->ports.count == MAX_PORTS) {
        peers->overflowed = true;
        return NULL;
    }
    peers->last_port = number == NONE ? add_port(peers, &key, packet) : number;
    return &peers->ports.at[peers->last_port];
}

/* A capture made on a router may show each packet twice, with its AH and without. */
static credentials credentials_of(const port *sender, const captured_packet *packet,
                                  key_check check)
{
    moment last = sender->authenticated;
    bool under_ah = last.frame && packet->time - last.time < COPY_WINDOW;
    const ow_auth *auth = &packet->ospf.auth;
    credentials shown = {.type = auth->type, .under_ah = under_ah, .check = check};
    if (auth->type == OW_AUTH_SIMPLE) {
        shown.password_hash = hash_bytes(auth->data.data, auth->data.size);
    } else if (ow_auth_has_digest(auth)) {
        shown.key_id = auth->key_id;
        shown.digest_size = (uint32_t)auth->data.size;
    }
    return shown;
}

void peering_see(peering *peers, const captured_packet *packet, key_check check)
{
    port *sender = sender_of(peers, packet);
    if (!sender)
        return;
    sender->packets++;
    sender->file = packet->file;
    if (sender->key_checks[check]++ == 0 && check == KEY_FAILS)
        sender->failed_frame = packet->frame;
    if (packet->under_ah)
        sender->authenticated = moment_of(packet);
    if (packet->ospf.type == OW_HELLO || !port_has_hello(sender))
        sender->auth = credentials_of(sender, packet, check);

    switch (packet->ospf.type) {
    case OW_HELLO:
        see_hello(peers, sender, packet);
        break;
    case OW_DD:
        see_dd(peers, sender, packet);
        break;
    case OW_LS_REQUEST:
        see_request(peers, sender, packet);
        break;
    case OW_LS_UPDATE:
        see_update(sender, packet);
        break;
    case OW_LS_ACK:
        sender->floods = true;
        break;
    }
    sender->last_heard = MAX(sender->last_heard, packet->time);
}
