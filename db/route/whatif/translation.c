/* RFC 3101 3: which border router of an NSSA translates, and which type 5 LSAs that gives. */
#include "db/route/whatif/duties.h"

static bool is_translatable(const domain_external *type7, uint32_t nssa)
{
    return type7->area == nssa && type7->propagate && type7->forwarding.family != OW_NO_FAMILY;
}

/* A translator may be set to change the metric, or to leave the forwarding address out. */
static bool says_the_same(const domain_external *type5, const domain_external *other)
{
    if (type5->forwarding.family == OW_NO_FAMILY)
        return type5->type2 == other->type2 && type5->cost == other->cost;
    return ow_address_compare(&type5->forwarding, &other->forwarding) == 0;
}

static bool borders_on(const route_domain *domain, uint32_t router, uint32_t nssa)
{
    uint32_t vertex = domain_vertex_of(domain, router, nssa);
    return vertex != NONE && domain->areas.at[nssa].vertices.at[vertex].flags & OW_ROUTER_B;
}

/* Its like as announced by `router`, or by any border router of the NSSA if that is NONE. */
static const domain_external *announcement_of(const route_domain *domain,
                                              const domain_external *like, uint32_t nssa,
                                              uint32_t router)
{
    for_each_external (type5, domain, like->prefix)
        if (type5->area == NONE && !type5->down && says_the_same(type5, like) &&
            (router == NONE ? borders_on(domain, type5->router, nssa) : type5->router == router))
            return type5;
    return NULL;
}

static void find_in_range(const route_domain *domain, uint32_t range, uint32_t nssa, u32_vec *found)
{
    const ow_prefix *outer = domain_prefix(domain, range);
    for (uint32_t rank = domain_prefix_rank(domain, outer) + 1;
         outer->length > 0 && rank < domain->prefix_order.count; rank++) {
        uint32_t prefix = domain->prefix_order.at[rank];
        if (!ow_prefix_covers(outer, domain_prefix(domain, prefix)))
            break;
        for_each_external (type7, domain, prefix)
            if (is_translatable(type7, nssa) && !announcement_of(domain, type7, nssa, NONE))
                vec_push(found, (uint32_t)(type7 - domain->externals.at));
    }
}

/* The type 7 LSAs that a type 5 stands for: 3.2 step 2, or else step 3. */
static u32_vec originals_of(const route_domain *domain, const domain_external *type5, uint32_t nssa)
{
    u32_vec found = {0};
    for_each_external (type7, domain, type5->prefix)
        if (is_translatable(type7, nssa) && type7->router != type5->router &&
            says_the_same(type5, type7))
            vec_push(&found, (uint32_t)(type7 - domain->externals.at));
    if (found.count == 0 && type5->forwarding.family == OW_NO_FAMILY)
        find_in_range(domain, type5->prefix, nssa, &found);
    return found;
}

/*
 * A type 7 LSA that another translates, or that may be untranslated only because it has a rival. A
 * translation without a forwarding address is taken over as it is.
 */
static bool may_take_over(const route_domain *domain, const domain_external *external,
                          uint32_t nssa)
{
    if (is_translatable(external, nssa)) {
        const domain_external *type5 = announcement_of(domain, external, nssa, NONE);
        bool has_rival = domain->sources.at[domain->first_source.at[external->prefix]].next != NONE;
        return type5 ? type5->forwarding.family != OW_NO_FAMILY : has_rival;
    }
    if (external->area != NONE || external->forwarding.family != OW_NO_FAMILY ||
        !borders_on(domain, external->router, nssa))
        return false;
    u32_vec originals = originals_of(domain, external, nssa);
    bool is_translation = originals.count > 0;
    vec_free(&originals);
    return is_translation;
}

void translations_prepare(const border *self, const route_domain *present, route_domain *ready)
{
    for_each (const outlet, from, &self->outlets) {
        if (present->areas.at[from->area].kind != AREA_NSSA)
            continue;
        for_each (const domain_external, external, &present->externals) {
            if (external->router == self->router || !may_take_over(present, external, from->area) ||
                announcement_of(present, external, from->area, self->router))
                continue;
            domain_external standby = *external;
            standby.router = self->router;
            standby.area = NONE;
            standby.propagate = false;
            standby.down = true;
            standby.lsa.advertising_router = present->routers.at[self->router].id;
            standby.lsa.type = ow_lsa_type_of(instance_dialect(present->instance), OW_LSA_EXTERNAL);
            vec_push(&ready->externals, standby);
        }
    }
}

/* A rival must also be reachable as an ASBR, where the source shows that it is one. */
static bool is_cut_off(const route_table *table, uint32_t router)
{
    const route_domain *domain = table->domain;
    for_each (const attachment, in, &domain->routers.at[router].areas) {
        const domain_area *area = &domain->areas.at[in->area];
        if (area->kind == AREA_NORMAL && area->vertices.at[in->vertex].flags & OW_ROUTER_E)
            return route_to_asbr(table, router).type == ROUTE_NONE;
    }
    return false;
}

