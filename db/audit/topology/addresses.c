/* Addresses and subnets that are used in two places. */
#include "db/audit/topology/audit.h"

#include "db/audit/topology/groups.h"

/* A vertex's use of an address or a prefix. */
typedef struct use {
    ow_prefix prefix;
    uint32_t area;
    uint32_t vertex;
    uint32_t router; /* NONE for a network */
} use;

typedef VEC(use) uses;
typedef void use_check(audit *self, const use *run, uint32_t count);

static int compare_uses(const void *left, const void *right)
{
    const use *a = left, *b = right;
    int order = ow_prefix_compare(&a->prefix, &b->prefix);
    order = order ? order : COMPARE(a->area, b->area);
    return order ? order : COMPARE(a->vertex, b->vertex);
}

static void add_use(const audit *self, uses *list, ow_prefix prefix, uint32_t area, uint32_t vertex)
{
    const domain_vertex *it = &self->domain->areas.at[area].vertices.at[vertex];
    if (survey_is_live(&self->survey, area, vertex))
        vec_push(list, (use){prefix, area, vertex, it->is_network ? NONE : it->router});
}

/* Checks each run of several uses of one prefix, and frees the list. */
static void check_repeats(audit *self, uses *list, use_check *check)
{
    vec_sort(list, compare_uses);
    for (uint32_t first = 0, end = 0; first < list->count; first = end) {
        while (end < list->count &&
               ow_prefix_compare(&list->at[end].prefix, &list->at[first].prefix) == 0)
            end++;
        if (end - first > 1)
            check(self, &list->at[first], end - first);
    }
    vec_free(list);
}

static u32_vec routers_of(const audit *self, const use *run, uint32_t count)
{
    u32_vec routers = {0};
    for (const use *it = run; it < run + count; it++)
        vec_push(&routers, self->domain->areas.at[it->area].vertices.at[it->vertex].router);
    u32_vec_make_set(&routers);
    return routers;
}

static void conclude(audit *self, finding *found, const use *run, uint32_t count)
{
    u32_vec routers = routers_of(self, run, count);
    audit_list_routers(self, found, &routers);
    string_add(&found->message, ".");
    for (const use *it = run; it < run + count; it++)
        audit_cite_vertex(self, found, it->area, it->vertex);
    finding_name_prefix(found, &run->prefix);
    audit_weigh(self, found);
    vec_free(&routers);
}

static void check_address(audit *self, const use *run, uint32_t count)
{
    const use *other = run + 1;
    while (other < run + count && other->router == run->router)
        other++;
    if (other == run + count)
        return;
    ow_text address = ow_address_text(&run->prefix.address);
    finding *found = audit_raise(self, DUPLICATE_ADDRESS, NONE,
                                 "%s is the address of an interface on each of ", address.s);
    finding_subject(found, "%s", address.s);
    conclude(self, found, run, count);
}

/* Link-local addresses, which are all that OSPFv3 tells for IPv6, may repeat. */
static bool must_be_unique(const ow_address *address)
{
    return address->family == OW_IPV4 && !(address->bytes[0] == 169 && address->bytes[1] == 254);
}

void check_duplicate_addresses(audit *self)
{
    uses list = {0};
    for (uint32_t a = 0; a < self->domain->areas.count; a++) {
        const domain_area *area = &self->domain->areas.at[a];
        for_each (const domain_edge, edge, &area->edges)
            if (edge->kind != EDGE_MEMBER && !edge_is_down(area, edge) &&
                must_be_unique(&edge->address))
                add_use(self, &list, ow_prefix_of(edge->address, 32), a, edge->from);
    }
    check_repeats(self, &list, check_address);
}

static bool is_host(const ow_prefix *prefix)
{
    return prefix->length == ow_address_bits(&prefix->address);
}

static bool is_on_subnet(const audit *self, const domain_edge *edge, const ow_prefix *prefix)
{
    return edge->prefix != NONE &&
           ow_prefix_compare(domain_prefix(self->domain, edge->prefix), prefix) == 0;
}

/*
 * Could both ends of this edge be announcing the prefix because it is the link's own? Not if it is
 * known to be on some other link of the vertex; but an unnumbered link may have any subnet, and any
 * link a second one.
 */
static bool may_carry(const audit *self, const domain_edge *edge, const ow_prefix *prefix,
                      bool placed)
{
    return edge->kind != EDGE_VIRTUAL &&
           (is_on_subnet(self, edge, prefix) || (!placed && !is_host(prefix)));
}

