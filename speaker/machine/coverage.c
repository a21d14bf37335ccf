#include "speaker/machine/coverage.h"

#include "speaker/machine/interface.h"
#include "speaker/machine/neighbor.h"

lsdb_key interface_key(const interface *on, const ow_lsa_header *header)
{
    return lsdb_key_of(on->machine->options.db, on->instance, on->terms.area, on->link->name,
                       header);
}

bool interface_covers(const interface *on, const lsdb_key *key)
{
    if (key->instance != on->instance)
        return false;
    ow_scope scope = ow_lsa_scope(interface_dialect(on), key->type);
    if (scope == OW_SCOPE_AS)
        return area_type_of(on->terms.options) == AREA_TYPE_NORMAL;
    if (key->area != on->terms.area)
        return false;
    const char *link = lsdb_link_name(on->machine->options.db, key->link);
    return scope == OW_SCOPE_AREA || (link && strcmp(link, on->link->name) == 0);
}

static void observe(const interface *on, observation seen)
{
    const machine *m = on->machine;
    seen.time = m->now;
    seen.instance = on->instance;
    seen.area = on->terms.area;
    seen.link = on->link->name;
    if (lsdb_observe(m->options.db, &seen) != LSDB_NO_NEWS && m->options.output.observed)
        m->options.output.observed(m->options.output.context, &seen);
}

static void retire(const interface *on, const lsdb_key *key)
{
    const lsdb *db = on->machine->options.db;
    const lsdb_entry *held = lsdb_find(db, key);
    if (held)
        observe(on, (observation){
                        .kind = OBSERVED_ABSENCE,
                        .lsa = {.header = lsdb_header(db, held), .dialect = interface_dialect(on)},
                    });
}

/* Positive if the neighbor's instance is newer than ours, or if we hold none. */
static int compare_with_held(const machine *m, const lsdb_key *key, const ow_lsa_header *header)
{
    const lsdb_entry *held = lsdb_find(m->options.db, key);
    if (!held)
        return 1;
    ow_lsa_header ours = lsdb_header(m->options.db, held);
    return ow_lsa_compare(header, &ours);
}

static void settle_doubt(const interface *on, const lsdb_key *key, const ow_lsa_header *header)
{
    machine *m = on->machine;
    if (lsa_list_remove(&m->doubted, key) && compare_with_held(m, key, header) < 0)
        retire(on, key);
}

bool coverage_lacks(neighbor *from, const lsdb_key *key, const ow_lsa_header *header)
{
    machine *m = from->interface->machine;
    /* Asking for a flushed LSA would restart the exchange if the neighbor purged it meanwhile. */
    if (ow_lsa_age(header) == OW_MAX_AGE)
        return false;
    int order = compare_with_held(m, key, header);
    if (order == 0)
        lsa_list_remove(&m->doubted, key);
    if (from->exchange.unmatched > 0 && order >= 0 && lsdb_find(m->options.db, key))
        from->exchange.unmatched--;
    return order > 0 || lsa_list_find(&m->doubted, key);
}

void coverage_install(const neighbor *from, const lsdb_key *key, const ow_lsa *lsa,
                      bool well_formed)
{
    settle_doubt(from->interface, key, &lsa->header);
    observe(from->interface, (observation){
                                 .kind = well_formed ? OBSERVED_LSA : OBSERVED_HEADER,
                                 .sender = from->router,
                                 .lsa = *lsa,
                             });
}

/* An interface in the LSA's scope with a neighbor in one of those states, or null. */
static const interface *witness(const machine *m, const lsdb_key *key, neighbor_state first,
                                neighbor_state last, const neighbor *besides)
{
    for_each (interface *const, on, &m->interfaces)
        if (interface_covers(*on, key) && interface_has_neighbor(*on, first, last, besides))
            return *on;
    return NULL;
}

static void raise_doubts(neighbor *peer)
{
    machine *m = peer->interface->machine;
    uint32_t position = 0;
    for (const lsdb_entry *held; (held = lsdb_next(m->options.db, &position));) {
        if (!interface_covers(peer->interface, &held->key))
            continue;
        peer->exchange.unmatched++;
        if (witness(m, &held->key, NEIGHBOR_EXCHANGE, NEIGHBOR_FULL, peer))
            peer->exchange.trusted = m->now;
        else
            lsa_list_put(&m->doubted, &held->key, &held->lsa.header);
    }
}

static bool relied_on(const neighbor *peer, const neighbor *lost)
{
    const exchange *ex = &peer->exchange;
    return peer->state >= NEIGHBOR_EXCHANGE && ex->trusted && ex->unmatched > 0 &&
           lost->listed_us <= ex->trusted;
}

/* A machine that sends LSAs has no such need: its neighbors hear of them. */
static void withdraw_trust(const neighbor *lost)
{
    const machine *m = lost->interface->machine;
    for_each (interface *const, on, &m->interfaces) {
        if (m->sender || (*on)->instance != lost->interface->instance || !interface_speaks(*on))
            continue;
        for_each (neighbor *const, each, &(*on)->neighbors)
            if (relied_on(*each, lost))
                neighbor_raise(*each, SEQ_NUMBER_MISMATCH,
                               "its database differed from that of a neighbor that is now lost");
    }
}

static void retire_the_unnamed(machine *m)
{
    uint32_t position = 0;
    for (const lsa_item *item; (item = lsa_list_next(&m->doubted, &position));) {
        if (witness(m, &item->key, NEIGHBOR_EXCHANGE, NEIGHBOR_LOADING, NULL))
            continue;
        const interface *on = witness(m, &item->key, NEIGHBOR_FULL, NEIGHBOR_FULL, NULL);
        if (on)
            retire(on, &item->key);
        lsa_list_remove(&m->doubted, &item->key);
    }
    if (m->doubted.count == 0)
        lsa_list_free(&m->doubted);
}

static bool area_is_watched(const interface *from)
{
    for_each (interface *const, on, &from->machine->interfaces)
        if ((*on)->instance == from->instance && (*on)->terms.area == from->terms.area &&
            interface_has_neighbor(*on, NEIGHBOR_FULL, NEIGHBOR_FULL, NULL))
            return true;
    return false;
}

void coverage_follow(neighbor *peer, neighbor_state before)
{
    const interface *on = peer->interface;
    if (peer->state == NEIGHBOR_EXCHANGE)
        raise_doubts(peer);
    else if (before == NEIGHBOR_EXCHANGE || before == NEIGHBOR_LOADING)
        retire_the_unnamed(on->machine);

    if (peer->state == NEIGHBOR_FULL)
        observe(on, (observation){.kind = OBSERVED_SYNC, .sender = peer->router});
    else if (before == NEIGHBOR_FULL && !area_is_watched(on))
        observe(on, (observation){.kind = OBSERVED_GAP, .cause = GAP_NO_ADJACENCY});

    if (before >= NEIGHBOR_EXCHANGE && peer->state < NEIGHBOR_EXCHANGE)
        withdraw_trust(peer);
}
