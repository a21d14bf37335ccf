#include "tools/spf/tables.h"

#include "db/base/parallel.h"
#include "tools/common/terminal.h"
#include "tools/spf/table_formats.h"

typedef struct table_worker {
    route_table *table;
    table_totals totals;
} table_worker;

typedef struct table_run {
    const table_writer *writer;
    table_output *out;
    u32_vec roots;
    table_worker *workers;
} table_run;

bool route_is_shown(const table_output *out, const route_table *table, const route *path)
{
    const input *in = out->net->in;
    return path->type != ROUTE_NONE &&
           (!in->one_area ||
            (path->area != NONE && table->domain->areas.at[path->area].id == in->area));
}

border_routes border_routes_of(const table_output *out, const route_table *table)
{
    const route_domain *domain = table->domain;
    border_routes found = {0};
    for (uint32_t r = 0; r < domain->routers.count; r++) {
        for_each (const attachment, at, &domain->routers.at[table->root].areas) {
            uint32_t vertex = domain_vertex_of(domain, r, at->area);
            uint8_t flags =
                vertex == NONE ? 0 : domain->areas.at[at->area].vertices.at[vertex].flags;
            if (r == table->root || (!flags && domain->routers.at[r].first_source == NONE))
                continue;
            route path = route_to_router(table, at->area, r);
            bool within = path.type == ROUTE_INTRA;
            border_route entry = {domain->routers.at[r].id, within && (flags & OW_ROUTER_B),
                                  !within || (flags & OW_ROUTER_E), path};
            if (route_is_shown(out, table, &path) && (entry.is_border || entry.is_asbr))
                vec_push(&found, entry);
        }
    }
    return found;
}

static table_totals add_up(const table_output *out, const route_table *table)
{
    table_totals totals = {0};
    bool capped_to_one = table->settings.max_paths == 1;
    for_each (const route, path, &table->routes) {
        if (!route_is_shown(out, table, path) || path->discard)
            continue;
        totals.by_type[path->type]++;
        totals.routes++;
        totals.multipath += !capped_to_one && hops_are_several(&table->pool, path->hops);
        totals.cost_sum += path->cost;
        totals.highest_cost = MAX(totals.highest_cost, path->cost);
    }
    return totals;
}

static void compute_one(void *context, uint32_t worker, uint32_t job)
{
    const table_run *run = context;
    table_worker *own = &run->workers[worker];
    if (!own->table)
        own->table = route_table_new(run->out->instance->domain);
    route_compute(own->table, run->roots.at[job]);
    own->totals = add_up(run->out, own->table);
}

static void write_one(void *context, uint32_t worker, uint32_t job)
{
    (void)job;
    const table_run *run = context;
    run->writer->write(run->out, run->workers[worker].table, &run->workers[worker].totals);
    run->out->written++;
}

static void write_instance(table_run *run, root_choice roots)
{
    const route_domain *domain = run->out->instance->domain;
    run->roots.count = 0;
    for (uint32_t r = 0; r < domain->routers.count; r++)
        if (root_is_chosen(roots, run->out->net->in, domain, r))
            vec_push(&run->roots, r);
    run->workers = mem_zeroed(parallel_workers(), sizeof *run->workers);
    parallel_run(&(parallel_work){run->roots.count, compute_one, write_one, run, &tables_watcher});
    for (uint32_t w = 0; w < parallel_workers(); w++)
        route_table_free(run->workers[w].table);
    free(run->workers);
}

void tables_show(const network *net, const whatif_report *report, root_choice roots,
                 table_format format, bool brief)
{
    static const table_writer *const writers[] = {
        [TABLES_AS_TEXT] = &tables_as_text,
        [TABLES_AS_JSON] = &tables_as_json,
        [TABLES_AS_CSV] = &tables_as_csv,
    };
    table_output out = {.net = net, .report = report, .brief = brief};
    table_run run = {writers[format], &out};
    run.writer->begin(&out);
    for_each (const network_instance, instance, &net->instances) {
        out.instance = instance;
        write_instance(&run, roots);
    }
    progress_clear();
    run.writer->end(&out);
    if (out.written == 0)
        cli_warn("there is no table to show: %s.",
                 report->changes.count ? "the router has failed"
                                       : "the source holds no router-LSA at that time");
    vec_free(&run.roots);
    vec_free(&out.record.hops);
}
