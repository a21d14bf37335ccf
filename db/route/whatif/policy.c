#include "db/route/whatif/duties.h"

/* Routers that are down already do nothing, whatever happens next. */
static bool is_border(const route_domain *domain, const domain_router *router)
{
    for_each (const attachment, in, &router->areas) {
        const domain_vertex *vertex = &domain->areas.at[in->area].vertices.at[in->vertex];
        if (vertex->flags & (OW_ROUTER_B | OW_ROUTER_V) && !vertex->down)
            return true;
    }
    return false;
}

/* A dead router's LSAs linger, and say nothing of what it would do. */
static bool reaches_anyone(const route_table *table)
{
    for_each (const attachment, in, &table->domain->routers.at[table->root].areas)
        for (uint32_t v = 0; v < table->domain->areas.at[in->area].router_count; v++)
            if (v != in->vertex && table->trees[in->area].nodes[v].distance != UNREACHABLE)
                return true;
    return false;
}

static void prepare(border_policy *policy, const route_domain *present)
{
    route_table *table = route_table_new(present);
    for (uint32_t router = 0; router < present->routers.count; router++) {
        if (!is_border(present, &present->routers.at[router]))
            continue;
        route_compute(table, router);
        if (!reaches_anyone(table))
            continue;
        border found = {router};
        for_each (const attachment, in, &present->routers.at[router].areas)
            vec_push(&found.outlets, (outlet){in->area});
        summaries_prepare(&found, table, policy->domain);
        translations_prepare(&found, present, policy->domain);
        vec_push(&policy->borders, found);
    }
    route_table_free(table);
    domain_index(policy->domain);
}

static void learn(border_policy *policy)
{
    const route_domain *domain = policy->domain;
    for (uint32_t a = 0; a < domain->areas.count; a++) {
        const domain_area *area = &domain->areas.at[a];
        policy->pledges[a] = (area_pledges){mem_zeroed(area->summaries.count, sizeof(pledge)),
                                            mem_zeroed(area->asbr_summaries.count, sizeof(pledge))};
    }
    route_table *table = route_table_new(domain);
    for_each (border, each, &policy->borders) {
        route_compute(table, each->router);
        summaries_learn(policy, each, table);
        virtual_links_learn(each, table);
        translations_learn(each, table);
    }
    route_table_free(table);
}

border_policy policy_infer(const route_domain *present)
{
    border_policy policy = {domain_copy(present),
                            .pledges = mem_zeroed(present->areas.count, sizeof(area_pledges))};
    prepare(&policy, present);
    learn(&policy);
    return policy;
}

void policy_free(border_policy *policy)
{
    for_each (border, each, &policy->borders) {
        for_each (translation, item, &each->translations)
            vec_free(&item->originals);
        vec_free(&each->translations);
        vec_free(&each->virtual_links);
        vec_free(&each->outlets);
    }
    for (uint32_t a = 0; a < policy->domain->areas.count; a++) {
        free(policy->pledges[a].summaries);
        free(policy->pledges[a].asbr_summaries);
    }
    free(policy->pledges);
    vec_free(&policy->borders);
    domain_free(policy->domain);
}

bool attachment_is_active(const route_domain *domain, attachment in)
{
    const domain_area *area = &domain->areas.at[in.area];
    for_each_edge (edge, area, in.vertex)
        if (!edge->down)
            return true;
    for_each_stub (stub, area, in.vertex)
        if (!stub->down)
            return true;
    return false;
}

/* RFC 3509 2.1: with no interface left in the backbone it clears bit B, which voids its summaries.
 */
static void review_status(const review *r)
{
    const route_domain *domain = r->pen->domain;
    const domain_router *router = &domain->routers.at[r->self->router];
    attachment first = router->areas.at[0];
    if (router->settings.border != BORDER_CISCO || domain->areas.at[first.area].id != 0 ||
        attachment_is_active(domain, first) || !attachment_is_active(r->policy->domain, first))
        return;
    for_each (const attachment, in, &router->areas)
        editor_clear_flag(r->pen, in->area, in->vertex, OW_ROUTER_B);
}

void policy_review(const review *r, const u32_vec *prefixes)
{
    virtual_links_review(r);
    review_status(r);
    summaries_review(r, prefixes);
    translations_review(r);
}
