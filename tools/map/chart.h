/* One instance as people see it: routers and networks, and links that have two ends. */
#pragma once

#include "db/audit/topology/survey.h"
#include "tools/common/json.h"
#include "tools/common/network.h"

typedef enum chart_state {
    CHART_UP,
    CHART_ONE_WAY,  /* a link that its far end does not list */
    CHART_LEFTOVER, /* known only from the LSAs of what is dead or cut off */
    CHART_FAILED,   /* in a what-if */
    CHART_NOT_SEEN, /* a node that links lead to, whose LSA is not held; and those links */
} chart_state;

const char *chart_state_name(chart_state state); /* stable: "up", "one-way", ... */

typedef enum chart_role {
    ROLE_ABR,
    ROLE_ASBR,
    ROLE_DR,
    ROLE_VIRTUAL_LINK,
    ROLE_DEFAULT,
    ROLE_COUNT,
} chart_role;

const char *chart_role_name(chart_role role); /* stable: "abr", "asbr", ... */

typedef struct chart_node {
    bool is_network;
    chart_state state;
    ow_text id;       /* a router's ID or a network's subnet; no two nodes have the same */
    const char *name; /* or null */
    bool roles[ROLE_COUNT];
    VEC(attachment) areas; /* a network has one; without an LSA, the vertex is NONE */
    uint32_t router;       /* its index in the domain, for a network its DR's; or NONE */
    u32_vec links;
} chart_node;

typedef struct chart_end {
    uint32_t node;
    uint32_t cost;      /* NONE at a network, and where this end does not list the link */
    ow_address address; /* no family if not known */
} chart_end;

typedef struct chart_link {
    edge_kind kind; /* never EDGE_MEMBER */
    chart_state state;
    uint32_t area;
    uint32_t prefix;   /* or NONE */
    chart_end ends[2]; /* a network is the second */
} chart_link;

const char *chart_link_type(const chart_link *link); /* "point-to-point", "transit", "virtual" */

/* Where a default route comes from. */
typedef struct chart_default {
    uint32_t router;
    uint32_t area;    /* NONE for the whole instance */
    const char *type; /* as in routing tables */
    uint32_t cost;
} chart_default;

typedef struct chart_area {
    bool wanted; /* by --area; the chart has nothing of the others */
    bool complete;
    uint32_t routers;
    uint32_t networks;
    uint32_t links;
    u32_vec node_of; /* by vertex */
    u32_vec link_of; /* by edge */
} chart_area;

typedef struct chart {
    const route_domain *domain;
    const shortfalls *missing;
    const name_table *names;
    VEC(chart_area) areas; /* as in the domain */
    VEC(chart_node) nodes; /* routers by ID, networks, then what was not seen */
    VEC(chart_link) links;
    VEC(chart_default) defaults;
    u32_vec node_of; /* by router; NONE for one that is not shown */
} chart;

typedef VEC(chart) charts;

/* One for each instance that has something to show. They last as long as the network. */
charts charts_draw(const network *net);
void charts_free(charts *list);

/* A node's name, or else its ID. */
const char *chart_label(const chart_node *node);
/* These add words set apart by spaces: the node's roles, and its areas' IDs. */
void chart_add_roles(string *text, const chart_node *node);
void chart_add_areas(string *text, const chart *map, const chart_node *node);
/* The member "roles". */
void chart_write_roles(json_writer *json, const chart_node *node);
/* An index or a cost; null for NONE. */
void chart_put_number(json_writer *json, const char *key, uint32_t number);
/* Whether a shortfall concerns what the chart shows. */
bool chart_shows_shortfall(const chart *map, const shortfall *lack);
