/* One area's graph from its router-, network-, link- and intra-area-prefix-LSAs. */
#include "db/route/build.h"

/* Something of an OSPFv3 router's that it names by Interface ID; an OSPFv2 network has only `id`.
 */
typedef struct interface_key {
    uint32_t router;
    uint32_t id;
} interface_key;

typedef struct network_notes {
    const lsdb_entry *entry;
    uint32_t namesake;   /* the network before it with the same key, or NONE */
    u32_vec members;     /* as its LSA lists them, ascending */
    u32_vec edges_to_it; /* by router */
} network_notes;

typedef struct graph_builder {
    route_domain *domain;
    uint32_t area_index;
    domain_area *area;
    bool v2;
    lsdb_entries router_lsas; /* by router */
    VEC(network_notes) networks;
    key_set network_keys;
    u32_vec last_network; /* by key */
    key_set link_keys;
    lsdb_entries link_lsas; /* by key */
} graph_builder;

static uint32_t router_vertex(const graph_builder *b, uint32_t id)
{
    uint32_t router = domain_find_router(b->domain, id);
    if (router == NONE)
        return NONE;
    /* Areas are built in order, so this one's attachment can only be the last. */
    const domain_router *found = &b->domain->routers.at[router];
    const attachment *last = found->areas.count ? vec_last(&found->areas) : NULL;
    return last && last->area == b->area_index ? last->vertex : NONE;
}

static uint32_t vertex_router_id(const graph_builder *b, uint32_t vertex)
{
    return b->area->vertices.at[vertex].lsa.advertising_router;
}

static int compare_router_lsas(const void *left, const void *right)
{
    const lsdb_key *a = &(*(const lsdb_entry *const *)left)->key;
    const lsdb_key *b = &(*(const lsdb_entry *const *)right)->key;
    int order = COMPARE(a->advertising_router, b->advertising_router);
    return order ? order : COMPARE(a->id, b->id);
}

static interface_key network_key(const graph_builder *b, uint32_t router, uint32_t id)
{
    return (interface_key){b->v2 ? 0 : router, id};
}

static void note_network(graph_builder *b, const lsdb_entry *entry)
{
    interface_key key = network_key(b, entry->key.advertising_router, entry->key.id);
    uint32_t number = key_set_add(&b->network_keys, &key);
    if (number == b->last_network.count)
        vec_push(&b->last_network, NONE);
    network_notes notes = {.entry = entry, .namesake = b->last_network.at[number]};
    ow_network_lsa body = ow_network_body(&entry->lsa);
    for (uint32_t member; ow_next_attached_router(&body, &member);)
        vec_push(&notes.members, member);
    u32_vec_make_set(&notes.members);
    b->last_network.at[number] = b->networks.count;
    vec_push(&b->networks, notes);
}

static void sort_out(graph_builder *b, entry_span entries)
{
    for_each (const lsdb_entry *const, each, &entries) {
        const lsdb_entry *entry = *each;
        interface_key key = {entry->key.advertising_router, entry->key.id};
        if (entry->lsa.kind == OW_LSA_ROUTER && (!b->v2 || key.id == key.router))
            vec_push(&b->router_lsas, entry);
        else if (entry->lsa.kind == OW_LSA_NETWORK)
            note_network(b, entry);
        else if (entry->lsa.kind == OW_LSA_LINK &&
                 key_set_add(&b->link_keys, &key) == b->link_lsas.count)
            vec_push(&b->link_lsas, entry);
    }
    vec_sort(&b->router_lsas, compare_router_lsas);
}

