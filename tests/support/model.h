/*
 * Seeded random networks, and the LSAs that their routers would originate. For benchmarks and
 * property tests: change a model's costs or `down` flags, and ask for its LSAs again. It shares no
 * code with db/route, so its summaries are a second opinion.
 *
 * Routers are scattered over a plane and join one by one, each linking to the nearest that came
 * before: the first make a long-haul core, and the last are dual-homed access routers.
 */
#pragma once

#include "db/lsdb/lsdb.h"

typedef struct model_shape {
    uint64_t seed;
    uint32_t routers;   /* at least four to an area */
    uint32_t links;     /* point-to-point; there are more if it takes more to connect the routers */
    uint32_t lans;      /* of three to six routers */
    uint32_t areas;     /* besides the backbone, at most 127; they take the kinds below in turn */
    uint32_t externals; /* prefixes; some have two sources, some a forwarding address */
} model_shape;

typedef enum model_area_kind {
    MODEL_NORMAL,
    MODEL_RANGED, /* its links, but not its loopbacks, are summarised as one range */
    MODEL_STUB,
    MODEL_TOTALLY_STUBBY,
    MODEL_NSSA,
    MODEL_AREA_KINDS,
} model_area_kind;

typedef struct model_port {
    uint32_t router;
    uint32_t link;
    uint16_t cost;
    bool down;
} model_port;

/* Two ports make a point-to-point link, and more a LAN. */
typedef struct model_link {
    uint32_t area;
    uint32_t subnet;
    uint32_t first_port;
    uint32_t port_count;
    bool down;
} model_link;

typedef struct model_router {
    uint32_t home;    /* the area of its loopback */
    uint32_t borders; /* for a backbone router, the other area that it is in; else 0 */
    uint32_t x, y;
    bool is_asbr;
    bool down;
    u32_vec ports;
} model_router;

typedef struct model_external {
    uint32_t router;
    uint32_t subnet; /* a /28 */
    uint32_t cost;
    uint32_t forwarding; /* or 0 */
    bool type2;
    bool down;
} model_external;

/* Areas are numbered by their IDs. Addresses are IPv4, and model_prefix maps them to IPv6. */
typedef struct model {
    uint32_t area_count;
    uint8_t range_length;
    VEC(model_router) routers;
    VEC(model_link) links;
    VEC(model_port) ports; /* by link */
    VEC(model_external) externals;
} model;

model model_generate(const model_shape *shape);
void model_free(model *net);

model_area_kind model_kind_of(uint32_t area);
uint32_t model_options(ow_dialect dialect, uint32_t area);
uint32_t model_range_of(const model *net, uint32_t area);
uint32_t model_port_address(const model *net, uint32_t port);
ow_prefix model_prefix(ow_dialect dialect, uint32_t address, unsigned length);

/* Also its loopback address. */
static inline uint32_t model_router_id(uint32_t router)
{
    return 0xAC100001 + router; /* 172.16.0.1 */
}

static inline bool model_is_in(const model_router *router, uint32_t area)
{
    return router->home == area || (area != 0 && router->borders == area);
}

static inline bool model_carries_externals(uint32_t area)
{
    return model_kind_of(area) <= MODEL_RANGED;
}

static inline unsigned model_subnet_length(const model_link *link)
{
    return link->port_count == 2 ? 30 : 28;
}

/* Whether the interface is up; its neighbors may be dead. */
static inline bool model_port_is_up(const model *net, const model_port *port)
{
    return !port->down && !net->links.at[port->link].down && !net->routers.at[port->router].down;
}

/* Is given each LSA as a first instance, whose bytes last for the call. AS scope has area 0. */
typedef void model_sink(void *context, uint32_t area, const ow_lsa *lsa);
void model_originate(const model *net, ow_dialect dialect, model_sink *sink, void *context);

/* A new database of those LSAs. */
lsdb *model_database(const model *net, ow_dialect dialect);
