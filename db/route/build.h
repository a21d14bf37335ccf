/* What the files that build a domain share. */
#pragma once

#include "db/route/domain.h"

/* A run of entries in the order of lsdb_sorted. */
typedef struct entry_span {
    const lsdb_entry *const *at;
    uint32_t count;
} entry_span;

static inline lsa_name lsa_name_of(const lsdb_entry *entry)
{
    return (lsa_name){entry->key.id, entry->key.advertising_router, entry->key.type};
}

/* domain.c. Numbering leaves `prefix_order` behind until it is asked for. */
uint32_t domain_number_prefix(route_domain *domain, const ow_prefix *prefix);
void domain_order_prefixes(route_domain *domain);
void domain_link_source(route_domain *domain, source_kind kind, uint32_t area, uint32_t index,
                        uint32_t destination);

/* graph.c: vertices, edges and stubs from one area's LSAs. */
void graph_build(route_domain *domain, uint32_t area, entry_span entries);

/* pairing.c: the two-way check of point-to-point and virtual links, and their subnets. */
void pairing_match_ends(const route_domain *domain, domain_area *area);

/* leaves.c: a summary or an external from its LSA. Other kinds of LSA are passed over. */
void leaf_add(route_domain *domain, const lsdb_entry *entry);

/* ranges.c. Needs the indexes. */
void ranges_infer(route_domain *domain);
/* Whether a summary for this prefix could be a range, or lie inside one. */
bool ranges_may_concern(const route_domain *domain, const ow_prefix *prefix);
