/* What the checks of a topology share. Routers, areas and prefixes are the domain's indexes. */
#pragma once

#include "db/audit/topology/survey.h"
#include "db/audit/topology/topology.h"
#include "db/base/problem.h"

typedef enum topology_code {
    ONE_WAY_LINK,
    ASYMMETRIC_COST,
    MAX_METRIC_ROUTER,
    MAX_METRIC_LINK,
    DUPLICATE_ADDRESS,
    DUPLICATE_SUBNET,
    SHARED_PREFIX,
    AREA_PARTITIONED,
    AREA_CUT_OFF,
    LEFTOVER_LSAS,
    SINGLE_POINT_OF_FAILURE,
    UNUSABLE_EXTERNAL,
    FORWARDING_LOOP,
    BLACK_HOLE,
    RFC1583_DEPENDENT,
    DUPLICATE_ROUTER_ID,
    LINK_CHURN,
    LSA_CHURN,
    AUDIT_LIMITED,
    TOPOLOGY_CODE_COUNT,
} topology_code;

typedef struct audit {
    const route_domain *domain;
    const shortfalls *missing;
    const name_table *names;
    const lsa_history *history;
    survey survey;
    findings *found;
} audit;

/* `area` may be NONE. */
finding *audit_raise(audit *self, topology_code code, uint32_t area, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* For what is read off the present graph: an error stands only on whole and settled evidence. */
void audit_weigh(const audit *self, finding *found);
/* The same for what rests on every LSA, as routing tables do. */
void audit_weigh_tables(const audit *self, finding *found);

/* Whether the router's table can be computed, from LSAs that are all there and all current. */
bool audit_trusts_table(const audit *self, uint32_t router);

void audit_cite_lsa(const audit *self, finding *found, uint32_t area, lsa_name lsa);
/* Cites the vertex's LSA, and names the router or the network's subnet. */
void audit_cite_vertex(const audit *self, finding *found, uint32_t area, uint32_t vertex);
/* Cites the router in each of its areas. */
void audit_cite_router(const audit *self, finding *found, uint32_t router);

router_label audit_router_name(const audit *self, uint32_t router);
ow_text audit_router_id(const audit *self, uint32_t router);
/* For messages: a router's name, or "network 10.0.1.0/24". */
router_label audit_vertex_name(const audit *self, uint32_t area, uint32_t vertex);
/* For subjects: a router's ID, or a network's subnet if it has one. */
ow_text audit_vertex_id(const audit *self, uint32_t area, uint32_t vertex);

/* These add "a", "a and b", or "a, b, c and 4 more" to the message, and all to the evidence. */
void audit_list_routers(const audit *self, finding *found, const u32_vec *routers);
void audit_list_prefixes(const audit *self, finding *found, const u32_vec *prefixes);

/* links.c */
void check_one_way_links(audit *self);
void check_asymmetric_costs(audit *self);
void check_max_metrics(audit *self);
/* addresses.c */
void check_duplicate_addresses(audit *self);
void check_duplicate_subnets(audit *self);
/* areas.c */
void check_pieces(audit *self);
void check_backbone_attachment(audit *self);
/* cuts.c */
void check_single_points_of_failure(audit *self);
/* externals.c */
void check_unusable_externals(audit *self);
void check_rfc1583_dependence(audit *self, const u32_vec *roots);
/* forwarding.c */
void check_forwarding(audit *self, const u32_vec *roots);
/* churn.c */
void check_history(audit *self);
