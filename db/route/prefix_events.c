/* Events about prefixes that no change to a link or a router explains. */
#include "db/route/telling.h"

/* More like changes by one router than this are one event. */
enum { MOST_APART = 3 };

static event_kind kind_of(const difference *change)
{
    return !change->after   ? EVENT_PREFIX_WITHDRAWN
           : change->before ? EVENT_PREFIX_CHANGED
                            : EVENT_PREFIX_ADDED;
}

static const char *verb_of(event_kind kind)
{
    return kind == EVENT_PREFIX_WITHDRAWN ? "withdrawn"
           : kind == EVENT_PREFIX_ADDED   ? "added"
                                          : "changed";
}

static const char *adjective_of(const fact *said)
{
    if (said->kind == FACT_EXTERNAL)
        return said->has_area ? "NSSA external " : "external ";
    return said->kind == FACT_PREFIX ? "" : "inter-area ";
}

/* An ASBR-summary counts as one for the host route to the router's ID. */
static ow_prefix prefix_of(const fact *said)
{
    return said->kind == FACT_ASBR_SUMMARY ? ow_prefix_of(ow_ipv4(said->peer), 32) : said->prefix;
}

static void add_terms(string *text, const fact *said)
{
    if (said->kind == FACT_EXTERNAL)
        string_add(text, "type %d ", said->type2 ? 2 : 1);
    string_add(text, "cost %u", said->cost);
    if (said->tag)
        string_add(text, " tag %u", said->tag);
    if (said->forwarding.family)
        string_add(text, " via %s", ow_address_text(&said->forwarding).s);
}

static void add_change_of_terms(string *text, const fact *was, const fact *is)
{
    string_add(text, ", ");
    if (was && was->type2 == is->type2 && was->tag == is->tag &&
        ow_address_compare(&was->forwarding, &is->forwarding) == 0) {
        string_add(text, "cost %u → %u", was->cost, is->cost);
        return;
    }
    if (was) {
        add_terms(text, was);
        string_add(text, " → ");
    }
    add_terms(text, is);
}

/* `alike` are changes of one kind by one router. */
static void tell_together(teller *t, difference_run alike)
{
    const difference *first = alike.at;
    const fact *said = first->either;
    network_event *event = tell(t, kind_of(first), said, NULL);
    event->derived = said->derived;
    event->announced = said->kind == FACT_PREFIX     ? ANNOUNCED_IN_AREA
                       : said->kind == FACT_EXTERNAL ? ANNOUNCED_AS_EXTERNAL
                                                     : ANNOUNCED_AS_SUMMARY;
    string text = {0};
    if (alike.count > 1)
        string_add(&text, "%u ", alike.count);
    const char *noun = said->kind == FACT_ASBR_SUMMARY
                           ? (alike.count > 1 ? "paths to ASBRs" : "path to ASBR")
                           : (alike.count > 1 ? "prefixes" : "prefix");
    string_add(&text, "%s%s %s: ", adjective_of(said), noun, verb_of(event->kind));
    for_each (const difference, change, &alike) {
        vec_push(&event->prefixes, prefix_of(change->either));
        if (event->prefixes.count <= MOST_APART)
            string_add(&text, "%s%s", change == first ? "" : ", ",
                       said->kind == FACT_ASBR_SUMMARY
                           ? names_short(t->names, change->either->peer).s
                           : ow_prefix_text(vec_last(&event->prefixes)).s);
    }
    string_add(&text, "%s by %s", alike.count > MOST_APART ? ", ..." : "",
               names_short(t->names, said->router).s);
    if (alike.count == 1) {
        event->old_cost = first->before ? first->before->cost : NONE;
        event->new_cost = first->after ? first->after->cost : NONE;
        if (first->after)
            add_change_of_terms(&text, first->before, first->after);
    }
    event->message = text.at;
}

static bool is_news(const teller *t, const difference *change)
{
    uint32_t router = change->either->router;
    /* What a router that was gone already leaves behind, ages out without being news. */
    return !change->told && !came_or_went(t, router) &&
           (change->after || !u32_set_has(&t->absent, router));
}

/* An NSSA's forwarding address moves to another interface when its link fails. */
static bool is_derived(const difference *change)
{
    const fact *was = change->before;
    const fact *is = change->after;
    return change->either->derived || (was && is && is->has_area && was->cost == is->cost &&
                                       was->type2 == is->type2 && was->tag == is->tag);
}

static void tell_for_router(teller *t, difference_run changes, bool derived)
{
    differences alike = {0};
    for (event_kind kind = EVENT_PREFIX_WITHDRAWN; kind <= EVENT_PREFIX_CHANGED; kind++) {
        alike.count = 0;
        for_each (const difference, change, &changes)
            if (kind_of(change) == kind && is_derived(change) == derived && is_news(t, change))
                vec_push(&alike, *change);
        uint32_t together = alike.count > MOST_APART ? alike.count : 1;
        for (uint32_t i = 0; i < alike.count; i += together)
            tell_together(t, (difference_run){&alike.at[i], together});
    }
    vec_free(&alike);
}

static void tell_announcements(teller *t, bool derived)
{
    for (uint32_t i = 0; i < t->changes.count;) {
        const fact *said = t->changes.at[i].either;
        difference_run changes = changes_of_router(t, said->kind, said->area, said->router);
        if (said->kind >= FACT_PREFIX)
            tell_for_router(t, changes, derived);
        i += changes.count;
    }
}

void tell_prefixes(teller *t)
{
    tell_announcements(t, false);
    if (t->events.count == 0) /* else what border routers pass on is only the echo of those */
        tell_announcements(t, true);
}
