#include "db/route/sweep/repair.h"

#include "db/route/spf.h"

typedef struct vertex_state {
    uint32_t parents; /* the arcs over which shortest paths arrive; an orphan has lost them all */
    bool leads_on;    /* paths may pass through */
    bool is_saved;
    bool is_settled;
} vertex_state;

/* What the loops need, in one place that nothing else can write to. */
typedef struct mending {
    mendable_tree *tree;
    tree_node *nodes;
    vertex_state *states;
    const uint32_t *first_arc;
    const domain_arc *arcs;
    const uint32_t *first_inward;
    inward_arc *inward;
    uint32_t root;
    uint32_t router_count;
} mending;

static inline mending mending_of(mendable_tree *tree)
{
    const domain_area *area = &tree->table->domain->areas.at[tree->area];
    const area_tree *grown = &tree->table->trees[tree->area];
    return (mending){tree,
                     grown->nodes,
                     tree->states.at,
                     area->first_arc.at,
                     area->arcs.at,
                     tree->map->arcs_into.first,
                     tree->inward.at,
                     grown->root,
                     area->router_count};
}

static inline bool is_tight(const mending *m, uint32_t from, domain_arc arc)
{
    uint64_t distance = m->nodes[from].distance;
    return (distance != UNREACHABLE) & m->states[from].leads_on &
           (distance + arc.cost == m->nodes[arc.to].distance);
}

static inline void shut(const mending *m, uint32_t arc, uint32_t to)
{
    m->inward[m->tree->map->places[arc]] = (inward_arc){to, 1};
}

static void find_children(const mending *m, const domain_area *area)
{
    u32_vec *children = &m->tree->child_arcs;
    children->count = 0;
    for (uint32_t v = 0; v < area->vertices.count; v++) {
        m->tree->first_child.at[v] = children->count;
        m->states[v].leads_on = !area->vertices.at[v].no_transit || v == m->root;
        for (uint32_t arc = m->first_arc[v]; arc < m->first_arc[v + 1]; arc++) {
            bool is_child = is_tight(m, v, m->arcs[arc]);
            children->at[children->count] = arc;
            children->count += is_child;
            m->states[m->arcs[arc].to].parents += is_child;
            if (!m->states[v].leads_on)
                shut(m, arc, m->arcs[arc].to);
        }
    }
    m->tree->first_child.at[area->vertices.count] = children->count;
}

void tree_adopt(mendable_tree *tree, route_table *table, uint32_t area, const area_atlas *map)
{
    const domain_area *graph = &table->domain->areas.at[area];
    size_t count = graph->vertices.count;
    tree->table = table;
    tree->area = area;
    tree->map = map;
    vec_reserve(&tree->states, count);
    vec_reserve(&tree->saved, count);
    vec_reserve(&tree->orphans, count);
    vec_reserve(&tree->first_child, count + 1);
    vec_reserve(&tree->child_arcs, graph->arcs.count);
    vec_reserve(&tree->inward, graph->arcs.count);
    tree->states.count = graph->vertices.count;
    memset(tree->states.at, 0, count * sizeof *tree->states.at);
    memcpy(tree->inward.at, map->inward, graph->arcs.count * sizeof *map->inward);
    const mending m = mending_of(tree);
    find_children(&m, graph);
}

void tree_free(mendable_tree *tree)
{
    vec_free(&tree->states);
    vec_free(&tree->inward);
    vec_free(&tree->first_child);
    vec_free(&tree->child_arcs);
    vec_free(&tree->saved);
    vec_free(&tree->orphans);
    vec_free(&tree->queue);
}

/* False if it was saved before. */
static inline bool save(const mending *m, uint32_t vertex)
{
    vertex_state *state = &m->states[vertex];
    if (state->is_saved)
        return false;
    state->is_saved = true;
    m->tree->saved.at[m->tree->saved.count++] =
        (saved_node){m->nodes[vertex], vertex, state->parents};
    return true;
}

static inline void lose_parent(const mending *m, uint32_t vertex)
{
    save(m, vertex);
    if (--m->states[vertex].parents == 0)
        m->tree->orphans.at[m->tree->orphans.count++] = vertex;
}

/* Orphans will be further away, and so their children lose a parent too. */
static void find_orphans(const mending *m)
{
    const number_lists children = {m->tree->first_child.at, m->tree->child_arcs.at};
    for (uint32_t i = 0; i < m->tree->orphans.count; i++) {
        uint32_t v = m->tree->orphans.at[i];
        m->nodes[v].distance = UNREACHABLE;
        for_each_listed (arc, &children, v)
            if (m->arcs[*arc].to != v)
                lose_parent(m, m->arcs[*arc].to);
    }
}

