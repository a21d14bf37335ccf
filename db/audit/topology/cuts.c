/*
 * Single points of failure: the cut vertices and bridges of all areas taken as one graph, by the
 * depth-first search of Hopcroft and Tarjan.
 */
#include "db/audit/topology/audit.h"

/* Nearly every network has a few routers that hang by one link. This many deserve a warning. */
enum { MANY_ROUTERS = 10 };

typedef struct cut_arc {
    uint32_t to;
    uint32_t link; /* alike in both directions */
} cut_arc;

typedef struct cut_link {
    uint32_t area;
    const domain_edge *edge; /* null for a link to the areas that were not seen */
} cut_link;

/* The routers, then the networks, then one node for all that was not seen. */
typedef struct cut_node {
    VEC(cut_arc) arcs;
    attachment network;
    uint32_t next_arc;
    uint32_t order; /* of discovery, from 1 */
    uint32_t low;   /* the lowest order that its subtree has an arc to */
    cut_arc parent;
    uint32_t routers;  /* in its subtree */
    uint32_t detached; /* of those, in subtrees that hang from this node alone */
    uint32_t largest;  /* the largest of these subtrees */
} cut_node;

typedef struct cut_graph {
    audit *audit;
    VEC(cut_node) nodes;
    VEC(cut_link) links;
    u32_vec visited;
} cut_graph;

static void add_link(cut_graph *graph, uint32_t from, uint32_t to, cut_link link)
{
    vec_push(&graph->nodes.at[from].arcs, (cut_arc){to, graph->links.count});
    vec_push(&graph->nodes.at[to].arcs, (cut_arc){from, graph->links.count});
    vec_push(&graph->links, link);
}

static void add_area(cut_graph *graph, uint32_t a)
{
    const domain_area *area = &graph->audit->domain->areas.at[a];
    uint32_t *node_of = mem_zeroed(area->vertices.count, sizeof *node_of);
    for (uint32_t v = 0; v < area->vertices.count; v++) {
        const domain_vertex *vertex = &area->vertices.at[v];
        node_of[v] = vertex->is_network ? graph->nodes.count : vertex->router;
        if (vertex->is_network)
            vec_push(&graph->nodes, (cut_node){.network = {a, v}});
    }
    for_each (const domain_edge, edge, &area->edges)
        if (edge_works(area, edge) && edge->from < edge->to && edge->kind != EDGE_VIRTUAL &&
            survey_is_live(&graph->audit->survey, a, edge->from))
            add_link(graph, node_of[edge->from], node_of[edge->to], (cut_link){a, edge});
    free(node_of);
}

/* Border routers may be joined through areas that the source does not show. */
static void add_unseen(cut_graph *graph)
{
    const route_domain *domain = graph->audit->domain;
    uint32_t unseen = graph->nodes.count;
    vec_push(&graph->nodes, (cut_node){0});
    for (uint32_t r = 0; r < domain->routers.count; r++) {
        const domain_router *router = &domain->routers.at[r];
        if (router->areas.count == 0 || !survey_router_is_live(&graph->audit->survey, domain, r))
            continue;
        const domain_area *area = &domain->areas.at[router->areas.at[0].area];
        if (area->vertices.at[router->areas.at[0].vertex].flags & OW_ROUTER_B &&
            (router->areas.count == 1 || domain->areas.at[0].id != 0))
            add_link(graph, r, unseen, (cut_link){NONE, NULL});
    }
}

static void discover(cut_graph *graph, uint32_t number, cut_arc parent)
{
    cut_node *node = &graph->nodes.at[number];
    vec_push(&graph->visited, number);
    node->order = node->low = graph->visited.count;
    node->parent = parent;
    node->routers = number < graph->audit->domain->routers.count;
}

static void return_to(cut_node *parent, const cut_node *child)
{
    parent->low = MIN(parent->low, child->low);
    parent->routers += child->routers;
    if (child->low >= parent->order) {
        parent->detached += child->routers;
        parent->largest = MAX(parent->largest, child->routers);
    }
}

