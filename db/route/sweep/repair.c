#include "db/route/sweep/repair.h"

#include "db/route/spf.h"

typedef struct vertex_state {
    uint32_t parents; /* the arcs over which shortest paths arrive; an orphan has lost them all */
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
    area_atlas map;
    uint32_t root;
    uint32_t router_count;
} mending;

static inline mending mending_of(mendable_tree *tree)
{
    const domain_area *area = &tree->table->domain->areas.at[tree->area];
    const area_tree *grown = &tree->table->trees[tree->area];
    return (mending){tree,          grown->nodes, tree->states.at, area->first_arc.at,
                     area->arcs.at, *tree->map,   grown->root,     area->router_count};
}

static inline bool leads_on(const mending *m, uint32_t vertex)
{
    return m->nodes[vertex].distance != UNREACHABLE &&
           (!m->map.is_closed[vertex] || vertex == m->root);
}

static inline bool is_tight(const mending *m, uint32_t from, domain_arc arc)
{
    return m->nodes[from].distance + arc.cost == m->nodes[arc.to].distance;
}

void tree_adopt(mendable_tree *tree, route_table *table, uint32_t area, const area_atlas *map)
{
    uint32_t count = table->domain->areas.at[area].vertices.count;
    tree->table = table;
    tree->area = area;
    tree->map = map;
    vec_reserve(&tree->states, count);
    vec_reserve(&tree->saved, count);
    vec_reserve(&tree->orphans, count);
    tree->states.count = count;
    memset(tree->states.at, 0, count * sizeof *tree->states.at);
    const mending m = mending_of(tree);
    for (uint32_t v = 0; v < count; v++)
        for (uint32_t arc = m.first_arc[v]; leads_on(&m, v) && arc < m.first_arc[v + 1]; arc++)
            m.states[m.arcs[arc].to].parents += is_tight(&m, v, m.arcs[arc]);
}

void tree_free(mendable_tree *tree)
{
    vec_free(&tree->states);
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
    for (uint32_t i = 0; i < m->tree->orphans.count; i++) {
        uint32_t v = m->tree->orphans.at[i];
        if (leads_on(m, v))
            for (uint32_t arc = m->first_arc[v], end = m->first_arc[v + 1]; arc < end; arc++)
                if (is_tight(m, v, m->arcs[arc]))
                    lose_parent(m, m->arcs[arc].to);
        m->nodes[v].distance = UNREACHABLE;
    }
}

/* RFC 2328 16.1 step 3: networks come before routers that are as far away. */
static inline void enqueue(const mending *m, uint32_t vertex)
{
    heap_push(&m->tree->queue, 2 * m->nodes[vertex].distance + (vertex < m->router_count), vertex);
}

static inline bool is_usable(const mending *m, const inward_arc *in)
{
    return m->arcs[in->arc].to != in->from && leads_on(m, in->from);
}

/* Each orphan starts from the best that its neighbors can offer so far. */
static void enqueue_saved(const mending *m)
{
    for_each (const saved_node, saved, &m->tree->saved) {
        uint32_t v = saved->vertex;
        uint64_t best = m->nodes[v].distance;
        const inward_arc *end = m->map.inward + m->map.first_inward[v + 1];
        if (m->states[v].parents == 0)
            for (const inward_arc *in = m->map.inward + m->map.first_inward[v]; in < end; in++)
                if (is_usable(m, in))
                    best = MIN(best, m->nodes[in->from].distance + in->cost);
        m->nodes[v].distance = best;
        if (best != UNREACHABLE)
            enqueue(m, v);
    }
}

static inline hop_set hops_into(const mending *m, uint32_t vertex)
{
    route_table *table = m->tree->table;
    uint64_t distance = m->nodes[vertex].distance;
    hop_set hops = NO_HOPS;
    const inward_arc *end = m->map.inward + m->map.first_inward[vertex + 1];
    for (const inward_arc *in = m->map.inward + m->map.first_inward[vertex]; in < end; in++) {
        if (m->nodes[in->from].distance + in->cost != distance || !is_usable(m, in))
            continue;
        bool hands_hops_on = in->from < m->router_count && in->from != m->root;
        hops = hops_union(&table->pool, hops,
                          hands_hops_on ? m->nodes[in->from].hops
                                        : spf_hops_over(table, m->tree->area, in->from, in->arc));
    }
    return hops;
}

/* Dijkstra among the orphans. Other vertices keep their distance, and pass on only new hops. */
static void settle(const mending *m, uint32_t v)
{
    hop_set hops = hops_into(m, v);
    bool has_news = m->states[v].parents == 0 || hops != m->nodes[v].hops;
    m->nodes[v].hops = hops;
    if (!has_news || !leads_on(m, v))
        return;
    for (uint32_t arc = m->first_arc[v], end = m->first_arc[v + 1]; arc < end; arc++) {
        uint32_t to = m->arcs[arc].to;
        uint64_t distance = m->nodes[v].distance + m->arcs[arc].cost;
        if (distance < m->nodes[to].distance ||
            (distance == m->nodes[to].distance && save(m, to))) {
            m->nodes[to].distance = distance;
            enqueue(m, to);
        }
    }
}

void tree_repair(mendable_tree *tree, const scene *part)
{
    const mending m = mending_of(tree);
    for_each (const arc_change, cut, &part->arcs)
        if (is_tight(&m, cut->from, cut->before) && leads_on(&m, cut->from))
            lose_parent(&m, cut->before.to);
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
    for_each (const saved_node, saved, &tree->saved) {
        nodes[saved->vertex] = saved->node;
        tree->states.at[saved->vertex] = (vertex_state){saved->parents};
    }
    tree->saved.count = tree->orphans.count = 0;
}
