#include "tools/spf/topology.h"

#include "tools/common/columns.h"
#include "tools/common/terminal.h"

enum { SHOWN_SHORTFALLS = 8, SHORT_LIST = 100 };

static void print_section(FILE *out, columns *grid)
{
    if (grid->cell_count > grid->count)
        fputc('\n', out);
    columns_print(grid, out, 2);
}

static void add_area(columns *grid, const chart *map, uint32_t area)
{
    columns_add(grid, "%s", area == NONE ? "all" : ow_id_text(map->domain->areas.at[area].id).s);
}

static void add_state(columns *grid, chart_state state)
{
    columns_add(grid, "%s", state == CHART_UP ? "" : chart_state_name(state));
}

static void add_end(columns *grid, const chart *map, const chart_end *end)
{
    columns_add(grid, "%s", chart_label(&map->nodes.at[end->node]));
    columns_add(grid, "%s", ow_address_text(&end->address).s);
    if (end->cost == NONE)
        columns_add(grid, "-");
    else
        columns_add(grid, "%u", end->cost);
}

static void print_areas(const chart *map, FILE *out)
{
    columns grid = columns_new("Area|Type|>Routers|>Links|>Networks|>Summaries|Database");
    for (uint32_t a = 0; a < map->areas.count; a++) {
        const chart_area *area = &map->areas.at[a];
        if (!area->wanted)
            continue;
        add_area(&grid, map, a);
        columns_add(&grid, "%s", area_kind_name(map->domain->areas.at[a].kind));
        columns_add(&grid, "%u", area->routers);
        columns_add(&grid, "%u", area->links);
        columns_add(&grid, "%u", area->networks);
        columns_add(&grid, "%u", map->domain->areas.at[a].summaries.count);
        columns_add(&grid, "%s", area->complete ? "complete" : "incomplete");
    }
    print_section(out, &grid);
}

static void print_shortfalls(const chart *map, FILE *out)
{
    columns grid = columns_new("Missing from the source");
    const char *advice = NULL;
    uint32_t count = 0;
    for_each (const shortfall, lack, map->missing) {
        if (!chart_shows_shortfall(map, lack) || ++count > SHOWN_SHORTFALLS)
            continue;
        if (advice && strcmp(advice, lack->advice) != 0)
            columns_add(&grid, "  %s", advice);
        columns_add(&grid, "%s", lack->message);
        advice = lack->advice;
    }
    if (advice)
        columns_add(&grid, "  %s", advice);
    if (count > SHOWN_SHORTFALLS)
        columns_add(&grid, "... and %u more; --json lists them.", count - SHOWN_SHORTFALLS);
    print_section(out, &grid);
}

static void print_routers(const chart *map, FILE *out)
{
    columns grid = columns_new("Router|Name|Areas|>Links|Roles|State");
    for_each (const chart_node, node, &map->nodes) {
        if (node->is_network)
            continue;
        string areas = {0}, roles = {0};
        chart_add_areas(&areas, map, node);
        chart_add_roles(&roles, node);
        columns_add(&grid, "%s", node->id.s);
        columns_add(&grid, "%s", node->name ? node->name : "");
        columns_add(&grid, "%s", string_text(&areas));
        columns_add(&grid, "%u", node->links.count);
        columns_add(&grid, "%s", string_text(&roles));
        add_state(&grid, node->state);
        vec_free(&areas);
        vec_free(&roles);
    }
    print_section(out, &grid);
}

static void print_links(const chart *map, FILE *out)
{
    columns grid = columns_new("Link from|Address|>Cost|To|Address|>Cost|Area|Type|State");
    for_each (const chart_link, link, &map->links) {
        if (link->kind == EDGE_TRANSIT)
            continue;
        add_end(&grid, map, &link->ends[0]);
        add_end(&grid, map, &link->ends[1]);
        add_area(&grid, map, link->area);
        columns_add(&grid, "%s", link->kind == EDGE_VIRTUAL ? chart_link_type(link) : "");
        add_state(&grid, link->state);
    }
    print_section(out, &grid);
}

static void print_networks(const chart *map, FILE *out)
{
    columns grid = columns_new("Network|Area|Router|Address|>Cost|Role|State");
    for_each (const chart_node, node, &map->nodes)
        for (uint32_t i = 0; node->is_network && i < node->links.count; i++) {
            const chart_link *link = &map->links.at[node->links.at[i]];
            bool is_dr =
                node->router != NONE && map->node_of.at[node->router] == link->ends[0].node;
            if (i == 0) {
                columns_add(&grid, "%s", node->id.s);
                add_area(&grid, map, link->area);
            } else {
                columns_skip(&grid, 2);
            }
            add_end(&grid, map, &link->ends[0]);
            columns_add(&grid, "%s", is_dr ? chart_role_name(ROLE_DR) : "");
            add_state(&grid, link->state);
        }
    print_section(out, &grid);
}

static void print_defaults(const chart *map, FILE *out)
{
    columns grid = columns_new("Default route from|Into area|Type|>Cost");
    for_each (const chart_default, source, &map->defaults) {
        columns_add(&grid, "%s",
                    names_full(map->names, map->domain->routers.at[source->router].id).s);
        add_area(&grid, map, source->area);
        columns_add(&grid, "%s", source->type);
        columns_add(&grid, "%u", source->cost);
    }
    print_section(out, &grid);
    if (map->defaults.count == 0)
        fputs("\n  No router is seen to originate a default route.\n", out);
}

static uint32_t count_routers(const chart *map)
{
    uint32_t routers = 0;
    for_each (const uint32_t, node, &map->node_of)
        routers += *node != NONE;
    return routers;
}

static void print_heading(const chart *map, FILE *out)
{
    uint32_t routers = count_routers(map), areas = 0, externals = map->domain->externals.count;
    for_each (const chart_area, area, &map->areas)
        areas += area->wanted;
    fprintf(out, "%sInstance %s%s: %u router%s in %u area%s, %u external route%s",
            style_code(out, STYLE_BOLD), instance_text(map->domain->instance).s,
            style_code(out, STYLE_PLAIN), routers, plural(routers), areas, plural(areas), externals,
            plural(externals));
    if (map->domain->time != TIME_UNKNOWN)
        fprintf(out, ", at %s", timestamp_text(map->domain->time).s);
    fputc('\n', out);
}

void topology_print(const chart *map, topology_lists lists, FILE *out)
{
    print_heading(map, out);
    print_areas(map, out);
    print_shortfalls(map, out);
    if (lists == LISTS_IF_SHORT && count_routers(map) > SHORT_LIST) {
        fputs("\n  With so many routers, --list shows them and their links; --html FILE draws "
              "them.\n",
              out);
    } else if (lists != LISTS_NEVER) {
        print_routers(map, out);
        print_links(map, out);
        print_networks(map, out);
    }
    print_defaults(map, out);
    fputc('\n', out);
}
