/* What each of some routers does with a packet for each prefix: their tables, boiled down. */
#pragma once

#include "db/route/table.h"

typedef uint16_t step;

enum {
    STEP_LEAVES,   /* it arrives, or leaves OSPF's domain */
    STEP_NO_ROUTE, /* not even a covering one */
    STEP_DISCARD,  /* it falls into one of the router's area ranges, and matches nothing there */
    STEP_FORWARD,  /* and higher: to one of the router's sets of neighbors */
    STEP_EXACT = 0x8000, /* added if the route is for this very prefix */
};

typedef struct router_steps {
    step *steps;   /* by prefix */
    u32_vec first; /* where each set of neighbors starts; it ends with NONE */
    u32_vec neighbors;
} router_steps;

/* A row for each root. Neighbors are rows too; one that is not among the roots is left out. */
typedef VEC(router_steps) step_table;

step_table steps_compute(const route_domain *domain, const u32_vec *roots);
void steps_free(step_table *table);

/* The rows that a packet goes to next, ending with NONE. */
static inline const uint32_t *steps_next(const router_steps *row, uint32_t prefix)
{
    static const uint32_t nowhere = NONE;
    uint32_t kind = row->steps[prefix] & (STEP_EXACT - 1);
    return kind < STEP_FORWARD ? &nowhere : &row->neighbors.at[row->first.at[kind - STEP_FORWARD]];
}
