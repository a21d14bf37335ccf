#include "tools/map/graph.h"

/* What each format cannot take as it is inside quotes. Names are printable already. */
typedef const char *const escapes[128];
static escapes dot_escapes = {['"'] = "\\\"", ['\\'] = "\\\\", ['&'] = "&amp;"};
static escapes xml_escapes = {['"'] = "&quot;", ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;"};

static void print_escaped(FILE *out, escapes table, const char *text)
{
    for (size_t left = strlen(text), size; left > 0; text += size, left -= size) {
        uint32_t code = 0;
        size = MAX(utf8_decode((const uint8_t *)text, left, &code), 1);
        if (code < COUNT_OF(dot_escapes) && table[code])
            fputs(table[code], out);
        else if (code != 0xFFFE && code != 0xFFFF) /* XML has no way to write these */
            fwrite(text, 1, size, out);
    }
}

static void print_id(FILE *out, const charts *maps, const chart *map, uint32_t node)
{
    fprintf(out, "\"%s%s%s\"", maps->count > 1 ? instance_text(map->domain->instance).s : "",
            maps->count > 1 ? " " : "", map->nodes.at[node].id.s);
}

/* DOT. */

static const char *area_colour(uint32_t area)
{
    static const char *const colours[] = {"#3b6fd4", "#1a936f", "#c9741a", "#8e5bd0",
                                          "#1593a8", "#c2508f", "#7d8a1c", "#96684a"};
    return colours[area % COUNT_OF(colours)];
}

static void print_dot_node(FILE *out, const chart_node *node)
{
    string roles = {0};
    chart_add_roles(&roles, node);
    fputs(" [label=\"", out);
    if (node->name) {
        print_escaped(out, dot_escapes, node->name);
        fputs("\\n", out);
    }
    fprintf(out, "%s%s%s", node->id.s, roles.count ? "\\n" : "", string_text(&roles));
    if (node->state != CHART_UP)
        fprintf(out, "\\n(%s)", chart_state_name(node->state));
    fprintf(out, "\", shape=%s, color=\"%s\", style=%s];\n", node->is_network ? "box" : "ellipse",
            node->areas.count > 1 ? "black" : area_colour(node->areas.at[0].area),
            node->state == CHART_UP ? "solid" : "dashed");
    vec_free(&roles);
}

static void print_dot_end(FILE *out, const char *attribute, const chart_end *end)
{
    if (end->cost != NONE)
        fprintf(out, "%s=\"%u%s%s\", ", attribute, end->cost,
                end->address.family == OW_NO_FAMILY ? "" : "\\n", ow_address_text(&end->address).s);
}

static void print_dot_link(FILE *out, const chart *map, const chart_link *link)
{
    const char *style = link->kind == EDGE_VIRTUAL ? "dotted" : "solid";
    fputs(" [", out);
    print_dot_end(out, "taillabel", &link->ends[0]);
    print_dot_end(out, "headlabel", &link->ends[1]);
    fprintf(out, "color=\"%s\", style=%s, tooltip=\"area %s, %s, %s\"];\n", area_colour(link->area),
            link->state == CHART_UP ? style : "dashed",
            ow_id_text(map->domain->areas.at[link->area].id).s, chart_link_type(link),
            chart_state_name(link->state));
}

void graph_write_dot(const charts *maps, FILE *out)
{
    fputs("graph ospf {\n"
          "  graph [overlap=prism, nodesep=1, ranksep=1, fontname=Helvetica];\n"
          "  node [fontname=Helvetica, fontsize=11, penwidth=1.5];\n"
          "  edge [fontname=Helvetica, fontsize=8, labeldistance=2, len=2.5];\n",
          out);
    for_each (const chart, map, maps) {
        ow_text instance = instance_text(map->domain->instance);
        fprintf(out, "  subgraph \"cluster %s\" {\n    label=\"%s\";\n    peripheries=0;\n",
                instance.s, instance.s);
        for (uint32_t n = 0; n < map->nodes.count; n++) {
            fputs("    ", out);
            print_id(out, maps, map, n);
            print_dot_node(out, &map->nodes.at[n]);
        }
        for_each (const chart_link, link, &map->links) {
            fputs("    ", out);
            print_id(out, maps, map, link->ends[0].node);
            fputs(" -- ", out);
            print_id(out, maps, map, link->ends[1].node);
            print_dot_link(out, map, link);
        }
        fputs("  }\n", out);
    }
    fputs("}\n", out);
}

/* GraphML. */

static void print_keys(FILE *out)
{
    static const char *const keys[][3] = {
        {"instance", "all", "string"}, {"type", "all", "string"},    {"state", "all", "string"},
        {"label", "node", "string"},   {"roles", "node", "string"},  {"areas", "node", "string"},
        {"area", "edge", "string"},    {"subnet", "edge", "string"}, {"address", "edge", "string"},
        {"cost", "edge", "int"},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        fprintf(out, "  <key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n",
                keys[i][0], keys[i][1], keys[i][0], keys[i][2]);
}

static void print_data(FILE *out, const char *key, const char *value)
{
    if (!*value)
        return;
    fprintf(out, "<data key=\"%s\">", key);
    print_escaped(out, xml_escapes, value);
    fputs("</data>", out);
}

static void print_common_data(FILE *out, const chart *map, const char *type, chart_state state)
{
    fputc('>', out);
    print_data(out, "instance", instance_text(map->domain->instance).s);
    print_data(out, "type", type);
    print_data(out, "state", chart_state_name(state));
}

static void print_graphml_node(FILE *out, const charts *maps, const chart *map, uint32_t number)
{
    const chart_node *node = &map->nodes.at[number];
    string roles = {0}, areas = {0};
    chart_add_roles(&roles, node);
    chart_add_areas(&areas, map, node);
    fputs("    <node id=", out);
    print_id(out, maps, map, number);
    print_common_data(out, map, node->is_network ? "network" : "router", node->state);
    print_data(out, "label", chart_label(node));
    print_data(out, "roles", string_text(&roles));
    print_data(out, "areas", string_text(&areas));
    fputs("</node>\n", out);
    vec_free(&roles);
    vec_free(&areas);
}

/* From a network to its routers the cost is 0 (RFC 2328 2.1). */
static void print_graphml_edge(FILE *out, const charts *maps, const chart *map,
                               const chart_link *link, int side)
{
    const chart_end *from = &link->ends[side], *to = &link->ends[!side];
    bool from_network = map->nodes.at[from->node].is_network;
    if (from->cost == NONE && !(from_network && (link->state == CHART_UP || to->cost == NONE)))
        return;
    fputs("    <edge source=", out);
    print_id(out, maps, map, from->node);
    fputs(" target=", out);
    print_id(out, maps, map, to->node);
    print_common_data(out, map, chart_link_type(link), link->state);
    print_data(out, "area", ow_id_text(map->domain->areas.at[link->area].id).s);
    if (link->prefix != NONE)
        print_data(out, "subnet", ow_prefix_text(domain_prefix(map->domain, link->prefix)).s);
    print_data(out, "address", ow_address_text(&from->address).s);
    fprintf(out, "<data key=\"cost\">%u</data></edge>\n", from_network ? 0 : from->cost);
}

void graph_write_graphml(const charts *maps, FILE *out)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
          out);
    print_keys(out);
    fputs("  <graph id=\"ospf\" edgedefault=\"directed\">\n", out);
    for_each (const chart, map, maps) {
        for (uint32_t n = 0; n < map->nodes.count; n++)
            print_graphml_node(out, maps, map, n);
        for_each (const chart_link, link, &map->links)
            for (int side = 0; side < 2; side++)
                print_graphml_edge(out, maps, map, link, side);
    }
    fputs("  </graph>\n</graphml>\n", out);
}
