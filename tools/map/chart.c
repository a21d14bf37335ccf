#include "tools/map/chart.h"

const char *chart_state_name(chart_state state)
{
    static const char *const names[] = {"up", "one-way", "leftover", "failed", "not-seen"};
    return names[state];
}

const char *chart_role_name(chart_role role)
{
    static const char *const names[ROLE_COUNT] = {"abr", "asbr", "dr", "virtual-link", "default"};
    return names[role];
}

const char *chart_link_type(const chart_link *link)
{
    static const char *const names[] = {[EDGE_POINT_TO_POINT] = "point-to-point",
                                        [EDGE_TRANSIT] = "transit",
                                        [EDGE_VIRTUAL] = "virtual"};
    return names[link->kind];
}

const char *chart_label(const chart_node *node)
{
    return node->name ? node->name : node->id.s;
}

void chart_add_roles(string *text, const chart_node *node)
{
    for (chart_role role = 0; role < ROLE_COUNT; role++)
        if (node->roles[role]) {
            string_separate(text, " ");
            string_add(text, "%s", chart_role_name(role));
        }
}

void chart_add_areas(string *text, const chart *map, const chart_node *node)
{
    for_each (const attachment, at, &node->areas) {
        string_separate(text, " ");
        string_add(text, "%s", ow_id_text(map->domain->areas.at[at->area].id).s);
    }
}

void chart_put_number(json_writer *json, const char *key, uint32_t number)
{
    if (number == NONE)
        json_put_null(json, key);
    else
        json_put_uint(json, key, number);
}

void chart_write_roles(json_writer *json, const chart_node *node)
{
    json_open_array(json, "roles");
    for (chart_role role = 0; role < ROLE_COUNT; role++)
        if (node->roles[role])
            json_put_string(json, NULL, chart_role_name(role));
    json_close_array(json);
}

bool chart_shows_shortfall(const chart *map, const shortfall *lack)
{
    if (lack->router != NONE)
        return map->node_of.at[lack->router] != NONE;
    return lack->area == NONE || map->areas.at[lack->area].wanted;
}

typedef struct drawing {
    chart map;
    survey survey;
    key_set ids; /* of ow_text, numbered as the nodes are */
} drawing;

static ow_text padded(ow_text text)
{
    size_t length = strlen(text.s);
    memset(text.s + length, 0, sizeof text.s - length);
    return text;
}

/* Two networks can claim one subnet; the second gets its node's number after it. */
static uint32_t add_node(drawing *pen, chart_node node)
{
    uint32_t number = pen->map.nodes.count;
    node.id = padded(node.id);
    if (key_set_add(&pen->ids, &node.id) != number) {
        ow_text taken = node.id;
        snprintf(node.id.s, sizeof node.id.s, "%.36s#%u", taken.s, number);
        node.id = padded(node.id);
        key_set_add(&pen->ids, &node.id);
    }
    vec_push(&pen->map.nodes, node);
    return number;
}

static chart_state state_of_vertex(const drawing *pen, attachment at)
{
    if (pen->map.domain->areas.at[at.area].vertices.at[at.vertex].down)
        return CHART_FAILED;
    return survey_is_live(&pen->survey, at.area, at.vertex) ? CHART_UP : CHART_LEFTOVER;
}

static void add_router(drawing *pen, uint32_t r)
{
    chart *map = &pen->map;
    const domain_router *router = &map->domain->routers.at[r];
    chart_node node = {.state = CHART_FAILED,
                       .id = ow_id_text(router->id),
                       .name = names_get(map->names, router->id),
                       .router = r};
    bool wanted = false;
    for_each (const attachment, at, &router->areas) {
        uint8_t flags = map->domain->areas.at[at->area].vertices.at[at->vertex].flags;
        node.roles[ROLE_ABR] |= (flags & OW_ROUTER_B) != 0;
        node.roles[ROLE_ASBR] |= (flags & OW_ROUTER_E) != 0;
        node.roles[ROLE_VIRTUAL_LINK] |= (flags & OW_ROUTER_V) != 0;
        node.state = MIN(node.state, state_of_vertex(pen, *at));
        wanted |= map->areas.at[at->area].wanted;
    }
    if (wanted)
        for_each (const attachment, at, &router->areas)
            vec_push(&node.areas, *at);
    vec_push(&map->node_of, wanted ? add_node(pen, node) : NONE);
}

