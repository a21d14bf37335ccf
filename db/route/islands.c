#include "db/route/islands.h"

typedef struct island_size {
    uint32_t routers;
    uint32_t unanswered;
} island_size;

static island_size explore(const domain_area *area, islands *map, uint32_t start, u32_vec *stack)
{
    island_size size = {0};
    map->of[start] = map->count;
    vec_push(stack, start);
    while (stack->count) {
        uint32_t v = stack->at[--stack->count];
        uint32_t first = area->first_arc.at[v];
        uint32_t end = area->first_arc.at[v + 1];
        size.routers += v < area->router_count && !area->vertices.at[v].down;
        size.unanswered += area->vertices.at[v].edge_count - (end - first);
        for (uint32_t arc = first; arc < end; arc++) {
            uint32_t to = area->arcs.at[arc].to;
            if (map->of[to] == NONE) {
                map->of[to] = map->count;
                vec_push(stack, to);
            }
        }
    }
    return size;
}

islands islands_find(const domain_area *area)
{
    islands map = {.of = mem_zeroed(area->vertices.count, sizeof *map.of), .mainland = NONE};
    memset(map.of, 0xFF, area->vertices.count * sizeof *map.of);
    u32_vec stack = {0};
    island_size best = {0};
    for (uint32_t v = 0; v < area->vertices.count; v++) {
        if (map.of[v] != NONE)
            continue;
        island_size size = explore(area, &map, v, &stack);
        if (size.routers > best.routers ||
            (size.routers && size.routers == best.routers && size.unanswered < best.unanswered)) {
            best = size;
            map.mainland = map.count;
        }
        map.count++;
    }
    vec_free(&stack);
    map.mainland_routers = best.routers;
    return map;
}

bool *islands_reachable_routers(const route_domain *domain)
{
    bool *reachable = mem_zeroed(domain->routers.count, sizeof *reachable);
    for_each (const domain_area, area, &domain->areas) {
        islands map = islands_find(area);
        for (uint32_t v = 0; v < area->router_count; v++) {
            uint32_t router = area->vertices.at[v].router;
            reachable[router] |=
                is_on_mainland(&map, v) &&
                (map.mainland_routers > 1 || domain->routers.at[router].areas.count == 1 ||
                 domain->routers.count == 1);
        }
        free(map.of);
    }
    return reachable;
}
