/* The routes in which two tables of one router differ. The tables may be of different domains. */
#pragma once

#include "db/route/record.h"

typedef struct route_change {
    ow_prefix prefix;
    route_record before; /* ROUTE_NONE if it was added */
    route_record after;  /* ROUTE_NONE if it was removed */
    unsigned differs;    /* DIFFERS_IN_TYPE and the like */
} route_change;

typedef VEC(route_change) route_changes;

typedef enum change_kind { ROUTE_ADDED, ROUTE_REMOVED, ROUTE_CHANGED } change_kind;

change_kind route_change_kind(const route_change *change);
const char *change_kind_name(change_kind kind); /* "added", "removed", "changed" */

/* Adds to `changes`, by prefix. A null table is an empty one. Discard entries are not routes. */
void tables_compare(const route_table *before, const route_table *after, route_changes *changes);

/* Adds a change, with copies of the records, if they differ. */
bool route_changes_add(route_changes *changes, const ow_prefix *prefix, const route_record *before,
                       const route_record *after);

/* Frees the changes, and keeps the vector's room. */
void route_changes_clear(route_changes *changes);

/* As record_take, for the route to one prefix; a discard entry gives no route. */
void record_take_prefix(route_record *record, const route_table *table, uint32_t prefix);
