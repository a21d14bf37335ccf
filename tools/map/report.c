#include "tools/map/report.h"

#include "db/route/covering.h"
#include "tools/common/findings.h"
#include "tools/common/journal.h"
#include "tools/common/terminal.h"
#include "tools/map/answers.h"
#include "tools/map/layout.h"

#include <errno.h>

/* The files in page/, joined by mk/map.mk. */
extern const unsigned char map_page[];

enum { MAX_NODES = 10000, KEPT_EVENTS = 2000 };

void timeline_add(void *context, const network_event *event)
{
    timeline *past = context;
    if (event->time == TIME_UNKNOWN)
        return;
    if (past->events.count == 2 * KEPT_EVENTS) {
        for (uint32_t i = 0; i < KEPT_EVENTS; i++) {
            network_event_free(&past->events.at[i]);
            past->events.at[i] = past->events.at[i + KEPT_EVENTS];
        }
        past->events.count = KEPT_EVENTS;
        past->dropped += KEPT_EVENTS;
    }
    network_event copy = *event;
    vec_unshare(&copy.routers);
    vec_unshare(&copy.prefixes);
    copy.message = mem_string(event->message);
    vec_push(&past->events, copy);
}

static void write_areas(json_writer *json, const chart *map)
{
    json_open_array(json, "areas");
    for (uint32_t a = 0; a < map->areas.count; a++) {
        json_open_object(json, NULL);
        json_put_id(json, "id", map->domain->areas.at[a].id);
        json_put_string(json, "type", area_kind_name(map->domain->areas.at[a].kind));
        json_put_bool(json, "complete", map->areas.at[a].complete);
        json_put_uint(json, "routers", map->areas.at[a].routers);
        json_close_object(json);
    }
    json_close_array(json);
    json_open_array(json, "missing");
    for_each (const shortfall, lack, map->missing)
        if (chart_shows_shortfall(map, lack))
            json_put_string(json, NULL, lack->message);
    json_close_array(json);
}

static void write_nodes(json_writer *json, const chart *map)
{
    position *positions = layout_chart(map);
    json_open_array(json, "nodes");
    for (uint32_t n = 0; n < map->nodes.count; n++) {
        const chart_node *node = &map->nodes.at[n];
        json_break(json);
        json_open_object(json, NULL);
        json_put_string(json, "id", node->id.s);
        json_put_string(json, "name", node->name);
        json_put_bool(json, "network", node->is_network);
        json_put_string(json, "state", chart_state_name(node->state));
        json_put_int(json, "x", positions[n].x);
        json_put_int(json, "y", positions[n].y);
        chart_write_roles(json, node);
        json_open_array(json, "areas");
        for_each (const attachment, at, &node->areas)
            json_put_uint(json, NULL, at->area);
        json_close_array(json);
        if (node->is_network && node->router != NONE)
            json_put_id(json, "dr", map->domain->routers.at[node->router].id);
        json_close_object(json);
    }
    json_close_array(json);
    free(positions);
}

static void write_links(json_writer *json, const chart *map)
{
    json_open_array(json, "links");
    for_each (const chart_link, link, &map->links) {
        json_break(json);
        json_open_object(json, NULL);
        json_put_string(json, "type", chart_link_type(link));
        json_put_string(json, "state", chart_state_name(link->state));
        json_put_uint(json, "area", link->area);
        chart_put_number(json, "prefix", link->prefix);
        json_open_array(json, "ends");
        for (const chart_end *end = link->ends; end < link->ends + 2; end++) {
            json_open_object(json, NULL);
            json_put_uint(json, "node", end->node);
            chart_put_number(json, "cost", end->cost);
            json_put_address(json, "address", &end->address);
            json_close_object(json);
        }
        json_close_array(json);
        json_close_object(json);
    }
    json_close_array(json);
}

static void write_prefixes(json_writer *json, const route_domain *domain)
{
    uint32_t *covering = covering_prefixes(domain);
    json_open_array(json, "prefixes");
    for (uint32_t p = 0; p < domain->prefixes.count; p++)
        json_put_prefix(json, NULL, domain_prefix(domain, p));
    json_close_array(json);
    json_open_array(json, "covering");
    for (uint32_t p = 0; p < domain->prefixes.count; p++)
        chart_put_number(json, NULL, covering[p]);
    json_close_array(json);
    json_open_array(json, "order");
    for_each (const uint32_t, prefix, &domain->prefix_order)
        json_put_uint(json, NULL, *prefix);
    json_close_array(json);
    free(covering);
}