/* RFC 5340 4.8.1: a router's LSAs are one vertex, whose flags and options the first one gives. */
static void add_vertices(graph_builder *b)
{
    domain_area *area = b->area;
    for_each (const lsdb_entry *const, each, &b->router_lsas) {
        const lsdb_entry *entry = *each;
        uint32_t router = domain_find_router(b->domain, entry->key.advertising_router);
        if (area->vertices.count && vec_last(&area->vertices)->router == router)
            continue;
        ow_router_lsa body = ow_router_body(&entry->lsa);
        vec_push(&b->domain->routers.at[router].areas,
                 (attachment){b->area_index, area->vertices.count});
        vec_push(&area->vertices,
                 (domain_vertex){
                     .no_transit = !b->v2 && !(body.options & OW_OPTION_R),
                     .excluded = entry->lsa.dialect == OW_V3 && !(body.options & OW_OPTION_V6),
                     .partial = entry->partial,
                     .flags = body.flags,
                     .router = router,
                     .prefix = NONE,
                     .lsa = lsa_name_of(entry),
                 });
    }
    area->router_count = area->vertices.count;
    for_each (const network_notes, network, &b->networks)
        vec_push(&area->vertices, (domain_vertex){
                                      .is_network = true,
                                      .partial = network->entry->partial,
                                      .router = domain_find_router(
                                          b->domain, network->entry->key.advertising_router),
                                      .prefix = NONE,
                                      .lsa = lsa_name_of(network->entry),
                                  });
}

/* No LSA states it outright. The routers of an area agree, but for leftovers: the most decide. */
static area_kind judge_kind(const graph_builder *b, entry_span entries)
{
    int64_t external_votes = 0;
    bool nssa = false;
    for_each (const lsdb_entry *const, each, &b->router_lsas) {
        ow_router_lsa body = ow_router_body(&(*each)->lsa);
        external_votes += body.options & OW_OPTION_E ? 1 : -1;
        nssa |= (body.options & OW_OPTION_N) || (body.flags & OW_ROUTER_NT);
    }
    bool asbr_summaries = false;
    bool type7 = false;
    for_each (const lsdb_entry *const, each, &entries) {
        type7 |= (*each)->lsa.kind == OW_LSA_NSSA;
        asbr_summaries |= (*each)->lsa.kind == OW_LSA_ASBR_SUMMARY;
    }
    if (b->area->id == 0 || (external_votes >= 0 && (!type7 || asbr_summaries)))
        return AREA_NORMAL;
    return nssa || type7 ? AREA_NSSA : AREA_STUB;
}

static void add_stub(graph_builder *b, uint32_t vertex, ow_prefix prefix, uint32_t cost)
{
    if (prefix.address.family == OW_NO_FAMILY)
        return;
    uint32_t number = domain_number_prefix(b->domain, &prefix);
    vec_push(&b->area->stubs, (domain_stub){vertex, number, cost});
    domain_vertex *owner = &b->area->vertices.at[vertex];
    if (owner->is_network && owner->prefix == NONE)
        owner->prefix = number;
}

/*
 * A designated router that changes its router ID leaves a second network-LSA under the same ID. The
 * one to use lists the router that asks, comes from a router that is still there, and is the
 * younger.
 */
static bool is_likelier(const graph_builder *b, const network_notes *one,
                        const network_notes *other, uint32_t router)
{
    const lsdb_entry *x = one->entry;
    const lsdb_entry *y = other->entry;
    int order = COMPARE(u32_set_has(&one->members, router), u32_set_has(&other->members, router));
    order = order ? order
                  : COMPARE(router_vertex(b, x->key.advertising_router) != NONE,
                            router_vertex(b, y->key.advertising_router) != NONE);
    return order ? order > 0
                 : x->seen - ow_lsa_age(&x->lsa.header) * SECOND >
                       y->seen - ow_lsa_age(&y->lsa.header) * SECOND;
}

/* An index in `networks`, or NONE. */
static uint32_t find_network(const graph_builder *b, interface_key key, uint32_t asking_router)
{
    enum { MOST_NAMESAKES = 16 };
    uint32_t number = key_set_find(&b->network_keys, &key);
    uint32_t best = number >= b->last_network.count ? NONE : b->last_network.at[number];
    uint32_t next = best;
    for (int i = 0; i < MOST_NAMESAKES && next != NONE; i++, next = b->networks.at[next].namesake)
        if (next != best &&
            is_likelier(b, &b->networks.at[next], &b->networks.at[best], asking_router))
            best = next;
    return best;
}

