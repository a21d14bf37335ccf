#include "tools/spf/sweep.h"

#include "db/route/sweep.h"
#include "db/route/walk.h"
#include "tools/common/columns.h"
#include "tools/common/terminal.h"

#include <inttypes.h>

enum { FAILURES_SHOWN = 50, LOSSES_SHOWN = 4, ITEMS_SHOWN = 3 };

static const cli_option OPTIONS[] = {
    {"sweep", 0, CLI_FLAG, offsetof(sweep_options, sweep), NULL,
     "try every single link and router failure, and list the worst first"},
    {"top", 0, CLI_TEXT, offsetof(sweep_options, top), "N|all",
     "how many failures to list; the default is 50, and all with --json"},
    {0},
};

cli_group sweep_group(sweep_options *options)
{
    return (cli_group){"Every failure", OPTIONS, options};
}

typedef struct instance_sweep {
    const network_instance *of;
    const name_table *names;
    failure_impacts impacts;
    uint32_t shown;
    instance_assumptions assumed;
} instance_sweep;

/* A failure in the terms that people use. */
typedef struct failed_part {
    const char *kind;
    u32_vec routers; /* their IDs */
    const ow_prefix *subnet;
    bool is_interface;
} failed_part;

static uint32_t id_at(const route_domain *domain, const domain_area *area, uint32_t vertex)
{
    return domain->routers.at[area->vertices.at[vertex].router].id;
}

static failed_part part_of(const route_domain *domain, failure failed)
{
    failed_part part = {"router"};
    if (failed.kind == FAILURE_ROUTER) {
        vec_push(&part.routers, domain->routers.at[failed.index].id);
        return part;
    }
    const domain_area *area = &domain->areas.at[failed.area];
    uint32_t prefix;
    if (failed.kind == FAILURE_NETWORK) {
        const domain_vertex *lan = &area->vertices.at[failed.index];
        for_each_edge (member, area, failed.index)
            if (member->back != NONE)
                vec_push(&part.routers, id_at(domain, area, member->to));
        u32_vec_make_set(&part.routers);
        part.kind = "network";
        prefix = lan->prefix;
    } else {
        const domain_edge *edge = &area->edges.at[failed.index];
        part.is_interface = edge->kind == EDGE_TRANSIT;
        part.kind = part.is_interface ? "interface" : "link";
        vec_push(&part.routers, id_at(domain, area, edge->from));
        if (!part.is_interface)
            vec_push(&part.routers, id_at(domain, area, edge->to));
        prefix = edge->prefix;
    }
    part.subnet = prefix == NONE ? NULL : domain_prefix(domain, prefix);
    return part;
}

static void add_rest(string *text, uint32_t count)
{
    if (count > ITEMS_SHOWN)
        string_add(text, " and %u more", count - ITEMS_SHOWN);
}

static void add_failure_row(columns *grid, const instance_sweep *sweep,
                            const failure_impact *impact)
{
    failed_part part = part_of(sweep->of->domain, impact->failed);
    string text = {0};
    string_add(&text, "%s", part.kind);
    if (part.subnet)
        string_add(&text, " %s", ow_prefix_text(part.subnet).s);
    if (impact->failed.kind != FAILURE_ROUTER)
        string_add(&text, part.is_interface ? " of" : " between");
    for (uint32_t i = 0; i < MIN(part.routers.count, ITEMS_SHOWN); i++) {
        const char *joint = i == 0 ? "" : i + 1 == part.routers.count ? " and" : ",";
        string_add(&text, "%s %s", joint, names_short(sweep->names, part.routers.at[i]).s);
    }
    add_rest(&text, part.routers.count);
    columns_add(grid, "%" PRIu64, impact->routes_lost);
    columns_add(grid, "%" PRIu64, impact->routes_moved);
    columns_add(grid, "%s%" PRIu64, impact->worst_rise ? "+" : "", impact->worst_rise);
    columns_add(grid, "%s", string_text(&text));
    vec_free(&text);
    vec_free(&part.routers);
}

