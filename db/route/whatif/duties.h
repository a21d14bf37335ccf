/*
 * The three duties of a border router. For each, `prepare` adds to `ready` what the router may come
 * to announce, `learn` infers its policy once that domain is indexed, and `review` applies it.
 */
#pragma once

#include "db/route/whatif/policy.h"

/* summaries.c: RFC 2328 12.4.3 and 16.7. */
void summaries_prepare(border *self, const route_table *table, route_domain *ready);
void summaries_learn(border_policy *policy, border *self, const route_table *table);
void summaries_review(const review *r, const u32_vec *prefixes);
summary_rule summaries_rule_of_range(const border_policy *policy, uint32_t router, uint32_t range);

/* virtual.c: RFC 2328 15. */
void virtual_links_learn(border *self, route_table *table);
void virtual_links_review(const review *r);

/* translation.c: RFC 3101 3. */
void translations_prepare(const border *self, const route_domain *present, route_domain *ready);
void translations_learn(border *self, route_table *table);
void translations_review(const review *r);
