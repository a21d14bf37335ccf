/* Is the topology sound? docs/findings.md describes each finding. */
#pragma once

#include "db/audit/finding.h"
#include "db/audit/topology/history.h"
#include "db/route/completeness.h"

extern const finding_kind topology_finding_kinds[];

typedef struct topology_evidence {
    const route_domain *domain;
    const shortfalls *missing;
    const name_table *names;
    const lsa_history *history; /* null for a prediction, which has converged and has no past */
} topology_evidence;

/* Adds to `found`. */
void topology_audit(const topology_evidence *evidence, findings *found);