static void add_loss_row(columns *grid, const instance_sweep *sweep, const loss *lost)
{
    const route_domain *domain = sweep->of->domain;
    string text = {0};
    for (uint32_t i = 0; i < MIN(lost->routers.count, ITEMS_SHOWN); i++)
        string_add(&text, "%s%s", i ? ", " : "",
                   names_short(sweep->names, domain->routers.at[lost->routers.at[i]].id).s);
    add_rest(&text, lost->routers.count);
    string_add(&text, lost->routers.count == 1 ? " loses" : " lose");
    for (uint32_t i = 0; i < MIN(lost->prefixes.count, ITEMS_SHOWN); i++)
        string_add(&text, "%s %s", i ? "," : "",
                   ow_prefix_text(domain_prefix(domain, lost->prefixes.at[i])).s);
    add_rest(&text, lost->prefixes.count);
    columns_skip(grid, 3);
    columns_add(grid, "  %s", string_text(&text));
    vec_free(&text);
}

static void add_rows(columns *grid, const instance_sweep *sweep, const failure_impact *impact)
{
    const route_domain *domain = sweep->of->domain;
    add_failure_row(grid, sweep, impact);
    for (uint32_t i = 0; i < MIN(impact->losses.count, LOSSES_SHOWN); i++)
        add_loss_row(grid, sweep, &impact->losses.at[i]);
    if (impact->losses.count > LOSSES_SHOWN) {
        columns_skip(grid, 3);
        columns_add(grid, "  in all, %u routers lose some of %u prefixes", impact->routers_losing,
                    impact->prefixes_lost);
    }
    if (impact->worst_rise) {
        columns_skip(grid, 3);
        columns_add(grid, "  the cost rises most from %s to %s",
                    names_short(sweep->names, domain->routers.at[impact->worst_router].id).s,
                    ow_prefix_text(domain_prefix(domain, impact->worst_prefix)).s);
    }
}

static void print_sweep(const instance_sweep *sweep)
{
    const failure_impacts *impacts = &sweep->impacts;
    uint32_t harmful = 0;
    for_each (const failure_impact, impact, impacts)
        harmful += impact->routes_lost > 0;
    printf("%s: of %u single failure%s, %u would cost some router a route.\n",
           instance_text(sweep->of->domain->instance).s, impacts->count, plural(impacts->count),
           harmful);
    shortfalls_print(stdout, sweep->of, NONE);
    assumptions_print(&sweep->assumed, stdout);
    if (sweep->shown == 0)
        return;
    columns grid = columns_new(">Lost|>Moved|>Worst rise|Failure");
    for (uint32_t i = 0; i < sweep->shown; i++)
        add_rows(&grid, sweep, &impacts->at[i]);
    putchar('\n');
    columns_print(&grid, stdout, 0);
    if (sweep->shown < impacts->count)
        printf("And %u more, which --top all lists.\n", impacts->count - sweep->shown);
}

static void put_failure(json_writer *json, const route_domain *domain, failure failed)
{
    failed_part part = part_of(domain, failed);
    json_put_string(json, "kind", part.kind);
    json_put_string(json, "area",
                    failed.area == NONE ? NULL : ow_id_text(domain->areas.at[failed.area].id).s);
    json_open_array(json, "routers");
    for_each (const uint32_t, id, &part.routers)
        json_put_id(json, NULL, *id);
    json_close_array(json);
    json_put_string(json, "subnet", part.subnet ? ow_prefix_text(part.subnet).s : NULL);
    vec_free(&part.routers);
}

static void put_loss(json_writer *json, const route_domain *domain, const loss *lost)
{
    json_open_object(json, NULL);
    json_open_array(json, "routers");
    for_each (const uint32_t, router, &lost->routers)
        json_put_id(json, NULL, domain->routers.at[*router].id);
    json_close_array(json);
    json_open_array(json, "prefixes");
    for_each (const uint32_t, prefix, &lost->prefixes)
        json_put_prefix(json, NULL, domain_prefix(domain, *prefix));
    json_close_array(json);
    json_close_object(json);
}

