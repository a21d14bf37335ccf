/*
 * Which two ends make one point-to-point or virtual link, and which subnet is its own. Router-LSAs
 * say neither outright, and with parallel links each next hop depends on it.
 */
#include "db/route/build.h"

/* Beyond this many comparisons for one pair of routers, ends are paired in order. */
enum { MOST_COMPARISONS = 1 << 16 };

typedef struct edge_run {
    domain_edge *at;
    uint32_t count;
} edge_run;

typedef struct stub_run {
    const domain_stub *at;
    uint32_t count;
} stub_run;

typedef struct pairing {
    const route_domain *domain;
    domain_area *area;
    stub_run *stubs; /* by vertex; each run ascends by prefix */
    bool *taken;     /* by stub: it is some link's subnet */
} pairing;

static int compare_stub_prefix(const void *prefix, const void *stub)
{
    return COMPARE(*(const uint32_t *)prefix, ((const domain_stub *)stub)->prefix);
}

static const domain_stub *find_stub(const pairing *p, uint32_t vertex, uint32_t prefix)
{
    stub_run run = p->stubs[vertex];
    return run.count ? bsearch(&prefix, run.at, run.count, sizeof *run.at, compare_stub_prefix)
                     : NULL;
}

/* The longest of the router's own stubs that holds the address and has room for a neighbor. */
static uint32_t subnet_by_address(const pairing *p, const domain_edge *edge)
{
    for (unsigned length = ow_address_bits(&edge->address); length-- > 1;) {
        if (!p->domain->has_length[length])
            continue;
        ow_prefix subnet = ow_prefix_of(edge->address, length);
        uint32_t prefix = domain_find_prefix(p->domain, &subnet);
        if (find_stub(p, edge->from, prefix))
            return prefix;
    }
    return NONE;
}

/* Without addresses: a subnet that both routers announce, each at the cost of its end. */
static uint32_t subnet_by_costs(const pairing *p, const domain_edge *a, const domain_edge *b)
{
    if (p->stubs[a->from].count > p->stubs[b->from].count)
        return subnet_by_costs(p, b, a);
    const domain_stub *best = NULL;
    uint8_t best_length = 0;
    for_each (const domain_stub, ours, &p->stubs[a->from]) {
        const ow_prefix *prefix = domain_prefix(p->domain, ours->prefix);
        if (ours->cost != a->cost || p->taken[ours - p->area->stubs.at] ||
            prefix->length <= best_length || prefix->length == ow_address_bits(&prefix->address))
            continue;
        const domain_stub *theirs = find_stub(p, b->from, ours->prefix);
        if (theirs && theirs->cost == b->cost) {
            best = ours;
            best_length = prefix->length;
        }
    }
    return best ? best->prefix : NONE;
}

static void give_subnet(const pairing *p, domain_edge *edge, uint32_t prefix)
{
    const domain_stub *stub = find_stub(p, edge->from, prefix);
    if (stub)
        p->taken[stub - p->area->stubs.at] = true;
    edge->prefix = prefix;
}

typedef bool end_test(const domain_edge *a, const domain_edge *b);

static bool name_each_other(const domain_edge *a, const domain_edge *b)
{
    return a->neighbor_interface == b->interface && b->neighbor_interface == a->interface;
}

static bool share_a_subnet(const domain_edge *a, const domain_edge *b)
{
    return a->prefix != NONE && a->prefix == b->prefix;
}

static bool are_ipv4_within(const domain_edge *a, const domain_edge *b, uint32_t block)
{
    return a->address.family == OW_IPV4 && b->address.family == OW_IPV4 &&
           (ow_ipv4_number(&a->address) ^ ow_ipv4_number(&b->address)) < block;
}

static bool share_a_slash_31(const domain_edge *a, const domain_edge *b)
{
    return are_ipv4_within(a, b, 2);
}

static bool share_a_slash_30(const domain_edge *a, const domain_edge *b)
{
    return are_ipv4_within(a, b, 4);
}

static bool share_a_slash_24(const domain_edge *a, const domain_edge *b)
{
    return are_ipv4_within(a, b, 256);
}

static bool look_alike(const domain_edge *a, const domain_edge *b)
{
    return a->cost == b->cost && a->address.family == b->address.family;
}

static void pair(const pairing *p, domain_edge *a, domain_edge *b)
{
    a->back = (uint32_t)(b - p->area->edges.at);
    b->back = (uint32_t)(a - p->area->edges.at);
}

static void pair_by(const pairing *p, edge_run ours, edge_run theirs, end_test *match)
{
    for_each (domain_edge, a, &ours)
        for_each (domain_edge, b, &theirs)
            if (a->back == NONE && b->back == NONE && match(a, b))
                pair(p, a, b);
}

