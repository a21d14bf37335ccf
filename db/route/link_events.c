/* Events about links: up, down, their costs and their designated routers. */
#include "db/route/telling.h"

static bool is_host(const ow_prefix *prefix)
{
    return prefix->length == ow_address_bits(&prefix->address);
}

static bool changed_alike(const difference *a, const difference *b)
{
    return !a->before == !b->before && !a->after == !b->after &&
           (!a->before || a->before->cost == b->before->cost) &&
           (!a->after || a->after->cost == b->after->cost);
}

/*
 * Marks as told what follows from a change at one end of a link: its subnet, and host routes on it
 * or to the neighbor. Returns the subnet; where that was a guess, what changed with it is a better
 * one.
 */
static ow_prefix absorb_prefixes(teller *t, const difference *end)
{
    const fact *link = end->either;
    ow_prefix subnet = link->prefix;
    difference_run prefixes = changes_of_router(t, FACT_PREFIX, link->area, link->router);
    bool confirmed = !link->subnet_guessed;
    for_each (const difference, change, &prefixes)
        confirmed |= !change->told && ow_prefix_compare(&change->either->prefix, &subnet) == 0;
    for_each (const difference, change, &prefixes)
        if (!confirmed && !change->told && changed_alike(change, end) &&
            !is_host(&change->either->prefix)) {
            subnet = change->either->prefix;
            confirmed = true;
        }
    for_each (difference, change, &prefixes) {
        const ow_prefix *prefix = &change->either->prefix;
        if (!subnet.address.family)
            change->told |= is_host(prefix) && changed_alike(change, end);
        else if (is_host(prefix) || prefix->length == subnet.length)
            change->told |= ow_prefix_covers(&subnet, prefix);
    }
    return subnet;
}

static bool came_or_went_at(const difference *end)
{
    return !end->before || !end->after;
}

static void add_subnet(string *text, network_event *event, const ow_prefix *subnet)
{
    if (!subnet->address.family)
        return;
    string_add(text, " (%s)", ow_prefix_text(subnet).s);
    vec_push(&event->prefixes, *subnet);
}

static void note_witness(teller *t, const difference *end, uint32_t router)
{
    u32_vec *witnesses = end->after ? &t->gained_by : &t->lost_by;
    vec_push(witnesses, router);
}

static void tell_point_to_point(teller *t, const difference *end)
{
    const fact *link = end->either;
    ow_prefix subnet = absorb_prefixes(t, end);
    if (link->router > link->peer || (!end->after && u32_set_has(&t->absent, link->router)))
        return;
    string text = {0};
    bool ours = came_or_went(t, link->router);
    bool theirs = came_or_went(t, link->peer);
    if (ours != theirs)
        note_witness(t, end, ours ? link->peer : link->router);
    if (ours || theirs)
        return;
    network_event *event = tell(t, end->after ? EVENT_LINK_UP : EVENT_LINK_DOWN, link, NULL);
    vec_push(&event->routers, link->peer);
    string_add(&text, "%slink %s: %s to %s", link->is_virtual ? "virtual " : "",
               end->after ? "up" : "down", names_short(t->names, link->router).s,
               names_short(t->names, link->peer).s);
    add_subnet(&text, event, &subnet);
    event->message = text.at;
}

static int compare_networks(const void *left, const void *right)
{
    const difference *a = left;
    const difference *b = right;
    int order = COMPARE(!a->after, !b->after);
    order = order ? order : COMPARE(a->either->area, b->either->area);
    return order ? order : COMPARE(a->either->network, b->either->network);
}

/* `ends` all joined one network, or all left it. */
static void tell_network(teller *t, difference_run ends)
{
    const fact *lan = ends.at->either;
    bool joined = ends.at->after;
    u32_vec routers = {0};
    bool moved = false;
    for_each (const difference, end, &ends) {
        absorb_prefixes(t, end);
        moved |= came_or_went(t, end->either->router);
        if (!came_or_went(t, end->either->router) &&
            (joined || !u32_set_has(&t->absent, end->either->router)))
            vec_push(&routers, end->either->router);
    }
    u32_vec_make_set(&routers);
    bool whole = ends.count == lan->members;
    for (uint32_t i = 0; moved && i < routers.count; i++)
        note_witness(t, ends.at, routers.at[i]);
    if (moved || routers.count == 0) {
        vec_free(&routers);
        return;
    }
    string text = {0};
    string_add(&text, "link %s: ", joined ? "up" : "down");
    if (whole && routers.count == 2) {
        string_add(&text, "%s to %s", names_short(t->names, routers.at[0]).s,
                   names_short(t->names, routers.at[1]).s);
    } else {
        string_add(&text, "%s", whole ? "the LAN of " : "");
        string_add_routers(&text, t->names, &routers);
        string_add(&text, "%s", whole ? "" : joined ? " joined a LAN" : " left a LAN");
    }
    network_event *event = tell(t, joined ? EVENT_LINK_UP : EVENT_LINK_DOWN, lan, NULL);
    vec_free(&event->routers);
    event->routers = routers;
    add_subnet(&text, event, &lan->prefix);
    event->message = text.at;
}