static void put_impact(json_writer *json, const route_domain *domain, const failure_impact *impact)
{
    json_break(json);
    json_open_object(json, NULL);
    put_failure(json, domain, impact->failed);
    json_put_uint(json, "routes_lost", impact->routes_lost);
    json_put_uint(json, "routes_moved", impact->routes_moved);
    if (impact->worst_rise) {
        json_open_object(json, "worst_rise");
        json_put_uint(json, "by", impact->worst_rise);
        json_put_id(json, "router", domain->routers.at[impact->worst_router].id);
        json_put_prefix(json, "prefix", domain_prefix(domain, impact->worst_prefix));
        json_close_object(json);
    } else {
        json_put_null(json, "worst_rise");
    }
    json_open_array(json, "losses");
    for_each (const loss, lost, &impact->losses)
        put_loss(json, domain, lost);
    json_close_array(json);
    json_close_object(json);
}

static void put_sweep(json_writer *json, const instance_sweep *sweep)
{
    json_break(json);
    json_open_object(json, NULL);
    json_put_string(json, "instance", instance_text(sweep->of->domain->instance).s);
    shortfalls_json(json, sweep->of, NONE);
    json_put_uint(json, "failures_tried", sweep->impacts.count);
    json_open_array(json, "assumptions");
    assumptions_json(&sweep->assumed, json);
    json_close_array(json);
    json_open_array(json, "failures");
    for (uint32_t i = 0; i < sweep->shown; i++)
        put_impact(json, sweep->of->domain, &sweep->impacts.at[i]);
    json_close_array(json);
    json_close_object(json);
}

static bool show_progress(void *context, uint64_t done, uint64_t total)
{
    progress_show(context, done, total);
    return !interrupt_asked();
}

/* With --area, only its links and routers. */
static bool is_wanted(const input *in, const route_domain *domain, failure failed)
{
    if (failed.kind != FAILURE_ROUTER)
        return input_wants_area(in, domain->areas.at[failed.area].id);
    for_each (const attachment, place, &domain->routers.at[failed.index].areas)
        if (input_wants_area(in, domain->areas.at[place->area].id))
            return true;
    return false;
}

static instance_sweep sweep_instance(const input *in, const network_instance *of, uint32_t top)
{
    static char doing[] = "Trying failures";
    instance_sweep sweep = {of, &in->names, .assumed = {of->domain->instance}};
    failures all = sweep_failures(of->domain);
    failures wanted = {0};
    for_each (const failure, failed, &all)
        if (is_wanted(in, of->domain, *failed))
            vec_push(&wanted, *failed);
    sweep_these(of->domain, &wanted, &(watcher){show_progress, doing}, &sweep.impacts);
    progress_clear();
    interrupt_obey();
    sweep.shown = MIN(top, sweep.impacts.count);
    vec_free(&all);
    vec_free(&wanted);
    return sweep;
}

static uint32_t how_many(const char *top, bool json)
{
    if (!top)
        return json ? UINT32_MAX : FAILURES_SHOWN;
    return strcmp(top, "all") == 0 ? UINT32_MAX : (uint32_t)cli_number("--top", top, 1, UINT32_MAX);
}

void sweep_show(const sweep_options *options, const network *net, const whatif_report *report,
                bool json)
{
    uint32_t top = how_many(options->top, json);
    VEC(instance_sweep) sweeps = {0};
    interrupt_catch();
    for_each (const network_instance, instance, &net->instances) {
        vec_push(&sweeps, sweep_instance(net->in, instance, top));
        if (report->changes.count == 0)
            whatif_assumptions(instance->domain, &net->in->names, &vec_last(&sweeps)->assumed.list);
    }
    if (json) {
        json_writer out;
        network_json_begin(&out, net);
        whatif_report_json(report, &out);
        json_open_array(&out, "sweeps");
        for_each (const instance_sweep, sweep, &sweeps)
            put_sweep(&out, sweep);
        json_close_array(&out);
        json_close_object(&out);
        json_flush(&out);
    } else {
        whatif_report_print(report, stdout);
        for_each (const instance_sweep, sweep, &sweeps) {
            fputs(sweep == sweeps.at ? "" : "\n", stdout);
            print_sweep(sweep);
        }
    }
    for_each (instance_sweep, sweep, &sweeps) {
        failure_impacts_free(&sweep->impacts);
        assumptions_free(&sweep->assumed.list);
    }
    vec_free(&sweeps);
}
