/* Routing tables for people. */
#include "tools/common/terminal.h"
#include "tools/spf/table_formats.h"

static void begin(table_output *out)
{
    whatif_report_print(out->report, stdout);
    if (out->brief)
        out->grid = columns_new("Instance|Router|>Routes|>Intra|>Inter|>Ext1|>Ext2|>Multipath|"
                                ">Highest cost|Complete");
}

/* The last cells of a row; each further hop gets a row of its own. */
static void add_hops(columns *grid, const route_record *record, const name_table *names,
                     const char *remark)
{
    if (record->discard)
        columns_add(grid, "discard");
    for_each (const hop_record, hop, &record->hops) {
        if (hop != record->hops.at)
            columns_skip(grid, grid->count - 3);
        columns_add(grid, "%s",
                    hop->has_router       ? names_short(names, hop->router).s
                    : hop->address.family ? ""
                                          : "direct");
        columns_add(grid, "%s", ow_address_text(&hop->address).s);
        columns_add(grid, "%s", hop == record->hops.at ? remark : "");
    }
    columns_skip(grid, record->discard ? 2 : 0);
}

static void print_networks(table_output *out, const route_table *table)
{
    const route_record *record = &out->record;
    columns grid = columns_new("Prefix|Type|Area|>Cost|Next hop|Address|>Tag");
    for_each (const uint32_t, prefix, &table->domain->prefix_order) {
        if (!route_is_shown(out, table, &table->routes.at[*prefix]))
            continue;
        record_take(&out->record, table, &table->routes.at[*prefix]);
        columns_add(&grid, "%s", ow_prefix_text(domain_prefix(table->domain, *prefix)).s);
        columns_add(&grid, "%s", record_type_text(record));
        columns_add(&grid, "%s", record->type <= ROUTE_INTER ? ow_id_text(record->area).s : "");
        columns_add(&grid, "%s", record_cost_text(record).s);
        ow_text tag = {""};
        if (record->tag)
            snprintf(tag.s, sizeof tag.s, "%u", record->tag);
        add_hops(&grid, record, &out->net->in->names, tag.s);
    }
    columns_print(&grid, stdout, 2);
}

static void print_border_routers(table_output *out, const route_table *table)
{
    const name_table *names = &out->net->in->names;
    border_routes routes = border_routes_of(out, table);
    columns grid = columns_new("Border router|Type|Area|>Cost|Next hop|Address|Role");
    for_each (const border_route, entry, &routes) {
        record_take_router(&out->record, table, &entry->path);
        columns_add(&grid, "%s", names_short(names, entry->router).s);
        columns_add(&grid, "%s", record_type_text(&out->record));
        columns_add(&grid, "%s", ow_id_text(out->record.area).s);
        columns_add(&grid, "%s", record_cost_text(&out->record).s);
        add_hops(&grid, &out->record, names,
                 !entry->is_asbr    ? "ABR"
                 : entry->is_border ? "ABR, ASBR"
                                    : "ASBR");
    }
    if (routes.count)
        putchar('\n');
    columns_print(&grid, stdout, 2);
    vec_free(&routes);
}

static void add_totals(table_output *out, const route_table *table, const table_totals *totals)
{
    columns *grid = &out->grid;
    uint32_t id = table->domain->routers.at[table->root].id;
    columns_add(grid, "%s", instance_text(table->domain->instance).s);
    columns_add(grid, "%s", names_full(&out->net->in->names, id).s);
    columns_add(grid, "%u", totals->routes);
    for (size_t type = 0; type < COUNT_OF(totals->by_type); type++)
        columns_add(grid, "%u", totals->by_type[type]);
    columns_add(grid, "%u", totals->multipath);
    columns_add(grid, "%ju", (uintmax_t)totals->highest_cost);
    columns_add(grid, "%s", is_complete_for(out->instance, table->root) ? "yes" : "no");
}

static void write_table(table_output *out, const route_table *table, const table_totals *totals)
{
    if (out->brief) {
        add_totals(out, table, totals);
        return;
    }
    const route_domain *domain = table->domain;
    printf("%s%sRouter %s%s, %s: %u route%s", out->written ? "\n" : "",
           style_code(stdout, STYLE_BOLD),
           names_full(&out->net->in->names, domain->routers.at[table->root].id).s,
           style_code(stdout, STYLE_PLAIN), instance_text(domain->instance).s, totals->routes,
           plural(totals->routes));
    if (domain->time != TIME_UNKNOWN)
        printf(" as of %s", timestamp_text(domain->time).s);
    putchar('\n');
    shortfalls_print(stdout, out->instance, table->root);
    putchar('\n');
    print_networks(out, table);
    print_border_routers(out, table);
}

static void end(table_output *out)
{
    if (out->brief)
        columns_print(&out->grid, stdout, 0);
}

const table_writer tables_as_text = {begin, write_table, end};
