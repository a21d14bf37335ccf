#include "db/route/sweep/forecast.h"

#include "db/route/sweep/live.h"
#include "db/route/whatif/outage.h"

/* One thread's own copy of the domain, and of every border router's table. */
typedef struct council {
    editor pen;
    VEC(live_table) tables;
} council;

typedef struct forecasting {
    const border_policy *policy;
    const atlas *map;
    const failures *chosen;
    forecast *forecasts;
    council *councils; /* by worker */
} forecasting;

static void convene(council *borders, const forecasting *work)
{
    borders->pen.domain = domain_copy(work->policy->domain);
    for_each (const border, each, &work->policy->borders) {
        vec_push(&borders->tables, live_table_new(borders->pen.domain, work->map));
        live_compute(vec_last(&borders->tables), each->router);
    }
}

static void dismiss(council *borders)
{
    for_each (live_table, live, &borders->tables)
        live_table_free(live);
    vec_free(&borders->tables);
    vec_free(&borders->pen.log);
    domain_free(borders->pen.domain);
}

static void cause(editor *pen, failure failed)
{
    if (failed.kind == FAILURE_LINK)
        outage_of_edge(pen, failed.area, failed.index);
    else if (failed.kind == FAILURE_NETWORK)
        outage_of_network(pen, failed.area, failed.index);
    else
        outage_of_router(pen, failed.index);
}

static u32_vec attached_prefixes(const editor *pen)
{
    u32_vec own = {0};
    for_each (const domain_edit, edit, &pen->log) {
        if (edit->part == PART_STUB)
            vec_push(&own, pen->domain->areas.at[edit->area].stubs.at[edit->index].prefix);
        if (edit->part == PART_VERTEX)
            for_each_stub (stub, &pen->domain->areas.at[edit->area], edit->index)
                vec_push(&own, stub->prefix);
    }
    u32_vec_make_set(&own);
    return own;
}

/* All follow the same state before any of them speaks, since a table follows only its scenario. */
static void hold_round(council *borders, const border_policy *policy, const forecast *future)
{
    for_each (const scene, part, &future->story)
        scene_enter(part, borders->pen.domain);
    for_each (live_table, live, &borders->tables)
        if (live->table->root != future->router)
            live_follow(live, &future->story);
    for (uint32_t i = 0; i < borders->tables.count; i++) {
        live_table *live = &borders->tables.at[i];
        review turn = {policy, &policy->borders.at[i], live->table, &borders->pen};
        if (live->table->root != future->router)
            policy_review(&turn, &live->touched);
        live_restore(live);
    }
}

static bool is_gone(const forecasting *work, const route_domain *domain, uint32_t prefix)
{
    for_each_source (source, domain, domain->first_source.at[prefix]) {
        if (source->kind != SOURCE_STUB)
            return false;
        const domain_area *area = &domain->areas.at[source->area];
        const domain_stub *stub = &area->stubs.at[source->index];
        if (!stub->down && !area->vertices.at[stub->vertex].down)
            return false;
    }
    return !has_listed(&work->map->forwarded, prefix);
}

/* Without border routers, most failures only cut arcs and take along prefixes of their own. */
static void reduce_to_cuts(const forecasting *work, const route_domain *domain, forecast *future)
{
    if (work->policy->borders.count > 0 || future->story.count != 1)
        return;
    scene *part = future->story.at;
    for_each (const domain_edit, edit, &part->edits)
        if (!is_gone(work, domain, domain->areas.at[part->area].stubs.at[edit->index].prefix))
            return;
    future->only_cuts = true;
    vec_free(&part->edits);
    for_each (const uint32_t, prefix, &future->own)
        if (is_gone(work, domain, *prefix))
            vec_push(&part->gone, *prefix);
}

static void make_forecast(void *context, uint32_t worker, uint32_t job)
{
    const forecasting *work = context;
    const route_domain *original = work->policy->domain;
    council *borders = &work->councils[worker];
    editor *pen = &borders->pen;
    if (!pen->domain)
        convene(borders, work);
    failure failed = work->chosen->at[job];
    cause(pen, failed);
    forecast future = {scenario_of(pen, original), attached_prefixes(pen),
                       failed.kind == FAILURE_ROUTER ? failed.index : NONE};
    reduce_to_cuts(work, pen->domain, &future);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        uint32_t edits_before = pen->log.count;
        hold_round(borders, work->policy, &future);
        if (pen->log.count == edits_before)
            break;
        scenario next = scenario_of(pen, original);
        for_each (const scene, part, &future.story)
            scene_leave(part, pen->domain, original);
        scenario_free(&future.story);
        future.story = next;
    }
    for_each (const scene, part, &future.story)
        scene_leave(part, pen->domain, original);
    for_each (const domain_edit, edit, &pen->log)
        edit_undo(pen->domain, original, edit);
    pen->log.count = 0;
    work->forecasts[job] = future;
}

bool forecasts_make(const border_policy *policy, const atlas *map, const failures *chosen,
                    const watcher *watch, forecast *forecasts)
{
    forecasting work = {policy, map, chosen, forecasts,
                        mem_zeroed(parallel_workers(), sizeof(council))};
    bool done = parallel_run(&(parallel_work){chosen->count, make_forecast, NULL, &work, watch});
    for (uint32_t worker = 0; worker < parallel_workers(); worker++)
        dismiss(&work.councils[worker]);
    free(work.councils);
    return done;
}

void forecast_free(forecast *future)
{
    scenario_free(&future->story);
    vec_free(&future->own);
}
