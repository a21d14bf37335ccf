#include "tests/support/model_borders.h"

enum { FAR = OW_LS_INFINITY, STUB_DEFAULT_COST = 1 };

/* A border router's costs, by destination: each link, each loopback, each router, each range. */
typedef struct view {
    uint32_t *backbone; /* inside the backbone */
    uint32_t *inner;    /* inside its other area */
    uint32_t *offered;  /* what it announces to the backbone */
} view;

static uint32_t loopback_slot(const model *net, uint32_t router)
{
    return net->links.count + router;
}

static uint32_t router_slot(const model *net, uint32_t router)
{
    return net->links.count + net->routers.count + router;
}

static uint32_t range_slot(const model *net, uint32_t area)
{
    return net->links.count + 2 * net->routers.count + area;
}

static uint32_t *all_far(const model *net)
{
    uint32_t count = range_slot(net, net->area_count);
    uint32_t *costs = mem_resize(NULL, count, sizeof *costs);
    for (uint32_t slot = 0; slot < count; slot++)
        costs[slot] = FAR;
    return costs;
}

static bool lower(uint32_t *cost, uint32_t offer)
{
    bool is_lower = offer < *cost;
    *cost = MIN(*cost, offer);
    return is_lower;
}

/* Bellman-Ford. A link's subnet costs what it costs to step onto the link. */
static uint32_t *costs_within(const model *net, uint32_t root, uint32_t area)
{
    uint32_t *costs = all_far(net);
    costs[router_slot(net, root)] = net->routers.at[root].down ? FAR : 0;
    for (bool moved = true; moved;) {
        moved = false;
        for_each (const model_port, port, &net->ports) {
            if (net->links.at[port->link].area != area || !model_port_is_up(net, port))
                continue;
            uint32_t *router = &costs[router_slot(net, port->router)];
            moved |= lower(&costs[port->link], *router + port->cost);
            moved |= lower(router, costs[port->link]);
        }
    }
    for (uint32_t router = 0; router < net->routers.count; router++)
        if (net->routers.at[router].home == area)
            costs[loopback_slot(net, router)] = costs[router_slot(net, router)];
    return costs;
}

static view view_of(const model *net, uint32_t border)
{
    uint32_t area = net->routers.at[border].borders;
    view sees = {costs_within(net, border, 0), costs_within(net, border, area), all_far(net)};
    uint32_t *range = &sees.offered[range_slot(net, area)];
    for (uint32_t slot = 0; slot < range_slot(net, 0); slot++) {
        uint32_t cost = sees.inner[slot];
        if (slot < net->links.count && model_kind_of(area) == MODEL_RANGED) {
            if (cost < FAR)
                *range = *range == FAR ? cost : MAX(*range, cost);
        } else if (slot < router_slot(net, 0) ||
                   (model_carries_externals(area) && slot != router_slot(net, border))) {
            /* For an ASBR too: by RFC 2328 16.4.1, a path outside the backbone is preferred. */
            sees.offered[slot] = cost;
        }
    }
    return sees;
}

/* What a border router announces to its other area. */
static uint32_t cost_inward(const model *net, const view *views, uint32_t border, uint32_t slot)
{
    const view *own = &views[border];
    bool is_router = slot >= router_slot(net, 0) && slot < range_slot(net, 0);
    if (own->inner[slot] < FAR || own->offered[slot] < FAR ||
        (is_router && slot == router_slot(net, border)))
        return FAR;
    if (own->backbone[slot] < FAR)
        return own->backbone[slot];
    uint32_t cost = FAR;
    for (uint32_t other = 0; other < 2 * (net->area_count - 1); other++)
        lower(&cost, own->backbone[router_slot(net, other)] + views[other].offered[slot]);
    return cost;
}

static bool has_e_bit(const model_router *router)
{
    return router->is_asbr || model_kind_of(router->borders) == MODEL_NSSA;
}

static void announce(const model *net, model_borders *out, model_summary summary, uint32_t slot)
{
    if (slot < loopback_slot(net, 0)) {
        summary.address = net->links.at[slot].subnet;
        summary.length = (uint8_t)model_subnet_length(&net->links.at[slot]);
    } else if (slot < router_slot(net, 0)) {
        summary.address = model_router_id(slot - loopback_slot(net, 0));
        summary.length = 32;
    } else if (slot < range_slot(net, 0)) {
        uint32_t router = slot - router_slot(net, 0);
        if (!has_e_bit(&net->routers.at[router]) || !model_carries_externals(summary.area))
            return;
        summary.address = model_router_id(router);
        summary.of_asbr = true;
    } else {
        summary.address = model_range_of(net, slot - range_slot(net, 0));
        summary.length = net->range_length;
    }
    if (summary.cost < FAR)
        vec_push(&out->summaries, summary);
}

static void summarise(const model *net, const view *views, uint32_t border, model_borders *out)
{
    uint32_t area = net->routers.at[border].borders;
    model_area_kind kind = model_kind_of(area);
    if (kind == MODEL_STUB || kind == MODEL_TOTALLY_STUBBY)
        vec_push(&out->summaries, (model_summary){area, border, 0, STUB_DEFAULT_COST});
    for (uint32_t slot = 0; slot < range_slot(net, net->area_count); slot++) {
        announce(net, out, (model_summary){0, border, .cost = views[border].offered[slot]}, slot);
        if (kind == MODEL_TOTALLY_STUBBY)
            continue;
        uint32_t cost = cost_inward(net, views, border, slot);
        announce(net, out, (model_summary){area, border, .cost = cost}, slot);
    }
}

/* Of an NSSA's two border routers the odd one has the higher ID, and wins if the other sees it. */
static void translate(const model *net, const view *own, uint32_t border, model_borders *out)
{
    uint32_t area = net->routers.at[border].borders;
    uint32_t rival = router_slot(net, border | 1);
    if (model_kind_of(area) != MODEL_NSSA ||
        (border % 2 == 0 && own->inner[rival] < FAR && own->backbone[rival] < FAR))
        return;
    for (uint32_t i = 0; i < net->externals.count; i++) {
        uint32_t asbr = net->externals.at[i].router;
        if (net->routers.at[asbr].home == area && own->inner[router_slot(net, asbr)] < FAR)
            vec_push(&out->translations, (model_translation){border, i});
    }
}

model_borders model_borders_of(const model *net)
{
    uint32_t count = 2 * (net->area_count - 1);
    view *views = mem_zeroed(count, sizeof *views);
    model_borders out = {0};
    for (uint32_t border = 0; border < count; border++)
        views[border] = view_of(net, border);
    for (uint32_t border = 0; border < count; border++) {
        if (net->routers.at[border].down)
            continue;
        summarise(net, views, border, &out);
        translate(net, &views[border], border, &out);
    }
    for (uint32_t border = 0; border < count; border++) {
        free(views[border].backbone);
        free(views[border].inner);
        free(views[border].offered);
    }
    free(views);
    return out;
}

void model_borders_free(model_borders *borders)
{
    vec_free(&borders->summaries);
    vec_free(&borders->translations);
}
