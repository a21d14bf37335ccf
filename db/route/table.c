/* A table as a whole: computing it, and looking things up in it. */
#include "db/route/scratch.h"
#include "db/route/spf.h"

const char *route_type_name(route_type type)
{
    static const char *const names[] = {"intra", "inter", "ext1", "ext2", "none"};
    return names[type];
}

route_table *route_table_new(const route_domain *domain)
{
    route_table *table = mem_zeroed(1, sizeof *table);
    *table = (route_table){
        .domain = domain,
        .root = NONE,
        .trees = mem_zeroed(domain->areas.count, sizeof *table->trees),
        .pool = hop_pool_new(),
        .scratch = mem_zeroed(1, sizeof *table->scratch),
    };
    uint32_t largest = 0;
    for (uint32_t a = 0; a < domain->areas.count; a++) {
        uint32_t size = domain->areas.at[a].vertices.count;
        table->trees[a] = (area_tree){.root = NONE, .nodes = mem_zeroed(size, sizeof(tree_node))};
        largest = MAX(largest, size);
    }
    struct route_scratch *scratch = table->scratch;
    scratch->pool = &table->pool;
    scratch->settled = mem_zeroed(largest, sizeof *scratch->settled);
    scratch->asbrs = mem_zeroed(domain->routers.count, sizeof *scratch->asbrs);
    scratch->forwarding_addresses = KEY_SET(ow_address);
    scratch->area_count = domain->areas.count;
    route_table_catch_up(table);
    return table;
}

void route_table_free(route_table *table)
{
    if (!table)
        return;
    struct route_scratch *scratch = table->scratch;
    for (uint32_t a = 0; a < scratch->area_count; a++)
        free(table->trees[a].nodes);
    free(scratch->settled);
    free(scratch->asbrs);
    key_set_free(&scratch->forwarding_addresses);
    vec_free(&scratch->forwarding_paths);
    buckets_free(&scratch->queue);
    free(scratch);
    free(table->trees);
    vec_free(&table->routes);
    hop_pool_free(&table->pool);
    free(table);
}

void route_table_catch_up(route_table *table)
{
    while (table->routes.count < table->domain->prefixes.count)
        vec_push(&table->routes, no_route);
}

/* RFC 2328 16 step 1. */
static void invalidate(route_table *table)
{
    if (table->root != NONE)
        for_each (const attachment, at, &table->domain->routers.at[table->root].areas)
            table->trees[at->area] =
                (area_tree){.root = NONE, .nodes = table->trees[at->area].nodes};
    route_table_catch_up(table);
    route *routes = table->routes.at;
    for (uint32_t i = 0, count = table->routes.count; i < count; i++)
        routes[i] = no_route;
    hop_pool_clear(&table->pool);
    table->scratch->direct =
        hops_of(&table->pool, &(next_hop){.router = NONE, .area = NONE, .edge = NONE});
}

/* The backbone comes last, since its virtual links take their next hops from other areas. */
static void grow_trees(route_table *table)
{
    const domain_router *root = &table->domain->routers.at[table->root];
    for (uint32_t i = root->areas.count; i-- > 0;) {
        attachment at = root->areas.at[i];
        if (table->domain->areas.at[at.area].vertices.at[at.vertex].down)
            continue;
        table->trees[at.area].root = at.vertex;
        spf_grow_tree(table, at.area);
    }
}

/* RFC 2328 16. */
void route_compute_with(route_table *table, uint32_t root, router_settings settings)
{
    invalidate(table);
    table->root = root;
    table->settings = settings;
    grow_trees(table);                    /* 16.1, first stage */
    add_intra_area_routes(table);         /* 16.1, second stage */
    add_discard_routes(table);            /* 11.1 */
    choose_summaries(table);              /* RFC 3509 */
    add_inter_area_routes(table);         /* 16.2 */
    shorten_through_transit_areas(table); /* 16.3 */
    add_external_routes(table);           /* 16.4 */
}

void route_compute(route_table *table, uint32_t root)
{
    route_compute_with(table, root, table->domain->routers.at[root].settings);
}

uint32_t route_lookup_among(const route_table *table, ow_prefix target, route_type worst)
{
    const route_domain *domain = table->domain;
    for (unsigned length = target.length + 1U; length-- > 0;) {
        if (!domain->has_length[length])
            continue;
        ow_prefix candidate = ow_prefix_of(target.address, length);
        uint32_t prefix = domain_find_prefix(domain, &candidate);
        if (prefix < table->routes.count && table->routes.at[prefix].type <= worst)
            return prefix;
    }
    return NONE;
}

uint32_t route_lookup(const route_table *table, const ow_address *address)
{
    return route_lookup_among(table, ow_prefix_of(*address, ow_address_bits(address)), ROUTE_EXT2);
}

uint32_t route_lookup_prefix(const route_table *table, const ow_prefix *target)
{
    return route_lookup_among(table, *target, ROUTE_EXT2);
}

/* Direct hops first; routers ascend by ID as their indexes do. */
static int compare_hops(const void *left, const void *right)
{
    const next_hop *a = left;
    const next_hop *b = right;
    int order = COMPARE(a->router + 1, b->router + 1);
    order = order ? order : ow_address_compare(&a->address, &b->address);
    order = order ? order : ow_address_compare(&a->interface, &b->interface);
    order = order ? order : COMPARE(a->area, b->area);
    return order ? order : COMPARE(a->edge, b->edge);
}

void route_list_hops(const route_table *table, hop_set set, next_hops *hops)
{
    hops->count = 0;
    uint32_t position = 0;
    for (const next_hop *hop; (hop = hops_next(&table->pool, set, &position));)
        vec_push(hops, *hop);
    vec_sort(hops, compare_hops);
    if (table->settings.max_paths)
        hops->count = MIN(hops->count, table->settings.max_paths);
}
