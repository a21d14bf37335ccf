#include "db/route/whatif.h"

#include "db/route/whatif/outage.h"
#include "db/route/whatif/policy.h"

void assumptions_free(assumptions *list)
{
    for_each (assumption, item, list)
        free(item->message);
    vec_free(list);
}

/* Border routers take turns until none has anything new to say. False if they never stop. */
static bool converge(const border_policy *policy, editor *pen)
{
    route_table *table = route_table_new(pen->domain);
    int round = 0;
    do {
        pen->log.count = 0;
        domain_index(pen->domain);
        for_each (const border, self, &policy->borders) {
            if (router_is_down(pen->domain, self->router))
                continue;
            route_compute(table, self->router);
            policy_review(&(review){policy, self, table, pen}, NULL);
        }
    } while (pen->log.count && ++round < MOST_ROUNDS);
    route_table_free(table);
    return pen->log.count == 0;
}

#define DROP_WITHDRAWN(list)                         \
    do {                                             \
        uint32_t kept = 0;                           \
        for (uint32_t i = 0; i < (list)->count; i++) \
            if (!(list)->at[i].down)                 \
                (list)->at[kept++] = (list)->at[i];  \
        (list)->count = kept;                        \
    } while (0)

static void drop_withdrawn(route_domain *domain)
{
    for_each (domain_area, area, &domain->areas) {
        DROP_WITHDRAWN(&area->summaries);
        DROP_WITHDRAWN(&area->asbr_summaries);
    }
    DROP_WITHDRAWN(&domain->externals);
    domain_index(domain);
}

static void tell_new_forwarding(const route_domain *before, const route_domain *after,
                                const name_table *names, assumptions *assumed)
{
    u32_vec told = {0};
    for (uint32_t i = 0; i < after->externals.count; i++) {
        const domain_external *now = &after->externals.at[i];
        if (now->area == NONE || now->down || u32_vec_has(&told, now->router) ||
            ow_address_compare(&now->forwarding, &before->externals.at[i].forwarding) == 0)
            continue;
        vec_push(&told, now->router);
        vec_push(assumed,
                 (assumption){"forwarding-address",
                              mem_format("%s takes %s as its new forwarding address.",
                                         names_short(names, after->routers.at[now->router].id).s,
                                         ow_address_text(&now->forwarding).s)});
    }
    vec_free(&told);
}

/* A subnet that several routers share without a known adjacency may be a link's second prefix. */
static void tell_if_only_stubs(const editor *pen, uint32_t first_edit, const link_name *link,
                               assumptions *assumed)
{
    uint32_t stubs = 0;
    for (uint32_t i = first_edit; i < pen->log.count; i++) {
        if (pen->log.at[i].part == PART_EDGE)
            return;
        stubs += pen->log.at[i].part == PART_STUB;
    }
    if (stubs > 1)
        vec_push(assumed,
                 (assumption){"stub-network",
                              mem_format("No adjacency runs over %s. If one does, name the "
                                         "link by its two routers.",
                                         ow_prefix_text(&link->subnet).s)});
}

route_domain *whatif_predict(const route_domain *present, const whatif_change *changes,
                             size_t count, bool *matched, const name_table *names,
                             assumptions *assumed)
{
    border_policy policy = policy_infer(present);
    editor pen = {domain_copy(policy.domain)};
    bool is_touched = false;
    for (size_t i = 0; i < count; i++) {
        uint32_t first_edit = pen.log.count;
        if (outage_of_change(&pen, &changes[i]))
            is_touched = matched[i] = true;
        if (assumed)
            tell_if_only_stubs(&pen, first_edit, &changes[i].link, assumed);
    }
    bool converged = converge(&policy, &pen);
    if (assumed && !converged)
        vec_push(assumed, (assumption){"no-convergence",
                                       mem_string("The border routers never agree. This is one of "
                                                  "the states that they pass through.")});
    if (assumed && is_touched) {
        policy_explain(&policy, names, assumed);
        tell_new_forwarding(policy.domain, pen.domain, names, assumed);
    }
    drop_withdrawn(pen.domain);
    policy_free(&policy);
    vec_free(&pen.log);
    return pen.domain;
}

void whatif_assumptions(const route_domain *present, const name_table *names, assumptions *assumed)
{
    border_policy policy = policy_infer(present);
    policy_explain(&policy, names, assumed);
    policy_free(&policy);
}
