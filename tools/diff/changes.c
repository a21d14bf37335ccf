#include "tools/diff/changes.h"

static void add_record(columns *grid, string *text, const route_record *record,
                       const name_table *names)
{
    text->count = 0;
    if (record->type != ROUTE_NONE)
        record_add_text(text, record, names);
    columns_add(grid, "%s", string_text(text));
}

void changes_print(const route_changes *changes, const name_table *names, int indent)
{
    static const char signs[] = {[ROUTE_ADDED] = '+', [ROUTE_REMOVED] = '-', [ROUTE_CHANGED] = '~'};
    columns grid = columns_new("|Prefix|Before|After");
    string text = {0};
    for_each (const route_change, change, changes) {
        columns_add(&grid, "%c", signs[route_change_kind(change)]);
        columns_add(&grid, "%s", ow_prefix_text(&change->prefix).s);
        add_record(&grid, &text, &change->before, names);
        add_record(&grid, &text, &change->after, names);
    }
    vec_free(&text);
    columns_print(&grid, stdout, indent);
}

void change_json(json_writer *json, const route_change *change, const name_table *names)
{
    static const char *const ways[] = {"type", "cost", "next_hops"};
    change_kind kind = route_change_kind(change);
    json_put_prefix(json, "prefix", &change->prefix);
    json_put_string(json, "change", change_kind_name(kind));
    json_open_array(json, "differs_in");
    for (unsigned way = 0; kind == ROUTE_CHANGED && way < COUNT_OF(ways); way++)
        if (change->differs >> way & 1)
            json_put_string(json, NULL, ways[way]);
    json_close_array(json);
    json_put_record(json, "before", &change->before, names);
    json_put_record(json, "after", &change->after, names);
}
