/*
 * First each failure is turned into a forecast: what it changes in the database once the border
 * routers have converged. Then each root's table is computed once, and follows every forecast.
 */
#include "db/route/sweep.h"

#include "db/route/sweep/forecast.h"
#include "db/route/sweep/scale.h"

static void add_failures_in(const domain_area *area, uint32_t number, failures *found)
{
    for_each (const uint32_t, index, &area->arc_edges) {
        const domain_edge *edge = &area->edges.at[*index];
        bool is_link = edge->kind == EDGE_POINT_TO_POINT &&
                       (*index < edge->back || !edge_is_paired(area, *index));
        /* On a network of two, one interface is as good as the network. */
        if (is_link || (edge->kind == EDGE_TRANSIT && area->vertices.at[edge->to].edge_count > 2))
            vec_push(found, (failure){FAILURE_LINK, number, *index});
    }
    for (uint32_t v = area->router_count; v < area->vertices.count; v++)
        if (area->first_arc.at[v] < area->first_arc.at[v + 1])
            vec_push(found, (failure){FAILURE_NETWORK, number, v});
}

failures sweep_failures(const route_domain *domain)
{
    failures found = {0};
    for (uint32_t a = 0; a < domain->areas.count; a++)
        add_failures_in(&domain->areas.at[a], a, &found);
    for (uint32_t router = 0; router < domain->routers.count; router++)
        if (!router_is_down(domain, router))
            vec_push(&found, (failure){FAILURE_ROUTER, NONE, router});
    return found;
}

/* One thread's own. */
typedef struct sweeper {
    route_domain *domain;
    live_table live;
    VEC(effect) effects;
    scale weights;
} sweeper;

/* Prefixes go by their ranks in `prefix_order` until the end, so that they sort as numbers. */
typedef struct sweep {
    border_policy policy;
    atlas map;
    uint32_t *ranks; /* by prefix */
    forecast *forecasts;
    failure_impacts impacts;
    sweeper *sweepers;
} sweep;

/* Copies a list of sources without those in areas that the root is not in. */
static uint32_t copy_sources(route_domain *domain, const route_domain *original, uint32_t root,
                             uint32_t first)
{
    uint32_t start = domain->sources.count;
    for_each_source (source, original, first) {
        if (source->area != NONE && domain_vertex_of(domain, root, source->area) == NONE)
            continue;
        vec_push(&domain->sources, *source);
        vec_last(&domain->sources)->next = domain->sources.count;
    }
    if (domain->sources.count == start)
        return NONE;
    vec_last(&domain->sources)->next = NONE;
    return start;
}

static bool share_all_areas(const domain_router *a, const domain_router *b)
{
    bool same = a->areas.count == b->areas.count;
    for (uint32_t i = 0; same && i < a->areas.count; i++)
        same = a->areas.at[i].area == b->areas.at[i].area;
    return same;
}

/* A prefix has a summary from every border router, and a root hears only a few of them. */
static void narrow_sources(sweeper *self, const route_domain *original, uint32_t root)
{
    route_domain *domain = self->domain;
    uint32_t last = self->live.table->root;
    if (last != NONE && share_all_areas(&domain->routers.at[last], &domain->routers.at[root]))
        return;
    domain->sources.count = 0;
    for (uint32_t prefix = 0; prefix < domain->prefixes.count; prefix++)
        domain->first_source.at[prefix] =
            copy_sources(domain, original, root, original->first_source.at[prefix]);
    for (uint32_t router = 0; router < domain->routers.count; router++)
        domain->routers.at[router].first_source =
            copy_sources(domain, original, root, original->routers.at[router].first_source);
}

static inline bool concerns(const scene *part, const live_table *live)
{
    return part->area == NONE || live->table->trees[part->area].root != NONE;
}

static void sweep_root(void *context, uint32_t worker, uint32_t root)
{
    const sweep *work = context;
    const route_domain *original = work->policy.domain;
    sweeper *self = &work->sweepers[worker];
    if (!self->domain) {
        self->domain = domain_copy(original);
        self->live = live_table_new(self->domain, &work->map);
        self->weights.ranks = work->ranks;
    }
    self->effects.count = self->weights.lost.count = 0;
    if (router_is_down(original, root))
        return;
    narrow_sources(self, original, root);
    live_compute(&self->live, root);
    for (uint32_t number = 0; number < work->impacts.count; number++) {
        const forecast *future = &work->forecasts[number];
        if (future->router == root ||
            (future->only_cuts && !live_is_cut(&self->live, &future->story)))
            continue;
        for_each (const scene, part, &future->story)
            if (concerns(part, &self->live))
                scene_enter(part, self->domain);
        live_follow(&self->live, &future->story);
        effect found = scale_weigh(&self->weights, &self->live, &future->own);
        found.failure = number;
        if (found.lost || found.moved)
            vec_push(&self->effects, found);
        live_restore(&self->live);
        for_each (const scene, part, &future->story)
            if (concerns(part, &self->live))
                scene_leave(part, self->domain, original);
    }
}

