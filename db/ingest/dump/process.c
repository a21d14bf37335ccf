#include "db/ingest/dump/process.h"

#include <stdio.h>
#include <strings.h>

enum { MAX_CHOICES_SHOWN = 12 };

/* As many as an address family has instance IDs (RFC 5838 2.1). */
enum { MAX_DOMAINS = 32 };

process_name process_name_of(const view *seen)
{
    process_name name = {0};
    bool both = *seen->process.s && *seen->vrf.s, neither = !*seen->process.s && !*seen->vrf.s;
    snprintf(name.s, sizeof name.s, "%s%s%s", neither ? "default" : seen->process.s,
             both ? "/" : "", seen->vrf.s);
    return name;
}

static bool have_one_name(const view *a, const view *b)
{
    return label_is(&a->process, &b->process) && label_is(&a->vrf, &b->vrf);
}

static bool are_rivals(const contents *found, const view *a, const view *b)
{
    const label *host = &view_session(found, a)->host;
    bool same_host = label_is(host, &view_session(found, b)->host);
    bool one_router =
        (a->viewer && a->viewer == b->viewer) || (same_host && *host->s) ||
        (a->session == b->session && !a->viewer && !b->viewer && a->vendor == b->vendor);
    bool one_is_unnamed = !*a->process.s != !*b->process.s && label_is(&a->vrf, &b->vrf) &&
                          a->vendor != &vendor_junos;
    return one_router && !have_one_name(a, b) && !one_is_unnamed;
}

/* One domain, as it grows. */
typedef struct domain {
    contents *found;
    instance_id family; /* as its views have it before they are chosen */
    instance_id instance;
    key_set routers;
    enum standing { UNRELATED, NAMED_ALIKE, EXCLUDED } standing[MAX_DUMP_VIEWS];
} domain;

static void join(domain *whole, view *seen)
{
    seen->chosen = true;
    seen->instance = whole->instance;
    for_each (const uint32_t, router, &seen->routers)
        key_set_add(&whole->routers, router);
    for (uint32_t i = 0; i < whole->found->views.count; i++) {
        const view *other = &whole->found->views.at[i];
        bool alike = label_is(&seen->vrf, &other->vrf) &&
                     (!*seen->process.s || !*other->process.s || have_one_name(seen, other));
        if (are_rivals(whole->found, seen, other))
            whole->standing[i] = EXCLUDED;
        else if (alike && whole->standing[i] == UNRELATED)
            whole->standing[i] = NAMED_ALIKE;
    }
}

static bool shares_a_router(const domain *whole, const view *seen)
{
    for_each (const uint32_t, router, &seen->routers)
        if (key_set_find(&whole->routers, router) != NONE)
            return true;
    return false;
}

/* A router in common says more than a name. */
static view *next_to_join(const domain *whole)
{
    view *named_alike = NULL;
    for (uint32_t i = 0; i < whole->found->views.count; i++) {
        view *seen = &whole->found->views.at[i];
        if (seen->chosen || seen->instance != whole->family || whole->standing[i] == EXCLUDED)
            continue;
        if (shares_a_router(whole, seen))
            return seen;
        if (!named_alike && whole->standing[i] == NAMED_ALIKE)
            named_alike = seen;
    }
    return named_alike;
}

static bool is_called(const char *name, span wanted)
{
    return strlen(name) == wanted.size && strncasecmp(name, wanted.at, wanted.size) == 0;
}

/*
 * The first view, not yet chosen, with that whole name, or else with that process or VRF, or NONE.
 * A family of zero and an empty name match any.
 */
static uint32_t find_view(const contents *found, instance_id family, span wanted)
{
    uint32_t in_part = NONE;
    for (uint32_t i = 0; i < found->views.count; i++) {
        const view *seen = &found->views.at[i];
        if (seen->chosen || (family && seen->instance != family))
            continue;
        if (!wanted.size || is_called(process_name_of(seen).s, wanted))
            return i;
        if (is_called(seen->process.s, wanted) ||
            is_called(*seen->vrf.s ? seen->vrf.s : "default", wanted))
            in_part = MIN(in_part, i);
    }
    return in_part;
}

