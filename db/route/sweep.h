/* What each single failure of a link or a router would do to the tables of all other routers. */
#pragma once

#include "db/base/parallel.h"
#include "db/route/domain.h"

typedef enum failure_kind { FAILURE_LINK, FAILURE_NETWORK, FAILURE_ROUTER } failure_kind;

typedef struct failure {
    failure_kind kind;
    uint32_t area; /* NONE for a router */
    /*
     * FAILURE_LINK: the lower of a point-to-point link's two edges, or the edge by which one router
     * joins a transit network. FAILURE_NETWORK: the vertex. FAILURE_ROUTER: the router.
     */
    uint32_t index;
} failure;

typedef VEC(failure) failures;

/* Each of these routers loses its route to each of these prefixes. Both lists ascend. */
typedef struct loss {
    u32_vec routers;
    u32_vec prefixes;
} loss;

/*
 * A route is one router's entry for one prefix. Not counted are the failed router's own table, and
 * the loss of the prefixes that are attached to what failed.
 */
typedef struct failure_impact {
    failure failed;
    uint64_t routes_lost;
    uint64_t routes_moved; /* still there, with another cost, type or set of next hops */
    uint32_t routers_losing;
    uint32_t prefixes_lost; /* by at least one router */
    uint64_t worst_rise;    /* in the cost of a route; if not 0, that route is: */
    uint32_t worst_router;
    uint32_t worst_prefix;
    VEC(loss) losses; /* by first router */
} failure_impact;

typedef VEC(failure_impact) failure_impacts;

/*
 * Fills `impacts`, worst first: by routes lost, then moved, then the rise in cost. Uses all cores.
 * Returns false, with nothing, if `watch` (which may be null) stopped it.
 */
bool sweep_run(const route_domain *domain, const watcher *watch, failure_impacts *impacts);

/* The same in two steps, so that the caller can choose among the failures. It frees the list. */
failures sweep_failures(const route_domain *domain);
bool sweep_these(const route_domain *domain, const failures *chosen, const watcher *watch,
                 failure_impacts *impacts);

void failure_impacts_free(failure_impacts *impacts);
