/* A model's LSAs: RFC 2328 12.4 and RFC 5340 4.4.3. A port's number, plus one, is its interface ID.
 */
#include "tests/support/model_borders.h"

typedef struct origin {
    const model *net;
    ow_dialect dialect;
    model_sink *sink;
    void *context;
    uint32_t area; /* and router: of the LSA being written */
    uint32_t router;
    ow_builder out;
    VEC(ow_router_link) links;
    VEC(ow_listed_prefix) prefixes;
    uint8_t buffer[OW_MAX_LSA_SIZE];
} origin;

static void begin(origin *o, ow_lsa_kind kind, uint32_t id)
{
    ow_lsa_header header = {
        .age = 1,
        .type = ow_lsa_type_of(o->dialect, kind),
        .id = id,
        .advertising_router = model_router_id(o->router),
        .sequence = OW_INITIAL_SEQUENCE,
        .options = o->dialect == OW_V2 ? (uint8_t)model_options(o->dialect, o->area) : 0};
    o->out = ow_builder_over(o->buffer, sizeof o->buffer);
    ow_begin_lsa(&o->out, o->dialect, &header);
}

static void finish(origin *o)
{
    ow_finish_lsa(&o->out, 0);
    ow_lsa lsa = ow_lsa_view(ow_built(&o->out), o->dialect);
    o->sink(o->context, o->area, &lsa);
}

static void add_stub(origin *o, uint32_t address, unsigned length, uint16_t cost)
{
    ow_prefix prefix = model_prefix(o->dialect, address, length);
    if (o->dialect == OW_V2)
        vec_push(&o->links, (ow_router_link){OW_LINK_STUB, cost, address, ow_prefix_mask(&prefix)});
    else
        vec_push(&o->prefixes, (ow_listed_prefix){prefix, length == 32 ? OW_PREFIX_LA : 0, cost});
}

/* OSPFv3 lists apart the prefixes that OSPFv2 has in a router-LSA or a network-LSA. */
static void write_prefixes(origin *o, ow_lsa_kind of, uint32_t id)
{
    if (o->prefixes.count == 0)
        return;
    ow_intra_area_prefix_lsa body = {ow_lsa_type_of(o->dialect, of), id,
                                     model_router_id(o->router)};
    begin(o, OW_LSA_INTRA_AREA_PREFIX, id);
    ow_write_intra_area_prefix_body(&o->out, &body, o->prefixes.at, o->prefixes.count);
    finish(o);
    o->prefixes.count = 0;
}

/* The first working port of a link, other than `except`; on a LAN, the designated router's. */
static uint32_t first_port(const model *net, const model_link *link, uint32_t except)
{
    for (uint32_t port = link->first_port; port < link->first_port + link->port_count; port++)
        if (port != except && model_port_is_up(net, &net->ports.at[port]))
            return port;
    return NONE;
}

static void describe_port(origin *o, uint32_t number)
{
    const model *net = o->net;
    const model_port *port = &net->ports.at[number];
    const model_link *link = &net->links.at[port->link];
    bool is_lan = link->port_count > 2;
    uint32_t far = first_port(net, link, number);
    if (far == NONE || !is_lan)
        add_stub(o, link->subnet, model_subnet_length(link), port->cost);
    if (far == NONE)
        return;
    far = is_lan ? MIN(far, number) : far;
    ow_router_link entry = {is_lan ? OW_LINK_TRANSIT : OW_LINK_POINT_TO_POINT, port->cost,
                            model_router_id(net->ports.at[far].router), number + 1, far + 1};
    if (o->dialect == OW_V2) {
        entry.id = is_lan ? model_port_address(net, far) : entry.id;
        entry.data = model_port_address(net, number);
    }
    vec_push(&o->links, entry);
}

