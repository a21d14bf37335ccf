#include "speaker/machine/interface.h"
#include "speaker/machine/neighbor.h"
#include "speaker/replay/own_lsas.h"
#include "speaker/replay/updates.h"

static adjacency *adjacency_with(const replay *r, const neighbor *peer)
{
    for_each (adjacency, with, &r->adjacencies)
        if (with->peer == peer)
            return with;
    return NULL;
}

static bool has(const key_set *routers, instance_id instance, uint32_t router)
{
    return key_set_find(routers, &(instance_router){instance, router}) != NONE;
}

static void neighbor_changed(void *context, neighbor *peer, neighbor_state before)
{
    replay *r = context;
    if (peer->state == NEIGHBOR_EXCHANGE) {
        vec_push(&r->adjacencies, (adjacency){.peer = peer});
    } else if (before >= NEIGHBOR_EXCHANGE && peer->state < NEIGHBOR_EXCHANGE) {
        adjacency *with = adjacency_with(r, peer);
        lsa_list_free(&with->retransmissions);
        *with = r->adjacencies.at[--r->adjacencies.count];
    }
    r->own_lsas_due = 0;
}

/* A neighbor that has been played to stays adjacent, so that it can be sent the flushes. */
static void refuse(replay *r, neighbor *peer, const problem *why)
{
    if (!has(&r->audience, peer->interface->instance, peer->router))
        interface_withdraw(peer->interface, TIME_NEVER, "it is not to be played to");
    r->options.refused(r->options.context, why);
}

/*
 * False, after a refusal, if the LSA shows that the neighbor is not alone. The source's own routers
 * count too until we have played to it: that is just what the real network would look like. So do
 * its summaries, which are all that shows of its other areas.
 */
static bool vet(replay *r, neighbor *peer, const ow_lsa_header *header)
{
    const interface *on = peer->interface;
    uint32_t router = header->advertising_router;
    ow_lsa_kind kind = ow_lsa_kind_of(interface_dialect(on), header->type);
    bool own = router == peer->router;
    bool summary = kind == OW_LSA_SUMMARY || kind == OW_LSA_ASBR_SUMMARY;
    bool innocent = own ? !summary
                        : has(&r->played, on->instance, router) &&
                              has(&r->audience, on->instance, peer->router);
    if (innocent || r->options.allow_other_routers || r->flushing ||
        ow_lsa_age(header) == OW_MAX_AGE)
        return true;
    problem why;
    fail(&why,
         "%s on %s is not alone: its %s database holds %s%s.\n"
         "What is played would spread to every router that it reaches. If they are all in a lab, "
         "or these LSAs are left from a run that was killed, add --allow-other-routers.",
         ow_id_text(peer->router).s, on->link->name, instance_text(on->instance).s,
         own ? "summaries of another area" : "an LSA of router ", own ? "" : ow_id_text(router).s);
    refuse(r, peer, &why);
    return false;
}

static bool approve(replay *r, adjacency *with)
{
    const interface *on = with->peer->interface;
    if (has(&r->played, on->instance, with->peer->router)) {
        problem why;
        fail(&why,
             "%s on %s has the ID of a router in the source.\nGive it a router ID of its own.",
             ow_id_text(with->peer->router).s, on->link->name);
        refuse(r, with->peer, &why);
        return false;
    }
    key_set_add(&r->audience, &(instance_router){on->instance, with->peer->router});
    with->approved = true;
    return true;
}

static bool describe(void *context, neighbor *peer, ow_builder *headers)
{
    replay *r = context;
    adjacency *to = adjacency_with(r, peer);
    return (!to->approved && !approve(r, to)) || updates_describe(r, to, headers);
}

