/* RFC 2328 12.4.3: the summary-LSAs that a border router's table gives rise to. */
#include "db/route/whatif/duties.h"

/* A summary-LSA that the table's root does or might originate. */
typedef struct topic {
    domain_part part; /* PART_SUMMARY or PART_ASBR_SUMMARY */
    uint32_t area;
    uint32_t destination;
} topic;

static const domain_part PARTS[] = {PART_SUMMARY, PART_ASBR_SUMMARY};

static bool is_backbone(const route_domain *domain, uint32_t area)
{
    return domain->areas.at[area].id == 0;
}

static domain_summaries *summaries_of(const route_domain *domain, domain_part part, uint32_t area)
{
    domain_area *of = &domain->areas.at[area];
    return part == PART_SUMMARY ? &of->summaries : &of->asbr_summaries;
}

static pledge *pledges_of(const border_policy *policy, domain_part part, uint32_t area)
{
    const area_pledges *of = &policy->pledges[area];
    return part == PART_SUMMARY ? of->summaries : of->asbr_summaries;
}

/* The index of the first of the root's summaries on this topic, or NONE. */
static uint32_t find_summary(const route_table *table, topic about)
{
    const domain_summaries *all = summaries_of(table->domain, about.part, about.area);
    uint32_t low = 0;
    for (uint32_t high = all->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        const domain_summary *at = &all->at[middle];
        if (at->destination != about.destination ? at->destination < about.destination
                                                 : at->router < table->root)
            low = middle + 1;
        else
            high = middle;
    }
    bool found = low < all->count && all->at[low].destination == about.destination &&
                 all->at[low].router == table->root;
    return found ? low : NONE;
}

/* The longest of the root's ranges that covers the prefix: of `area`, or of any if that is NONE. */
static uint32_t covering_range(const route_table *table, uint32_t area, uint32_t prefix)
{
    const route_domain *domain = table->domain;
    uint32_t best = NONE;
    for_each (const area_range, range, &domain->routers.at[table->root].ranges) {
        const ow_prefix *outer = domain_prefix(domain, range->prefix);
        if ((area == NONE || range->area == area) && range->prefix != prefix &&
            ow_prefix_covers(outer, domain_prefix(domain, prefix)) &&
            (best == NONE || outer->length > domain_prefix(domain, best)->length))
            best = range->prefix;
    }
    return best;
}

static uint64_t range_cost(const route_table *table, uint32_t range, bool cheapest)
{
    const route_domain *domain = table->domain;
    const ow_prefix *outer = domain_prefix(domain, range);
    uint32_t area = table->routes.at[range].area;
    uint64_t cost = UNREACHABLE;
    for (uint32_t rank = domain_prefix_rank(domain, outer) + 1; rank < domain->prefix_order.count;
         rank++) {
        uint32_t prefix = domain->prefix_order.at[rank];
        const route *part = &table->routes.at[prefix];
        if (!ow_prefix_covers(outer, domain_prefix(domain, prefix)))
            break;
        if (part->type == ROUTE_INTRA && part->area == area &&
            (cost == UNREACHABLE || (cheapest ? part->cost < cost : part->cost > cost)) &&
            covering_range(table, area, prefix) == range)
            cost = part->cost;
    }
    return cost;
}

static bool has_hop_in(const route_table *table, hop_set hops, uint32_t area)
{
    uint32_t position = 0;
    for (const next_hop *hop; (hop = hops_next(&table->pool, hops, &position));)
        if (hop->area == area)
            return true;
    return false;
}

static route route_for(const route_table *table, topic about)
{
    if (about.part == PART_SUMMARY)
        return table->routes.at[about.destination];
    return about.destination == table->root ? (route){.type = ROUTE_NONE}
                                            : route_to_asbr(table, about.destination);
}

/* The cost that the rule would have the root announce, or NONE. */
static uint32_t derive(const route_table *table, topic about, summary_rule rule)
{
    const route_domain *domain = table->domain;
    route path = route_for(table, about);
    if (path.type > ROUTE_INTER || path.area == about.area)
        return NONE;
    bool from_backbone = is_backbone(domain, path.area);
    bool may_condense = !(from_backbone && table->trees[about.area].transit);
    uint64_t cost = path.cost;
    if (path.discard)
        cost = may_condense ? range_cost(table, about.destination, rule == RULE_CHEAPEST_PART)
                            : UNREACHABLE;
    else if (path.type == ROUTE_INTER ? !from_backbone : rule == RULE_IN_RANGE && may_condense)
        return NONE;
    if (rule != RULE_ANY_HOPS && has_hop_in(table, path.hops, about.area))
        return NONE;
    return cost < OW_LS_INFINITY ? (uint32_t)cost : NONE;
}

