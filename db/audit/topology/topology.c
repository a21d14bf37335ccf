#include "db/audit/topology/audit.h"

/* The LSA entries that may be visited to compute tables: a few seconds' work. */
#define TABLE_BUDGET UINT64_C(100000000)

const finding_kind topology_finding_kinds[TOPOLOGY_CODE_COUNT + 1] = {
    [ONE_WAY_LINK] =
        {"one-way-link", SEVERITY_ERROR,
         "Compare the network type and the neighbor state at both ends. If all agrees, "
         "another router may be using the far end's ID."},
    [ASYMMETRIC_COST] = {"asymmetric-cost", SEVERITY_WARNING,
                         "Replies may take another path. Unless that is meant, set the same cost "
                         "or reference bandwidth at both ends."},
    [MAX_METRIC_ROUTER] = {"max-metric-router", SEVERITY_WARNING,
                           "If its maintenance or startup is over, remove the max-metric or "
                           "stub-router setting."},
    [MAX_METRIC_LINK] = {"max-metric-link", SEVERITY_INFO,
                         "Unless it was drained on purpose, check the cost and LDP "
                         "synchronization."},
    [DUPLICATE_ADDRESS] = {"duplicate-address", SEVERITY_ERROR,
                           "Give each interface an address of its own."},
    [DUPLICATE_SUBNET] = {"duplicate-subnet", SEVERITY_WARNING,
                          "Traffic goes to the nearest. Renumber one link or, if they should be "
                          "one, look for a split VLAN or a failed adjacency."},
    [SHARED_PREFIX] = {"shared-prefix", SEVERITY_INFO,
                       "That is right for redundant gateways and anycast. Otherwise, renumber."},
    [AREA_PARTITIONED] = {"area-partitioned", SEVERITY_ERROR,
                          "Restore a link between the parts, or join them by a virtual link or a "
                          "tunnel."},
    [AREA_CUT_OFF] = {"area-cut-off", SEVERITY_ERROR,
                      "Restore a border router's backbone link, or add a virtual link."},
    [LEFTOVER_LSAS] = {"leftover-lsas", SEVERITY_WARNING,
                       "Check the router and its links. If it is gone for good, its LSAs age out "
                       "within an hour."},
    [SINGLE_POINT_OF_FAILURE] = {"single-point-of-failure", SEVERITY_INFO,
                                 "Add a second path. --sweep tells what each failure would cost."},
    [UNUSABLE_EXTERNAL] = {"unusable-external", SEVERITY_ERROR,
                           "The ASBR and any forwarding address need an intra-area or inter-area "
                           "route. Announce that subnet in OSPF, and do not filter it."},
    [FORWARDING_LOOP] = {"forwarding-loop", SEVERITY_ERROR,
                         "Trace it with --root ROUTER --to ADDRESS. Look at area ranges, virtual "
                         "links and RFC1583Compatibility."},
    [BLACK_HOLE] = {"black-hole", SEVERITY_ERROR,
                    "Trace it with --root ROUTER --to ADDRESS. Look at area ranges, and at routers "
                    "in several areas that lack a backbone link."},
    [RFC1583_DEPENDENT] = {"rfc1583-dependent", SEVERITY_WARNING,
                           "No LSA tells this setting, and a mix can loop. Set it alike on every "
                           "router, and name those that have it on with --rfc1583."},
    [DUPLICATE_ROUTER_ID] = {"duplicate-router-id", SEVERITY_ERROR,
                             "Find both routers by the links in `ospf-lsdb --log`, and give one a "
                             "new router ID."},
    [LINK_CHURN] = {"link-churn", SEVERITY_WARNING,
                    "Check the link's errors and timers. `ospf-lsdb --log` has each change."},
    [LSA_CHURN] = {"lsa-churn", SEVERITY_INFO, "`ospf-lsdb --log` tells what keeps changing."},
    [AUDIT_LIMITED] = {"audit-limited", SEVERITY_INFO,
                       "Trace a doubtful path with --root ROUTER --to ADDRESS."},
};

static uint64_t cost_of_table(const route_domain *domain, uint32_t router)
{
    uint64_t cost = (uint64_t)domain->prefixes.count + domain->externals.count;
    for_each (const attachment, at, &domain->routers.at[router].areas) {
        const domain_area *area = &domain->areas.at[at->area];
        cost += (uint64_t)area->edges.count + area->stubs.count + area->summaries.count;
    }
    return cost;
}

/* Views differ at the borders of areas, so those routers are the last to be left out. */
static u32_vec choose_roots(audit *self)
{
    const route_domain *domain = self->domain;
    u32_vec roots = {0};
    uint64_t cost = 0;
    uint32_t wanted = 0;
    for (int borders = 1; borders >= 0; borders--)
        for (uint32_t r = 0; r < domain->routers.count; r++) {
            if ((domain->routers.at[r].areas.count > 1) != borders || !audit_trusts_table(self, r))
                continue;
            wanted++;
            cost += cost_of_table(domain, r);
            if (cost <= TABLE_BUDGET)
                vec_push(&roots, r);
        }
    if (roots.count < wanted)
        audit_raise(self, AUDIT_LIMITED, NONE,
                    "Loops, black holes and RFC1583Compatibility were checked in the tables of %u "
                    "of %u routers, border routers first.",
                    roots.count, wanted);
    u32_vec_make_set(&roots);
    return roots;
}

/* Within one area all routers compute from the same LSAs by the same rules, and so agree. */
static void check_tables(audit *self)
{
    if (self->domain->areas.count == 1 && self->domain->areas.at[0].id == 0)
        return;
    u32_vec roots = choose_roots(self);
    check_forwarding(self, &roots);
    check_rfc1583_dependence(self, &roots);
    vec_free(&roots);
}

void topology_audit(const topology_evidence *evidence, findings *found)
{
    audit self = {
        .domain = evidence->domain,
        .missing = evidence->missing,
        .names = evidence->names,
        .history = evidence->history,
        .survey = survey_domain(evidence->domain),
        .found = found,
    };
    check_one_way_links(&self);
    check_asymmetric_costs(&self);
    check_max_metrics(&self);
    check_duplicate_addresses(&self);
    check_duplicate_subnets(&self);
    check_pieces(&self);
    check_backbone_attachment(&self);
    check_single_points_of_failure(&self);
    check_unusable_externals(&self);
    check_tables(&self);
    if (self.history)
        check_history(&self);
    survey_free(&self.survey);
}