/* OSPFv2 has the address as Link Data, unless that is an ifIndex; OSPFv3 has it in a link-LSA. */
static void locate_edge(const graph_builder *b, domain_edge *edge)
{
    if (b->area->vertices.at[edge->from].partial)
        return;
    if (b->v2 && edge->interface >> 24 != 0)
        edge->address = ow_ipv4(edge->interface);
    interface_key key = {vertex_router_id(b, edge->from), edge->interface};
    uint32_t number = key_set_find(&b->link_keys, &key);
    if (number >= b->link_lsas.count)
        return;
    ow_link_lsa body = ow_link_body(&b->link_lsas.at[number]->lsa);
    edge->address = body.address;
    for (ow_listed_prefix listed; edge->prefix == NONE && ow_next_prefix(&body.prefixes, &listed);)
        if (listed.prefix.length < ow_address_bits(&listed.prefix.address))
            edge->prefix = domain_find_prefix(b->domain, &listed.prefix);
}

static void add_link(graph_builder *b, uint32_t vertex, const ow_router_link *link)
{
    domain_edge edge = {
        .from = vertex,
        .back = NONE,
        .cost = link->metric,
        .neighbor = link->id,
        .neighbor_interface = b->v2 ? 0 : link->neighbor_interface,
        .interface = link->data,
        .prefix = NONE,
    };
    if (link->type == OW_LINK_TRANSIT) {
        interface_key key = network_key(b, link->id, b->v2 ? link->id : link->neighbor_interface);
        uint32_t network = find_network(b, key, vertex_router_id(b, vertex));
        edge.kind = EDGE_TRANSIT;
        edge.to = network == NONE ? NONE : b->area->router_count + network;
    } else if (link->type == OW_LINK_POINT_TO_POINT || link->type == OW_LINK_VIRTUAL) {
        edge.kind = link->type == OW_LINK_VIRTUAL ? EDGE_VIRTUAL : EDGE_POINT_TO_POINT;
        edge.to = router_vertex(b, link->id);
    } else {
        if (link->type == OW_LINK_STUB && b->v2)
            add_stub(b, vertex, ow_prefix_of_mask(link->id, link->data), link->metric);
        return;
    }
    vec_push(&b->area->edges, edge);
}

/* This puts parallel links side by side, for pairing. */
static int compare_edges(const void *left, const void *right)
{
    const domain_edge *a = left;
    const domain_edge *b = right;
    int order = COMPARE(a->from, b->from);
    order = order ? order : COMPARE(a->to, b->to);
    order = order ? order : COMPARE(a->kind, b->kind);
    order = order ? order : COMPARE(a->interface, b->interface);
    order = order ? order : COMPARE(a->neighbor, b->neighbor);
    return order ? order : COMPARE(a->cost, b->cost);
}

static void add_router_links(graph_builder *b)
{
    for_each (const lsdb_entry *const, each, &b->router_lsas) {
        uint32_t vertex = router_vertex(b, (*each)->key.advertising_router);
        ow_router_lsa body = ow_router_body(&(*each)->lsa);
        for (ow_router_link link; ow_next_router_link(&body, &link);)
            add_link(b, vertex, &link);
    }
    vec_sort(&b->area->edges, compare_edges);
}

/* RFC 5340 4.8.1. */
static void add_listed_prefixes(graph_builder *b, const lsdb_entry *entry)
{
    ow_intra_area_prefix_lsa body = ow_intra_area_prefix_body(&entry->lsa);
    uint32_t router = body.referenced_router;
    ow_lsa_kind referenced = ow_lsa_kind_of(entry->lsa.dialect, body.referenced_type);
    uint32_t vertex = referenced == OW_LSA_ROUTER ? router_vertex(b, router) : NONE;
    if (referenced == OW_LSA_NETWORK) {
        uint32_t network = find_network(b, network_key(b, router, body.referenced_id), router);
        vertex = network == NONE ? NONE : b->area->router_count + network;
    }
    if (vertex == NONE || router != entry->key.advertising_router)
        return;
    for (ow_listed_prefix listed; ow_next_prefix(&body.prefixes, &listed);)
        if (!(listed.options & OW_PREFIX_NU))
            add_stub(b, vertex, listed.prefix, listed.metric);
}

