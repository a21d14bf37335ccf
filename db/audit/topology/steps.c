#include "db/audit/topology/steps.h"

#include "db/base/parallel.h"
#include "db/route/covering.h"

typedef struct step_worker {
    route_table *table;
    key_set sets; /* of hop_set, numbered as in the row at hand */
    next_hops hops;
} step_worker;

typedef struct step_work {
    const route_domain *domain;
    const u32_vec *roots;
    uint32_t *row_of;   /* by router */
    uint32_t *covering; /* by prefix */
    step_worker *workers;
    step_table rows;
} step_work;

static step forward_step(const step_work *work, step_worker *worker, router_steps *row, hop_set set)
{
    uint32_t number = key_set_add(&worker->sets, &set);
    if (number >= STEP_EXACT - STEP_FORWARD)
        return STEP_LEAVES;
    if (number == row->first.count) {
        vec_push(&row->first, row->neighbors.count);
        route_list_hops(worker->table, set, &worker->hops);
        for_each (const next_hop, hop, &worker->hops)
            if (hop->router != NONE && work->row_of[hop->router] != NONE)
                vec_push(&row->neighbors, work->row_of[hop->router]);
        vec_push(&row->neighbors, NONE);
    }
    return (step)(STEP_FORWARD + number);
}

static step step_of(const step_work *work, step_worker *worker, router_steps *row, uint32_t prefix)
{
    const route *entry = &worker->table->routes.at[prefix];
    uint32_t outer = work->covering[prefix];
    if (entry->type == ROUTE_NONE)
        return outer == NONE ? STEP_NO_ROUTE : row->steps[outer] & (STEP_EXACT - 1);
    if (entry->discard)
        return STEP_DISCARD | STEP_EXACT;
    step forward = forward_step(work, worker, row, entry->hops);
    /* A stub area's default promises nothing (RFC 2328 12.4.3.1). */
    bool promised = entry->type != ROUTE_INTER || domain_prefix(work->domain, prefix)->length > 0;
    return promised ? forward | STEP_EXACT : forward;
}

static void compute_row(void *context, uint32_t worker_number, uint32_t job)
{
    step_work *work = context;
    const route_domain *domain = work->domain;
    step_worker *worker = &work->workers[worker_number];
    router_steps *row = &work->rows.at[job];
    route_compute(worker->table, work->roots->at[job]);
    key_set_clear(&worker->sets);

    /* What a router redistributes, it reaches by some route that is not OSPF's. */
    row->steps = mem_zeroed(domain->prefixes.count, sizeof *row->steps);
    for (uint32_t x = 0; x < domain->externals.count; x++)
        if (domain->externals.at[x].router == work->roots->at[job] &&
            external_is_redistributed(domain, x))
            row->steps[domain->externals.at[x].prefix] = STEP_LEAVES | STEP_EXACT;
    for_each (const uint32_t, prefix, &domain->prefix_order)
        if (row->steps[*prefix] != (STEP_LEAVES | STEP_EXACT))
            row->steps[*prefix] = step_of(work, worker, row, *prefix);
}

step_table steps_compute(const route_domain *domain, const u32_vec *roots)
{
    uint32_t workers = parallel_workers();
    step_work work = {domain, roots, mem_zeroed(domain->routers.count, sizeof *work.row_of),
                      covering_prefixes(domain), mem_zeroed(workers, sizeof *work.workers)};
    for (uint32_t r = 0; r < domain->routers.count; r++)
        work.row_of[r] = NONE;
    for_each (const uint32_t, root, roots) {
        work.row_of[*root] = work.rows.count;
        vec_push(&work.rows, (router_steps){0});
    }
    for (uint32_t w = 0; w < workers; w++)
        work.workers[w] = (step_worker){route_table_new(domain), KEY_SET(hop_set)};

    parallel_run(&(parallel_work){.count = roots->count, .run = compute_row, .context = &work});

    for (uint32_t w = 0; w < workers; w++) {
        route_table_free(work.workers[w].table);
        key_set_free(&work.workers[w].sets);
        vec_free(&work.workers[w].hops);
    }
    free(work.workers);
    free(work.row_of);
    free(work.covering);
    return work.rows;
}

void steps_free(step_table *table)
{
    for_each (router_steps, row, table) {
        free(row->steps);
        vec_free(&row->first);
        vec_free(&row->neighbors);
    }
    vec_free(table);
}
