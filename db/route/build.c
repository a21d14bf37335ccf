/* From a database to a domain. */
#include "db/route/build.h"

static bool bears_on_routes(const lsdb_entry *entry)
{
    ow_lsa_kind kind = entry->lsa.kind;
    return kind != OW_LSA_UNKNOWN && kind != OW_LSA_OPAQUE && kind != OW_LSA_GROUP_MEMBERSHIP;
}

static bool is_in_an_area(const lsdb_entry *entry)
{
    return entry->lsa.kind != OW_LSA_EXTERNAL;
}

static bool is_extended(const lsdb_entry *entry)
{
    return ow_lsa_is_extended(entry->lsa.dialect, entry->key.type);
}

/* A router in one area; or in the AS as a whole. */
typedef struct originator {
    uint32_t router;
    uint32_t in_an_area;
    uint32_t area;
} originator;

static originator originator_of(const lsdb_entry *entry)
{
    return (originator){entry->key.advertising_router, is_in_an_area(entry), entry->key.area};
}

/*
 * RFC 8362 6: where a router originates both formats it still computes from the legacy one, and its
 * extended LSAs would only say everything twice. Areas migrate one by one, and externals last.
 */
static lsdb_entries entries_in_use(const lsdb_entries *entries)
{
    bool any_extended = false;
    for_each (const lsdb_entry *const, each, entries)
        any_extended |= is_extended(*each);
    key_set legacy = KEY_SET(originator);
    for_each (const lsdb_entry *const, each, entries) {
        originator by = originator_of(*each);
        if (any_extended && (*each)->lsa.kind == OW_LSA_ROUTER && !is_extended(*each)) {
            key_set_add(&legacy, &by);
            key_set_add(&legacy, &(originator){by.router});
        }
    }
    lsdb_entries used = {0};
    for_each (const lsdb_entry *const, each, entries) {
        originator by = originator_of(*each);
        if (bears_on_routes(*each) && (!is_extended(*each) || key_set_find(&legacy, &by) == NONE))
            vec_push(&used, *each);
    }
    key_set_free(&legacy);
    return used;
}

static void add_routers(route_domain *domain, const lsdb_entries *entries)
{
    key_set ids = KEY_SET(uint32_t);
    for_each (const lsdb_entry *const, each, entries) {
        key_set_add(&ids, &(*each)->key.advertising_router);
        if ((*each)->lsa.kind == OW_LSA_ASBR_SUMMARY) {
            uint32_t asbr = ow_asbr_summary_body(&(*each)->lsa).router;
            key_set_add(&ids, &asbr);
        }
    }
    sort_items(ids.keys, ids.count, sizeof(uint32_t), compare_u32);
    for (uint32_t i = 0; i < ids.count; i++)
        vec_push(&domain->routers, (domain_router){.id = *(const uint32_t *)key_set_key(&ids, i)});
    key_set_free(&ids);
}

static void add_areas(route_domain *domain, const lsdb_entries *entries, u32_vec *ids)
{
    for_each (const lsdb_entry *const, each, entries)
        if (is_in_an_area(*each) && (ids->count == 0 || *vec_last(ids) != (*each)->key.area))
            vec_push(ids, (*each)->key.area);
    u32_vec_make_set(ids);
    const lsdb_entry *const *next = entries->at;
    uint32_t left = entries->count;
    for_each (const uint32_t, id, ids) {
        entry_span span = {next, 0};
        for (; left > 0 && is_in_an_area(*next) && (*next)->key.area == *id; left--, next++)
            span.count++;
        vec_push(&domain->areas, (domain_area){.id = *id});
        graph_build(domain, domain->areas.count - 1, span);
    }
}

/* `area_ids` are areas to hold even if they have no LSAs; it is used up. */
static route_domain *build(const lsdb_entries *entries, instance_id instance, timestamp time,
                           u32_vec area_ids)
{
    route_domain *domain = mem_zeroed(1, sizeof *domain);
    *domain = (route_domain){.instance = instance, .time = time, .prefixes = KEY_SET(ow_prefix)};
    lsdb_entries used = entries_in_use(entries);
    add_routers(domain, &used);
    add_areas(domain, &used, &area_ids);
    for_each (const lsdb_entry *const, each, &used)
        leaf_add(domain, *each);
    domain_order_prefixes(domain);
    domain_index(domain);
    ranges_infer(domain);
    vec_free(&used);
    vec_free(&area_ids);
    return domain;
}

route_domain *domain_build_from(const lsdb_entries *entries, instance_id instance, timestamp time)
{
    return build(entries, instance, time, (u32_vec){0});
}

route_domain *domain_build(const lsdb *db, instance_id instance)
{
    u32_vec area_ids = {0};
    for_each (const lsdb_area, area, lsdb_areas_of(db))
        if (area->instance == instance)
            vec_push(&area_ids, area->id);
    lsdb_entries entries = {0};
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));)
        if (entry->key.instance == instance)
            vec_push(&entries, entry);
    lsdb_entries_sort(&entries);
    route_domain *domain = build(&entries, instance, lsdb_now(db), area_ids);
    vec_free(&entries);
    return domain;
}
