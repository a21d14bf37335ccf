#include "tools/diff/comparison.h"

#include "db/base/parallel.h"
#include "db/route/islands.h"
#include "tools/common/journal.h"
#include "tools/common/terminal.h"
#include "tools/diff/changes.h"

enum { BEFORE, AFTER, SIDES };

/* One instance on both sides. A side that lacks it has an empty one. */
typedef struct instance_pair {
    const network_instance *of[SIDES];
    network_instance empty;
    bool *reachable[SIDES];
} instance_pair;

typedef VEC(instance_pair) instance_pairs;

typedef struct diff_worker {
    route_table *tables[SIDES];
    route_changes changes;
    bool complete;
    bool unreachable; /* on one side, where it then has no table */
} diff_worker;

typedef struct diff_run {
    const comparison *request;
    const name_table *names;
    const instance_pair *pair;
    u32_vec roots; /* their IDs */
    diff_worker *workers;
    uint64_t events;
    uint64_t routes;
    uint32_t routers;
    uint32_t incomplete;
    uint32_t paragraphs;
    columns totals;
    json_writer json;
} diff_run;

static const network_instance *find_instance(const network *net, uint32_t instance)
{
    for_each (const network_instance, each, &net->instances)
        if (each->domain->instance == instance)
            return each;
    return NULL;
}

static instance_pairs pair_instances(const comparison *request)
{
    const network *nets[SIDES] = {request->before, request->after};
    u32_vec ids = {0};
    for (int side = 0; side < SIDES; side++)
        for_each (const network_instance, each, &nets[side]->instances)
            vec_push(&ids, each->domain->instance);
    u32_vec_make_set(&ids);
    instance_pairs pairs = {mem_zeroed(ids.count, sizeof(instance_pair)), ids.count, ids.count};
    for (uint32_t i = 0; i < ids.count; i++) {
        instance_pair *pair = &pairs.at[i];
        pair->empty.domain =
            domain_build_from(&(lsdb_entries){0}, (instance_id)ids.at[i], TIME_UNKNOWN);
        for (int side = 0; side < SIDES; side++) {
            const network_instance *found = find_instance(nets[side], ids.at[i]);
            pair->of[side] = found ? found : &pair->empty;
            pair->reachable[side] = islands_reachable_routers(pair->of[side]->domain);
        }
    }
    vec_free(&ids);
    return pairs;
}

static void begin_paragraph(diff_run *run)
{
    fputs(run->paragraphs++ ? "\n" : "", stdout);
}

static void show_events(diff_run *run, const instance_pair *pair)
{
    network_events events =
        events_between(pair->of[BEFORE]->domain, pair->of[AFTER]->domain, run->names);
    for_each (const network_event, event, &events) {
        if (event->has_area && !input_wants_area(run->request->after->in, event->area))
            continue;
        if (run->request->json) {
            json_break(&run->json);
            event_json(&run->json, event);
        } else {
            if (run->events == 0) {
                begin_paragraph(run);
                puts("Topology");
            }
            event_print_untimed(stdout, event);
        }
        run->events++;
    }
    events_free(&events);
}

/* A router that has become unreachable has left only its last words, which are no table. */
static bool has_fallen_silent(const diff_run *run, int side, const uint32_t routers[SIDES])
{
    int other = SIDES - 1 - side;
    return run->request->report->changes.count == 0 && !run->pair->reachable[side][routers[side]] &&
           routers[other] != NONE && run->pair->reachable[other][routers[other]];
}

static void compare_root(void *context, uint32_t worker, uint32_t job)
{
    const diff_run *run = context;
    diff_worker *own = &run->workers[worker];
    const route_table *tables[SIDES] = {NULL, NULL};
    uint32_t routers[SIDES];
    for (int side = 0; side < SIDES; side++)
        routers[side] = domain_find_router(run->pair->of[side]->domain, run->roots.at[job]);
    own->complete = true;
    own->unreachable = false;
    for (int side = 0; side < SIDES; side++) {
        const network_instance *instance = run->pair->of[side];
        if (routers[side] == NONE)
            continue;
        if (has_fallen_silent(run, side, routers)) {
            own->unreachable = true;
            continue;
        }
        if (!own->tables[side])
            own->tables[side] = route_table_new(instance->domain);
        route_compute(own->tables[side], routers[side]);
        tables[side] = own->tables[side];
        own->complete &= is_complete_for(instance, routers[side]);
    }
    route_changes_clear(&own->changes);
    tables_compare(tables[BEFORE], tables[AFTER], &own->changes);
}

static void put_root(diff_run *run, const diff_worker *own, uint32_t id, const uint32_t *counts)
{
    json_writer *json = &run->json;
    json_break(json);
    json_open_object(json, NULL);
    json_put_string(json, "instance", instance_text(run->pair->empty.domain->instance).s);
    json_put_router(json, run->names, id);
    json_put_bool(json, "complete", own->complete);
    json_put_bool(json, "unreachable", own->unreachable);
    for (change_kind kind = ROUTE_ADDED; kind <= ROUTE_CHANGED; kind++)
        json_put_uint(json, change_kind_name(kind), counts[kind]);
    if (run->request->each_route) {
        json_open_array(json, "routes");
        for_each (const route_change, change, &own->changes) {
            json_break(json);
            json_open_object(json, NULL);
            change_json(json, change, run->names);
            json_close_object(json);
        }
        json_close_array(json);
    }
    json_close_object(json);
}

