#include "db/route/sweep/scenario.h"

/* Every root reads all scenarios, so they should fit in the cache. */
#define TRIM(vec) \
    ((vec)->at = mem_resize((vec)->at, (vec)->capacity = (vec)->count, sizeof *(vec)->at))

static int compare_parts(const void *left, const void *right)
{
    const domain_edit *a = left;
    const domain_edit *b = right;
    int order = COMPARE(a->area, b->area);
    order = order ? order : COMPARE(a->part, b->part);
    return order ? order : COMPARE(a->index, b->index);
}

static void add_arc_changes(scene *part, const domain_area *now, const domain_area *before,
                            uint32_t from)
{
    for (uint32_t arc = before->first_arc.at[from]; arc < before->first_arc.at[from + 1]; arc++) {
        uint32_t edge = before->arc_edges.at[arc];
        arc_change change = {from, arc, before->arcs.at[arc], {from, 1}};
        if (edge_is_usable(now, edge)) {
            change.after = (domain_arc){change.before.to, now->edges.at[edge].cost};
            if (change.after.cost == before->edges.at[edge].cost)
                continue;
        }
        vec_push(&part->arcs, change);
    }
}

/* Adds the vertices whose arcs the edit may change. True if that is all that it does. */
static bool goes_into_arcs(const domain_edit *edit, const domain_edit *before,
                           const route_domain *original, u32_vec *vertices)
{
    if (edit->part == PART_EDGE) {
        const domain_edge *edge = &original->areas.at[edit->area].edges.at[edit->index];
        vec_push(vertices, edge->from);
        vec_push(vertices, edge->to);
        return edit->down;
    }
    if (edit->part != PART_VERTEX || edit->down == before->down)
        return false;
    vec_push(vertices, edit->index);
    for_each_edge (edge, &original->areas.at[edit->area], edit->index)
        vec_push(vertices, edge->to);
    return true;
}

static scene scene_of(const route_domain *now, const route_domain *original,
                      const domain_edit *parts, const domain_edit *end)
{
    scene part = {parts->area};
    u32_vec vertices = {0};
    for (const domain_edit *at = parts; at < end; at++) {
        domain_edit edit = edit_of(now, at->part, at->area, at->index);
        domain_edit before = edit_of(original, at->part, at->area, at->index);
        if ((at > parts && compare_parts(at, at - 1) == 0) ||
            memcmp(&edit, &before, sizeof edit) == 0 ||
            goes_into_arcs(&edit, &before, original, &vertices))
            continue;
        part.is_reshaped |= edit.part == PART_VERTEX || edit.part == PART_EDGE;
        vec_push(&part.edits, edit);
    }
    u32_vec_make_set(&vertices);
    for_each (const uint32_t, vertex, &vertices)
        if (*vertex != NONE && !now->areas.at[part.area].vertices.at[*vertex].down)
            add_arc_changes(&part, &now->areas.at[part.area], &original->areas.at[part.area],
                            *vertex);
    vec_free(&vertices);
    TRIM(&part.edits);
    TRIM(&part.arcs);
    return part;
}

scenario scenario_of(const editor *pen, const route_domain *original)
{
    domain_edits parts = pen->log;
    vec_unshare(&parts);
    vec_sort(&parts, compare_parts);
    scenario story = {0};
    for (uint32_t i = 0, end = 0; i < parts.count; i = end) {
        while (end < parts.count && parts.at[end].area == parts.at[i].area)
            end++;
        vec_push(&story, scene_of(pen->domain, original, parts.at + i, parts.at + end));
    }
    vec_free(&parts);
    TRIM(&story);
    return story;
}

void scenario_free(scenario *story)
{
    for_each (scene, part, story) {
        vec_free(&part->edits);
        vec_free(&part->arcs);
        vec_free(&part->gone);
    }
    vec_free(story);
}

const scene *scenario_scene(const scenario *story, uint32_t area)
{
    for_each (const scene, part, story)
        if (part->area == area)
            return part;
    return NULL;
}

void scene_enter(const scene *part, route_domain *domain)
{
    for_each (const domain_edit, edit, &part->edits)
        edit_apply(domain, edit);
    for_each (const arc_change, change, &part->arcs) {
        domain_area *area = &domain->areas.at[part->area];
        area->arcs.at[change->arc] = change->after;
        area->dearest_arc = MAX(area->dearest_arc, change->after.cost);
    }
}

void scene_leave(const scene *part, route_domain *domain, const route_domain *original)
{
    for_each (const domain_edit, edit, &part->edits)
        edit_undo(domain, original, edit);
    for_each (const arc_change, change, &part->arcs)
        domain->areas.at[part->area].arcs.at[change->arc] = change->before;
}
