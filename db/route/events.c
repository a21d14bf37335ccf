#include "db/route/telling.h"

#include "db/base/problem.h"

const char *event_kind_name(event_kind kind)
{
    static const char *const names[EVENT_KIND_COUNT] = {
        [EVENT_SYNCHRONISED] = "synchronised",
        [EVENT_COVERAGE_LOST] = "coverage-lost",
        [EVENT_COVERAGE_RESUMED] = "coverage-resumed",
        [EVENT_ROUTER_UNREACHABLE] = "router-unreachable",
        [EVENT_ROUTER_REACHABLE] = "router-reachable",
        [EVENT_LINK_DOWN] = "link-down",
        [EVENT_LINK_UP] = "link-up",
        [EVENT_COST_CHANGED] = "cost-changed",
        [EVENT_DR_CHANGED] = "dr-changed",
        [EVENT_ROLE_CHANGED] = "role-changed",
        [EVENT_PREFIX_WITHDRAWN] = "prefix-withdrawn",
        [EVENT_PREFIX_ADDED] = "prefix-added",
        [EVENT_PREFIX_CHANGED] = "prefix-changed",
    };
    return names[kind];
}

void network_event_free(network_event *event)
{
    vec_free(&event->routers);
    vec_free(&event->prefixes);
    free(event->message);
}

void events_free(network_events *events)
{
    for_each (network_event, event, events)
        network_event_free(event);
    vec_free(events);
}

network_event *tell(teller *t, event_kind kind, const fact *about, char *message)
{
    network_event event = {kind,        t->after->time,   t->after->instance, about->has_area,
                           about->area, .old_cost = NONE, .new_cost = NONE,   .message = message};
    vec_push(&event.routers, about->router);
    vec_push(&t->events, event);
    return vec_last(&t->events);
}

/* The first difference that is not before this kind, area and router. */
static uint32_t first_from(const teller *t, uint32_t kind, uint32_t area, uint64_t router)
{
    uint32_t low = 0;
    for (uint32_t high = t->changes.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        const fact *about = t->changes.at[middle].either;
        int order = COMPARE((uint32_t)about->kind, kind);
        order = order ? order : COMPARE(about->area, area);
        if (order < 0 || (order == 0 && about->router < router))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static difference_run run_between(const teller *t, uint32_t first, uint32_t end)
{
    return (difference_run){first < end ? &t->changes.at[first] : NULL, end - first};
}

difference_run changes_of_kind(const teller *t, fact_kind kind)
{
    return run_between(t, first_from(t, kind, 0, 0), first_from(t, kind + 1U, 0, 0));
}

difference_run changes_of_router(const teller *t, fact_kind kind, uint32_t area, uint32_t router)
{
    return run_between(t, first_from(t, kind, area, router),
                       first_from(t, kind, area, (uint64_t)router + 1));
}

bool came_or_went(const teller *t, uint32_t router)
{
    return u32_set_has(&t->lost, router) || u32_set_has(&t->gained, router);
}

static void sort_out_routers(teller *t, const facts *before)
{
    difference_run routers = changes_of_kind(t, FACT_ROUTER);
    for_each (const difference, change, &routers) {
        bool was = change->before && change->before->reachable;
        bool is = change->after && change->after->reachable;
        if (was != is)
            vec_push(was ? &t->lost : &t->gained, change->either->router);
    }
    for_each (const fact, said, before)
        if (said->kind == FACT_ROUTER && !said->reachable)
            vec_push(&t->absent, said->router);
}

static void tell_routers(teller *t, event_kind kind, const u32_vec *routers, u32_vec *neighbors)
{
    if (routers->count == 0)
        return;
    bool lost = kind == EVENT_ROUTER_UNREACHABLE;
    string text = {0};
    string_add(&text, "router%s %s: ", plural(routers->count), lost ? "unreachable" : "reachable");
    string_add_routers(&text, t->names, routers);
    u32_vec_make_set(neighbors);
    if (neighbors->count) {
        string_add(&text, " (links %s at ", lost ? "down" : "up");
        string_add_routers(&text, t->names, neighbors);
        string_add(&text, ")");
    }
    network_event *event = tell(t, kind, &(fact){.router = routers->at[0]}, text.at);
    for (uint32_t i = 1; i < routers->count; i++)
        vec_push(&event->routers, routers->at[i]);
}

/* A role follows from the router's links and externals, so it is news only if those are not. */
static void tell_roles(teller *t)
{
    static const char *const roles[] = {"an internal router", "an area border router", "an ASBR",
                                        "an area border router and an ASBR"};
    u32_vec busy = {0};
    for_each (const network_event, event, &t->events)
        for_each (const uint32_t, router, &event->routers)
            vec_push(&busy, *router);
    u32_vec_make_set(&busy);
    difference_run routers = changes_of_kind(t, FACT_ROUTER);
    for_each (const difference, change, &routers) {
        const fact *is = change->after;
        if (change->before && is && change->before->roles != is->roles &&
            !u32_set_has(&busy, is->router))
            tell(t, EVENT_ROLE_CHANGED, is,
                 mem_format("role changed: %s is now %s", names_short(t->names, is->router).s,
                            roles[is->roles]));
    }
    vec_free(&busy);
}

static network_events sorted_by_kind(network_events events)
{
    network_events sorted = {0};
    for (event_kind kind = 0; kind < EVENT_KIND_COUNT; kind++)
        for_each (const network_event, event, &events)
            if (event->kind == kind)
                vec_push(&sorted, *event);
    vec_free(&events);
    return sorted;
}

network_events events_between(const route_domain *before, const route_domain *after,
                              const name_table *names)
{
    facts was = facts_of(before);
    facts is = facts_of(after);
    teller t = {after, names, facts_compare(&was, &is)};
    sort_out_routers(&t, &was);
    tell_links(&t);
    tell_routers(&t, EVENT_ROUTER_UNREACHABLE, &t.lost, &t.lost_by);
    tell_routers(&t, EVENT_ROUTER_REACHABLE, &t.gained, &t.gained_by);
    tell_costs(&t);
    tell_designated_routers(&t);
    tell_prefixes(&t);
    tell_roles(&t);

    vec_free(&t.changes);
    vec_free(&t.lost);
    vec_free(&t.gained);
    vec_free(&t.absent);
    vec_free(&t.lost_by);
    vec_free(&t.gained_by);
    vec_free(&was);
    vec_free(&is);
    return sorted_by_kind(t.events);
}