static bool next_name(const char **list, span *name)
{
    if (!*list)
        return false;
    *name = (span){*list, strcspn(*list, ",")};
    *list = (*list)[name->size] ? *list + name->size + 1 : NULL;
    return true;
}

/* False if no view is left to begin it with. */
static bool choose_domain(contents *found, instance_id family, uint8_t number, const char *wanted)
{
    domain *whole = mem_zeroed(1, sizeof *whole);
    whole->found = found;
    whole->family = family;
    whole->instance = family + number;
    whole->routers = KEY_SET(uint32_t);
    bool begun = false;
    for (span name; next_name(&wanted, &name);) {
        uint32_t named = find_view(found, family, name);
        if (named != NONE)
            join(whole, &found->views.at[named]);
        begun |= named != NONE;
    }
    for (view *seen; (seen = next_to_join(whole));)
        join(whole, seen);
    if (begun)
        vec_push(&found->instances, whole->instance);
    key_set_free(&whole->routers);
    free(whole);
    return begun;
}

/* The names of the views that are not chosen, each once. */
static string list_others(const contents *found)
{
    string list = {0};
    key_set names = KEY_SET(process_name);
    for_each (const view, seen, &found->views) {
        process_name name = process_name_of(seen);
        uint32_t before = names.count;
        if (seen->chosen || key_set_add(&names, &name) < before || before > MAX_CHOICES_SHOWN)
            continue;
        string_separate(&list, ", ");
        string_add(&list, "%s", before < MAX_CHOICES_SHOWN ? name.s : "...");
    }
    key_set_free(&names);
    return list;
}

static bool check_names(const contents *found, const char *wanted, problem *why)
{
    for (span name; found->views.count && next_name(&wanted, &name);) {
        if (find_view(found, 0, name) != NONE)
            continue;
        string choices = list_others(found);
        fail(why, "the text shows no process or VRF \"%.*s\".\nThe choices for --process are: %s.",
             (int)name.size, name.at, string_text(&choices));
        vec_free(&choices);
        return false;
    }
    return true;
}

/* "1 as v2, 1/red as v2/1": each instance by the name of its first view. */
static string list_instances(const contents *found)
{
    string list = {0};
    for_each (const instance_id, instance, &found->instances) {
        const view *first = found->views.at;
        while (!first->chosen || first->instance != *instance)
            first++;
        string_separate(&list, ", ");
        string_add(&list, "%s as %s", process_name_of(first).s, instance_text(*instance).s);
    }
    return list;
}

static void tell_of_several(const contents *found, const notifier *notices)
{
    string used = list_instances(found), others = list_others(found);
    notify(notices, NOTICE_WARNING,
           "the text shows several OSPF processes or VRFs. Each is read as an instance: %s.\n"
           "Choose with --process NAME, or join those of one network with --process NAME,NAME.",
           used.at);
    if (others.count)
        notify(notices, NOTICE_WARNING, "at most %d are read at once. Left out: %s.", MAX_DOMAINS,
               others.at);
    vec_free(&used);
    vec_free(&others);
}

bool processes_choose(contents *found, const char *wanted, const notifier *notices, problem *why)
{
    if (!check_names(found, wanted, why))
        return false;
    for_each (view, seen, &found->views)
        u32_vec_make_set(&seen->routers);
    bool several = false;
    for (size_t i = 0; i < COUNT_OF(dump_instances); i++) {
        uint8_t count = 0, most = wanted ? 1 : MAX_DOMAINS;
        while (count < most && choose_domain(found, dump_instances[i], count, wanted ? wanted : ""))
            count++;
        several |= count > 1;
    }
    if (several)
        tell_of_several(found, notices);
    return true;
}
