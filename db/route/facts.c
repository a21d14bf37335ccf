#include "db/route/facts.h"

#include "db/route/islands.h"

static uint32_t id_at(const domain_area *area, uint32_t vertex)
{
    return area->vertices.at[vertex].lsa.advertising_router;
}

static void state_routers(facts *list, const route_domain *domain)
{
    bool *reachable = islands_reachable_routers(domain);
    for (uint32_t r = 0; r < domain->routers.count; r++) {
        const domain_router *router = &domain->routers.at[r];
        fact said = {FACT_ROUTER, .router = router->id, .reachable = reachable[r]};
        for_each (const attachment, at, &router->areas)
            said.roles |= domain->areas.at[at->area].vertices.at[at->vertex].flags &
                          (OW_ROUTER_B | OW_ROUTER_E);
        if (router->areas.count)
            vec_push(list, said);
    }
    free(reachable);
}

static void state_link(facts *list, const route_domain *domain, const domain_area *area,
                       const domain_edge *edge)
{
    fact said = {FACT_LINK, true, area->id, id_at(area, edge->from), .cost = edge->cost};
    bool partial = area->vertices.at[edge->from].partial;
    if (edge->prefix != NONE)
        said.prefix = *domain_prefix(domain, edge->prefix);
    /* A partial LSA has made-up interfaces, and a virtual link's follows its path. */
    said.is_virtual = edge->kind == EDGE_VIRTUAL;
    said.interface = partial || said.is_virtual ? 0 : edge->interface;
    said.by_index = instance_dialect(domain->instance) != OW_V2 || edge->prefix == NONE;
    if (edge->kind == EDGE_TRANSIT) {
        said.kind = FACT_LAN;
        said.network = edge->to;
        said.designated_router = id_at(area, edge->to);
        said.members = area->first_arc.at[edge->to + 1] - area->first_arc.at[edge->to];
        for (uint32_t i = 0; said.members == 2 && i < 2; i++) {
            uint32_t member = area->arcs.at[area->first_arc.at[edge->to] + i].to;
            said.other_member = member == edge->from ? said.other_member : id_at(area, member);
        }
        if (partial)
            said.interface = (uint32_t)hash_bytes(&said.prefix, sizeof said.prefix);
    } else {
        said.peer = edge->neighbor;
        said.subnet_guessed = (partial || instance_dialect(domain->instance) != OW_V2) &&
                              !said.is_virtual && !edge->address.family;
    }
    if (said.kind == FACT_LINK || said.members > 1)
        vec_push(list, said);
}

static void state_prefix(facts *list, const route_domain *domain, const domain_area *area,
                         const domain_stub *stub)
{
    fact said = {FACT_PREFIX,
                 true,
                 area->id,
                 id_at(area, stub->vertex),
                 .prefix = *domain_prefix(domain, stub->prefix),
                 .cost = stub->cost};
    if (stub->down || area->vertices.at[stub->vertex].down)
        return;
    if (stub->vertex < area->router_count) {
        vec_push(list, said);
        return;
    }
    for (uint32_t arc = area->first_arc.at[stub->vertex];
         arc < area->first_arc.at[stub->vertex + 1]; arc++) {
        const domain_edge *inward = &area->edges.at[area->edges.at[area->arc_edges.at[arc]].back];
        said.router = id_at(area, inward->from);
        said.cost = stub->cost + inward->cost;
        vec_push(list, said);
    }
}

static void state_summaries(facts *list, const route_domain *domain, const domain_area *area)
{
    /* Where the backbone is seen, it tells first whatever is told to another area. */
    bool second_hand = area->id != 0 && domain_find_area(domain, 0) != NONE;
    for_each (const domain_summary, summary, &area->summaries)
        if (!summary->down)
            vec_push(list,
                     (fact){FACT_SUMMARY, true, area->id, domain->routers.at[summary->router].id,
                            .prefix = *domain_prefix(domain, summary->destination),
                            .cost = summary->cost,
                            .derived = second_hand || summary_has_seen_origin(domain, summary)});
    for_each (const domain_summary, summary, &area->asbr_summaries)
        if (!summary->down)
            vec_push(list, (fact){FACT_ASBR_SUMMARY, true, area->id,
                                  domain->routers.at[summary->router].id,
                                  domain->routers.at[summary->destination].id,
                                  .cost = summary->cost, .derived = true});
}