static void print_root(diff_run *run, const diff_worker *own, uint32_t id, const uint32_t *counts)
{
    ow_text instance = instance_text(run->pair->empty.domain->instance);
    const char *remark = own->unreachable ? "unreachable" : own->complete ? "" : "incomplete";
    if (run->request->each_route) {
        begin_paragraph(run);
        printf("%sRouter %s%s, %s: %u added, %u removed, %u changed%s%s\n",
               style_code(stdout, STYLE_BOLD), names_full(run->names, id).s,
               style_code(stdout, STYLE_PLAIN), instance.s, counts[ROUTE_ADDED],
               counts[ROUTE_REMOVED], counts[ROUTE_CHANGED], *remark ? "; " : "", remark);
        changes_print(&own->changes, run->names, 2);
        return;
    }
    columns_add(&run->totals, "%s", instance.s);
    columns_add(&run->totals, "%s", names_full(run->names, id).s);
    for (change_kind kind = ROUTE_ADDED; kind <= ROUTE_CHANGED; kind++)
        columns_add(&run->totals, "%u", counts[kind]);
    columns_add(&run->totals, "%s", remark);
}

static void show_root(void *context, uint32_t worker, uint32_t job)
{
    diff_run *run = context;
    const diff_worker *own = &run->workers[worker];
    uint32_t counts[ROUTE_CHANGED + 1] = {0};
    for_each (const route_change, change, &own->changes)
        counts[route_change_kind(change)]++;
    run->incomplete += !own->complete;
    if (own->changes.count == 0)
        return;
    run->routes += own->changes.count;
    run->routers++;
    (run->request->json ? put_root : print_root)(run, own, run->roots.at[job], counts);
}

static void show_routes(diff_run *run, const instance_pair *pair)
{
    run->pair = pair;
    for (int side = 0; side < SIDES; side++) {
        const route_domain *domain = pair->of[side]->domain;
        for (uint32_t r = 0; r < domain->routers.count; r++)
            if (root_is_chosen(run->request->roots, run->request->after->in, domain, r))
                vec_push(&run->roots, domain->routers.at[r].id);
    }
    u32_vec_make_set(&run->roots);
    run->workers = mem_zeroed(parallel_workers(), sizeof *run->workers);
    parallel_run(&(parallel_work){run->roots.count, compare_root, show_root, run, &tables_watcher});
    for (uint32_t w = 0; w < parallel_workers(); w++) {
        route_table_free(run->workers[w].tables[BEFORE]);
        route_table_free(run->workers[w].tables[AFTER]);
        route_changes_clear(&run->workers[w].changes);
        vec_free(&run->workers[w].changes);
    }
    free(run->workers);
    vec_free(&run->roots);
}

static void begin(diff_run *run)
{
    const comparison *request = run->request;
    timestamp from = lsdb_now(request->before->in->db);
    timestamp to = lsdb_now(request->after->in->db);
    if (request->json) {
        json_start(&run->json, stdout);
        json_open_object(&run->json, NULL);
        json_put_uint(&run->json, "schema", JSON_SCHEMA);
        json_put_time(&run->json, "from", from);
        json_put_time(&run->json, "to", to);
        whatif_report_json(request->report, &run->json);
        json_open_array(&run->json, "events");
    } else if (request->report->changes.count) {
        whatif_report_print(request->report, stdout);
    } else {
        begin_paragraph(run);
        printf("From %s to %s\n",
               from == TIME_UNKNOWN ? "an undated source" : timestamp_text(from).s,
               to == TIME_UNKNOWN ? "an undated source" : timestamp_text(to).s);
    }
}

static void end(diff_run *run)
{
    progress_clear();
    if (run->request->json) {
        json_close_array(&run->json);
        json_put_bool(&run->json, "complete", run->incomplete == 0);
        json_put_bool(&run->json, "different", run->events || run->routes);
        json_close_object(&run->json);
        json_flush(&run->json);
    } else if (run->routes && !run->request->each_route) {
        begin_paragraph(run);
        printf("Routes: %ju differ in %u table%s; --root ROUTER lists them\n",
               (uintmax_t)run->routes, run->routers, plural(run->routers));
    } else if (run->routes == 0) {
        begin_paragraph(run);
        puts(run->events ? "No route differs." : "No difference.");
    }
    columns_print(&run->totals, stdout, 2);
    fflush(stdout);
    if (run->incomplete)
        cli_warn(
            "%u table%s incomplete on at least one side, so differences may be missing or false.\n"
            "ospf-spf --root ROUTER says what is lacking.",
            run->incomplete, run->incomplete == 1 ? " is" : "s are");
}

bool comparison_show(const comparison *request)
{
    diff_run run = {request, &request->after->in->names,
                    .totals = columns_new("Instance|Router|>Added|>Removed|>Changed|")};
    instance_pairs pairs = pair_instances(request);
    begin(&run);
    for_each (const instance_pair, pair, &pairs)
        show_events(&run, pair);
    if (request->json) {
        json_close_array(&run.json);
        json_open_array(&run.json, "tables");
    }
    for_each (instance_pair, pair, &pairs) {
        show_routes(&run, pair);
        domain_free(pair->empty.domain);
        free(pair->reachable[BEFORE]);
        free(pair->reachable[AFTER]);
    }
    end(&run);
    vec_free(&pairs);
    return run.events || run.routes;
}
