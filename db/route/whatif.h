/*
 * The domain as it would be after changes, once the network has converged again. The work is done
 * on a domain_copy, so routers, prefixes, vertices and edges keep their numbers.
 */
#pragma once

#include "db/base/names.h"
#include "db/route/domain.h"

/* A link as people name it: by a prefix on it or, if that has no family, by two router IDs. */
typedef struct link_name {
    ow_prefix subnet;
    uint32_t ends[2];
} link_name;

typedef enum whatif_kind { WHATIF_FAIL_LINK, WHATIF_FAIL_ROUTER, WHATIF_SET_COST } whatif_kind;

typedef struct whatif_change {
    whatif_kind kind;
    uint32_t router; /* the ID of the one that fails, or whose cost is set */
    link_name link;
    uint32_t cost;
} whatif_change;

/* Something that no LSA tells, and that the answer rests on. */
typedef struct assumption {
    const char *code; /* stable: "range", "filter", "totally-stubby", "area-not-seen", ... */
    char *message;
} assumption;

typedef VEC(assumption) assumptions;
void assumptions_free(assumptions *list);

/*
 * Returns a new domain. Sets `matched[i]` if change i names something here, and leaves it alone
 * otherwise. Adds to `assumed`, unless that is null.
 */
route_domain *whatif_predict(const route_domain *present, const whatif_change *changes,
                             size_t count, bool *matched, const name_table *names,
                             assumptions *assumed);

/* Whether the router has an interface left in that area (RFC 3509 2.1). */
bool attachment_is_active(const route_domain *domain, attachment in);

/* Adds what any prediction for this domain would assume. */
void whatif_assumptions(const route_domain *present, const name_table *names, assumptions *assumed);