typedef struct places {
    uint32_t all;
    uint32_t links;    /* those with an adjacency */
    uint32_t networks; /* transit networks */
} places;

/* Joins one use with those at the far ends of its links. Returns whether it is on a link. */
static bool join_neighbors(const audit *self, const use *run, uint32_t count, uint32_t i,
                           uint32_t *groups)
{
    const domain_area *area = &self->domain->areas.at[run[i].area];
    const domain_vertex *vertex = &area->vertices.at[run[i].vertex];
    uint32_t end = vertex->first_edge + vertex->edge_count;
    bool placed = false, linked = vertex->is_network;
    for (uint32_t e = vertex->first_edge; e < end; e++)
        placed |= is_on_subnet(self, &area->edges.at[e], &run->prefix);
    for (uint32_t e = vertex->first_edge; e < end; e++) {
        const domain_edge *edge = &area->edges.at[e];
        use wanted = {run->prefix, run[i].area, edge->to, NONE};
        const use *far = bsearch(&wanted, run, count, sizeof *run, compare_uses);
        if (far && !edge_is_down(area, edge) && may_carry(self, edge, &run->prefix, placed)) {
            groups_join(groups, i, (uint32_t)(far - run));
            linked = true;
        }
    }
    return linked;
}

/* One router may announce a prefix twice, or in several areas (RFC 5185). */
static void join_same_router(const use *run, uint32_t count, uint32_t *groups)
{
    key_set routers = KEY_SET(uint32_t);
    uint32_t *latest = mem_zeroed(count, sizeof *latest);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t known = routers.count, number = key_set_add(&routers, &run[i].router);
        if (number < known && run[i].router != NONE)
            groups_join(groups, i, latest[number]);
        latest[number] = i;
    }
    key_set_free(&routers);
    free(latest);
}

static places count_places(const audit *self, const use *run, uint32_t count)
{
    uint32_t *groups = groups_new(count);
    bool *linked = mem_zeroed(count, sizeof *linked);
    for (uint32_t i = 0; i < count; i++)
        linked[i] = join_neighbors(self, run, count, i, groups);
    join_same_router(run, count, groups);

    places found = {0};
    for (uint32_t i = count; i-- > 0;) {
        uint32_t first = groups_find(groups, i);
        linked[first] |= linked[i];
        found.all += first == i;
        found.links += first == i && linked[i];
        found.networks += run[i].router == NONE;
    }
    free(groups);
    free(linked);
    return found;
}

static void check_subnet(audit *self, const use *run, uint32_t count)
{
    places where = count_places(self, run, count);
    if (where.all < 2)
        return;
    ow_text prefix = ow_prefix_text(&run->prefix);
    finding *found;
    if (where.links > 1 && !is_host(&run->prefix)) {
        found = audit_raise(self, DUPLICATE_SUBNET, NONE,
                            "%s is the subnet of %u separate links, announced by ", prefix.s,
                            where.links);
        if (where.networks > 1)
            found->severity = SEVERITY_ERROR;
    } else {
        found = audit_raise(self, SHARED_PREFIX, NONE,
                            "%s is announced by routers that do not all peer on it: ", prefix.s);
    }
    found->weight = where.all;
    finding_subject(found, "%s", prefix.s);
    conclude(self, found, run, count);
}

/* RFC 2328 12.4.1.1, option 1: a host route to the far end of a point-to-point link. */
static bool is_neighbors_address(const domain_area *area, uint32_t v, const ow_prefix *prefix)
{
    const domain_vertex *vertex = &area->vertices.at[v];
    uint32_t end = is_host(prefix) ? vertex->first_edge + vertex->edge_count : 0;
    for (uint32_t e = vertex->first_edge; e < end; e++) {
        uint32_t back = area->edges.at[e].back;
        if (back != NONE && ow_prefix_contains(prefix, &area->edges.at[back].address))
            return true;
    }
    return false;
}

void check_duplicate_subnets(audit *self)
{
    uses list = {0};
    for (uint32_t a = 0; a < self->domain->areas.count; a++) {
        const domain_area *area = &self->domain->areas.at[a];
        for_each (const domain_stub, stub, &area->stubs) {
            const ow_prefix *prefix = domain_prefix(self->domain, stub->prefix);
            if (!stub->down && !is_neighbors_address(area, stub->vertex, prefix))
                add_use(self, &list, *prefix, a, stub->vertex);
        }
    }
    check_repeats(self, &list, check_subnet);
}
