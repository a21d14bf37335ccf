/* A policy in words, with what can most spoil an answer first. */
#include "db/base/problem.h"
#include "db/base/text.h"
#include "db/route/whatif/duties.h"

typedef struct account {
    const border_policy *policy;
    const name_table *names;
    assumptions *assumed;
} account;

static router_label name_of(const account *to, uint32_t router)
{
    return names_short(to->names, to->policy->domain->routers.at[router].id);
}

static ow_text area_name(const account *to, uint32_t area)
{
    return ow_id_text(to->policy->domain->areas.at[area].id);
}

static void assume(const account *to, const char *code, char *message)
{
    vec_push(to->assumed, (assumption){code, message});
}

static bool is_partly_unseen(const route_domain *domain, const border *self)
{
    return self->outlets.count == 1 || domain->areas.at[0].id != 0;
}

static void tell_unseen_areas(const account *to)
{
    const route_domain *domain = to->policy->domain;
    u32_vec ids = {0};
    for_each (const border, self, &to->policy->borders)
        if (is_partly_unseen(domain, self))
            vec_push(&ids, domain->routers.at[self->router].id);
    string routers = {0};
    string_add_routers(&routers, to->names, &ids);
    if (ids.count)
        assume(to, "area-not-seen",
               mem_format("The source does not show the %s behind %s. Summaries from there stay as "
                          "they are, and no detour leads through there.",
                          domain->areas.at[0].id == 0 ? "areas" : "backbone and other areas",
                          string_text(&routers)));
    vec_free(&routers);
    vec_free(&ids);
}

static void tell_unexplained(const account *to, const border *self)
{
    for_each (const outlet, into, &self->outlets)
        if (into->unexplained && !is_partly_unseen(to->policy->domain, self))
            assume(to, "unexplained-summaries",
                   mem_format("The table of %s does not account for %u of its summaries in area "
                              "%s, perhaps from an area that is not seen. They stay unless it "
                              "shows a change.",
                              name_of(to, self->router).s, into->unexplained,
                              area_name(to, into->area).s));
}

static void tell_filters(const account *to, const border *self)
{
    for_each (const outlet, into, &self->outlets) {
        router_label name = name_of(to, self->router);
        ow_text area = area_name(to, into->area);
        if (into->totally_stubby)
            assume(to, "totally-stubby",
                   mem_format("%s treats area %s as totally stubby.", name.s, area.s));
        if (into->filtered == 0)
            continue;
        ow_text first = ow_prefix_text(domain_prefix(to->policy->domain, into->first_filtered));
        assume(to, "filter",
               into->filtered == 1
                   ? mem_format("%s keeps %s out of area %s.", name.s, first.s, area.s)
                   : mem_format("%s keeps %s and %u more out of area %s.", name.s, first.s,
                                into->filtered - 1, area.s));
    }
}

static void tell_ranges(const account *to, const border *self)
{
    const route_domain *domain = to->policy->domain;
    for_each (const area_range, range, &domain->routers.at[self->router].ranges) {
        summary_rule rule = summaries_rule_of_range(to->policy, self->router, range->prefix);
        const char *cost = rule == RULE_ROUTE           ? "the cost of its dearest network"
                           : rule == RULE_CHEAPEST_PART ? "the cost of its cheapest network"
                                                        : "a fixed cost";
        assume(to, "range",
               mem_format("%s has the range %s for area %s, at %s.", name_of(to, self->router).s,
                          ow_prefix_text(domain_prefix(domain, range->prefix)).s,
                          area_name(to, range->area).s, cost));
    }
}

static void tell_virtual_links(const account *to, const border *self)
{
    for_each (const virtual_link, link, &self->virtual_links) {
        uint32_t peer =
            to->policy->domain->areas.at[link->transit_area].vertices.at[link->peer].router;
        if (self->router < peer)
            assume(to, "virtual-link",
                   mem_format("The virtual link between %s and %s runs through area %s.",
                              name_of(to, self->router).s, name_of(to, peer).s,
                              area_name(to, link->transit_area).s));
    }
}

static void tell_translators(const account *to, const border *self)
{
    for_each (const outlet, from, &self->outlets)
        if (from->translates)
            assume(to, "translator",
                   mem_format("%s translates for NSSA %s%s.", name_of(to, self->router).s,
                              area_name(to, from->area).s,
                              from->always_translates
                                  ? " whether or not it is elected"
                                  : ", and any other border router there would take over"));
}

void policy_explain(const border_policy *policy, const name_table *names, assumptions *assumed)
{
    static void (*const TELLERS[])(const account *, const border *) = {
        tell_unexplained, tell_filters, tell_ranges, tell_virtual_links, tell_translators};
    account to = {policy, names, assumed};
    tell_unseen_areas(&to);
    for (size_t i = 0; i < COUNT_OF(TELLERS); i++)
        for_each (const border, self, &policy->borders)
            TELLERS[i](&to, self);
}