static void search(cut_graph *graph, uint32_t root)
{
    cut_node *nodes = graph->nodes.at;
    discover(graph, root, (cut_arc){NONE, NONE});
    for (uint32_t at = root; at != NONE;) {
        cut_node *node = &nodes[at];
        if (node->next_arc == node->arcs.count) {
            at = node->parent.to;
            if (at != NONE)
                return_to(&nodes[at], node);
            continue;
        }
        cut_arc arc = node->arcs.at[node->next_arc++];
        if (!nodes[arc.to].order) {
            discover(graph, arc.to, (cut_arc){at, arc.link});
            at = arc.to;
        } else if (arc.link != node->parent.link) {
            node->low = MIN(node->low, nodes[arc.to].order);
        }
    }
}

static void conclude(finding *found, uint32_t cut_off)
{
    string_add(&found->message, " would cut %u router%s off from the rest.", cut_off,
               plural(cut_off));
    found->weight = cut_off;
    if (cut_off >= MANY_ROUTERS)
        found->severity = SEVERITY_WARNING;
}

static void check_node(cut_graph *graph, uint32_t number, uint32_t total)
{
    audit *self = graph->audit;
    const cut_node *node = &graph->nodes.at[number];
    bool is_router = number < self->domain->routers.count;
    uint32_t others = total - is_router;
    uint32_t cut_off = others - MAX(node->largest, others - node->detached);
    if (cut_off == 0 || number == graph->nodes.count - 1)
        return;

    attachment at = is_router ? self->domain->routers.at[number].areas.at[0] : node->network;
    finding *found =
        audit_raise(self, SINGLE_POINT_OF_FAILURE, is_router ? NONE : at.area, "The failure of %s",
                    audit_vertex_name(self, at.area, at.vertex).s);
    conclude(found, cut_off);
    finding_subject(found, "%s", audit_vertex_id(self, at.area, at.vertex).s);
    audit_cite_vertex(self, found, at.area, at.vertex);
}

/* A bridge to a network needs no finding of its own: the network has one. */
static void check_parent_link(cut_graph *graph, const cut_node *node, uint32_t total)
{
    audit *self = graph->audit;
    if (node->parent.to == NONE || node->low <= graph->nodes.at[node->parent.to].order)
        return;
    cut_link link = graph->links.at[node->parent.link];
    if (!link.edge || link.edge->kind != EDGE_POINT_TO_POINT)
        return;

    uint32_t from = link.edge->from, to = link.edge->to;
    finding *found = audit_raise(
        self, SINGLE_POINT_OF_FAILURE, link.area, "The failure of the link between %s and %s",
        audit_vertex_name(self, link.area, from).s, audit_vertex_name(self, link.area, to).s);
    conclude(found, MIN(node->routers, total - node->routers));
    finding_subject(found, "%s,%s", audit_vertex_id(self, link.area, from).s,
                    audit_vertex_id(self, link.area, to).s);
    audit_cite_vertex(self, found, link.area, from);
    audit_cite_vertex(self, found, link.area, to);
}

void check_single_points_of_failure(audit *self)
{
    const route_domain *domain = self->domain;
    if (!area_is_complete(self->missing, NONE))
        return;
    cut_graph graph = {.audit = self};
    vec_reserve(&graph.nodes, domain->routers.count);
    for (uint32_t r = 0; r < domain->routers.count; r++)
        vec_push(&graph.nodes, (cut_node){0});
    for (uint32_t a = 0; a < domain->areas.count; a++)
        add_area(&graph, a);
    add_unseen(&graph);

    for (uint32_t root = 0; root < domain->routers.count; root++) {
        if (graph.nodes.at[root].order)
            continue;
        uint32_t first = graph.visited.count;
        search(&graph, root);
        uint32_t total = graph.nodes.at[root].routers;
        for (uint32_t i = first; i < graph.visited.count; i++) {
            check_node(&graph, graph.visited.at[i], total);
            check_parent_link(&graph, &graph.nodes.at[graph.visited.at[i]], total);
        }
    }
    for_each (cut_node, node, &graph.nodes)
        vec_free(&node->arcs);
    vec_free(&graph.nodes);
    vec_free(&graph.links);
    vec_free(&graph.visited);
}