static summary_rule rule_unless_announced(const route_table *table, topic about)
{
    bool in_range =
        about.part == PART_SUMMARY && covering_range(table, NONE, about.destination) != NONE;
    return in_range ? RULE_IN_RANGE : RULE_ROUTE;
}

/* Whether the root could have a route that it may announce there, under some set of failures. */
static bool could_announce(const route_table *table, topic about)
{
    const route_domain *domain = table->domain;
    bool may_relay = !is_backbone(domain, about.area);
    uint32_t first = about.part == PART_SUMMARY
                         ? domain->first_source.at[about.destination]
                         : domain->routers.at[about.destination].first_source;
    for_each_source (source, domain, first) {
        if (source->kind == SOURCE_EXTERNAL || source->area == about.area ||
            table->trees[source->area].root == NONE)
            continue;
        if (source->kind == SOURCE_STUB || (may_relay && is_backbone(domain, source->area)))
            return true;
    }
    if (about.part == PART_ASBR_SUMMARY)
        for_each (const attachment, in, &domain->routers.at[about.destination].areas)
            if (in->area != about.area && table->trees[in->area].root != NONE &&
                domain->areas.at[in->area].vertices.at[in->vertex].flags & OW_ROUTER_E)
                return true;
    return false;
}

static bool is_stub_default(const route_domain *domain, topic about)
{
    return about.part == PART_SUMMARY && domain->areas.at[about.area].kind != AREA_NORMAL &&
           domain_prefix(domain, about.destination)->length == 0;
}

/* FRR lets its ranges into a totally stubby area too. */
static bool announces_only_a_default(const route_table *table, uint32_t area)
{
    for_each (const domain_summary, summary, summaries_of(table->domain, PART_SUMMARY, area))
        if (summary->router == table->root && !table->routes.at[summary->destination].discard &&
            !is_stub_default(table->domain, (topic){PART_SUMMARY, area, summary->destination}))
            return false;
    return table->domain->areas.at[area].kind != AREA_NORMAL;
}

/* What it could announce now and does not, it filters; what it cannot yet, it would not. */
static void prepare_topic(outlet *into, const route_table *table, topic about, route_domain *ready)
{
    if (!could_announce(table, about) || find_summary(table, about) != NONE)
        return;
    if (derive(table, about, rule_unless_announced(table, about)) == NONE)
        vec_push(summaries_of(ready, about.part, about.area),
                 (domain_summary){about.destination, table->root, .down = true});
    else if (about.part == PART_SUMMARY && into->filtered++ == 0)
        into->first_filtered = about.destination;
}

void summaries_prepare(border *self, const route_table *table, route_domain *ready)
{
    const route_domain *domain = table->domain;
    for_each (outlet, into, &self->outlets) {
        into->totally_stubby = announces_only_a_default(table, into->area);
        if (into->totally_stubby)
            continue;
        for_each (const uint32_t, prefix, &domain->prefix_order)
            prepare_topic(into, table, (topic){PART_SUMMARY, into->area, *prefix}, ready);
        if (domain->areas.at[into->area].kind == AREA_NORMAL)
            for (uint32_t router = 0; router < domain->routers.count; router++)
                prepare_topic(into, table, (topic){PART_ASBR_SUMMARY, into->area, router}, ready);
    }
}

/* What the root tells the backbone without a route to show for it lies in an unseen area. */
static bool is_from_unseen_area(const border_policy *policy, const route_table *table, topic about)
{
    if (about.area == 0 || !is_backbone(table->domain, 0))
        return false;
    uint32_t index = find_summary(table, (topic){about.part, 0, about.destination});
    return index != NONE && pledges_of(policy, about.part, 0)[index].rule == RULE_KEPT;
}

