/*
 * How border routers react to change. Their configuration is in no LSA, so it is inferred by
 * comparing what each announces with what the RFCs make of its present table. Whatever the RFCs
 * would announce just as before stays as it is, so no change at all predicts the present.
 */
#pragma once

#include "db/route/table.h"
#include "db/route/whatif.h"
#include "db/route/whatif/edit.h"

typedef enum summary_rule {
    RULE_ROUTE,         /* RFC 2328 12.4.3; a range costs as much as its dearest network */
    RULE_ANY_HOPS,      /* the same, even where the next hops lie in that very area */
    RULE_IN_RANGE,      /* the same, but a range hides it while it is an intra-area route */
    RULE_CHEAPEST_PART, /* a range that costs as much as its cheapest network, as in RFC 1583 */
    RULE_FIXED_COST,    /* a range whose cost is configured */
    RULE_KEPT,          /* a stub area's default, or what comes from an area that is not seen */
} summary_rule;

typedef struct pledge {
    summary_rule rule;
    uint32_t basis; /* the cost that the rule gives at present, or NONE */
} pledge;

typedef struct area_pledges {
    pledge *summaries;
    pledge *asbr_summaries;
} area_pledges;

/* What a border router does towards one of its areas. */
typedef struct outlet {
    uint32_t area;
    bool totally_stubby;
    bool translates;
    bool always_translates;
    uint32_t filtered; /* how many prefixes it could announce, and does not */
    uint32_t first_filtered;
    uint32_t unexplained; /* how many summaries its table does not account for */
} outlet;

typedef struct virtual_link {
    uint32_t edge; /* in the backbone */
    uint32_t transit_area;
    uint32_t peer;  /* its vertex there */
    uint64_t basis; /* its distance at present */
} virtual_link;

/* A type 5 LSA that stands for type 7 LSAs: one, or those of a range. */
typedef struct translation {
    uint32_t external;
    uint32_t outlet;
    u32_vec originals;
    bool even_if_beaten; /* by another route, which RFC 3101 3.2 would leave untranslated */
} translation;

typedef struct border {
    uint32_t router;
    VEC(outlet) outlets; /* in the order of the router's areas */
    VEC(virtual_link) virtual_links;
    VEC(translation) translations; /* by outlet, then prefix */
} border;

typedef struct border_policy {
    /* The present domain, with all that a border router may come to announce added as `down`. */
    route_domain *domain;
    VEC(border) borders;
    area_pledges *pledges; /* by area */
} border_policy;

border_policy policy_infer(const route_domain *present);
void policy_free(border_policy *policy);
void policy_explain(const border_policy *policy, const name_table *names, assumptions *assumed);

/*
 * Three rounds of reviews are usual. Routers that announce a route back into its transit area count
 * up against each other, and take many more.
 */
enum { MOST_ROUNDS = 500 };

/* A border router with its table, which is computed on the editor's copy of the policy's domain. */
typedef struct review {
    const border_policy *policy;
    const border *self;
    route_table *table;
    editor *pen;
} review;

/* Brings its LSAs into line with its table. Only `prefixes` can have changed; null is all. */
void policy_review(const review *r, const u32_vec *prefixes);