static int compare_stubs(const void *left, const void *right)
{
    const domain_stub *a = left;
    const domain_stub *b = right;
    int order = COMPARE(a->vertex, b->vertex);
    order = order ? order : COMPARE(a->prefix, b->prefix);
    return order ? order : COMPARE(a->cost, b->cost);
}

static void add_other_prefixes(graph_builder *b, entry_span entries)
{
    for (uint32_t i = 0; b->v2 && i < b->networks.count; i++) {
        const lsdb_entry *entry = b->networks.at[i].entry;
        uint32_t mask = ow_network_body(&entry->lsa).mask;
        if (mask != UINT32_MAX) /* RFC 6860 2.2.2: a transit-only network */
            add_stub(b, b->area->router_count + i, ow_prefix_of_mask(entry->key.id, mask), 0);
    }
    for_each (const lsdb_entry *const, each, &entries)
        if ((*each)->lsa.kind == OW_LSA_INTRA_AREA_PREFIX)
            add_listed_prefixes(b, *each);
    vec_sort(&b->area->stubs, compare_stubs);
}

/* A member gets an edge for each interface that it has on the network, or one that is one-way. */
static void add_members(graph_builder *b, const network_notes *network, uint32_t vertex)
{
    domain_area *area = b->area;
    const u32_vec *inward = &network->edges_to_it;
    uint32_t next = 0;
    for_each (const uint32_t, member, &network->members) {
        domain_edge edge = {
            .kind = EDGE_MEMBER,
            .from = vertex,
            .to = router_vertex(b, *member),
            .back = NONE,
            .neighbor = *member,
            .prefix = area->vertices.at[vertex].prefix,
        };
        for (; next < inward->count; next++) {
            domain_edge *transit = &area->edges.at[inward->at[next]];
            if (vertex_router_id(b, transit->from) > *member)
                break;
            if (transit->from != edge.to)
                continue;
            transit->back = area->edges.count;
            edge.back = inward->at[next];
            vec_push(&area->edges, edge);
        }
        if (edge.back == NONE)
            vec_push(&area->edges, edge);
    }
}

static void finish_edges(graph_builder *b)
{
    domain_area *area = b->area;
    for (uint32_t e = 0; e < area->edges.count; e++) {
        domain_edge *edge = &area->edges.at[e];
        locate_edge(b, edge);
        if (edge->kind == EDGE_TRANSIT && edge->to - area->router_count < b->networks.count) {
            edge->prefix = area->vertices.at[edge->to].prefix;
            vec_push(&b->networks.at[edge->to - area->router_count].edges_to_it, e);
        }
    }
    for (uint32_t i = 0; i < b->networks.count; i++)
        add_members(b, &b->networks.at[i], area->router_count + i);
    for_each (const domain_edge, edge, &area->edges)
        area->vertices.at[edge->from].edge_count++;
    uint32_t first = 0;
    for_each (domain_vertex, vertex, &area->vertices) {
        vertex->first_edge = first;
        first += vertex->edge_count;
    }
}

void graph_build(route_domain *domain, uint32_t area, entry_span entries)
{
    graph_builder b = {
        .domain = domain,
        .area_index = area,
        .area = &domain->areas.at[area],
        .v2 = instance_dialect(domain->instance) == OW_V2,
        .network_keys = KEY_SET(interface_key),
        .link_keys = KEY_SET(interface_key),
    };
    sort_out(&b, entries);
    b.area->kind = judge_kind(&b, entries);
    add_vertices(&b);
    add_router_links(&b);
    add_other_prefixes(&b, entries);
    finish_edges(&b);
    pairing_match_ends(domain, b.area);

    for_each (network_notes, network, &b.networks) {
        vec_free(&network->members);
        vec_free(&network->edges_to_it);
    }
    vec_free(&b.networks);
    vec_free(&b.router_lsas);
    vec_free(&b.last_network);
    vec_free(&b.link_lsas);
    key_set_free(&b.network_keys);
    key_set_free(&b.link_keys);
}
