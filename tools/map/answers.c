#include "tools/map/answers.h"

#include "db/route/sweep.h"
#include "tools/common/terminal.h"

#include <openssl/evp.h>
#include <zlib.h>

enum {
    MAX_ROUTES = 4000000, /* in all tables of an instance; each takes a byte or two */
    MAX_SWEPT_ROUTERS = 1000,
    MAX_SWEPT_ROUTES = 10000000,
    MAX_LOSSES = 4, /* groups told of one failure, and the items listed of each */
    MAX_LISTED = 4,
};

/* Frees the sentence. */
static void leave_out(json_writer *json, const chart *map, const char *key, char *sentence)
{
    json_put_string(json, key, sentence);
    cli_note("%s: %s", instance_text(map->domain->instance).s, sentence);
    free(sentence);
}

/* Tables. */

/* All of a route but its prefix and cost, which many routes share. Has no padding. */
typedef struct way {
    hop_set hops;
    uint32_t area;
    uint32_t type2_cost;
    uint32_t type;
    uint16_t discard;
    uint16_t nssa;
} way;

static way way_of(const route_domain *domain, const route *entry)
{
    return (way){
        .hops = entry->discard ? NO_HOPS : entry->hops,
        .area = entry->area,
        .type2_cost = entry->type == ROUTE_EXT2 ? entry->type2_cost : NONE,
        .type = entry->type,
        .discard = entry->discard,
        .nssa = entry->type >= ROUTE_EXT1 && domain->externals.at[entry->origin].area != NONE,
    };
}

static void write_hop(json_writer *json, const chart *map, const next_hop *hop)
{
    bool routed = hop->router != NONE;
    bool drawn = hop->edge != NONE && map->areas.at[hop->area].wanted;
    json_open_object(json, NULL);
    json_put_string(json, "router",
                    routed ? ow_id_text(map->domain->routers.at[hop->router].id).s : NULL);
    json_put_address(json, "address", &hop->address);
    chart_put_number(json, "link", drawn ? map->areas.at[hop->area].link_of.at[hop->edge] : NONE);
    json_close_object(json);
}

static void write_way(json_writer *json, const chart *map, const route_table *table, const way *it)
{
    next_hops hops = {0};
    route_list_hops(table, it->hops, &hops);
    json_open_object(json, NULL);
    json_put_string(json, "type", route_type_name((route_type)it->type));
    chart_put_number(json, "area", it->area);
    chart_put_number(json, "type2_cost", it->type2_cost);
    json_put_bool(json, "discard", it->discard);
    json_put_bool(json, "nssa", it->nssa);
    json_open_array(json, "hops");
    for_each (const next_hop, hop, &hops)
        write_hop(json, map, hop);
    json_close_array(json);
    json_close_object(json);
    vec_free(&hops);
}

static void write_table(json_writer *json, const chart *map, const route_table *table)
{
    key_set ways = KEY_SET(way);
    json_open_object(json, NULL);
    json_open_array(json, "way");
    for_each (const route, entry, &table->routes) {
        way it = entry->type == ROUTE_NONE ? (way){0} : way_of(map->domain, entry);
        chart_put_number(json, NULL, entry->type == ROUTE_NONE ? NONE : key_set_add(&ways, &it));
    }
    json_close_array(json);
    json_open_array(json, "cost");
    for_each (const route, entry, &table->routes)
        json_put_uint(json, NULL, entry->type == ROUTE_NONE ? 0 : entry->cost);
    json_close_array(json);
    json_open_array(json, "ways");
    for (uint32_t i = 0; i < ways.count; i++)
        write_way(json, map, table, key_set_key(&ways, i));
    json_close_array(json);
    json_open_array(json, "missing");
    for_each (const shortfall, lack, map->missing)
        if (shortfall_affects(lack, map->domain, table->root))
            json_put_string(json, NULL, lack->message);
    json_close_array(json);
    json_close_object(json);
    key_set_free(&ways);
}

/* Deflated, in base 64. Release it with free(). */
static char *pack(const char *text, size_t size)
{
    uLongf packed_size = compressBound(size);
    uint8_t *packed = mem_zeroed(packed_size, 1);
    if (compress(packed, &packed_size, (const uint8_t *)text, size) != Z_OK)
        cli_fail("out of memory.");
    char *encoded = mem_zeroed(packed_size / 3 + 2, 4);
    EVP_EncodeBlock((uint8_t *)encoded, packed, (int)packed_size);
    free(packed);
    return encoded;
}

static char *pack_table(const chart *map, const route_table *table)
{
    char *text = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (!memory)
        cli_fail("out of memory.");
    json_writer json;
    json_start(&json, memory);
    write_table(&json, map, table);
    json_flush(&json);
    fclose(memory);
    char *packed = pack(text, size);
    free(text);
    return packed;
}

typedef struct candidate {
    uint32_t node;
    uint64_t rank;
} candidate;

static int compare_candidates(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    return a->rank != b->rank ? COMPARE(b->rank, a->rank) : COMPARE(a->node, b->node);
}

