#include "db/route/rivals.h"

typedef struct verdict {
    const char *code;
    const char *reason;
} verdict;

static const verdict usable = {NULL, NULL};
static const verdict chosen = {"chosen", "chosen"};
static const verdict own = {"own", "the root's own announcement"};

static const verdict lost_by[] = {
    [BY_TYPE] = {"worse-type",
                 "intra-area beats inter-area, which beats type 1, which beats type 2"},
    [BY_TYPE2_COST] = {"higher-type2-cost", "its type 2 cost is higher"},
    [BY_PATH_PREFERENCE] = {"path-preference",
                            "a path inside a non-backbone area is preferred (RFC 2328 16.4.1)"},
    [BY_COST] = {"higher-cost", "it costs more"},
};

static verdict offer_of_stub(const route_table *table, const domain_source *source, rival *entry,
                             route *path)
{
    const domain_area *area = &table->domain->areas.at[source->area];
    const domain_stub *stub = &area->stubs.at[source->index];
    entry->kind = area->vertices.at[stub->vertex].is_network ? "network" : "stub";
    entry->router = area->vertices.at[stub->vertex].lsa.advertising_router;
    tree_node node = table->trees[source->area].nodes[stub->vertex];
    if (node.distance == UNREACHABLE || stub->down)
        return (verdict){"unreachable", "it cannot be reached within the area"};
    *path =
        (route){node.distance + stub->cost, node.hops, 0, source->area, source->index, ROUTE_INTRA};
    return usable;
}

static verdict offer_of_summary(const route_table *table, const domain_source *source, rival *entry,
                                route *path)
{
    const verdict verdicts[] = {
        [SUMMARY_USABLE] = usable,
        [SUMMARY_OWN] = own,
        [SUMMARY_NOT_READ] = {"not-backbone", "a border router uses only the backbone's summaries"},
        [SUMMARY_NO_BORDER_ROUTER] = {"unreachable", "the border router cannot be reached"},
    };
    entry->kind = "summary";
    entry->router =
        table->domain->areas.at[source->area].summaries.at[source->index].lsa.advertising_router;
    return verdicts[route_summary_path(table, source->area, source->index, path)];
}

static verdict offer_of_external(route_table *table, const domain_source *source, rival *entry,
                                 route *path)
{
    const verdict verdicts[] = {
        [EXTERNAL_USABLE] = usable,
        [EXTERNAL_OWN] = own,
        [EXTERNAL_NOT_FLOODED] = {"not-flooded", "it is not flooded into the root's areas"},
        [EXTERNAL_NO_ASBR] = {"unreachable", "the ASBR cannot be reached"},
        [EXTERNAL_NO_FORWARDING_ROUTE] = {"no-forwarding-route",
                                          "no suitable OSPF route leads to its forwarding address"},
        [EXTERNAL_NSSA_DEFAULT] = {"nssa-default",
                                   "a border router passes over this default (RFC 3101 2.5)"},
    };
    const domain_external *external = &table->domain->externals.at[source->index];
    entry->kind = external->area == NONE ? "external" : "nssa";
    entry->router = external->lsa.advertising_router;
    entry->has_area = external->area != NONE;
    entry->area = entry->has_area ? table->domain->areas.at[external->area].id : 0;
    return verdicts[route_external_path(table, source->index, path)];
}

static verdict weigh(const route_table *table, const route *path, const route *winner)
{
    bool transit = path->type == ROUTE_INTER && !table->trees[path->area].summaries_read;
    if (winner->type != ROUTE_NONE && winner->discard)
        return (verdict){"own-range", "it equals one of the root's own area ranges"};
    if (transit && (winner->type > ROUTE_INTER || table->domain->areas.at[winner->area].id != 0))
        return (verdict){"not-backbone",
                         "a transit area only shortens routes through the backbone"};
    if (transit)
        return path->cost == winner->cost ? chosen : lost_by[BY_COST];
    int order;
    route_criterion criterion = route_compare(path, winner, &order);
    return order == 0 ? chosen : lost_by[criterion];
}

static void add_rivals(rivals *list, route_table *table, uint32_t prefix, bool outmatched)
{
    const route_domain *domain = table->domain;
    for_each_source (source, domain, domain->first_source.at[prefix]) {
        if (source->area != NONE && table->trees[source->area].root == NONE)
            continue; /* the root does not hold that LSA */
        rival entry = {*domain_prefix(domain, prefix), .has_area = source->area != NONE};
        entry.area = entry.has_area ? domain->areas.at[source->area].id : 0;
        route path = {.type = ROUTE_NONE};
        verdict result = source->kind == SOURCE_STUB ? offer_of_stub(table, source, &entry, &path)
                         : source->kind == SOURCE_SUMMARY
                             ? offer_of_summary(table, source, &entry, &path)
                             : offer_of_external(table, source, &entry, &path);
        if (!result.code)
            result = outmatched ? (verdict){"shorter-prefix", "a longer prefix matches"}
                                : weigh(table, &path, &table->routes.at[prefix]);
        record_take(&entry.path, table, &path);
        entry.verdict = result.code;
        entry.reason = result.reason;
        vec_push(list, entry);
    }
}

rivals rivals_for(route_table *table, const ow_prefix *target)
{
    rivals all = {0};
    bool matched = false;
    for (unsigned length = target->length + 1U; length-- > 0;) {
        ow_prefix candidate = ow_prefix_of(target->address, length);
        uint32_t prefix = domain_find_prefix(table->domain, &candidate);
        if (prefix == NONE)
            continue;
        add_rivals(&all, table, prefix, matched);
        matched |= table->routes.at[prefix].type != ROUTE_NONE;
    }
    rivals sorted = {0};
    for (int pass = 0; pass < 2; pass++)
        for_each (const rival, entry, &all)
            if ((entry->verdict == chosen.code) == (pass == 0))
                vec_push(&sorted, *entry);
    vec_free(&all);
    return sorted;
}

void rivals_free(rivals *list)
{
    for_each (rival, entry, list)
        vec_free(&entry->path.hops);
    vec_free(list);
}