static void add_loss(failure_impact *impact, uint32_t root, u32_vec prefixes)
{
    impact->routes_lost += prefixes.count;
    impact->routers_losing++;
    for_each (loss, alike, &impact->losses) {
        if (alike->prefixes.count == prefixes.count &&
            memcmp(alike->prefixes.at, prefixes.at, prefixes.count * sizeof *prefixes.at) == 0) {
            vec_push(&alike->routers, root);
            return;
        }
    }
    loss first = {.prefixes = prefixes};
    vec_unshare(&first.prefixes);
    vec_push(&first.routers, root);
    vec_push(&impact->losses, first);
}

static void gather_root(void *context, uint32_t worker, uint32_t root)
{
    const sweep *work = context;
    const sweeper *self = &work->sweepers[worker];
    uint32_t taken = 0;
    for_each (const effect, found, &self->effects) {
        failure_impact *impact = &work->impacts.at[found->failure];
        impact->routes_moved += found->moved;
        if (found->worst_rise > impact->worst_rise) {
            impact->worst_rise = found->worst_rise;
            impact->worst_router = root;
            impact->worst_prefix = work->policy.domain->prefix_order.at[found->worst_rank];
        }
        if (found->lost)
            add_loss(impact, root, (u32_vec){self->weights.lost.at + taken, found->lost});
        taken += found->lost;
    }
}

static bool sweep_roots(sweep *work, const watcher *watch)
{
    work->sweepers = mem_zeroed(parallel_workers(), sizeof(sweeper));
    bool done = parallel_run(
        &(parallel_work){work->policy.domain->routers.count, sweep_root, gather_root, work, watch});
    for (sweeper *self = work->sweepers; self < work->sweepers + parallel_workers(); self++) {
        live_table_free(&self->live);
        domain_free(self->domain);
        vec_free(&self->effects);
        scale_free(&self->weights);
    }
    free(work->sweepers);
    return done;
}

/* Turns ranks back into prefixes, and counts the distinct ones. */
static void finish_losses(const route_domain *domain, failure_impacts *impacts)
{
    const failure_impact **last_lost_in = mem_zeroed(domain->prefixes.count, sizeof *last_lost_in);
    for_each (failure_impact, impact, impacts) {
        for_each (loss, lost, &impact->losses) {
            for_each (uint32_t, prefix, &lost->prefixes) {
                *prefix = domain->prefix_order.at[*prefix];
                impact->prefixes_lost += last_lost_in[*prefix] != impact;
                last_lost_in[*prefix] = impact;
            }
        }
    }
    free(last_lost_in);
}

static int compare_impacts(const void *left, const void *right)
{
    const failure_impact *a = left;
    const failure_impact *b = right;
    int order = COMPARE(b->routes_lost, a->routes_lost);
    order = order ? order : COMPARE(b->routes_moved, a->routes_moved);
    order = order ? order : COMPARE(b->worst_rise, a->worst_rise);
    order = order ? order : COMPARE(a->failed.kind, b->failed.kind);
    order = order ? order : COMPARE(a->failed.area, b->failed.area);
    return order ? order : COMPARE(a->failed.index, b->failed.index);
}

bool sweep_these(const route_domain *domain, const failures *chosen, const watcher *watch,
                 failure_impacts *impacts)
{
    sweep work = {policy_infer(domain),
                  .ranks = mem_zeroed(domain->prefixes.count, sizeof(uint32_t)),
                  .forecasts = mem_zeroed(chosen->count, sizeof(forecast))};
    work.map = atlas_of(work.policy.domain);
    for (uint32_t rank = 0; rank < domain->prefix_order.count; rank++)
        work.ranks[domain->prefix_order.at[rank]] = rank;
    for_each (const failure, failed, chosen)
        vec_push(&work.impacts, (failure_impact){*failed});

    bool done = forecasts_make(&work.policy, &work.map, chosen, watch, work.forecasts) &&
                sweep_roots(&work, watch);
    if (!done)
        failure_impacts_free(&work.impacts);
    finish_losses(domain, &work.impacts);
    vec_sort(&work.impacts, compare_impacts);
    *impacts = work.impacts;

    for (uint32_t number = 0; number < chosen->count; number++)
        forecast_free(&work.forecasts[number]);
    free(work.forecasts);
    free(work.ranks);
    atlas_free(&work.map);
    policy_free(&work.policy);
    return done;
}

bool sweep_run(const route_domain *domain, const watcher *watch, failure_impacts *impacts)
{
    failures all = sweep_failures(domain);
    bool done = sweep_these(domain, &all, watch, impacts);
    vec_free(&all);
    return done;
}

void failure_impacts_free(failure_impacts *impacts)
{
    for_each (failure_impact, impact, impacts) {
        for_each (loss, lost, &impact->losses) {
            vec_free(&lost->routers);
            vec_free(&lost->prefixes);
        }
        vec_free(&impact->losses);
    }
    vec_free(impacts);
}
