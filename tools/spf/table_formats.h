/* The ways to write routing tables. */
#pragma once

#include "tools/common/columns.h"
#include "tools/common/routes.h"
#include "tools/common/whatif.h"

typedef struct table_totals {
    uint32_t by_type[ROUTE_NONE];
    uint32_t routes;
    uint32_t multipath; /* routes with several next hops */
    uint64_t cost_sum;
    uint64_t highest_cost;
} table_totals;

typedef struct table_output {
    const network *net;
    const whatif_report *report;
    const network_instance *instance;
    bool brief;
    uint32_t written;
    route_record record;
    columns grid;
    json_writer json;
} table_output;

typedef struct table_writer {
    void (*begin)(table_output *out);
    void (*write)(table_output *out, const route_table *table, const table_totals *totals);
    void (*end)(table_output *out);
} table_writer;

extern const table_writer tables_as_text;
extern const table_writer tables_as_json;
extern const table_writer tables_as_csv;

/* Whether there is a route, and --area lets it through. External routes belong to no area. */
bool route_is_shown(const table_output *out, const route_table *table, const route *path);

/* A route to a border router or an ASBR, one for each area in which the root has one. */
typedef struct border_route {
    uint32_t router; /* its ID */
    bool is_border;
    bool is_asbr;
    route path;
} border_route;

typedef VEC(border_route) border_routes;
border_routes border_routes_of(const table_output *out, const route_table *table);
