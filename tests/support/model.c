#include "tests/support/model.h"

#include "tests/support/random.h"

#include <assert.h>

enum { PLANE_SIZE = 1000, REACH_OF_COST_STEP = 60, LINK_ADDRESSES = 16, ROUTERS_PER_ASBR = 100 };

static const uint32_t LINK_BLOCK = 0x0A000000;     /* 10.0.0.0/8 */
static const uint32_t EXTERNAL_BLOCK = 0x64400000; /* 100.64.0.0/10 */

typedef struct builder {
    model *net;
    uint64_t seed;
    uint32_t area;
    u32_vec members; /* of that area, in the order in which they joined */
    uint32_t next_subnet;
} builder;

model_area_kind model_kind_of(uint32_t area)
{
    return area == 0 ? MODEL_NORMAL : (model_area_kind)((area - 1) % MODEL_AREA_KINDS);
}

uint32_t model_options(ow_dialect dialect, uint32_t area)
{
    uint32_t options = dialect == OW_V2 ? 0 : OW_OPTION_V6 | OW_OPTION_R;
    if (model_carries_externals(area))
        return options | OW_OPTION_E;
    return options | (model_kind_of(area) == MODEL_NSSA ? OW_OPTION_N : 0);
}

uint32_t model_range_of(const model *net, uint32_t area)
{
    return LINK_BLOCK + (area << (32 - net->range_length));
}

uint32_t model_port_address(const model *net, uint32_t port)
{
    const model_link *link = &net->links.at[net->ports.at[port].link];
    return link->subnet + 1 + port - link->first_port;
}

/* IPv6 embeds the IPv4 address after 2001:db8::/32, and gives hosts the full length. */
ow_prefix model_prefix(ow_dialect dialect, uint32_t address, unsigned length)
{
    if (dialect != OW_V3)
        return ow_prefix_of(ow_ipv4(address), length);
    uint8_t bytes[16] = {0x20, 0x01, 0x0D, 0xB8};
    memcpy(bytes + 4, ow_ipv4(address).bytes, 4);
    return ow_prefix_of(ow_ipv6(bytes), length == 32 ? 128 : length == 0 ? 0 : 32 + length);
}

static uint32_t span(const model *net, uint32_t a, uint32_t b)
{
    const model_router *p = &net->routers.at[a];
    const model_router *q = &net->routers.at[b];
    return MAX(p->x, q->x) - MIN(p->x, q->x) + MAX(p->y, q->y) - MIN(p->y, q->y);
}

/* Few distinct costs, so that equal-cost paths are as common as in real networks. */
static void add_link(builder *b, const uint32_t *routers, uint32_t count)
{
    static const uint16_t BY_SPEED[] = {10, 10, 10, 10, 20, 20, 40, 100};
    model *net = b->net;
    uint32_t cost = BY_SPEED[random_below(&b->seed, COUNT_OF(BY_SPEED))] +
                    span(net, routers[0], routers[1]) / REACH_OF_COST_STEP * 10;
    vec_push(&net->links, (model_link){b->area, b->next_subnet, net->ports.count, count});
    b->next_subnet += LINK_ADDRESSES;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t asymmetry = random_below(&b->seed, 100) == 0 ? 10 : 0;
        vec_push(&net->routers.at[routers[i]].ports, net->ports.count);
        vec_push(&net->ports,
                 (model_port){routers[i], net->links.count - 1, (uint16_t)(cost + asymmetry)});
    }
}

static bool are_linked(const model *net, uint32_t a, uint32_t b)
{
    for_each (const uint32_t, port, &net->routers.at[a].ports) {
        const model_link *link = &net->links.at[net->ports.at[*port].link];
        for (uint32_t i = 0; i < link->port_count; i++)
            if (net->ports.at[link->first_port + i].router == b)
                return true;
    }
    return false;
}

/* To the nearest earlier member that is no neighbor yet; failing that, a parallel link. */
static void link_upward(builder *b, uint32_t member)
{
    uint32_t ends[2] = {b->members.at[member], b->members.at[0]};
    uint32_t nearest = UINT32_MAX;
    for (uint32_t i = 0; i < member; i++) {
        uint32_t distance = span(b->net, ends[0], b->members.at[i]);
        if (distance < nearest && !are_linked(b->net, ends[0], b->members.at[i])) {
            nearest = distance;
            ends[1] = b->members.at[i];
        }
    }
    add_link(b, ends, 2);
}

