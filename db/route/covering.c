#include "db/route/covering.h"

uint32_t *covering_prefixes(const route_domain *domain)
{
    uint32_t *covering = mem_zeroed(domain->prefixes.count, sizeof *covering);
    uint32_t outer = NONE;
    for_each (const uint32_t, prefix, &domain->prefix_order) {
        while (outer != NONE &&
               !ow_prefix_covers(domain_prefix(domain, outer), domain_prefix(domain, *prefix)))
            outer = covering[outer];
        covering[*prefix] = outer;
        outer = *prefix;
    }
    return covering;
}