static void write_router(origin *o)
{
    const model *net = o->net;
    const model_router *router = &net->routers.at[o->router];
    ow_router_lsa body = {router->borders ? OW_ROUTER_B : 0, model_options(o->dialect, o->area)};
    bool is_stub = !model_carries_externals(o->area) && model_kind_of(o->area) != MODEL_NSSA;
    if (!is_stub && (router->is_asbr || model_kind_of(router->borders) == MODEL_NSSA))
        body.flags |= OW_ROUTER_E;
    o->links.count = 0;
    for_each (const uint32_t, number, &router->ports) {
        const model_port *port = &net->ports.at[*number];
        if (net->links.at[port->link].area == o->area && model_port_is_up(net, port))
            describe_port(o, *number);
    }
    if (router->home == o->area)
        add_stub(o, model_router_id(o->router), 32, 0);
    begin(o, OW_LSA_ROUTER, o->dialect == OW_V2 ? model_router_id(o->router) : 0);
    ow_write_router_body(&o->out, o->dialect, &body, o->links.at, o->links.count);
    finish(o);
    write_prefixes(o, OW_LSA_ROUTER, 0);
}

static void write_network(origin *o, const model_link *link)
{
    const model *net = o->net;
    uint32_t designated = first_port(net, link, NONE);
    if (link->port_count == 2 || first_port(net, link, designated) == NONE)
        return;
    u32_vec members = {0};
    for (uint32_t port = designated; port < link->first_port + link->port_count; port++)
        if (model_port_is_up(net, &net->ports.at[port]))
            vec_push(&members, model_router_id(net->ports.at[port].router));
    o->area = link->area;
    o->router = net->ports.at[designated].router;
    ow_network_lsa body = {UINT32_MAX << (32 - model_subnet_length(link)),
                           model_options(o->dialect, o->area)};
    uint32_t id = o->dialect == OW_V2 ? model_port_address(net, designated) : designated + 1;
    begin(o, OW_LSA_NETWORK, id);
    ow_write_network_body(&o->out, o->dialect, &body, members.at, members.count);
    finish(o);
    vec_free(&members);
    if (o->dialect != OW_V2)
        add_stub(o, link->subnet, model_subnet_length(link), 0);
    write_prefixes(o, OW_LSA_NETWORK, id);
}

static void write_summary(origin *o, const model_summary *summary)
{
    o->area = summary->area;
    o->router = summary->border;
    begin(o, summary->of_asbr ? OW_LSA_ASBR_SUMMARY : OW_LSA_SUMMARY, summary->address);
    if (summary->of_asbr) {
        ow_asbr_summary_lsa body = {summary->address, model_options(o->dialect, o->area),
                                    summary->cost};
        ow_write_asbr_summary_body(&o->out, o->dialect, &body);
    } else {
        ow_summary_lsa body = {model_prefix(o->dialect, summary->address, summary->length), 0,
                               summary->cost};
        ow_write_summary_body(&o->out, o->dialect, &body);
    }
    finish(o);
}

static void write_external(origin *o, const model_external *external, uint32_t router,
                           uint32_t nssa)
{
    if (external->down || o->net->routers.at[router].down)
        return;
    ow_external_lsa body = {model_prefix(o->dialect, external->subnet, 28), nssa ? OW_PREFIX_P : 0,
                            external->type2, .metric = external->cost};
    if (external->forwarding)
        body.forwarding = model_prefix(o->dialect, external->forwarding, 32).address;
    o->area = nssa;
    o->router = router;
    begin(o, nssa ? OW_LSA_NSSA : OW_LSA_EXTERNAL, external->subnet);
    ow_write_external_body(&o->out, o->dialect, &body);
    finish(o);
}

void model_originate(const model *net, ow_dialect dialect, model_sink *sink, void *context)
{
    origin o = {net, dialect, sink, context};
    for (o.router = 0; o.router < net->routers.count; o.router++)
        for (o.area = 0; o.area < net->area_count; o.area++)
            if (!net->routers.at[o.router].down && model_is_in(&net->routers.at[o.router], o.area))
                write_router(&o);
    for_each (const model_link, link, &net->links)
        write_network(&o, link);
    model_borders borders = model_borders_of(net);
    for_each (const model_summary, summary, &borders.summaries)
        write_summary(&o, summary);
    for_each (const model_external, external, &net->externals) {
        uint32_t home = net->routers.at[external->router].home;
        write_external(&o, external, external->router, model_carries_externals(home) ? 0 : home);
    }
    for_each (const model_translation, item, &borders.translations)
        write_external(&o, &net->externals.at[item->external], item->border, 0);
    model_borders_free(&borders);
    vec_free(&o.links);
    vec_free(&o.prefixes);
}