/* RFC 2328 16.1 step 3: networks come before routers that are as far away. */
static inline void enqueue(const mending *m, uint32_t vertex)
{
    heap_push(&m->tree->queue, 2 * m->nodes[vertex].distance + (vertex < m->router_count), vertex);
}

static inline uint64_t distance_over(const mending *m, uint32_t place)
{
    return distance_plus(m->nodes[m->inward[place].from].distance, m->inward[place].cost);
}

/* Each orphan starts from the best that its neighbors can offer so far. */
static void enqueue_saved(const mending *m)
{
    for_each (const saved_node, saved, &m->tree->saved) {
        uint32_t v = saved->vertex;
        uint64_t best = m->nodes[v].distance;
        if (best == UNREACHABLE)
            for (uint32_t in = m->first_inward[v], end = m->first_inward[v + 1]; in < end; in++)
                best = MIN(best, distance_over(m, in));
        m->nodes[v].distance = best;
        if (best != UNREACHABLE)
            enqueue(m, v);
    }
}

/* RFC 2328 16.1.1 in full. */
static hop_set hops_into(const mending *m, uint32_t vertex)
{
    mendable_tree *tree = m->tree;
    hop_set hops = NO_HOPS;
    for (uint32_t in = m->first_inward[vertex]; in < m->first_inward[vertex + 1]; in++)
        if (distance_over(m, in) == m->nodes[vertex].distance)
            hops = hops_union(&tree->table->pool, hops,
                              spf_hops_over(tree->table, tree->area, m->inward[in].from,
                                            tree->map->arcs_into.items[in]));
    return hops;
}

/* The usual case without a branch: the parents are other routers, and their hops are bit masks. */
static inline hop_set inherit_hops(const mending *m, uint32_t vertex)
{
    uint64_t distance = m->nodes[vertex].distance;
    hop_set hops = NO_HOPS;
    for (uint32_t in = m->first_inward[vertex], end = m->first_inward[vertex + 1]; in < end; in++) {
        uint32_t from = m->inward[in].from;
        bool is_special = (from >= m->router_count) | (from == m->root);
        hop_set offered = m->nodes[from].hops | is_special * HOP_SET_INTERNED;
        hops |= offered & -(hop_set)(distance_over(m, in) == distance);
    }
    return hops & HOP_SET_INTERNED ? hops_into(m, vertex) : hops;
}

/* Dijkstra among the orphans. Other vertices keep their distance, and pass on only new hops. */
static void settle(const mending *m, uint32_t v)
{
    tree_node node = {m->nodes[v].distance, inherit_hops(m, v)};
    bool has_news = m->states[v].parents == 0 || node.hops != m->nodes[v].hops;
    m->nodes[v].hops = node.hops;
    if (!has_news || !m->states[v].leads_on)
        return;
    for (uint32_t arc = m->first_arc[v], end = m->first_arc[v + 1]; arc < end; arc++) {
        uint32_t to = m->arcs[arc].to;
        uint64_t distance = node.distance + m->arcs[arc].cost;
        /* As near as before is news only to a vertex that is not in the queue. */
        if (distance - !m->states[to].is_saved < m->nodes[to].distance) {
            save(m, to);
            m->nodes[to].distance = distance;
            enqueue(m, to);
        }
    }
}

void tree_repair(mendable_tree *tree, const scene *part)
{
    const mending m = mending_of(tree);
    tree->cuts = part;
    for_each (const arc_change, cut, &part->arcs) {
        shut(&m, cut->arc, cut->before.to);
        if (is_tight(&m, cut->from, cut->before))
            lose_parent(&m, cut->before.to);
    }
    find_orphans(&m);
    enqueue_saved(&m);
    while (tree->queue.count) {
        uint32_t v = heap_pop(&tree->queue).item;
        if (!m.states[v].is_settled)
            settle(&m, v);
        m.states[v].is_settled = true;
    }
}

void tree_regrow(mendable_tree *tree)
{
    const mending m = mending_of(tree);
    for (uint32_t v = 0; v < tree->states.count; v++)
        save(&m, v);
    spf_grow_tree(tree->table, tree->area);
}

void tree_restore(mendable_tree *tree)
{
    tree_node *nodes = tree->table->trees[tree->area].nodes;
    vertex_state *states = tree->states.at;
    for_each (const saved_node, saved, &tree->saved) {
        nodes[saved->vertex] = saved->node;
        states[saved->vertex] = (vertex_state){saved->parents, states[saved->vertex].leads_on};
    }
    if (tree->cuts)
        for_each (const arc_change, cut, &tree->cuts->arcs)
            if (states[cut->from].leads_on)
                tree->inward.at[tree->map->places[cut->arc]] =
                    (inward_arc){cut->from, cut->before.cost};
    tree->cuts = NULL;
    tree->saved.count = tree->orphans.count = 0;
}
