/* Routing tables as one JSON document, written as it grows. */
#include "tools/spf/table_formats.h"

static void begin(table_output *out)
{
    network_json_begin(&out->json, out->net);
    whatif_report_json(out->report, &out->json);
    json_open_array(&out->json, "tables");
}

static void put_totals(json_writer *json, const table_totals *totals)
{
    json_open_object(json, "totals");
    json_put_uint(json, "routes", totals->routes);
    for (route_type type = ROUTE_INTRA; type < ROUTE_NONE; type++)
        json_put_uint(json, route_type_name(type), totals->by_type[type]);
    json_put_uint(json, "multipath", totals->multipath);
    json_put_uint(json, "cost_sum", totals->cost_sum);
    json_put_uint(json, "highest_cost", totals->highest_cost);
    json_close_object(json);
}

static void put_networks(table_output *out, const route_table *table, const char *key,
                         bool discards)
{
    json_writer *json = &out->json;
    json_open_array(json, key);
    for_each (const uint32_t, prefix, &table->domain->prefix_order) {
        const route *path = &table->routes.at[*prefix];
        if (!route_is_shown(out, table, path) || path->discard != discards)
            continue;
        record_take(&out->record, table, path);
        json_break(json);
        json_open_object(json, NULL);
        json_put_prefix(json, "prefix", domain_prefix(table->domain, *prefix));
        record_json(json, &out->record, &out->net->in->names);
        json_close_object(json);
    }
    json_close_array(json);
}

static void put_border_routers(table_output *out, const route_table *table)
{
    json_writer *json = &out->json;
    border_routes routes = border_routes_of(out, table);
    json_open_array(json, "border_routers");
    for_each (const border_route, entry, &routes) {
        record_take_router(&out->record, table, &entry->path);
        json_break(json);
        json_open_object(json, NULL);
        json_put_router(json, &out->net->in->names, entry->router);
        json_put_bool(json, "abr", entry->is_border);
        json_put_bool(json, "asbr", entry->is_asbr);
        record_json(json, &out->record, &out->net->in->names);
        json_close_object(json);
    }
    json_close_array(json);
    vec_free(&routes);
}

static void write_table(table_output *out, const route_table *table, const table_totals *totals)
{
    json_writer *json = &out->json;
    json_break(json);
    json_open_object(json, NULL);
    json_put_string(json, "instance", instance_text(table->domain->instance).s);
    json_put_router(json, &out->net->in->names, table->domain->routers.at[table->root].id);
    shortfalls_json(json, out->instance, table->root);
    put_totals(json, totals);
    if (!out->brief) {
        put_networks(out, table, "routes", false);
        put_networks(out, table, "discards", true);
        put_border_routers(out, table);
    }
    json_close_object(json);
}

static void end(table_output *out)
{
    json_close_array(&out->json);
    json_close_object(&out->json);
    json_flush(&out->json);
}

const table_writer tables_as_json = {begin, write_table, end};
