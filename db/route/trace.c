#include "db/route/trace.h"

const char *trace_outcome_name(trace_outcome outcome)
{
    static const char *const names[] = {"goes-on",  "delivered", "leaves-ospf", "not-seen",
                                        "no-route", "discarded", "loop"};
    return names[outcome];
}

/*
 * A router's table has no entry for what the router itself announces from elsewhere: from outside
 * OSPF, or from an area that is not seen. It does have those routes, so they match too.
 */
static trace_outcome own_announcement(const route_table *table, uint32_t prefix)
{
    const route_domain *domain = table->domain;
    trace_outcome outcome = TRACE_NO_ROUTE;
    for_each_source (source, domain, domain->first_source.at[prefix]) {
        if (source->kind == SOURCE_EXTERNAL && external_is_redistributed(domain, source->index) &&
            domain->externals.at[source->index].router == table->root)
            return TRACE_LEAVES_OSPF;
        if (source->kind != SOURCE_SUMMARY || domain->routers.at[table->root].areas.count > 1)
            continue;
        const domain_summary *summary = &domain->areas.at[source->area].summaries.at[source->index];
        if (summary->router == table->root && !summary->down)
            outcome = TRACE_NOT_SEEN;
    }
    return outcome;
}

static trace_stop decide(const route_table *table, const ow_prefix *target)
{
    const route_domain *domain = table->domain;
    trace_stop stop = {domain->routers.at[table->root].id, TRACE_NO_ROUTE,
                       .route.type = ROUTE_NONE};
    for (unsigned length = target->length + 1U; length-- > 0;) {
        ow_prefix candidate = ow_prefix_of(target->address, length);
        uint32_t prefix = domain_find_prefix(domain, &candidate);
        if (prefix == NONE)
            continue;
        const route *path = &table->routes.at[prefix];
        stop.outcome = path->type <= ROUTE_INTER ? TRACE_NO_ROUTE : own_announcement(table, prefix);
        if (stop.outcome == TRACE_NO_ROUTE && path->type != ROUTE_NONE) {
            record_take(&stop.route, table, path);
            stop.outcome = path->discard ? TRACE_DISCARDED : TRACE_GOES_ON;
        }
        if (stop.outcome != TRACE_NO_ROUTE) {
            stop.prefix = candidate;
            break;
        }
    }
    return stop;
}

static void visit_routers(trace *found, const route_domain *domain, uint32_t root,
                          const ow_prefix *target)
{
    route_table *table = route_table_new(domain);
    key_set routers = KEY_SET(uint32_t);
    key_set_add(&routers, &root);
    do {
        route_compute(table, *(const uint32_t *)key_set_key(&routers, found->stops.count));
        trace_stop stop = decide(table, target);
        for_each (const hop_record, hop, &stop.route.hops) {
            uint32_t router = hop->has_router ? domain_find_router(domain, hop->router) : NONE;
            vec_push(&stop.next, router == NONE ? NONE : key_set_add(&routers, &router));
        }
        vec_push(&found->stops, stop);
    } while (found->stops.count < routers.count);
    key_set_free(&routers);
    route_table_free(table);
}

typedef enum visit { UNVISITED, ON_PATH, VISITED } visit;

typedef struct walker {
    trace *found;
    visit *visits; /* by stop */
    trace_path path;
} walker;

static void arrive(walker *w, trace_outcome outcome)
{
    w->found->outcomes[outcome] = true;
    w->found->more_paths |= w->found->paths.count == TRACE_MOST_PATHS;
    if (w->found->more_paths)
        return;
    trace_path path = {w->path.steps, outcome};
    vec_unshare(&path.steps);
    vec_push(&w->found->paths, path);
}

/* Steps onto a stop. True if the path goes on from there. */
static bool enter(walker *w, uint32_t stop)
{
    /* Once the list is full, only outcomes count, and one visit to a router finds those. */
    if (w->visits[stop] == VISITED && w->found->more_paths)
        return false;
    trace_outcome outcome =
        w->visits[stop] == ON_PATH ? TRACE_LOOP : w->found->stops.at[stop].outcome;
    vec_push(&w->path.steps, (trace_step){stop, NONE});
    if (outcome == TRACE_GOES_ON) {
        w->visits[stop] = ON_PATH;
        return true;
    }
    arrive(w, outcome);
    w->path.steps.count--;
    return false;
}

static void walk_paths(trace *found)
{
    walker w = {found, mem_zeroed(found->stops.count, sizeof(visit))};
    enter(&w, 0);
    while (w.path.steps.count) {
        trace_step *step = vec_last(&w.path.steps);
        const trace_stop *stop = &found->stops.at[step->stop];
        step->hop = step->hop == NONE ? 0 : step->hop + 1;
        if (step->hop == stop->next.count) {
            w.visits[step->stop] = VISITED;
            w.path.steps.count--;
        } else if (stop->next.at[step->hop] != NONE) {
            enter(&w, stop->next.at[step->hop]);
        } else {
            bool to_an_address = stop->route.hops.at[step->hop].address.family != OW_NO_FAMILY;
            arrive(&w, to_an_address ? TRACE_LEAVES_OSPF : TRACE_DELIVERED);
        }
    }
    vec_free(&w.path.steps);
    free(w.visits);
}

trace trace_follow(const route_domain *domain, uint32_t root, const ow_prefix *target)
{
    trace found = {0};
    visit_routers(&found, domain, root, target);
    walk_paths(&found);
    return found;
}

void trace_free(trace *found)
{
    for_each (trace_stop, stop, &found->stops) {
        vec_free(&stop->route.hops);
        vec_free(&stop->next);
    }
    for_each (trace_path, path, &found->paths)
        vec_free(&path->steps);
    vec_free(&found->stops);
    vec_free(&found->paths);
}
