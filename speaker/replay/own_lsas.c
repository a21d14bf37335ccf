#include "speaker/replay/own_lsas.h"

#include "speaker/machine/hello.h"
#include "speaker/machine/interface.h"
#include "speaker/machine/terms.h"

/* Link State IDs for the prefixes of our links, far from those that routers choose. */
#define FIRST_PREFIX_LSA_ID UINT32_C(0x7FFF0000)

typedef VEC(ow_router_link) router_links;
typedef VEC(ow_listed_prefix) listed_prefixes;

typedef struct draft {
    instance_id instance;
    ow_dialect dialect;
    ow_builder out;
    uint8_t buffer[OW_MAX_LSA_SIZE];
} draft;

static recorded_router *recorded_for(replay *r, instance_id instance, uint32_t id)
{
    for_each (recorded_router, each, &r->recorded)
        if (each->instance == instance)
            return each;
    vec_push(&r->recorded, (recorded_router){.instance = instance, .id = id});
    return vec_last(&r->recorded);
}

/* Of an OSPFv3 router's several router-LSAs, the first to be played is the one that grows. */
bool own_lsas_record(replay *r, instance_id instance, const ow_lsa_header *header, ow_bytes bytes)
{
    ow_dialect dialect = instance_dialect(instance);
    if (header->advertising_router != r->options.router ||
        header->type != ow_lsa_type_of(dialect, OW_LSA_ROUTER) ||
        (dialect == OW_V2 && header->id != r->options.router))
        return false;
    recorded_router *recorded = recorded_for(r, instance, header->id);
    if (recorded->id != header->id)
        return false;
    free(recorded->bytes);
    recorded->bytes = bytes.size ? mem_copy(bytes.data, bytes.size) : NULL;
    recorded->size = bytes.size;
    r->own_lsas_due = 0;
    return true;
}

static void draft_begin(draft *lsa, const replay *r, instance_id instance, ow_lsa_kind kind,
                        ow_lsa_header header)
{
    lsa->instance = instance;
    lsa->dialect = instance_dialect(instance);
    lsa->out = ow_builder_over(lsa->buffer, MAX_PLAYED_SIZE);
    header.type = ow_lsa_type_of(lsa->dialect, kind);
    header.advertising_router = r->options.router;
    header.sequence = header.sequence ? header.sequence : OW_INITIAL_SEQUENCE;
    ow_begin_lsa(&lsa->out, lsa->dialect, &header);
}

static bool draft_publish(draft *lsa, replay *r, uint32_t link)
{
    ow_finish_lsa(&lsa->out, 0);
    if (!ow_builder_ok(&lsa->out))
        return false;
    ow_lsa made = ow_lsa_view(ow_built(&lsa->out), lsa->dialect);
    lsdb_key key = catalog_key(lsa->instance, link, &made.header);
    catalog_want(&r->catalog, &key, &made, OW_MIN_LS_INTERVAL * SECOND);
    return true;
}

static uint32_t lsa_options(const interface *on)
{
    return on->terms.options & ~(uint32_t)OW_OPTION_AT;
}

static bool is_transit(const interface *on)
{
    const neighbor *dr = designated_router(on);
    return on->state == INTERFACE_DR_OTHER && dr && dr->state == NEIGHBOR_FULL;
}

static ow_router_link link_to(const replay *r, const neighbor *peer, uint8_t type)
{
    const interface *on = peer->interface;
    ow_router_link link = {type, r->options.cost, peer->router, on->link->status.index,
                           peer->interface_id};
    if (interface_dialect(on) == OW_V2) {
        link.data = ow_ipv4_number(&on->terms.local.address);
        link.id = type == OW_LINK_TRANSIT ? ow_ipv4_number(&peer->address) : peer->router;
    }
    return link;
}

/* RFC 2328 12.4.1.1 option 2, 12.4.1.2 and 12.4.1.4. */
static ow_router_link stub_of(const replay *r, const interface *on)
{
    bool host = interface_network(on) == NETWORK_POINT_TO_MULTIPOINT;
    const link_address *local = &on->terms.local;
    ow_prefix prefix = ow_prefix_of(local->address, host ? 32 : local->prefix_length);
    return (ow_router_link){OW_LINK_STUB, host ? 0 : r->options.cost,
                            ow_ipv4_number(&prefix.address), ow_prefix_mask(&prefix)};
}

