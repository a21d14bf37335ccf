#include "tools/spf/paths.h"

#include "db/route/rivals.h"
#include "db/route/trace.h"
#include "tools/common/columns.h"
#include "tools/common/roots.h"
#include "tools/common/routes.h"
#include "tools/common/terminal.h"

/* The answer for one instance. */
typedef struct journey {
    const network_instance *instance;
    const name_table *names;
    uint32_t root;
    ow_prefix target;
    trace trace;
    rivals rivals;
} journey;

static const char *const outcome_texts[] = {
    [TRACE_DELIVERED] = "delivered",
    [TRACE_LEAVES_OSPF] = "leaves OSPF",
    [TRACE_NOT_SEEN] = "goes on into an area that the source does not show",
    [TRACE_NO_ROUTE] = "black hole: no route",
    [TRACE_DISCARDED] = "black hole: discarded by an area range",
    [TRACE_LOOP] = "loop",
};

static ow_text target_text(const ow_prefix *target)
{
    return target->length == ow_address_bits(&target->address) ? ow_address_text(&target->address)
                                                               : ow_prefix_text(target);
}

/* The first router on the way whose table is not complete, or else the root. */
static uint32_t weakest_router(const journey *j)
{
    for_each (const trace_stop, stop, &j->trace.stops) {
        uint32_t router = domain_find_router(j->instance->domain, stop->router);
        if (!is_complete_for(j->instance, router))
            return router;
    }
    return j->root;
}

static void print_path(const journey *j, const trace_path *path)
{
    bool lost = path->outcome >= TRACE_NO_ROUTE;
    printf("\nPath %td: %s%s%s\n", path - j->trace.paths.at + 1,
           style_code(stdout, lost ? STYLE_RED : STYLE_GREEN), outcome_texts[path->outcome],
           style_code(stdout, STYLE_PLAIN));
    columns grid = columns_new("Router|Matches|Type|Area|>Cost|Next hop");
    string next = {0};
    for_each (const trace_step, step, &path->steps) {
        const trace_stop *stop = &j->trace.stops.at[step->stop];
        const route_record *record = &stop->route;
        bool routed = record->type != ROUTE_NONE;
        next.count = 0;
        if (step->hop != NONE)
            hop_add_text(&next, &record->hops.at[step->hop], j->names);
        else
            string_add(&next, "%s",
                       path->outcome == TRACE_LOOP ? "(again)"
                       : record->discard           ? "discard"
                       : lost                      ? "(no route)"
                                                   : "(it announces this itself)");
        columns_add(&grid, "%s", names_short(j->names, stop->router).s);
        columns_add(&grid, "%s",
                    stop->prefix.address.family ? ow_prefix_text(&stop->prefix).s : "");
        columns_add(&grid, "%s", routed ? record_type_text(record) : "");
        columns_add(&grid, "%s", record->type <= ROUTE_INTER ? ow_id_text(record->area).s : "");
        columns_add(&grid, "%s", routed ? record_cost_text(record).s : "");
        columns_add(&grid, "%s", next.at);
    }
    vec_free(&next);
    columns_print(&grid, stdout, 2);
}

static void print_rivals(const journey *j)
{
    router_label root = names_short(j->names, j->trace.stops.at[0].router);
    if (j->rivals.count == 0) {
        printf("\nNothing that %s hears announces a prefix that holds %s.\n", root.s,
               target_text(&j->target).s);
        return;
    }
    printf("\nWhat %s could choose from:\n", root.s);
    columns grid = columns_new("Prefix|Announced as|By|In area|Type|>Cost|Verdict");
    for_each (const rival, entry, &j->rivals) {
        bool offers = entry->path.type != ROUTE_NONE;
        columns_add(&grid, "%s", ow_prefix_text(&entry->prefix).s);
        columns_add(&grid, "%s", entry->kind);
        columns_add(&grid, "%s", names_short(j->names, entry->router).s);
        columns_add(&grid, "%s", entry->has_area ? ow_id_text(entry->area).s : "");
        columns_add(&grid, "%s", offers ? route_type_name(entry->path.type) : "");
        columns_add(&grid, "%s", offers ? record_cost_text(&entry->path).s : "");
        columns_add(&grid, "%s", entry->reason);
    }
    columns_print(&grid, stdout, 2);
}

static void print_journey(const journey *j)
{
    const trace *found = &j->trace;
    printf("%sFrom %s to %s%s, %s: %s%u path%s\n", style_code(stdout, STYLE_BOLD),
           names_full(j->names, found->stops.at[0].router).s, target_text(&j->target).s,
           style_code(stdout, STYLE_PLAIN), instance_text(j->instance->domain->instance).s,
           found->more_paths ? "more than " : "", found->paths.count, plural(found->paths.count));
    shortfalls_print(stdout, j->instance, weakest_router(j));
    for_each (const trace_path, path, &found->paths)
        print_path(j, path);
    if (found->more_paths) {
        printf("\nThe rest are not listed; --json has every router's next hops. All of them end "
               "so:\n");
        for (size_t outcome = TRACE_DELIVERED; outcome < COUNT_OF(outcome_texts); outcome++)
            if (found->outcomes[outcome])
                printf("  %s\n", outcome_texts[outcome]);
    }
    print_rivals(j);
}

