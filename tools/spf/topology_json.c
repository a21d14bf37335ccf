#include "tools/spf/topology.h"

typedef void list_writer(json_writer *json, const chart *map);

static void open_item(json_writer *json, const chart *map)
{
    json_break(json);
    json_open_object(json, NULL);
    json_put_string(json, "instance", instance_text(map->domain->instance).s);
}

static void put_area(json_writer *json, const char *key, const chart *map, uint32_t area)
{
    json_put_string(json, key, area == NONE ? NULL : ow_id_text(map->domain->areas.at[area].id).s);
}

static void put_router(json_writer *json, const char *key, const chart *map, uint32_t router)
{
    json_put_string(json, key,
                    router == NONE ? NULL : ow_id_text(map->domain->routers.at[router].id).s);
}

static void put_prefix(json_writer *json, const char *key, const chart *map, uint32_t prefix)
{
    if (prefix == NONE)
        json_put_null(json, key);
    else
        json_put_prefix(json, key, domain_prefix(map->domain, prefix));
}

static void write_end(json_writer *json, const char *key, const chart *map, const chart_end *end)
{
    const chart_node *node = &map->nodes.at[end->node];
    json_open_object(json, key);
    json_put_string(json, node->is_network ? "network" : "router", node->id.s);
    json_put_address(json, "address", &end->address);
    chart_put_number(json, "cost", end->cost);
    json_close_object(json);
}

static void write_areas(json_writer *json, const chart *map)
{
    for (uint32_t a = 0; a < map->areas.count; a++) {
        const chart_area *area = &map->areas.at[a];
        if (!area->wanted)
            continue;
        open_item(json, map);
        put_area(json, "id", map, a);
        json_put_string(json, "type", area_kind_name(map->domain->areas.at[a].kind));
        json_put_uint(json, "routers", area->routers);
        json_put_uint(json, "networks", area->networks);
        json_put_bool(json, "complete", area->complete);
        json_close_object(json);
    }
}

static void write_routers(json_writer *json, const chart *map)
{
    for_each (const chart_node, node, &map->nodes) {
        if (node->is_network || node->state == CHART_NOT_SEEN)
            continue;
        open_item(json, map);
        json_put_string(json, "id", node->id.s);
        json_put_string(json, "name", node->name);
        json_put_string(json, "state", chart_state_name(node->state));
        json_open_array(json, "areas");
        for_each (const attachment, at, &node->areas)
            put_area(json, NULL, map, at->area);
        json_close_array(json);
        chart_write_roles(json, node);
        json_close_object(json);
    }
}

static void write_links(json_writer *json, const chart *map)
{
    for_each (const chart_link, link, &map->links) {
        open_item(json, map);
        put_area(json, "area", map, link->area);
        json_put_string(json, "type", chart_link_type(link));
        json_put_string(json, "state", chart_state_name(link->state));
        put_prefix(json, "subnet", map, link->prefix);
        write_end(json, "from", map, &link->ends[0]);
        write_end(json, "to", map, &link->ends[1]);
        json_close_object(json);
    }
}

static void write_networks(json_writer *json, const chart *map)
{
    for_each (const chart_node, node, &map->nodes) {
        if (!node->is_network || node->state == CHART_NOT_SEEN)
            continue;
        attachment at = node->areas.at[0];
        open_item(json, map);
        put_area(json, "area", map, at.area);
        json_put_string(json, "id", node->id.s);
        put_prefix(json, "prefix", map,
                   map->domain->areas.at[at.area].vertices.at[at.vertex].prefix);
        json_put_string(json, "state", chart_state_name(node->state));
        put_router(json, "designated_router", map, node->router);
        json_open_array(json, "routers");
        for_each (const uint32_t, link, &node->links)
            write_end(json, NULL, map, &map->links.at[*link].ends[0]);
        json_close_array(json);
        json_close_object(json);
    }
}

static void write_defaults(json_writer *json, const chart *map)
{
    for_each (const chart_default, source, &map->defaults) {
        open_item(json, map);
        put_area(json, "area", map, source->area);
        put_router(json, "router", map, source->router);
        json_put_string(json, "type", source->type);
        json_put_uint(json, "cost", source->cost);
        json_close_object(json);
    }
}

static void write_shortfalls(json_writer *json, const chart *map)
{
    for_each (const shortfall, lack, map->missing) {
        if (!chart_shows_shortfall(map, lack))
            continue;
        open_item(json, map);
        put_area(json, "area", map, lack->area);
        put_router(json, "router", map, lack->router);
        json_put_string(json, "code", lack->code);
        json_put_string(json, "message", lack->message);
        json_put_string(json, "advice", lack->advice);
        json_close_object(json);
    }
}

void topology_write_json(json_writer *json, const charts *maps)
{
    static const struct {
        const char *key;
        list_writer *write;
    } lists[] = {
        {"areas", write_areas},       {"routers", write_routers},   {"links", write_links},
        {"networks", write_networks}, {"defaults", write_defaults}, {"missing", write_shortfalls},
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        json_open_array(json, lists[i].key);
        for_each (const chart, map, maps)
            lists[i].write(json, map);
        json_close_array(json);
    }
}
