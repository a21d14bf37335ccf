/* How a domain's prefixes nest, for those who want the longest match for every one of them. */
#pragma once

#include "db/route/domain.h"

/* By prefix: the longest other one that covers it, or NONE. Release it with free(). */
uint32_t *covering_prefixes(const route_domain *domain);