static void state_externals(facts *list, const route_domain *domain)
{
    for (uint32_t i = 0; i < domain->externals.count; i++) {
        const domain_external *external = &domain->externals.at[i];
        bool type7 = external->area != NONE;
        if (!external->down)
            vec_push(list,
                     (fact){FACT_EXTERNAL, type7, type7 ? domain->areas.at[external->area].id : 0,
                            domain->routers.at[external->router].id,
                            .prefix = *domain_prefix(domain, external->prefix),
                            .cost = external->cost, .type2 = external->type2, .tag = external->tag,
                            .forwarding = external->forwarding,
                            .derived = !external_is_redistributed(domain, i)});
    }
}

static int compare_subjects(const fact *a, const fact *b)
{
    int order = COMPARE(a->kind, b->kind);
    order = order ? order : COMPARE(a->area, b->area);
    order = order ? order : COMPARE(a->router, b->router);
    order = order ? order : COMPARE(a->peer, b->peer);
    order = order ? order : COMPARE(a->interface, b->interface);
    return order || a->kind < FACT_PREFIX ? order : ow_prefix_compare(&a->prefix, &b->prefix);
}

static int compare_statements(const fact *a, const fact *b)
{
    int order = COMPARE(a->cost, b->cost);
    order = order ? order : COMPARE(a->reachable, b->reachable);
    order = order ? order : COMPARE(a->roles, b->roles);
    order = order ? order : COMPARE(a->designated_router, b->designated_router);
    order = order ? order : COMPARE(a->type2, b->type2);
    order = order ? order : COMPARE(a->tag, b->tag);
    return order ? order : ow_address_compare(&a->forwarding, &b->forwarding);
}

static int compare_facts(const void *a, const void *b)
{
    int order = compare_subjects(a, b);
    return order ? order : compare_statements(a, b);
}

facts facts_of(const route_domain *domain)
{
    facts list = {0};
    state_routers(&list, domain);
    for_each (const domain_area, area, &domain->areas) {
        for_each (const uint32_t, edge, &area->arc_edges)
            if (area->edges.at[*edge].kind != EDGE_MEMBER && edge_is_paired(area, *edge))
                state_link(&list, domain, area, &area->edges.at[*edge]);
        for_each (const domain_stub, stub, &area->stubs)
            state_prefix(&list, domain, area, stub);
        state_summaries(&list, domain, area);
    }
    state_externals(&list, domain);
    vec_sort(&list, compare_facts);

    /* A prefix that one router announces twice counts once, at the lower cost. Links may be twins.
     */
    uint32_t kept = 0;
    for_each (const fact, said, &list)
        if (kept == 0 || said->kind < FACT_PREFIX ||
            compare_subjects(said, &list.at[kept - 1]) != 0)
            list.at[kept++] = *said;
    list.count = kept;
    return list;
}

static bool have_same_ends(const fact *a, const fact *b)
{
    return a->kind == b->kind && a->area == b->area && a->router == b->router && a->peer == b->peer;
}

static bool is_one_sided(const difference *change)
{
    return !change->before != !change->after;
}

/* A link that went and one that came, with the same ends and subnet, are one link renumbered. */
static void join_if_renumbered(difference *first, const difference *end)
{
    const fact *link = first->either;
    for (difference *other = first + 1; other < end && have_same_ends(link, other->either);
         other++) {
        if (is_one_sided(other) && !other->before != !first->before && other->either->by_index &&
            ow_prefix_compare(&link->prefix, &other->either->prefix) == 0) {
            *first = first->before ? (difference){link, other->either, other->either}
                                   : (difference){other->either, link, link};
            other->before = other->after = NULL;
            return;
        }
    }
}

static void join_renumbered_links(differences *found)
{
    uint32_t kept = 0;
    for_each (difference, change, found) {
        if (is_one_sided(change) && change->either->by_index)
            join_if_renumbered(change, found->at + found->count);
        if (is_one_sided(change) ||
            (change->before && compare_statements(change->before, change->either) != 0))
            found->at[kept++] = *change;
    }
    found->count = kept;
}

differences facts_compare(const facts *before, const facts *after)
{
    differences found = {0};
    for (uint32_t i = 0, k = 0; i < before->count || k < after->count;) {
        int order = i == before->count  ? 1
                    : k == after->count ? -1
                                        : compare_subjects(&before->at[i], &after->at[k]);
        const fact *was = order <= 0 ? &before->at[i++] : NULL;
        const fact *is = order >= 0 ? &after->at[k++] : NULL;
        if (order != 0 || compare_statements(was, is) != 0)
            vec_push(&found, (difference){was, is, is ? is : was});
    }
    join_renumbered_links(&found);
    return found;
}