static uint32_t add_network(drawing *pen, attachment at)
{
    chart *map = &pen->map;
    const domain_vertex *vertex = &map->domain->areas.at[at.area].vertices.at[at.vertex];
    chart_node node = {.is_network = true,
                       .state = state_of_vertex(pen, at),
                       .id = network_text(map->domain, vertex),
                       .router = vertex->router};
    vec_push(&node.areas, at);
    if (node.state == CHART_UP && map->node_of.at[vertex->router] != NONE)
        map->nodes.at[map->node_of.at[vertex->router]].roles[ROLE_DR] = true;
    return add_node(pen, node);
}

static void add_vertices(drawing *pen, uint32_t a)
{
    const domain_area *area = &pen->map.domain->areas.at[a];
    chart_area *shown = &pen->map.areas.at[a];
    for (uint32_t v = 0; v < area->vertices.count; v++) {
        const domain_vertex *vertex = &area->vertices.at[v];
        vec_push(&shown->node_of, vertex->is_network ? add_network(pen, (attachment){a, v})
                                                     : pen->map.node_of.at[vertex->router]);
        shown->networks += vertex->is_network;
        shown->routers += !vertex->is_network;
    }
}

/* The node for a neighbor whose LSA is not held. A network goes by its DR's interface. */
static uint32_t unseen_node(drawing *pen, uint32_t area, const domain_edge *edge)
{
    chart_node node = {.is_network = edge->kind == EDGE_TRANSIT,
                       .state = CHART_NOT_SEEN,
                       .id = ow_id_text(edge->neighbor),
                       .router = NONE};
    if (!node.is_network)
        node.name = names_get(pen->map.names, edge->neighbor);
    else if (instance_dialect(pen->map.domain->instance) == OW_V2)
        snprintf(node.id.s, sizeof node.id.s, "%.15s/?", ow_id_text(edge->neighbor).s);
    else
        node.id = interface_text(edge->neighbor, edge->neighbor_interface);

    node.id = padded(node.id);
    uint32_t number = key_set_find(&pen->ids, &node.id);
    if (number != NONE)
        return number;
    vec_push(&node.areas, (attachment){area, NONE});
    return add_node(pen, node);
}

static chart_state state_of_edge(const drawing *pen, uint32_t a, const domain_edge *edge)
{
    if (edge_is_down(&pen->map.domain->areas.at[a], edge))
        return CHART_FAILED;
    if (!survey_is_live(&pen->survey, a, edge->from))
        return CHART_LEFTOVER;
    if (edge->to == NONE)
        return CHART_NOT_SEEN;
    return edge_works(&pen->map.domain->areas.at[a], edge) ? CHART_UP : CHART_ONE_WAY;
}

static chart_end end_of(uint32_t node, const domain_edge *edge)
{
    if (!edge || edge->kind == EDGE_MEMBER)
        return (chart_end){node, NONE};
    return (chart_end){node, edge->cost, edge->address};
}

static uint32_t add_link(drawing *pen, uint32_t a, uint32_t e)
{
    chart *map = &pen->map;
    const domain_area *area = &map->domain->areas.at[a];
    const domain_edge *edge = &area->edges.at[e];
    const uint32_t *node_of = map->areas.at[a].node_of.at;
    uint32_t far = edge->to == NONE ? unseen_node(pen, a, edge) : node_of[edge->to];
    bool from_network = edge->kind == EDGE_MEMBER;
    chart_link link = {.kind = from_network ? EDGE_TRANSIT : edge->kind,
                       .state = state_of_edge(pen, a, edge),
                       .area = a,
                       .prefix = edge->prefix};
    link.ends[from_network] = end_of(node_of[edge->from], edge);
    link.ends[!from_network] =
        end_of(far, edge_is_paired(area, e) ? &area->edges.at[edge->back] : NULL);

    uint32_t number = map->links.count;
    vec_push(&map->links, link);
    vec_push(&map->nodes.at[link.ends[0].node].links, number);
    vec_push(&map->nodes.at[link.ends[1].node].links, number);
    map->areas.at[a].links += link.kind != EDGE_TRANSIT;
    return number;
}