static void put_paths(json_writer *json, const journey *j)
{
    json_open_array(json, "paths");
    for_each (const trace_path, path, &j->trace.paths) {
        json_break(json);
        json_open_object(json, NULL);
        json_put_string(json, "outcome", trace_outcome_name(path->outcome));
        json_open_array(json, "hops");
        for_each (const trace_step, step, &path->steps) {
            const trace_stop *stop = &j->trace.stops.at[step->stop];
            json_open_object(json, NULL);
            json_put_router(json, j->names, stop->router);
            if (step->hop == NONE)
                json_put_null(json, "next_hop");
            else
                hop_json(json, "next_hop", &stop->route.hops.at[step->hop], j->names);
            json_close_object(json);
        }
        json_close_array(json);
        json_close_object(json);
    }
    json_close_array(json);
    json_put_bool(json, "more_paths", j->trace.more_paths);
}

static void put_rivals(json_writer *json, const journey *j)
{
    json_open_array(json, "candidates");
    for_each (const rival, entry, &j->rivals) {
        json_break(json);
        json_open_object(json, NULL);
        json_put_string(json, "kind", entry->kind);
        json_put_router(json, j->names, entry->router);
        json_put_string(json, "area", entry->has_area ? ow_id_text(entry->area).s : NULL);
        json_put_prefix(json, "prefix", &entry->prefix);
        json_put_record(json, "route", &entry->path, j->names);
        json_put_string(json, "verdict", entry->verdict);
        json_put_string(json, "reason", entry->reason);
        json_close_object(json);
    }
    json_close_array(json);
}

static void put_journey(json_writer *json, const journey *j)
{
    json_break(json);
    json_open_object(json, NULL);
    json_put_string(json, "instance", instance_text(j->instance->domain->instance).s);
    json_put_router(json, j->names, j->trace.stops.at[0].router);
    json_put_string(json, "to", target_text(&j->target).s);
    shortfalls_json(json, j->instance, weakest_router(j));
    json_open_array(json, "outcomes");
    for (trace_outcome outcome = TRACE_DELIVERED; outcome <= TRACE_LOOP; outcome++)
        if (j->trace.outcomes[outcome])
            json_put_string(json, NULL, trace_outcome_name(outcome));
    json_close_array(json);
    put_paths(json, j);
    json_open_array(json, "routers");
    for_each (const trace_stop, stop, &j->trace.stops) {
        json_break(json);
        json_open_object(json, NULL);
        json_put_router(json, j->names, stop->router);
        json_put_prefix(json, "prefix", &stop->prefix);
        json_put_record(json, "route", &stop->route, j->names);
        json_close_object(json);
    }
    json_close_array(json);
    put_rivals(json, j);
    json_close_object(json);
}

typedef VEC(journey) journeys;

static journeys travel(const network *net, uint32_t root, const char *text)
{
    destination to = destination_parse(net, text);
    journeys all = {0};
    for_each (const network_instance, instance, &net->instances) {
        const route_domain *domain = instance->domain;
        journey j = {instance, &net->in->names, domain_find_router(domain, root)};
        if (j.root == NONE || !root_is_chosen((root_choice){.id = root}, net->in, domain, j.root) ||
            !destination_in(&to, domain, &j.target))
            continue;
        route_table *table = route_table_new(domain);
        route_compute(table, j.root);
        j.rivals = rivals_for(table, &j.target);
        j.trace = trace_follow(domain, j.root, &j.target);
        route_table_free(table);
        vec_push(&all, j);
    }
    if (all.count == 0)
        cli_fail(
            "%s runs no instance that could carry %s.\n"
            "IPv4 is carried by v2 and v3-ipv4, and IPv6 by v3; see them with --root all --brief.",
            names_full(&net->in->names, root).s, text);
    return all;
}

void paths_show(const network *net, const whatif_report *report, uint32_t root, const char *to,
                bool json)
{
    journeys all = travel(net, root, to);
    json_writer writer;
    if (json) {
        network_json_begin(&writer, net);
        whatif_report_json(report, &writer);
        json_open_array(&writer, "traces");
    } else {
        whatif_report_print(report, stdout);
    }
    for_each (journey, j, &all) {
        if (json) {
            put_journey(&writer, j);
        } else {
            fputs(j == all.at ? "" : "\n", stdout);
            print_journey(j);
        }
        trace_free(&j->trace);
        rivals_free(&j->rivals);
    }
    if (json) {
        json_close_array(&writer);
        json_close_object(&writer);
        json_flush(&writer);
    }
    vec_free(&all);
}
