/* --fail-link, --fail-router and --set-cost, and the network that they lead to. */
#pragma once

#include "db/route/whatif.h"
#include "tools/common/json.h"
#include "tools/common/network.h"

typedef struct whatif_options {
    cli_list fail_link;
    cli_list fail_router;
    cli_list set_cost;
} whatif_options;

cli_group whatif_group(whatif_options *options);
bool whatif_wanted(const whatif_options *options);

typedef struct instance_assumptions {
    instance_id instance;
    assumptions list;
} instance_assumptions;

/* What was changed and assumed. All zeros is no what-if, and prints as nothing. */
typedef struct whatif_report {
    VEC(char *) changes; /* in words */
    VEC(instance_assumptions) assumed;
} whatif_report;

/*
 * A new network: `present` after the changes, converged. Free it with network_free. Exits if a
 * change is badly written or matches nothing.
 */
network whatif_network(const whatif_options *options, const network *present,
                       whatif_report *report);
void whatif_report_free(whatif_report *report);

/* A paragraph to go before the answer. */
void whatif_report_print(const whatif_report *report, FILE *out);
/* The member "what_if" of the open object. */
void whatif_report_json(const whatif_report *report, json_writer *json);

/* One instance's share of those: a few lines, or elements of the open array. */
void assumptions_print(const instance_assumptions *assumed, FILE *out);
void assumptions_json(const instance_assumptions *assumed, json_writer *json);
