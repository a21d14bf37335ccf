#include "tools/common/roots.h"

#include "tools/common/terminal.h"

root_choice root_choose(const network *net, const char *text)
{
    if (!text || strcmp(text, "all") == 0)
        return (root_choice){.all = true};
    return (root_choice){.id = network_router_id(net, text)};
}

bool root_is_chosen(root_choice choice, const input *in, const route_domain *domain,
                    uint32_t router)
{
    if (!choice.all && domain->routers.at[router].id != choice.id)
        return false;
    for_each (const attachment, at, &domain->routers.at[router].areas) {
        const domain_area *area = &domain->areas.at[at->area];
        if (!area->vertices.at[at->vertex].down && (!choice.all || input_wants_area(in, area->id)))
            return true;
    }
    return false;
}

static bool carry_on(void *context, uint64_t done, uint64_t total)
{
    (void)context;
    if (!is_terminal(stdout)) /* it would cut into the tables */
        progress_show("Tables", done, total);
    return !ferror(stdout);
}

const watcher tables_watcher = {carry_on, NULL};

destination destination_parse(const network *net, const char *text)
{
    destination to = {0};
    ow_address address;
    if (ow_parse_address(text, &address))
        to.prefix = ow_prefix_of(address, ow_address_bits(&address));
    else if (!ow_parse_prefix(text, &to.prefix) && !input_find_router(net->in, text, &to.router))
        cli_bad_usage("--to: '%s' is neither an address, nor a prefix, nor a router's name.", text);
    to.is_router = to.prefix.address.family == OW_NO_FAMILY;
    return to;
}

/* A router is reached at its ID if it announces that; else at the longest prefix that it does. */
static bool address_of_router(const route_domain *domain, uint32_t id, ow_prefix *target)
{
    uint32_t router = domain_find_router(domain, id);
    ow_prefix loopback = ow_prefix_of(ow_ipv4(id), 32);
    *target = (ow_prefix){0};
    if (router == NONE)
        return false;
    if (domain_find_prefix(domain, &loopback) != NONE) {
        *target = loopback;
        return true;
    }
    for_each (const attachment, at, &domain->routers.at[router].areas) {
        const domain_area *area = &domain->areas.at[at->area];
        for_each (const domain_stub, stub, &area->stubs) {
            const ow_prefix *prefix = domain_prefix(domain, stub->prefix);
            if (stub->vertex == at->vertex && prefix->length > target->length)
                *target = *prefix;
        }
        for_each (const domain_edge, edge, &area->edges)
            if (edge->from == at->vertex && edge->address.family == OW_IPV4 && target->length < 32)
                *target = ow_prefix_of(edge->address, 32);
    }
    return target->address.family != OW_NO_FAMILY;
}

bool destination_in(const destination *to, const route_domain *domain, ow_prefix *target)
{
    if (to->is_router)
        return address_of_router(domain, to->router, target);
    *target = to->prefix;
    return (target->address.family == OW_IPV6) == (instance_dialect(domain->instance) == OW_V3);
}