static summary_rule rule_for_range(const route_table *table, topic about, uint32_t cost)
{
    bool is_dearest = derive(table, about, RULE_ROUTE) == cost;
    bool is_cheapest = derive(table, about, RULE_CHEAPEST_PART) == cost;
    if (is_cheapest && (!is_dearest || table->settings.rfc1583_compatible))
        return RULE_CHEAPEST_PART;
    return is_dearest ? RULE_ROUTE : RULE_FIXED_COST;
}

static summary_rule rule_for(const border_policy *policy, const route_table *table, topic about,
                             const domain_summary *summary)
{
    if (summary->down)
        return rule_unless_announced(table, about);
    if (is_stub_default(table->domain, about) || is_from_unseen_area(policy, table, about) ||
        derive(table, about, RULE_ANY_HOPS) == NONE)
        return RULE_KEPT;
    if (route_for(table, about).discard)
        return rule_for_range(table, about, summary->cost);
    return derive(table, about, RULE_ROUTE) == NONE ? RULE_ANY_HOPS : RULE_ROUTE;
}

static void learn_part(border_policy *policy, outlet *into, const route_table *table,
                       domain_part part)
{
    const domain_summaries *all = summaries_of(policy->domain, part, into->area);
    for_each (const domain_summary, summary, all) {
        if (summary->router != table->root)
            continue;
        topic about = {part, into->area, summary->destination};
        summary_rule rule = rule_for(policy, table, about, summary);
        uint32_t basis = rule == RULE_KEPT ? NONE : derive(table, about, rule);
        pledges_of(policy, part, into->area)[summary - all->at] = (pledge){rule, basis};
        /* FRR can leave behind an ASBR-summary of itself, which no one uses. */
        bool is_expected = rule == RULE_FIXED_COST || is_stub_default(policy->domain, about) ||
                           (part == PART_ASBR_SUMMARY && about.destination == table->root);
        into->unexplained += !summary->down && basis != summary->cost && !is_expected;
    }
}

void summaries_learn(border_policy *policy, border *self, const route_table *table)
{
    for_each (outlet, into, &self->outlets)
        for (size_t i = 0; i < COUNT_OF(PARTS); i++)
            learn_part(policy, into, table, PARTS[i]);
}

static void review_summary(const review *r, topic about, uint32_t index)
{
    pledge promised = pledges_of(r->policy, about.part, about.area)[index];
    if (promised.rule == RULE_KEPT)
        return;
    domain_edit edit = edit_of(r->policy->domain, about.part, about.area, index);
    uint32_t cost = derive(r->table, about, promised.rule);
    if (cost != promised.basis) {
        edit.down = cost == NONE;
        edit.cost = edit.down || promised.rule == RULE_FIXED_COST ? edit.cost : cost;
    }
    editor_apply(r->pen, &edit);
}

/* Those from `index` on: of one destination, or of any if that is NONE. */
static void review_run(const review *r, topic about, uint32_t index)
{
    const domain_summaries *all = summaries_of(r->policy->domain, about.part, about.area);
    for (; index < all->count; index++) {
        const domain_summary *summary = &all->at[index];
        if (about.destination != NONE && summary->destination != about.destination)
            break;
        if (summary->router == r->self->router)
            review_summary(r, (topic){about.part, about.area, summary->destination}, index);
    }
}

void summaries_review(const review *r, const u32_vec *prefixes)
{
    for_each (const outlet, into, &r->self->outlets) {
        review_run(r, (topic){PART_ASBR_SUMMARY, into->area, NONE}, 0);
        if (!prefixes) {
            review_run(r, (topic){PART_SUMMARY, into->area, NONE}, 0);
            continue;
        }
        for_each (const uint32_t, prefix, prefixes) {
            topic about = {PART_SUMMARY, into->area, *prefix};
            review_run(r, about, find_summary(r->table, about));
        }
    }
}

summary_rule summaries_rule_of_range(const border_policy *policy, uint32_t router, uint32_t range)
{
    const route_domain *domain = policy->domain;
    for_each_source (source, domain, domain->first_source.at[range]) {
        if (source->kind != SOURCE_SUMMARY)
            continue;
        const domain_summary *summary = &domain->areas.at[source->area].summaries.at[source->index];
        if (summary->router == router && !summary->down)
            return policy->pledges[source->area].summaries[source->index].rule;
    }
    return RULE_KEPT;
}
