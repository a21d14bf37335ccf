/* Whose tables --root asks for. */
#pragma once

#include "db/base/parallel.h"
#include "tools/common/network.h"

typedef struct root_choice {
    bool all;
    uint32_t id;
} root_choice;

/* Null and "all" choose every router. Exits if the network has no such router. */
root_choice root_choose(const network *net, const char *text);

/* Whether this router has a table, and it is wanted: by --root, and by --area. */
bool root_is_chosen(root_choice choice, const input *in, const route_domain *domain,
                    uint32_t router);

/* For work on root after root: shows progress, and stops when output can no longer be written. */
extern const watcher tables_watcher;

/* What --to names: an address, a prefix, or a router. */
typedef struct destination {
    ow_prefix prefix; /* a host's for an address; no family for a router known only by name */
    bool is_router;
    uint32_t router;
} destination;

destination destination_parse(const network *net, const char *text);

/* The address or prefix to look up in this instance; false if it has no bearing there. */
bool destination_in(const destination *to, const route_domain *domain, ow_prefix *target);
