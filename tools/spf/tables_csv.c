/* Routing tables for spreadsheets (RFC 4180): a row for each next hop. */
#include "tools/spf/table_formats.h"

/* Names are the only cells from input. A spreadsheet takes one that starts like a formula for one.
 */
static void put_router(const name_table *names, bool present, uint32_t router)
{
    const char *name = present ? names_get(names, router) : NULL;
    printf("%s,", present ? ow_id_text(router).s : "");
    if (name) {
        printf("\"%s", strchr("=+-@", name[strspn(name, " ")]) ? "'" : "");
        for (; *name; name++)
            printf(*name == '"' ? "\"\"" : "%c", *name);
        putchar('"');
    }
    putchar(',');
}

static void put_root(const table_output *out, const route_table *table)
{
    printf("%s,", instance_text(table->domain->instance).s);
    put_router(&out->net->in->names, true, table->domain->routers.at[table->root].id);
    printf("%s,", is_complete_for(out->instance, table->root) ? "true" : "false");
}

static void begin(table_output *out)
{
    whatif_report_print(out->report, stderr);
    printf("instance,router,name,complete,%s\n",
           out->brief ? "routes,intra,inter,ext1,ext2,multipath,highest_cost"
                      : "prefix,type,nssa,area,cost,type2_cost,tag,next_hop_router,next_hop_name,"
                        "next_hop_address,interface");
}

static void put_row(const table_output *out, const route_table *table, uint32_t prefix,
                    const hop_record *hop)
{
    const route_record *record = &out->record;
    bool external = record->type >= ROUTE_EXT1;
    put_root(out, table);
    printf("%s,%s,%s,%s,%ju,", ow_prefix_text(domain_prefix(table->domain, prefix)).s,
           record->discard ? "discard" : route_type_name(record->type),
           record->nssa ? "true" : "false", external ? "" : ow_id_text(record->area).s,
           (uintmax_t)record->cost);
    printf(record->type == ROUTE_EXT2 ? "%u," : ",", record->type2_cost);
    printf(external ? "%u," : ",", record->tag);
    put_router(&out->net->in->names, hop->has_router, hop->router);
    printf("%s,%s\n", ow_address_text(&hop->address).s, ow_address_text(&hop->interface).s);
}

static void write_table(table_output *out, const route_table *table, const table_totals *totals)
{
    if (out->brief) {
        put_root(out, table);
        printf("%u,", totals->routes);
        for (size_t type = 0; type < COUNT_OF(totals->by_type); type++)
            printf("%u,", totals->by_type[type]);
        printf("%u,%ju\n", totals->multipath, (uintmax_t)totals->highest_cost);
        return;
    }
    for_each (const uint32_t, prefix, &table->domain->prefix_order) {
        if (!route_is_shown(out, table, &table->routes.at[*prefix]))
            continue;
        record_take(&out->record, table, &table->routes.at[*prefix]);
        if (out->record.discard)
            put_row(out, table, *prefix, &(hop_record){0});
        for_each (const hop_record, hop, &out->record.hops)
            put_row(out, table, *prefix, hop);
    }
}

static void end(table_output *out)
{
    (void)out;
}

const table_writer tables_as_csv = {begin, write_table, end};
