#include "db/lsdb/announced.h"

#include "db/base/memory.h"

typedef struct listener {
    announced_visitor *visit;
    void *context;
} listener;

static void tell(const listener *to, announced item)
{
    if (item.prefix.address.family != OW_NO_FAMILY)
        to->visit(to->context, &item);
}

static void tell_list(const listener *to, announced_kind kind, ow_list prefixes, uint32_t network)
{
    for (ow_listed_prefix listed; ow_next_prefix(&prefixes, &listed);)
        tell(to, (announced){kind, listed.prefix, listed.metric, network});
}

static void of_router(const listener *to, const ow_lsa *lsa)
{
    ow_router_lsa body = ow_router_body(lsa);
    for (ow_router_link link; lsa->dialect == OW_V2 && ow_next_router_link(&body, &link);)
        if (link.type == OW_LINK_STUB)
            tell(to,
                 (announced){ANNOUNCED_STUB, ow_prefix_of_mask(link.id, link.data), link.metric});
}

static void of_network(const listener *to, const ow_lsa *lsa)
{
    uint32_t id = lsa->header.id;
    if (lsa->dialect == OW_V2)
        tell(to, (announced){ANNOUNCED_NETWORK, ow_prefix_of_mask(id, ow_network_body(lsa).mask), 0,
                             id});
}

static void of_link(const listener *to, const ow_lsa *lsa)
{
    tell_list(to, ANNOUNCED_ON_LINK, ow_link_body(lsa).prefixes, 0);
}

static void of_intra_area_prefix(const listener *to, const ow_lsa *lsa)
{
    ow_intra_area_prefix_lsa body = ow_intra_area_prefix_body(lsa);
    bool is_network = ow_lsa_kind_of(lsa->dialect, body.referenced_type) == OW_LSA_NETWORK;
    tell_list(to, is_network ? ANNOUNCED_NETWORK : ANNOUNCED_STUB, body.prefixes,
              body.referenced_id);
}

static void of_summary(const listener *to, const ow_lsa *lsa)
{
    ow_summary_lsa body = ow_summary_body(lsa);
    tell(to, (announced){ANNOUNCED_SUMMARY, body.prefix, body.metric});
}

static void of_external(const listener *to, const ow_lsa *lsa)
{
    ow_external_lsa body = ow_external_body(lsa);
    announced_kind kind = lsa->kind == OW_LSA_NSSA ? ANNOUNCED_NSSA : ANNOUNCED_EXTERNAL;
    tell(to, (announced){kind, body.prefix, body.metric, .external = &body});
}

void announced_visit(const ow_lsa *lsa, announced_visitor *visit, void *context)
{
    static void (*const readers[])(const listener *, const ow_lsa *) = {
        [OW_LSA_ROUTER] = of_router,
        [OW_LSA_NETWORK] = of_network,
        [OW_LSA_SUMMARY] = of_summary,
        [OW_LSA_EXTERNAL] = of_external,
        [OW_LSA_NSSA] = of_external,
        [OW_LSA_LINK] = of_link,
        [OW_LSA_INTRA_AREA_PREFIX] = of_intra_area_prefix,
    };
    if (lsa->kind < COUNT_OF(readers) && readers[lsa->kind])
        readers[lsa->kind](&(listener){visit, context}, lsa);
}