/* The nodes whose tables fit: border routers first, then those with the most links. */
static u32_vec choose_tables(json_writer *json, const chart *map)
{
    VEC(candidate) routers = {0};
    for (uint32_t n = 0; n < map->nodes.count; n++) {
        const chart_node *node = &map->nodes.at[n];
        if (!node->is_network && node->state != CHART_NOT_SEEN && node->state != CHART_FAILED)
            vec_push(&routers,
                     (candidate){n, (uint64_t)node->roles[ROLE_ABR] << 32 | node->links.count});
    }
    vec_sort(&routers, compare_candidates);
    uint32_t room = MAX_ROUTES / (map->domain->prefixes.count + 1);
    if (room < routers.count)
        leave_out(json, map, "untabled",
                  mem_format("Routing tables are included for %u of %u routers: border "
                             "routers, then the best connected. ospf-spf --root gives any.",
                             room, routers.count));
    u32_vec nodes = {0};
    for (uint32_t i = 0; i < MIN(room, routers.count); i++)
        vec_push(&nodes, routers.at[i].node);
    vec_free(&routers);
    u32_vec_make_set(&nodes);
    return nodes;
}

void answers_write_tables(json_writer *json, const chart *map)
{
    u32_vec nodes = choose_tables(json, map);
    route_table *table = route_table_new(map->domain);
    json_open_object(json, "tables");
    for (uint32_t i = 0; i < nodes.count; i++) {
        const chart_node *node = &map->nodes.at[nodes.at[i]];
        progress_show("tables", i, nodes.count);
        route_compute(table, node->router);
        char *packed = pack_table(map, table);
        json_break(json);
        json_put_string(json, node->id.s, packed);
        free(packed);
    }
    json_close_object(json);
    route_table_free(table);
    vec_free(&nodes);
}

/* Failures. */

static void write_loss(json_writer *json, const chart *map, const loss *lost)
{
    json_open_object(json, NULL);
    json_put_uint(json, "router_count", lost->routers.count);
    json_open_array(json, "routers");
    for (uint32_t i = 0; i < MIN(lost->routers.count, MAX_LISTED); i++)
        json_put_id(json, NULL, map->domain->routers.at[lost->routers.at[i]].id);
    json_close_array(json);
    json_put_uint(json, "prefix_count", lost->prefixes.count);
    json_open_array(json, "prefixes");
    for (uint32_t i = 0; i < MIN(lost->prefixes.count, MAX_LISTED); i++)
        json_put_uint(json, NULL, lost->prefixes.at[i]);
    json_close_array(json);
    json_close_object(json);
}

static int compare_losses(const void *left, const void *right)
{
    const loss *a = left, *b = right;
    int order = COMPARE(b->routers.count, a->routers.count);
    return order ? order : COMPARE(a->routers.at[0], b->routers.at[0]);
}

/* When a few routers are cut off, all the others lose routes too; the few are those to mark. */
static void write_losses(json_writer *json, const chart *map, failure_impact *impact)
{
    vec_sort(&impact->losses, compare_losses);
    json_put_uint(json, "loss_count", impact->losses.count);
    json_open_array(json, "losses");
    for (uint32_t i = 0; i < MIN(impact->losses.count, MAX_LOSSES); i++)
        write_loss(json, map, &impact->losses.at[i]);
    json_close_array(json);

    uint32_t most = 0;
    for_each (const loss, lost, &impact->losses)
        most = MAX(most, lost->prefixes.count);
    json_open_array(json, "worst_hit");
    for_each (const loss, lost, &impact->losses)
        if (lost->prefixes.count > most / 2 && lost->routers.count <= map->node_of.count / 2)
            for_each (const uint32_t, router, &lost->routers)
                if (map->node_of.at[*router] != NONE)
                    json_put_uint(json, NULL, map->node_of.at[*router]);
    json_close_array(json);
}

static void write_impact(json_writer *json, const chart *map, failure_impact *impact)
{
    failure failed = impact->failed;
    const chart_area *area = failed.area == NONE ? NULL : &map->areas.at[failed.area];
    if (area ? !area->wanted : map->node_of.at[failed.index] == NONE)
        return;
    json_break(json);
    json_open_object(json, NULL);
    if (failed.kind == FAILURE_LINK && area)
        json_put_uint(json, "link", area->link_of.at[failed.index]);
    else
        json_put_uint(json, "node", (area ? &area->node_of : &map->node_of)->at[failed.index]);
    json_put_uint(json, "lost", impact->routes_lost);
    json_put_uint(json, "moved", impact->routes_moved);
    json_put_uint(json, "rise", impact->worst_rise);
    if (impact->worst_rise) {
        json_put_id(json, "rise_router", map->domain->routers.at[impact->worst_router].id);
        json_put_uint(json, "rise_prefix", impact->worst_prefix);
    }
    write_losses(json, map, impact);
    json_close_object(json);
}

static bool show_progress(void *context, uint64_t done, uint64_t total)
{
    (void)context;
    progress_show("failures", done, total);
    return true;
}

void answers_write_failures(json_writer *json, const chart *map)
{
    const route_domain *domain = map->domain;
    failure_impacts impacts = {0};
    if (domain->routers.count <= MAX_SWEPT_ROUTERS &&
        (uint64_t)domain->routers.count * domain->prefixes.count <= MAX_SWEPT_ROUTES)
        sweep_run(domain, &(watcher){show_progress}, &impacts);
    else
        leave_out(json, map, "unswept",
                  mem_string("The cost of each failure is left out at this size. "
                             "ospf-spf --sweep gives it."));
    json_open_array(json, "failures");
    for_each (failure_impact, impact, &impacts)
        write_impact(json, map, impact);
    json_close_array(json);
    failure_impacts_free(&impacts);
}