void tell_links(teller *t)
{
    difference_run links = changes_of_kind(t, FACT_LINK);
    for_each (const difference, end, &links)
        if (came_or_went_at(end))
            tell_point_to_point(t, end);

    differences ends = {0};
    difference_run lans = changes_of_kind(t, FACT_LAN);
    for_each (const difference, end, &lans)
        if (came_or_went_at(end))
            vec_push(&ends, *end);
    vec_sort(&ends, compare_networks);
    for (uint32_t i = 0, count; i < ends.count; i += count) {
        for (count = 1;
             i + count < ends.count && !compare_networks(&ends.at[i], &ends.at[i + count]);)
            count++;
        tell_network(t, (difference_run){&ends.at[i], count});
    }
    vec_free(&ends);
}

/* RFC 6987: a router that asks not to be used, or asks again to be, changes all its links at once.
 */
static bool tell_maximum_metric(teller *t, const difference *end)
{
    bool raised = end->after->cost == OW_MAX_LINK_METRIC;
    if (!raised && end->before->cost != OW_MAX_LINK_METRIC)
        return false;
    for_each (network_event, event, &t->events) {
        if (event->kind != EVENT_COST_CHANGED || event->routers.at[0] != end->after->router ||
            (raised ? event->new_cost : event->old_cost) != OW_MAX_LINK_METRIC)
            continue;
        free(event->message);
        event->message =
            mem_format("cost changed: %s %s the maximum metric on several links",
                       names_short(t->names, end->after->router).s, raised ? "set" : "took back");
        event->has_area &= event->area == end->after->area;
        event->routers.count = 1;
        *(raised ? &event->old_cost : &event->new_cost) = NONE;
        if (end->after->prefix.address.family)
            vec_push(&event->prefixes, end->after->prefix);
        return true;
    }
    return false;
}

static void tell_cost(teller *t, const difference *end, bool other_news)
{
    const fact *link = end->after;
    ow_prefix subnet = absorb_prefixes(t, end);
    /* A virtual link costs what the path through its transit area does. */
    if (came_or_went(t, link->router) || (link->is_virtual && other_news) ||
        tell_maximum_metric(t, end))
        return;
    network_event *event = tell(t, EVENT_COST_CHANGED, link, NULL);
    event->old_cost = end->before->cost;
    event->new_cost = link->cost;
    string text = {0};
    string_add(&text, "cost %u → %u: %s to ", event->old_cost, event->new_cost,
               names_short(t->names, link->router).s);
    uint32_t peer = link->kind == FACT_LINK ? link->peer : link->other_member;
    if (peer)
        vec_push(&event->routers, peer);
    string_add(&text, "%s%s", peer ? names_short(t->names, peer).s : "a LAN",
               link->is_virtual ? " by a virtual link" : "");
    add_subnet(&text, event, &subnet);
    event->message = text.at;
}

void tell_costs(teller *t)
{
    for (int pass = 0; pass < 2; pass++) {
        bool other_news = t->events.count > 0;
        for_each (const difference, end, &t->changes) {
            fact_kind kind = end->either->kind;
            if ((kind == FACT_LINK || kind == FACT_LAN) && !came_or_went_at(end) &&
                end->before->cost != end->after->cost && end->after->is_virtual == (pass == 1))
                tell_cost(t, end, other_news);
        }
    }
}

/* The event that tells of the old designated router's going, if there is one. */
static network_event *departure_of(teller *t, const fact *lan)
{
    for_each (network_event, event, &t->events) {
        bool left = event->kind == EVENT_LINK_DOWN && event->prefixes.count &&
                    ow_prefix_compare(event->prefixes.at, &lan->prefix) == 0;
        if ((left || event->kind == EVENT_ROUTER_UNREACHABLE) &&
            u32_vec_has(&event->routers, lan->designated_router))
            return event;
    }
    return NULL;
}

void tell_designated_routers(teller *t)
{
    key_set told = KEY_SET(uint64_t);
    difference_run lans = changes_of_kind(t, FACT_LAN);
    for_each (const difference, end, &lans) {
        if (came_or_went_at(end) || end->before->designated_router == end->after->designated_router)
            continue;
        const fact *lan = end->after;
        uint32_t known = told.count;
        if (key_set_add(&told, &(uint64_t){(uint64_t)lan->area << 32 | lan->network}) < known)
            continue;
        string text = {0};
        network_event *event = departure_of(t, end->before);
        if (event) {
            string_add(&text, "%s; ", event->message);
            free(event->message);
        } else {
            event = tell(t, EVENT_DR_CHANGED, lan, NULL);
            event->routers.at[0] = lan->designated_router;
            vec_push(&event->routers, end->before->designated_router);
        }
        string_add(&text, "designated router changed: %s → %s",
                   names_short(t->names, end->before->designated_router).s,
                   names_short(t->names, lan->designated_router).s);
        add_subnet(&text, event, &lan->prefix);
        event->message = text.at;
    }
    key_set_free(&told);
}