/* RFC 3101 3.1. Routers ascend by ID as their vertices do. */
static bool is_elected(const route_table *table, uint32_t nssa)
{
    const domain_area *area = &table->domain->areas.at[nssa];
    const area_tree *tree = &table->trees[nssa];
    if (area->vertices.at[tree->root].flags & OW_ROUTER_NT)
        return true;
    for (uint32_t v = 0; v < area->router_count; v++) {
        const domain_vertex *rival = &area->vertices.at[v];
        if (rival->flags & OW_ROUTER_B && (v > tree->root || rival->flags & OW_ROUTER_NT) &&
            tree->nodes[v].distance != UNREACHABLE && !is_cut_off(table, rival->router))
            return false;
    }
    return true;
}

/* RFC 3101 3.2: the first of its originals that is installed in the table, or NONE. */
static uint32_t installed_original(route_table *table, const translation *item)
{
    for_each (const uint32_t, original, &item->originals) {
        route path;
        if (route_external_path(table, *original, &path) != EXTERNAL_USABLE)
            continue;
        int order;
        route_compare(&path, &table->routes.at[table->domain->externals.at[*original].prefix],
                      &order);
        if (order == 0 || item->even_if_beaten)
            return *original;
    }
    return NONE;
}

static bool has_sibling_up(const route_domain *domain, const domain_external *type5)
{
    for_each_external (other, domain, type5->prefix)
        if (other->area == NONE && other->router == type5->router && !other->down)
            return true;
    return false;
}

/* False for one that the RFC does not explain: it stays as it is. */
static bool learn_translation(outlet *from, route_table *table, translation *item, bool elected)
{
    const domain_external *type5 = &table->domain->externals.at[item->external];
    bool installed = installed_original(table, item) != NONE;
    if (type5->down)
        return !elected || !installed || has_sibling_up(table->domain, type5);
    item->even_if_beaten = !installed;
    if (installed_original(table, item) == NONE)
        return false;
    from->translates = true;
    from->always_translates = !elected;
    return true;
}

static void learn_outlet(border *self, route_table *table, uint32_t number)
{
    const route_domain *domain = table->domain;
    outlet *from = &self->outlets.at[number];
    bool elected = is_elected(table, from->area);
    for (uint32_t i = 0; i < domain->externals.count; i++) {
        const domain_external *type5 = &domain->externals.at[i];
        if (type5->area != NONE || type5->router != self->router)
            continue;
        translation item = {i, number, originals_of(domain, type5, from->area)};
        if (item.originals.count && learn_translation(from, table, &item, elected))
            vec_push(&self->translations, item);
        else
            vec_free(&item.originals);
    }
}

void translations_learn(border *self, route_table *table)
{
    for (uint32_t i = 0; i < self->outlets.count; i++)
        if (table->domain->areas.at[self->outlets.at[i].area].kind == AREA_NSSA)
            learn_outlet(self, table, i);
}

static const domain_external *as_it_was(const review *r, const translation *item)
{
    return &r->policy->domain->externals.at[item->external];
}

static bool are_siblings(const review *r, const translation *a, const translation *b)
{
    return a->outlet == b->outlet && as_it_was(r, a)->prefix == as_it_was(r, b)->prefix;
}

/* Of the candidates for one prefix, those announced now stay if they can; else the first that can.
 */
static void review_siblings(const review *r, const translation *first, const translation *end,
                            bool is_translator)
{
    bool is_taken = false;
    for (int standing_by = 0; standing_by < 2; standing_by++) {
        for (const translation *item = first; item < end; item++) {
            if (as_it_was(r, item)->down != standing_by)
                continue;
            bool is_wanted = is_translator && !(standing_by && is_taken);
            uint32_t original = is_wanted ? installed_original(r->table, item) : NONE;
            domain_edit edit = edit_of(r->policy->domain, PART_EXTERNAL, NONE, item->external);
            edit.down = original == NONE;
            if (!edit.down && edit.forwarding.family != OW_NO_FAMILY)
                edit.forwarding = r->pen->domain->externals.at[original].forwarding;
            editor_apply(r->pen, &edit);
            is_taken |= !edit.down;
        }
    }
}

void translations_review(const review *r)
{
    const border *self = r->self;
    const outlet *from = NULL;
    bool is_translator = false;
    for (uint32_t i = 0, end; i < self->translations.count; i = end) {
        const translation *first = &self->translations.at[i];
        if (from != &self->outlets.at[first->outlet]) {
            from = &self->outlets.at[first->outlet];
            is_translator = borders_on(r->pen->domain, self->router, from->area) &&
                            (from->always_translates || is_elected(r->table, from->area));
        }
        for (end = i + 1; end < self->translations.count; end++)
            if (!are_siblings(r, first, &self->translations.at[end]))
                break;
        review_siblings(r, first, self->translations.at + end, is_translator);
    }
}
