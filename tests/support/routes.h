/* Checks a table of expected routes against a lab (see lab.h). */
#pragma once

#include "tests/support/lab.h"
#include "tests/support/unit.h"

/* A list of these ends with a row of zeros. */
typedef struct expected_route {
    uint32_t root;
    const char *prefix;
    const char *route;
} expected_route;

static inline void assert_routes_in(const route_domain *domain, const expected_route *expected)
{
    for (; expected->prefix; expected++) {
        const char *found = lab_route(domain, expected->root, expected->prefix);
        if (strcmp(found, expected->route) != 0)
            fail_msg("%s, router %u, %s: expected '%s', found '%s'",
                     instance_text(domain->instance).s, expected->root, expected->prefix,
                     expected->route, found);
    }
}

/* In OSPFv2, and in OSPFv3 carrying IPv4. */
static inline void assert_routes_with(const char *description, router_settings settings,
                                      const expected_route *expected)
{
    static const ow_dialect dialects[] = {OW_V2, OW_V3_IPV4};
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        route_domain *domain = lab_domain(dialects[i], description);
        for_each (domain_router, router, &domain->routers)
            router->settings = settings;
        assert_routes_in(domain, expected);
        domain_free(domain);
    }
}

#define ROUTES(...) ((const expected_route[]){__VA_ARGS__, {0}})
#define assert_routes(description, ...) \
    assert_routes_with(description, (router_settings){0}, ROUTES(__VA_ARGS__))