/* The neighbor holds this instance. False if we have never originated that LSA. */
static bool reconcile(replay *r, adjacency *with, const ow_lsa_header *theirs)
{
    lsdb_key key = adjacency_key(with, theirs);
    catalog_entry *entry = catalog_find(&r->catalog, &key);
    if (!entry || !entry->instance)
        return false;
    ow_lsa ours = catalog_lsa(entry, r->machine->now);
    int order = ow_lsa_compare(theirs, &ours.header);
    bool flushed = ow_lsa_age(theirs) == OW_MAX_AGE;
    bool wrapping =
        flushed && theirs->sequence == OW_MAX_SEQUENCE && ours.header.sequence != OW_MAX_SEQUENCE;
    if (order == 0 || (flushed && !entry->wanted && !catalog_is_live(entry)))
        lsa_list_remove(&with->retransmissions, &key); /* RFC 2328 13 step 7 */
    else if (order > 0 && !wrapping)
        catalog_outbid(&r->catalog, entry, theirs->sequence);
    else if (!lsa_list_find(&with->retransmissions, &key))
        updates_queue(with, entry); /* step 8 */
    return true;
}

static bool described(void *context, neighbor *peer, const ow_lsa_header *header)
{
    replay *r = context;
    return !vet(r, peer, header) || reconcile(r, adjacency_with(r, peer), header);
}

static bool lists_router(const ow_lsa *lsa, uint32_t router)
{
    if (lsa->kind == OW_LSA_NETWORK) {
        ow_network_lsa body = ow_network_body(lsa);
        for (uint32_t attached; ow_next_attached_router(&body, &attached);)
            if (attached == router)
                return true;
    } else if (lsa->kind == OW_LSA_ROUTER) {
        ow_router_lsa body = ow_router_body(lsa);
        for (ow_router_link link; ow_next_router_link(&body, &link);)
            if (link.type == OW_LINK_POINT_TO_POINT && link.id == router)
                return true;
    }
    return false;
}

static void flooded(void *context, neighbor *peer, const ow_lsa *lsa)
{
    replay *r = context;
    instance_id instance = peer->interface->instance;
    if (!vet(r, peer, &lsa->header))
        return;
    adjacency *from = adjacency_with(r, peer);
    if (reconcile(r, from, &lsa->header) || ow_lsa_age(&lsa->header) == OW_MAX_AGE)
        return;
    if (has(&r->played, instance, lsa->header.advertising_router)) {
        lsdb_key key = adjacency_key(from, &lsa->header);
        catalog_disown(&r->catalog, &key, lsa);
    } else if (lists_router(lsa, r->options.router)) {
        key_set_add(&r->linked, &(instance_router){instance, peer->router});
    }
}

static bool requested(void *context, neighbor *peer, ow_cursor requests)
{
    return updates_serve(context, adjacency_with(context, peer), requests);
}

static void acknowledged(void *context, neighbor *peer, ow_cursor headers)
{
    adjacency *from = adjacency_with(context, peer);
    ow_lsa_header header;
    while (ow_next_lsa_header(&headers, interface_dialect(peer->interface), &header))
        updates_acknowledge(context, from, &header);
}

static void flood(void *context, const catalog_entry *entry)
{
    replay *r = context;
    for_each (adjacency, with, &r->adjacencies)
        updates_queue(with, entry);
}

static bool is_unacknowledged(void *context, const lsdb_key *key)
{
    const replay *r = context;
    for_each (const adjacency, with, &r->adjacencies)
        if (lsa_list_find(&with->retransmissions, key))
            return true;
    return false;
}

static void notice_loading(const replay *r, adjacency *with)
{
    const neighbor *peer = with->peer;
    if (with->loaded || r->flushing || peer->state != NEIGHBOR_FULL ||
        with->retransmissions.count > 0 ||
        !has(&r->linked, peer->interface->instance, peer->router))
        return;
    with->loaded = true;
    neighbor_view view = neighbor_view_of(peer);
    r->options.loaded(r->options.context, &view, with->withheld);
}