static void pair_in_order(const pairing *p, edge_run ours, edge_run theirs)
{
    uint32_t next = 0;
    for_each (domain_edge, a, &ours) {
        while (next < theirs.count && theirs.at[next].back != NONE)
            next++;
        if (a->back == NONE && next < theirs.count)
            pair(p, a, &theirs.at[next]);
    }
}

/* RFC 2328 16.1 step 2b and its footnote: any link back will do, even another one. */
static void let_pass(const pairing *p, edge_run ours, edge_run theirs)
{
    for_each (domain_edge, a, &ours)
        if (a->back == NONE)
            a->back = (uint32_t)(theirs.at - p->area->edges.at);
}

static bool names_interfaces(const pairing *p, const domain_edge *edge)
{
    const domain_vertex *vertices = p->area->vertices.at;
    return instance_dialect(p->domain->instance) != OW_V2 && edge->kind == EDGE_POINT_TO_POINT &&
           !vertices[edge->from].partial && !vertices[edge->to].partial;
}

static void pair_runs(const pairing *p, edge_run ours, edge_run theirs)
{
    static end_test *const surest_first[] = {share_a_subnet, share_a_slash_31, share_a_slash_30,
                                             share_a_slash_24, look_alike};
    uint64_t comparisons = (uint64_t)ours.count * theirs.count;
    /* Among parallel OSPFv3 links, FRR and BIRD use only those whose ends name each other. */
    if (comparisons > 1 && comparisons <= MOST_COMPARISONS && names_interfaces(p, ours.at)) {
        pair_by(p, ours, theirs, name_each_other);
        return;
    }
    if (comparisons > 1 && comparisons <= MOST_COMPARISONS)
        for (size_t i = 0; i < COUNT_OF(surest_first); i++)
            pair_by(p, ours, theirs, surest_first[i]);
    pair_in_order(p, ours, theirs);
    let_pass(p, ours, theirs);
    let_pass(p, theirs, ours);
}

/* The edges of `from` that lead to `to` and are of that kind. They lie side by side. */
static edge_run find_run(const domain_area *area, uint32_t from, uint32_t to, edge_kind kind)
{
    const domain_vertex *vertex = &area->vertices.at[from];
    domain_edge *edges = &area->edges.at[vertex->first_edge];
    uint32_t low = 0;
    for (uint32_t high = vertex->edge_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (edges[middle].to < to || (edges[middle].to == to && edges[middle].kind < kind))
            low = middle + 1;
        else
            high = middle;
    }
    edge_run run = {&edges[low], 0};
    while (low + run.count < vertex->edge_count && run.at[run.count].to == to &&
           run.at[run.count].kind == kind)
        run.count++;
    return run;
}

static void pair_all(const pairing *p)
{
    domain_area *area = p->area;
    for (uint32_t e = 0; e < area->edges.count;) {
        const domain_edge *edge = &area->edges.at[e];
        if (edge->to >= area->router_count || edge->to <= edge->from) {
            e++;
            continue;
        }
        edge_run ours = find_run(area, edge->from, edge->to, edge->kind);
        edge_run theirs = find_run(area, edge->to, edge->from, edge->kind);
        if (theirs.count)
            pair_runs(p, ours, theirs);
        e += ours.count;
    }
}

/* An end that knows the subnet tells the other; where neither can, it is guessed from costs. */
static void share_subnets(const pairing *p, bool guess)
{
    domain_area *area = p->area;
    bool v2 = instance_dialect(p->domain->instance) == OW_V2;
    for (uint32_t e = 0; e < area->edges.count; e++) {
        domain_edge *a = &area->edges.at[e];
        if (a->kind != EDGE_POINT_TO_POINT || !edge_is_paired(area, e))
            continue;
        domain_edge *b = &area->edges.at[a->back];
        uint32_t prefix = a->prefix != NONE ? a->prefix : b->prefix;
        if (prefix == NONE && guess && e < a->back && (!v2 || area->vertices.at[a->from].partial))
            prefix = subnet_by_costs(p, a, b);
        if (prefix != NONE)
            give_subnet(p, a, prefix);
        if (b->prefix == NONE)
            give_subnet(p, b, prefix);
    }
}

void pairing_match_ends(const route_domain *domain, domain_area *area)
{
    pairing p = {
        .domain = domain,
        .area = area,
        .stubs = mem_zeroed(area->vertices.count, sizeof(stub_run)),
        .taken = mem_zeroed(area->stubs.count, sizeof(bool)),
    };
    for_each (const domain_stub, stub, &area->stubs)
        if (p.stubs[stub->vertex].count++ == 0)
            p.stubs[stub->vertex].at = stub;
    for_each (domain_edge, edge, &area->edges)
        if (edge->kind == EDGE_POINT_TO_POINT && edge->address.family == OW_IPV4 &&
            edge->prefix == NONE)
            edge->prefix = subnet_by_address(&p, edge);
    pair_all(&p);
    share_subnets(&p, false);
    share_subnets(&p, true);
    free(p.stubs);
    free(p.taken);
}
