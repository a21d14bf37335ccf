/*
 * One OSPF instance as a graph. This is where the versions end: nothing that works on a domain
 * knows which one it came from. A domain owns all that it holds and outlives its database; its
 * parts refer to each other by index, with NONE for nothing. It is read-only while tables are
 * computed, so threads may share it.
 */
#pragma once

#include "db/base/hash.h"
#include "db/lsdb/lsdb.h"

/* RFC 3509. It matters only to a router in several areas without a working backbone link. */
typedef enum border_behaviour {
    BORDER_CISCO,    /* then reads the summaries of all its areas, as Cisco and FRR do */
    BORDER_STANDARD, /* RFC 2328: reads only the backbone's even so */
} border_behaviour;

/* What no LSA tells. All zeros are the defaults. */
typedef struct router_settings {
    bool rfc1583_compatible;
    bool strict_nssa; /* RFC 3101 2.5 step 3: a type 5 LSA is not forwarded into an NSSA */
    border_behaviour border;
    uint32_t max_paths; /* 0 for no cap */
} router_settings;

/* Names the LSA that a fact came from, within the area that holds the fact. */
typedef struct lsa_name {
    uint32_t id;
    uint32_t advertising_router;
    uint16_t type;
} lsa_name;

typedef struct attachment {
    uint32_t area;
    uint32_t vertex;
} attachment;

/* An area range, which no LSA names: it is inferred from the router's summaries. */
typedef struct area_range {
    uint32_t area; /* the one whose networks it stands for */
    uint32_t prefix;
} area_range;

/* Any router that originates an LSA that bears on routes, or is the subject of one. */
typedef struct domain_router {
    uint32_t id;
    router_settings settings;
    VEC(attachment) areas;  /* those in which it has a router-LSA, ascending */
    VEC(area_range) ranges; /* as of domain_build */
    uint32_t first_source;  /* of its ASBR-summaries; derived by domain_index */
} domain_router;

typedef struct domain_vertex {
    bool is_network;
    bool down;       /* taken out by a what-if */
    bool no_transit; /* OSPFv3: R-bit clear, so paths may end here but not pass through */
    bool excluded;   /* OSPFv3: V6-bit clear, so it takes no part in IPv6 routing */
    bool partial;    /* see observation.h */
    uint8_t flags;   /* OW_ROUTER_B, _E, _V, _NT */
    uint32_t router; /* itself; for a network, its designated router */
    uint32_t prefix; /* for a network, its first subnet, or NONE */
    uint32_t first_edge;
    uint32_t edge_count;
    lsa_name lsa;
} domain_vertex;

typedef enum edge_kind {
    EDGE_POINT_TO_POINT,
    EDGE_TRANSIT, /* from a router to a network */
    EDGE_VIRTUAL,
    EDGE_MEMBER, /* from a network to a router; costs nothing */
} edge_kind;

/* One direction of a link, as its LSA describes it. */
typedef struct domain_edge {
    edge_kind kind;
    bool down; /* taken out by a what-if */
    uint32_t from;
    uint32_t to; /* NONE if that LSA is not held */
    /*
     * The same link's other direction; NONE if it fails the two-way check. Among parallel links any
     * link back passes that check, so the two need not be each other's: see edge_is_paired.
     */
    uint32_t back;
    uint32_t cost;
    uint32_t neighbor;           /* a router ID; for OSPFv2 EDGE_TRANSIT, the DR's address */
    uint32_t neighbor_interface; /* OSPFv3 only */
    uint32_t interface;          /* Link Data, or OSPFv3's Interface ID */
    uint32_t prefix;             /* the link's subnet, or NONE if unnumbered or not known */
    ow_address address;          /* of this end; no family if unnumbered or not known */
} domain_edge;

/* A prefix that hangs from a vertex: a stub link, a network's own subnet, or OSPFv3's prefixes. */
typedef struct domain_stub {
    uint32_t vertex;
    uint32_t prefix;
    uint32_t cost;
    bool down; /* taken out by a what-if */
} domain_stub;

/* Those at LSInfinity are left out, here and among externals. */
typedef struct domain_summary {
    uint32_t destination; /* a prefix; in `asbr_summaries`, a router */
    uint32_t router;      /* the border router that announces it */
    uint32_t cost;
    lsa_name lsa;
    bool down; /* withdrawn since the domain was built */
} domain_summary;
typedef VEC(domain_summary) domain_summaries;

typedef struct domain_external {
    uint32_t prefix;
    uint32_t router;
    uint32_t area; /* the NSSA of a type 7 LSA; NONE for type 5 */
    uint32_t cost;
    uint32_t tag;
    bool type2;
    bool propagate;        /* the P-bit */
    ow_address forwarding; /* no family if there is none */
    lsa_name lsa;
    bool down; /* withdrawn since the domain was built */
} domain_external;

typedef enum area_kind { AREA_NORMAL, AREA_STUB, AREA_NSSA } area_kind;

