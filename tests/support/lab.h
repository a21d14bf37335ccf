/*
 * Small databases for unit tests, from a description. Router n has the ID 10.255.0.n. Statements
 * end with ';' or a newline:
 *
 *   area ID [stub|nssa]              what follows is in this area; the first is area 0
 *   link A B COST [BACK] [SUBNET]    point-to-point; BACK "-" is one-way; unnumbered without
 * SUBNET, else A has its first host address and B its second virtual A B COST                 give
 * bit V in the transit area with `flags` lan SUBNET R:COST...             R has host address R; the
 * first is the designated router stub R PREFIX COST [nu] flags R LETTERS                  B, E, V;
 * for OSPFv3, r and 6 clear R and V6, s splits the LSA summary R PREFIX COST asbr R ASBR COST
 *   external R PREFIX E1|E2 COST [via ADDRESS] [tag N]
 *   nssa R PREFIX E1|E2 COST [via ADDRESS] [tag N] [P]
 *
 * Bit B is set on routers in several areas or with summaries, and bit E on those with externals.
 * With OW_V3_IPV4 the same description gives OSPFv3's LSAs, link-LSAs included.
 */
#pragma once

#include "db/route/table.h"

static inline uint32_t lab_id(uint32_t router)
{
    return 0x0AFF0000 + router;
}

instance_id lab_instance(ow_dialect dialect);

lsdb *lab_database(ow_dialect dialect, const char *description);

/* Brings a database to the description at `time`: floods what differs, and flushes what is gone. */
void lab_flood(lsdb *db, ow_dialect dialect, const char *description, timestamp time);

route_domain *lab_domain(ow_dialect dialect, const char *description);

/*
 * A route in words, good until the next call: "none", "intra 10 direct", "inter 7 discard",
 * "ext2 20+10 2@10.0.0.2,3" (type 2 cost first; a hop is ROUTER, ROUTER@ADDRESS or @ADDRESS).
 */
const char *lab_route_text(const route_table *table, const route *path);
const char *lab_route(const route_domain *domain, uint32_t root, const char *prefix);
