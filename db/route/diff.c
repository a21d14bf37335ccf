#include "db/route/diff.h"

change_kind route_change_kind(const route_change *change)
{
    return change->before.type == ROUTE_NONE  ? ROUTE_ADDED
           : change->after.type == ROUTE_NONE ? ROUTE_REMOVED
                                              : ROUTE_CHANGED;
}

const char *change_kind_name(change_kind kind)
{
    static const char *const names[] = {"added", "removed", "changed"};
    return names[kind];
}

bool route_changes_add(route_changes *changes, const ow_prefix *prefix, const route_record *before,
                       const route_record *after)
{
    unsigned differs = record_differences(before, after);
    if (differs) {
        route_change change = {*prefix, *before, *after, differs};
        vec_unshare(&change.before.hops);
        vec_unshare(&change.after.hops);
        vec_push(changes, change);
    }
    return differs != 0;
}

void route_changes_clear(route_changes *changes)
{
    for_each (route_change, change, changes) {
        vec_free(&change->before.hops);
        vec_free(&change->after.hops);
    }
    changes->count = 0;
}

void record_take_prefix(route_record *record, const route_table *table, uint32_t prefix)
{
    static const route none = {.type = ROUTE_NONE};
    const route *path = prefix == NONE ? &none : &table->routes.at[prefix];
    record_take(record, table, path->type != ROUTE_NONE && path->discard ? &none : path);
}

typedef struct table_walk {
    const route_table *table;
    uint32_t rank;
    route_record record;
} table_walk;

static const ow_prefix *peek(const table_walk *walk)
{
    const route_domain *domain = walk->table ? walk->table->domain : NULL;
    return domain && walk->rank < domain->prefix_order.count
               ? domain_prefix(domain, domain->prefix_order.at[walk->rank])
               : NULL;
}

static void take(table_walk *walk, bool its_turn)
{
    record_take_prefix(&walk->record, walk->table,
                       its_turn ? walk->table->domain->prefix_order.at[walk->rank++] : NONE);
}

void tables_compare(const route_table *before, const route_table *after, route_changes *changes)
{
    table_walk was = {before};
    table_walk is = {after};
    for (const ow_prefix *a, *b; a = peek(&was), b = peek(&is), a || b;) {
        int order = !a ? 1 : !b ? -1 : ow_prefix_compare(a, b);
        take(&was, order <= 0);
        take(&is, order >= 0);
        route_changes_add(changes, order <= 0 ? a : b, &was.record, &is.record);
    }
    vec_free(&was.record.hops);
    vec_free(&is.record.hops);
}