/* An edge that SPF may use: up, and past the two-way check. */
typedef struct domain_arc {
    uint32_t to;
    uint32_t cost;
} domain_arc;

typedef struct domain_area {
    uint32_t id;
    area_kind kind;
    uint32_t router_count;           /* the vertices from this one on are networks */
    VEC(domain_vertex) vertices;     /* routers by ID, then networks */
    VEC(domain_edge) edges;          /* by `from` */
    VEC(domain_stub) stubs;          /* by `vertex` */
    domain_summaries summaries;      /* by destination, then router */
    domain_summaries asbr_summaries; /* likewise */

    /* Derived by domain_index. Vertex v has the arcs from first_arc[v] up to first_arc[v + 1]. */
    u32_vec first_arc;
    VEC(domain_arc) arcs;
    u32_vec arc_edges; /* the edge behind each arc */
    uint32_t dearest_arc;
} domain_area;

typedef enum source_kind {
    SOURCE_STUB,
    SOURCE_SUMMARY,
    SOURCE_ASBR_SUMMARY,
    SOURCE_EXTERNAL,
} source_kind;

/* One of the facts that offer a path to a destination. Those of one destination are a list. */
typedef struct domain_source {
    source_kind kind;
    uint32_t area;  /* NONE for an external */
    uint32_t index; /* in the area's stubs or summaries, or in the externals */
    uint32_t next;
} domain_source;

typedef struct route_domain {
    instance_id instance;
    timestamp time;
    VEC(domain_router) routers;     /* by ID */
    VEC(domain_area) areas;         /* by ID, so the backbone, if seen, comes first */
    VEC(domain_external) externals; /* by prefix, then router, then area */
    key_set prefixes;               /* of ow_prefix: every destination, see domain_prefix */
    u32_vec prefix_order;           /* their numbers, in the order of ow_prefix_compare */
    bool has_length[129];           /* which prefix lengths occur */

    /* Derived by domain_index. */
    VEC(domain_source) sources;
    u32_vec first_source; /* by prefix */
} route_domain;

route_domain *domain_build(const lsdb *db, instance_id instance);
/* From chosen entries of the instance, in the order of lsdb_sorted. */
route_domain *domain_build_from(const lsdb_entries *entries, instance_id instance, timestamp time);
route_domain *domain_copy(const route_domain *domain);
void domain_free(route_domain *domain);

/*
 * Call after changing costs, `down` flags, summaries or externals: sorts them and rebuilds the
 * arcs. An edge is unusable if it, its `back` or either of its vertices is down.
 */
void domain_index(route_domain *domain);

static inline const ow_prefix *domain_prefix(const route_domain *domain, uint32_t prefix)
{
    return (const ow_prefix *)domain->prefixes.keys + prefix;
}

/* Each returns an index, or NONE. */
uint32_t domain_find_router(const route_domain *domain, uint32_t id);
uint32_t domain_find_area(const route_domain *domain, uint32_t id);
uint32_t domain_find_prefix(const route_domain *domain, const ow_prefix *prefix);
uint32_t domain_vertex_of(const route_domain *domain, uint32_t router, uint32_t area);

/* The prefix's number, new if need be. */
uint32_t domain_add_prefix(route_domain *domain, const ow_prefix *prefix);

/*
 * Follows a change to one summary-LSA, AS-external-LSA or NSSA-LSA without building the domain
 * again; either entry may be null. Summaries and externals are then out of order until
 * domain_index. Gives the prefixes concerned, with NONE for an ASBR-summary's. False, with nothing
 * changed, if the LSA is of another kind, or could alter what is inferred about an area or a
 * router.
 */
bool domain_follow(route_domain *domain, const lsdb_entry *before, const lsdb_entry *after,
                   u32_vec *prefixes);

/* Whether the far end describes this very link too. */
static inline bool edge_is_paired(const domain_area *area, uint32_t edge)
{
    uint32_t back = area->edges.at[edge].back;
    return back != NONE && area->edges.at[back].back == edge;
}

/* Whether the source shows the network that a summary stands for, or those of its range. */
bool summary_has_seen_origin(const route_domain *domain, const domain_summary *summary);

/* Whether its router has the route from outside OSPF, rather than translating a type 7 LSA. */
bool external_is_redistributed(const route_domain *domain, uint32_t external);

/* Whether it is one of the arcs. */
bool edge_is_usable(const domain_area *area, uint32_t edge);

/* Where a prefix stands in `prefix_order`. Those that it covers come straight after it. */
uint32_t domain_prefix_rank(const route_domain *domain, const ow_prefix *prefix);

#define for_each_source(source, domain, first)                                  \
    for (const domain_source *source = domain_source_at(domain, first); source; \
         source = domain_source_at(domain, source->next))

static inline const domain_source *domain_source_at(const route_domain *domain, uint32_t source)
{
    return source == NONE ? NULL : &domain->sources.at[source];
}

const char *area_kind_name(area_kind kind); /* "normal", "stub", "nssa" */