static void write_pair(json_writer *json, uint32_t node, uint32_t prefix)
{
    if (node == NONE)
        return;
    json_open_array(json, NULL);
    json_put_uint(json, NULL, node);
    json_put_uint(json, NULL, prefix);
    json_close_array(json);
}

static void write_origins(json_writer *json, const chart *map)
{
    json_open_array(json, "attached");
    for (uint32_t a = 0; a < map->areas.count; a++)
        for_each (const domain_stub, stub, &map->domain->areas.at[a].stubs)
            if (map->areas.at[a].wanted && !stub->down)
                write_pair(json, map->areas.at[a].node_of.at[stub->vertex], stub->prefix);
    json_close_array(json);
    json_open_array(json, "redistributed");
    for (uint32_t x = 0; x < map->domain->externals.count; x++) {
        const domain_external *external = &map->domain->externals.at[x];
        if (external_is_redistributed(map->domain, x))
            write_pair(json, map->node_of.at[external->router], external->prefix);
    }
    json_close_array(json);
}

static void write_chart(json_writer *json, const chart *map)
{
    json_open_object(json, NULL);
    json_put_string(json, "name", instance_text(map->domain->instance).s);
    write_areas(json, map);
    write_nodes(json, map);
    write_links(json, map);
    write_prefixes(json, map->domain);
    write_origins(json, map);
    answers_write_tables(json, map);
    answers_write_failures(json, map);
    json_close_object(json);
}

static void write_data(const map_report *report, FILE *out)
{
    json_writer json;
    json_start(&json, out);
    json_open_object(&json, NULL);
    json_put_string(&json, "version", OSPFKIT_VERSION);
    json_put_time(&json, "at", report->time);
    json_open_array(&json, "sources");
    for_each (const char *const, source, report->sources)
        json_put_string(&json, NULL, basename(*source)); /* the page may be mailed */
    json_close_array(&json);
    whatif_report_json(report->what_if, &json);
    json_open_array(&json, "instances");
    for_each (const chart, map, report->maps)
        write_chart(&json, map);
    json_close_array(&json);
    findings_write_json(&json, report->found);
    json_put_uint(&json, "accepted", report->accepted);
    json_open_array(&json, "events");
    for_each (const network_event, event, &report->past->events)
        event_json(&json, event);
    json_close_array(&json);
    json_put_uint(&json, "events_dropped", report->past->dropped);
    json_close_object(&json);
    json_flush(&json);
}

static void write_page(const map_report *report, FILE *out)
{
    static const char slot[] = "{{report}}";
    const char *page = (const char *)map_page, *data = strstr(page, slot);
    fwrite(page, 1, (size_t)(data - page), out);
    write_data(report, out);
    fputs(data + strlen(slot), out);
}

static void check_size(const charts *maps)
{
    uint32_t nodes = 0;
    for_each (const chart, map, maps) {
        nodes += map->nodes.count;
        if (map->nodes.count > MAX_NODES)
            cli_fail("%s has %u routers and networks, and a page can show %d.\n"
                     "Choose a part with --area, or use --graphml.",
                     instance_text(map->domain->instance).s, map->nodes.count, MAX_NODES);
    }
    if (nodes == 0)
        cli_fail("there is nothing to draw: the source has no router-LSA or network-LSA.\n"
                 "ospf-lsdb lists the LSAs that it has.");
}

void report_write(const map_report *report, const char *path)
{
    check_size(report->maps);
    char *page = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&page, &size);
    if (!memory)
        cli_fail("out of memory.");
    write_page(report, memory);
    fclose(memory);
    progress_clear();

    FILE *out = strcmp(path, "-") == 0 ? stdout : fopen(path, "we");
    if (!out || fwrite(page, 1, size, out) != size || (out != stdout && fclose(out) != 0))
        cli_fail("cannot write %s: %s.", path, strerror(errno));
    free(page);
}
