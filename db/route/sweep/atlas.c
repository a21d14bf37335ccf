#include "db/route/sweep/atlas.h"

#include <ospfwire/body.h>

typedef VEC(uint64_t) pairs;

static void add_pair(pairs *list, uint32_t key, uint32_t item)
{
    if (key != NONE)
        vec_push(list, (uint64_t)key << 32 | item);
}

static int compare_pairs(const void *a, const void *b)
{
    return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

/* Drops repeats, and uses up `list`. */
static number_lists lists_of(pairs *list, uint32_t key_count)
{
    vec_sort(list, compare_pairs);
    number_lists lists = {mem_zeroed((size_t)key_count + 1, sizeof(uint32_t)),
                          mem_zeroed(list->count, sizeof(uint32_t))};
    uint32_t count = 0;
    for (uint32_t key = 0, i = 0; key < key_count; key++) {
        for (; i < list->count && list->at[i] >> 32 == key; i++)
            if (i == 0 || list->at[i] != list->at[i - 1])
                lists.items[count++] = (uint32_t)list->at[i];
        lists.first[key + 1] = count;
    }
    vec_free(list);
    return lists;
}

static void lists_free(number_lists *lists)
{
    free(lists->first);
    free(lists->items);
}

static void chart_externals(atlas *map, const route_domain *domain)
{
    pairs originated = {0};
    pairs forwarded = {0};
    map->is_external = mem_zeroed(domain->prefixes.count, sizeof(bool));
    for_each (const domain_external, external, &domain->externals) {
        map->is_external[external->prefix] = true;
        add_pair(&originated, external->router, external->prefix);
        unsigned bits = ow_address_bits(&external->forwarding);
        for (unsigned length = 0; bits > 0 && length <= bits; length++) {
            if (!domain->has_length[length])
                continue;
            ow_prefix around = ow_prefix_of(external->forwarding, length);
            add_pair(&forwarded, domain_find_prefix(domain, &around), external->prefix);
        }
    }
    map->originated = lists_of(&originated, domain->routers.count);
    map->forwarded = lists_of(&forwarded, domain->prefixes.count);
}

static number_lists chart_prefixes(const atlas *map, const route_domain *domain, uint32_t number)
{
    const domain_area *area = &domain->areas.at[number];
    pairs found = {0};
    for_each (const domain_summary, summary, &area->summaries)
        add_pair(&found, domain_vertex_of(domain, summary->router, number), summary->destination);
    for_each (const domain_summary, summary, &area->asbr_summaries)
        for_each_listed (prefix, &map->originated, summary->destination)
            add_pair(&found, domain_vertex_of(domain, summary->router, number), *prefix);
    for (uint32_t v = 0; v < area->router_count; v++)
        for_each_listed (prefix, &map->originated, area->vertices.at[v].router)
            add_pair(&found, v, *prefix);
    return lists_of(&found, area->vertices.count);
}

static uint32_t twin_of(const route_domain *domain, uint32_t area, uint32_t stub)
{
    uint32_t twin = stub;
    uint32_t prefix = domain->areas.at[area].stubs.at[stub].prefix;
    for_each_source (source, domain, domain->first_source.at[prefix]) {
        if (source->kind != SOURCE_STUB || source->area != area || source->index == stub)
            continue;
        if (twin != stub)
            return NONE;
        twin = source->index;
    }
    return twin;
}

static uint32_t *chart_twins(const atlas *map, const route_domain *domain, uint32_t number)
{
    const domain_area *area = &domain->areas.at[number];
    uint32_t *twins = mem_zeroed(area->stubs.count, sizeof *twins);
    for (uint32_t i = 0; i < area->stubs.count; i++)
        twins[i] = has_listed(&map->forwarded, area->stubs.at[i].prefix)
                       ? NONE
                       : twin_of(domain, number, i);
    return twins;
}

static void chart_arcs(area_atlas *map, const domain_area *area)
{
    pairs found = {0};
    for (uint32_t arc = 0; arc < area->arcs.count; arc++)
        add_pair(&found, area->arcs.at[arc].to, arc);
    map->arcs_into = lists_of(&found, area->vertices.count);
    map->inward = mem_zeroed(area->arcs.count, sizeof *map->inward);
    map->places = mem_zeroed(area->arcs.count, sizeof *map->places);
    for (uint32_t place = 0; place < area->arcs.count; place++) {
        uint32_t arc = map->arcs_into.items[place];
        const domain_edge *edge = &area->edges.at[area->arc_edges.at[arc]];
        map->places[arc] = place;
        map->inward[place] = (inward_arc){edge->from, area->arcs.at[arc].cost};
        map->has_free_links |= edge->cost == 0 && edge->kind != EDGE_MEMBER;
        map->has_virtual_links |= edge->kind == EDGE_VIRTUAL;
    }
    for_each (const domain_vertex, vertex, &area->vertices)
        map->has_virtual_links |= (vertex->flags & OW_ROUTER_V) != 0;
}

atlas atlas_of(const route_domain *domain)
{
    atlas map = {domain->areas.count, mem_zeroed(domain->areas.count, sizeof(area_atlas))};
    chart_externals(&map, domain);
    for (uint32_t a = 0; a < domain->areas.count; a++) {
        chart_arcs(&map.areas[a], &domain->areas.at[a]);
        map.areas[a].prefixes = chart_prefixes(&map, domain, a);
        map.areas[a].twins = chart_twins(&map, domain, a);
    }
    return map;
}

void atlas_free(atlas *map)
{
    for (uint32_t a = 0; a < map->area_count; a++) {
        lists_free(&map->areas[a].arcs_into);
        free(map->areas[a].inward);
        free(map->areas[a].places);
        free(map->areas[a].twins);
        lists_free(&map->areas[a].prefixes);
    }
    free(map->areas);
    free(map->is_external);
    lists_free(&map->originated);
    lists_free(&map->forwarded);
}