static void add_links(drawing *pen, uint32_t a)
{
    const domain_area *area = &pen->map.domain->areas.at[a];
    u32_vec *link_of = &pen->map.areas.at[a].link_of;
    for (uint32_t e = 0; e < area->edges.count; e++) {
        uint32_t back = area->edges.at[e].back;
        vec_push(link_of,
                 edge_is_paired(area, e) && back < e ? link_of->at[back] : add_link(pen, a, e));
    }
}

static void add_default(chart *map, uint32_t prefix, chart_default source)
{
    uint32_t node = map->node_of.at[source.router];
    if (domain_prefix(map->domain, prefix)->length > 0 ||
        (source.area != NONE && !map->areas.at[source.area].wanted) ||
        (node != NONE && map->nodes.at[node].state != CHART_UP))
        return;
    vec_push(&map->defaults, source);
    if (node != NONE)
        map->nodes.at[node].roles[ROLE_DEFAULT] = true;
}

static void add_defaults(chart *map)
{
    for_each (const domain_external, it, &map->domain->externals)
        add_default(map, it->prefix,
                    (chart_default){it->router, it->area,
                                    route_type_name(it->type2 ? ROUTE_EXT2 : ROUTE_EXT1),
                                    it->cost});
    for (uint32_t a = 0; a < map->areas.count; a++) {
        const domain_area *area = &map->domain->areas.at[a];
        for_each (const domain_summary, it, &area->summaries)
            add_default(map, it->destination,
                        (chart_default){it->router, a, route_type_name(ROUTE_INTER), it->cost});
        for_each (const domain_stub, it, &area->stubs)
            add_default(map, it->prefix,
                        (chart_default){area->vertices.at[it->vertex].router, a,
                                        route_type_name(ROUTE_INTRA), it->cost});
    }
}

static chart draw(const network_instance *instance, const input *in)
{
    const route_domain *domain = instance->domain;
    drawing pen = {
        {domain, &instance->missing, &in->names}, survey_domain(domain), KEY_SET(ow_text)};
    vec_reserve(&pen.map.areas, domain->areas.count);
    vec_reserve(&pen.map.node_of, domain->routers.count);
    for (uint32_t a = 0; a < domain->areas.count; a++)
        vec_push(&pen.map.areas, (chart_area){input_wants_area(in, domain->areas.at[a].id),
                                              domain->areas.at[a].router_count > 0 &&
                                                  area_is_complete(&instance->missing, a)});
    for (uint32_t r = 0; r < domain->routers.count; r++)
        add_router(&pen, r);
    for (uint32_t a = 0; a < domain->areas.count; a++)
        if (pen.map.areas.at[a].wanted)
            add_vertices(&pen, a);
    for (uint32_t a = 0; a < domain->areas.count; a++)
        if (pen.map.areas.at[a].wanted)
            add_links(&pen, a);
    add_defaults(&pen.map);
    survey_free(&pen.survey);
    key_set_free(&pen.ids);
    return pen.map;
}

static bool has_wanted_area(const route_domain *domain, const input *in)
{
    return !in->one_area || domain_find_area(domain, in->area) != NONE;
}

charts charts_draw(const network *net)
{
    charts list = {0};
    for_each (const network_instance, instance, &net->instances)
        if (has_wanted_area(instance->domain, net->in))
            vec_push(&list, draw(instance, net->in));
    return list;
}

void charts_free(charts *list)
{
    for_each (chart, map, list) {
        for_each (chart_area, area, &map->areas) {
            vec_free(&area->node_of);
            vec_free(&area->link_of);
        }
        for_each (chart_node, node, &map->nodes) {
            vec_free(&node->areas);
            vec_free(&node->links);
        }
        vec_free(&map->areas);
        vec_free(&map->nodes);
        vec_free(&map->links);
        vec_free(&map->defaults);
        vec_free(&map->node_of);
    }
    vec_free(list);
}