static void add_links(const replay *r, const interface *on, router_links *links)
{
    if (is_transit(on)) {
        vec_push(links, link_to(r, designated_router(on), OW_LINK_TRANSIT));
        return;
    }
    for_each (neighbor *const, each, &on->neighbors)
        if (on->state == INTERFACE_POINT_TO_POINT && (*each)->state == NEIGHBOR_FULL)
            vec_push(links, link_to(r, *each, OW_LINK_POINT_TO_POINT));
    if (interface_dialect(on) == OW_V2)
        vec_push(links, stub_of(r, on));
}

static void originate_router_lsa(replay *r, const interface *first)
{
    ow_dialect dialect = interface_dialect(first);
    const recorded_router *recorded =
        recorded_for(r, first->instance, dialect == OW_V2 ? r->options.router : 0);
    ow_lsa_header header = {.id = recorded->id, .options = first->terms.options & OW_OPTION_E};
    ow_router_lsa body = {.options = lsa_options(first)};
    router_links links = {0};
    if (recorded->bytes) {
        ow_lsa lsa = ow_lsa_view((ow_bytes){recorded->bytes, recorded->size}, dialect);
        header = lsa.header;
        body = ow_router_body(&lsa);
        for (ow_router_link link; ow_next_router_link(&body, &link);)
            vec_push(&links, link);
    }
    for_each (interface *const, on, &r->machine->interfaces)
        if ((*on)->instance == first->instance && interface_speaks(*on))
            add_links(r, *on, &links);

    draft lsa;
    draft_begin(&lsa, r, first->instance, OW_LSA_ROUTER, header);
    ow_write_router_body(&lsa.out, dialect, &body, links.at, links.count);
    vec_free(&links);
    if (draft_publish(&lsa, r, NONE))
        return;
    problem why;
    fail(&why, "the router-LSA of %s has no room for another link.\nChoose another with --as.",
         ow_id_text(r->options.router).s);
    r->options.refused(r->options.context, &why);
}

/* The link's routable prefixes, and the address that neighbors are to use as next hop. */
static ow_address survey_link(const replay *r, const interface *on, listed_prefixes *prefixes)
{
    uint8_t family = interface_dialect(on) == OW_V3_IPV4 ? OW_IPV4 : OW_IPV6;
    ow_address next_hop = family == OW_IPV4 ? ow_ipv4(0) : on->terms.local.address;
    for_each (const link_address, own, &on->link->addresses) {
        if (own->address.family != family || is_link_local(&own->address))
            continue;
        if (family == OW_IPV4 && prefixes->count == 0)
            next_hop = own->address;
        vec_push(prefixes, (ow_listed_prefix){ow_prefix_of(own->address, own->prefix_length), 0,
                                              r->options.cost});
    }
    return next_hop;
}

static void originate_link_lsas(replay *r, const interface *on)
{
    listed_prefixes prefixes = {0};
    ow_link_lsa link = {.options = lsa_options(on), .address = survey_link(r, on, &prefixes)};
    draft lsa;
    draft_begin(&lsa, r, on->instance, OW_LSA_LINK, (ow_lsa_header){.id = on->link->status.index});
    ow_write_link_body(&lsa.out, &link, prefixes.at, prefixes.count);
    draft_publish(&lsa, r, on->link->number);

    /* The prefixes of a transit network are announced by its Designated Router. */
    ow_intra_area_prefix_lsa body = {ow_lsa_type_of(lsa.dialect, OW_LSA_ROUTER), 0,
                                     r->options.router};
    ow_lsa_header header = {.type = ow_lsa_type_of(lsa.dialect, OW_LSA_INTRA_AREA_PREFIX),
                            .id = FIRST_PREFIX_LSA_ID + on->link->number,
                            .advertising_router = r->options.router};
    if (prefixes.count == 0 || is_transit(on)) {
        lsdb_key key = catalog_key(on->instance, NONE, &header);
        catalog_unwant(&r->catalog, &key);
    } else {
        draft_begin(&lsa, r, on->instance, OW_LSA_INTRA_AREA_PREFIX, header);
        ow_write_intra_area_prefix_body(&lsa.out, &body, prefixes.at, prefixes.count);
        draft_publish(&lsa, r, NONE);
    }
    vec_free(&prefixes);
}

void own_lsas_originate(replay *r)
{
    for_each (const adjacency, with, &r->adjacencies) {
        if (with->peer->state != NEIGHBOR_FULL)
            continue;
        originate_router_lsa(r, with->peer->interface);
        if (interface_dialect(with->peer->interface) != OW_V2)
            originate_link_lsas(r, with->peer->interface);
    }
}