static void add_lan(builder *b)
{
    uint32_t count = 3 + random_below(&b->seed, MIN(4, b->members.count - 2));
    add_link(b, b->members.at + random_below(&b->seed, b->members.count - count + 1), count);
}

static void wire_area(builder *b, uint32_t links, uint32_t lans)
{
    uint32_t goal = b->net->links.count + links;
    uint32_t size = b->members.count;
    assert(size >= 3);
    b->next_subnet = model_range_of(b->net, b->area);
    for (uint32_t member = 1; member < size; member++) {
        link_upward(b, member);
        if (links > size && random_below(&b->seed, 20) != 0)
            link_upward(b, member);
    }
    /* The links to spare go mostly to the core. */
    while (b->net->links.count < goal)
        link_upward(b, 1 + random_below(&b->seed, 1 + random_below(&b->seed, size - 1)));
    for (uint32_t i = 0; i < lans; i++)
        add_lan(b);
}

static void add_routers(builder *b, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        model_router router = {.home = b->area, .x = random_below(&b->seed, PLANE_SIZE)};
        router.y = random_below(&b->seed, PLANE_SIZE);
        vec_push(&b->members, b->net->routers.count);
        vec_push(&b->net->routers, router);
    }
}

static uint32_t share(uint32_t total, uint32_t parts, uint32_t part)
{
    return total / parts + (part < total % parts);
}

/* Area k hangs from backbone routers 2k - 2 and 2k - 1. */
static void add_area(builder *b, const model_shape *shape)
{
    uint32_t parts = b->net->area_count;
    uint32_t border_count = b->area == 0 ? 2 * shape->areas : 0;
    b->members.count = 0;
    for (uint32_t back = 2; b->area != 0 && back > 0; back--) {
        b->net->routers.at[2 * b->area - back].borders = b->area;
        vec_push(&b->members, 2 * b->area - back);
    }
    add_routers(b, border_count + share(shape->routers - 2 * shape->areas, parts, b->area));
    wire_area(b, share(shape->links, parts, b->area), share(shape->lans, parts, b->area));
}

static u32_vec choose_asbrs(builder *b)
{
    u32_vec asbrs = {0};
    assert(b->net->routers.count > 0);
    while (asbrs.count < 3 + b->net->routers.count / ROUTERS_PER_ASBR) {
        uint32_t number = random_below(&b->seed, b->net->routers.count);
        model_router *router = &b->net->routers.at[number];
        if (model_carries_externals(router->home) || model_kind_of(router->home) == MODEL_NSSA) {
            router->is_asbr = true;
            vec_push(&asbrs, number);
        }
    }
    return asbrs;
}

static void add_external(builder *b, uint32_t number, uint32_t asbr)
{
    const model_router *router = &b->net->routers.at[asbr];
    model_external external = {asbr, EXTERNAL_BLOCK + number * 16, 20, .type2 = number % 4 != 0};
    if (model_kind_of(router->home) == MODEL_NSSA)
        external.forwarding = model_router_id(asbr);
    else if (number % 16 == 1)
        external.forwarding = model_port_address(b->net, router->ports.at[0]);
    vec_push(&b->net->externals, external);
}

static void add_externals(builder *b, uint32_t count)
{
    u32_vec asbrs = choose_asbrs(b);
    assert(asbrs.count > 0);
    for (uint32_t number = 0; number < count; number++) {
        uint32_t first = asbrs.at[random_below(&b->seed, asbrs.count)];
        uint32_t second = asbrs.at[random_below(&b->seed, asbrs.count)];
        add_external(b, number, first);
        const model_router *other = &b->net->routers.at[second];
        /* A translator could not announce both its own and a translation. */
        if (number % 32 == 2 && second != first && model_carries_externals(other->home) &&
            model_kind_of(other->borders) != MODEL_NSSA)
            add_external(b, number, second);
    }
    vec_free(&asbrs);
}

model model_generate(const model_shape *shape)
{
    model net = {.area_count = shape->areas + 1, .range_length = 8};
    while (1U << (net.range_length - 8) < net.area_count)
        net.range_length++;
    builder b = {&net, shape->seed};
    do
        add_area(&b, shape);
    while (++b.area < net.area_count);
    if (shape->externals)
        add_externals(&b, shape->externals);
    vec_free(&b.members);
    return net;
}

void model_free(model *net)
{
    for_each (model_router, router, &net->routers)
        vec_free(&router->ports);
    vec_free(&net->routers);
    vec_free(&net->links);
    vec_free(&net->ports);
    vec_free(&net->externals);
}
