/* The routing domains of an input, under the settings that no LSA tells. */
#pragma once

#include "db/route/completeness.h"
#include "tools/common/input.h"
#include "tools/common/json.h"

typedef struct settings_options {
    cli_list rfc1583;
    cli_list strict_nssa;
    cli_list border;
    cli_list max_paths;
} settings_options;

cli_group settings_group(settings_options *options);

typedef struct network_instance {
    route_domain *domain;
    shortfalls missing;
} network_instance;

typedef struct network {
    const input *in;
    VEC(network_instance) instances; /* ascending */
} network;

/* From the input's database as it stands. */
network network_build(const input *in, const settings_options *settings);
void network_free(network *net);

/* Applies the settings to a domain that was built some other way. */
void settings_apply(const settings_options *settings, const input *in, route_domain *domain);

/*
 * The ID of a router that has a router-LSA in some instance, from its ID, its name or the address
 * of one of its interfaces. Failing that, says which routers there are, and exits.
 */
uint32_t network_router_id(const network *net, const char *text);
bool network_find_router(const network *net, const char *text, uint32_t *id);

/* The IDs of all routers that have a router-LSA, ascending. The caller frees the vector. */
u32_vec network_routers(const network *net);

/* Exits if a setting names a router that the network does not have. */
void settings_check(const settings_options *settings, const network *net);

/* Starts a document on standard output, with the members "schema" and "at". */
void network_json_begin(json_writer *json, const network *net);

bool is_complete_for(const network_instance *instance, uint32_t root);

/* What one root's answer lacks: the members "complete" and "missing"; or lines, if anything. */
void shortfalls_json(json_writer *json, const network_instance *instance, uint32_t root);
bool shortfalls_print(FILE *out, const network_instance *instance, uint32_t root);