static void work(void *context, timestamp now)
{
    replay *r = context;
    /* A new Designated Router or a new address changes them too, and raises no event here. */
    if (now >= r->own_lsas_due) {
        r->own_lsas_due = now + SECOND;
        if (!r->flushing)
            own_lsas_originate(r);
    }
    catalog_work(&r->catalog, &(catalog_flooder){r, flood, is_unacknowledged}, now);
    for_each (adjacency, with, &r->adjacencies) {
        updates_send(r, with);
        notice_loading(r, with);
    }
}

static timestamp deadline(void *context)
{
    const replay *r = context;
    timestamp soonest = catalog_deadline(&r->catalog);
    soonest = MIN(soonest, r->own_lsas_due);
    for_each (const adjacency, with, &r->adjacencies) {
        timestamp due = updates_deadline(with);
        soonest = MIN(soonest, due);
    }
    return soonest;
}

replay *replay_new(machine *m, const replay_options *options)
{
    replay *r = mem_zeroed(1, sizeof *r);
    r->options = *options;
    r->machine = m;
    r->played = r->audience = r->linked = KEY_SET(instance_router);
    r->sender = (machine_sender){r,         neighbor_changed, described, describe, flooded,
                                 requested, acknowledged,     deadline,  work};
    machine_plug(m, &r->sender);
    return r;
}

void replay_free(replay *r)
{
    for_each (adjacency, with, &r->adjacencies)
        lsa_list_free(&with->retransmissions);
    for_each (recorded_router, each, &r->recorded)
        free(each->bytes);
    vec_free(&r->adjacencies);
    vec_free(&r->recorded);
    catalog_free(&r->catalog);
    key_set_free(&r->played);
    key_set_free(&r->audience);
    key_set_free(&r->linked);
    free(r);
}

bool replay_can_play(const ow_lsa *lsa)
{
    return ow_lsa_scope(lsa->dialect, lsa->header.type) != OW_SCOPE_LINK &&
           lsa->bytes.size <= MAX_PLAYED_SIZE;
}

void replay_put(replay *r, instance_id instance, const ow_lsa *lsa)
{
    /* A neighbor would only fight an LSA in its name. */
    if (r->flushing || has(&r->audience, instance, lsa->header.advertising_router))
        return;
    key_set_add(&r->played, &(instance_router){instance, r->options.router});
    key_set_add(&r->played, &(instance_router){instance, lsa->header.advertising_router});
    lsdb_key key = catalog_key(instance, NONE, &lsa->header);
    if (!own_lsas_record(r, instance, &lsa->header, lsa->bytes))
        catalog_want(&r->catalog, &key, lsa, ARRIVAL_INTERVAL);
}

void replay_remove(replay *r, instance_id instance, const ow_lsa_header *header)
{
    lsdb_key key = catalog_key(instance, NONE, header);
    if (!own_lsas_record(r, instance, header, (ow_bytes){0}))
        catalog_unwant(&r->catalog, &key);
}

bool replay_is_loaded(const replay *r)
{
    for_each (const adjacency, with, &r->adjacencies)
        if (!with->loaded)
            return false;
    return machine_synchronised(r->machine);
}

void replay_flush(replay *r)
{
    r->flushing = true;
    for_each (const catalog_entry, entry, &r->catalog.entries)
        catalog_unwant(&r->catalog, &entry->key);
}

uint32_t replay_backlog(const replay *r)
{
    uint32_t backlog = 0;
    if (r->audience.count == 0)
        return 0;
    for_each (const catalog_entry, entry, &r->catalog.entries)
        backlog += entry->stale;
    for_each (const adjacency, with, &r->adjacencies)
        backlog += with->retransmissions.count;
    return backlog;
}

static bool is_full_with(const replay *r, const instance_router *member)
{
    for_each (const adjacency, with, &r->adjacencies)
        if (with->peer->state == NEIGHBOR_FULL && with->peer->router == member->router &&
            with->peer->interface->instance == member->instance)
            return true;
    return false;
}

bool replay_lost_a_neighbor(const replay *r)
{
    for (uint32_t i = 0; i < r->audience.count; i++)
        if (!is_full_with(r, key_set_key(&r->audience, i)))
            return true;
    return false;
}
