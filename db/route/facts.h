/*
 * A domain as a sorted list of plain statements, in IDs rather than indexes, so that two can be
 * compared. Sequence numbers and ages are not among them, nor is the form that an LSA gives a
 * thing: a subnet is the same fact as a stub link and as a network.
 */
#pragma once

#include "db/route/domain.h"

typedef enum fact_kind {
    FACT_ROUTER,
    FACT_LINK, /* one end of a working point-to-point or virtual link */
    FACT_LAN,  /* a router's place on a network that has another router too */
    FACT_PREFIX,
    FACT_EXTERNAL,
    FACT_SUMMARY,
    FACT_ASBR_SUMMARY,
} fact_kind;

typedef struct fact {
    /* What it is about. */
    fact_kind kind;
    bool has_area;
    uint32_t area;
    uint32_t router;
    uint32_t peer; /* the far end of a link, or a summary's ASBR */
    uint32_t interface;
    ow_prefix prefix; /* of a link or LAN, this is its subnet, and not part of what it is about */

    /* What it says. */
    bool reachable;
    uint8_t roles; /* OW_ROUTER_B, OW_ROUTER_E */
    uint32_t cost;
    uint32_t designated_router;
    bool type2;
    uint32_t tag;
    ow_address forwarding;

    /* What helps to tell of it. */
    bool is_virtual;
    bool by_index; /* `interface` is no address but a number, which a restart may change */
    bool subnet_guessed;
    bool derived;     /* see network_event */
    uint32_t network; /* its vertex */
    uint32_t members;
    uint32_t other_member; /* the only one, if there are two */
} fact;

typedef VEC(fact) facts;

facts facts_of(const route_domain *domain);

/* A fact that is new, gone or changed. Either side may be null. */
typedef struct difference {
    const fact *before;
    const fact *after;
    const fact *either; /* `after` if there is one */
    bool told;
} difference;

/* By kind, area and router. */
typedef VEC(difference) differences;
differences facts_compare(const facts *before, const facts *after);
