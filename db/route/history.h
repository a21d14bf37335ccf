/*
 * One router's routes in one instance, followed as the database changes. A change to the graph
 * means a whole computation; one to a summary or an external touches only what hangs on it (RFC
 * 2328 16.5, 16.6).
 */
#pragma once

#include "db/route/diff.h"

typedef struct route_history route_history;

/* Called on each new domain before it is used, to give it its routers' settings. */
typedef void domain_preparer(void *context, route_domain *domain);

/* Listens to `db`, which must not change once the history is freed. `prepare` may be null. */
route_history *route_history_new(lsdb *db, instance_id instance, uint32_t root,
                                 domain_preparer *prepare, void *context);
void route_history_free(route_history *history);

typedef struct history_cause {
    lsdb_outcome outcome;
    ow_lsa_header header;
} history_cause;

typedef struct history_step {
    VEC(history_cause) causes; /* the LSAs that changed since the last step */
    route_changes changes;     /* by prefix */
    bool incremental;
} history_step;

/* Brings the routes up to the database. The step lasts until the database next changes. */
const history_step *route_history_catch_up(route_history *history);

/* As of the last step; null while the router has no router-LSA. */
const route_table *route_history_table(const route_history *history);
