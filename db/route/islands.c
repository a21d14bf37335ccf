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
    return map;
}

static uint32_t leader_of(uint32_t *leaders, uint32_t router)
{
    while (leaders[router] != router)
        router = leaders[router] = leaders[leaders[router]];
    return router;
}

/* Joins islands that share a border router into groups, and gives each router its group's leader.
 */
static uint32_t *group_routers(const route_domain *domain, const islands *maps)
{
    uint32_t *leaders = mem_zeroed(domain->routers.count, sizeof *leaders);
    for (uint32_t r = 0; r < domain->routers.count; r++)
        leaders[r] = r;
    for (uint32_t a = 0; a < domain->areas.count; a++) {
        const domain_area *area = &domain->areas.at[a];
        uint32_t *member = mem_zeroed(maps[a].count, sizeof *member);
        for (uint32_t v = 0; v < area->router_count; v++)
            member[maps[a].of[v]] = area->vertices.at[v].router;
        for (uint32_t v = 0; v < area->router_count; v++)
            leaders[leader_of(leaders, area->vertices.at[v].router)] =
                leader_of(leaders, member[maps[a].of[v]]);
        free(member);
    }
    for (uint32_t r = 0; r < domain->routers.count; r++)
        leaders[r] = leader_of(leaders, r);
    return leaders;
}

static void mark_outnumbered(const domain_area *area, const islands *map, const uint32_t *leaders,
                             const uint32_t *sizes, bool *outnumbered)
{
    uint32_t best = NONE;
    for (uint32_t v = 0; v < area->router_count; v++) {
        uint32_t group = leaders[area->vertices.at[v].router];
        if (best == NONE || sizes[group] > sizes[best] ||
            (sizes[group] == sizes[best] && is_on_mainland(map, v)))
            best = group;
    }
    for (uint32_t v = 0; v < area->router_count; v++)
        outnumbered[leaders[area->vertices.at[v].router]] |=
            leaders[area->vertices.at[v].router] != best;
}

bool *islands_reachable_routers(const route_domain *domain)
{
    islands *maps = mem_zeroed(domain->areas.count, sizeof *maps);
    for (uint32_t a = 0; a < domain->areas.count; a++)
        maps[a] = islands_find(&domain->areas.at[a]);
    uint32_t *leaders = group_routers(domain, maps);
    uint32_t *sizes = mem_zeroed(domain->routers.count, sizeof *sizes);
    for (uint32_t r = 0; r < domain->routers.count; r++)
        sizes[leaders[r]]++;
    bool *outnumbered = mem_zeroed(domain->routers.count, sizeof *outnumbered);
    for (uint32_t a = 0; a < domain->areas.count; a++) {
        mark_outnumbered(&domain->areas.at[a], &maps[a], leaders, sizes, outnumbered);
        free(maps[a].of);
    }
    bool *reachable = mem_zeroed(domain->routers.count, sizeof *reachable);
    for (uint32_t r = 0; r < domain->routers.count; r++)
        reachable[r] = domain->routers.at[r].areas.count > 0 && !outnumbered[leaders[r]];
    free(outnumbered);
    free(sizes);
    free(leaders);
    free(maps);
    return reachable;
}
