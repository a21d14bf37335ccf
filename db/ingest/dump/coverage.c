#include "db/ingest/dump/coverage.h"

/* Has no padding. An LSA is also kept under the name by which others refer to it. */
typedef struct lsa_key {
    instance_id instance;
    uint16_t kind;
    uint32_t area;
    uint32_t id;
    uint32_t router;
    uint32_t sequence; /* 0 for any */
} lsa_key;

typedef struct judge {
    contents *found;
    covered_areas areas;
    key_set area_numbers; /* of lsa_key, with only the instance and the area */
    key_set held;         /* of lsa_key */
} judge;

static bool is_v3(instance_id instance)
{
    return instance_dialect(instance) != OW_V2;
}

static lsa_key key_of(const judge *j, const entry *item)
{
    bool everywhere = item->kind == OW_LSA_EXTERNAL;
    return (lsa_key){entry_view(j->found, item)->instance, (uint16_t)item->kind,
                     everywhere ? 0 : item->area, item->header.id, item->header.advertising_router};
}

/* Links name an OSPFv2 network by its ID alone, and a router by its router ID alone. */
static lsa_key reference_to(lsa_key key)
{
    if (key.kind == OW_LSA_NETWORK && !is_v3(key.instance))
        key.router = 0;
    if (key.kind == OW_LSA_ROUTER)
        key.id = 0;
    return key;
}

static bool holds(const judge *j, lsa_key key)
{
    return key_set_find(&j->held, &key) != NONE;
}

static covered_area *area_of(judge *j, const entry *item)
{
    lsa_key key = {entry_view(j->found, item)->instance, .area = item->area};
    uint32_t number = key_set_add(&j->area_numbers, &key);
    if (number == j->areas.count)
        vec_push(&j->areas, (covered_area){key.instance, key.area, item->view});
    return &j->areas.at[number];
}

static void drop_entries(judge *j, bool (*is_unwanted)(const judge *, const entry *))
{
    uint32_t kept = 0;
    for_each (entry, item, &j->found->entries) {
        if (is_unwanted(j, item))
            free(item->fault);
        else
            j->found->entries.at[kept++] = *item;
    }
    j->found->entries.count = kept;
}

static bool is_of_another_domain(const judge *j, const entry *item)
{
    return !entry_view(j->found, item)->chosen;
}

/* Cisco's short listing for OSPFv3 lacks IDs, so there the details of its kind must do. */
static bool is_superseded(const judge *j, const entry *item)
{
    lsa_key key = key_of(j, item);
    const session *typed = view_session(j->found, entry_view(j->found, item));
    if (item->verdict == LSA_SHORTENED) {
        key.sequence = item->header.sequence;
        return holds(j, key);
    }
    return item->verdict == LSA_LISTED &&
           (item->named ? holds(j, key) || ow_lsa_age(&item->header) == OW_MAX_AGE
                        : typed->asked[is_v3(key.instance)] & BIT(item->kind));
}

/* Where the text names no area: the lowest that it shows for the instance, or else the backbone. */
static void assume_areas(contents *found, instance_id instance)
{
    uint64_t lowest = UINT64_MAX;
    for_each (const entry, item, &found->entries)
        if (item->has_area && entry_view(found, item)->instance == instance)
            lowest = MIN(lowest, item->area);
    for_each (entry, item, &found->entries)
        if (!item->has_area && entry_view(found, item)->instance == instance)
            item->area = lowest == UINT64_MAX ? 0 : (uint32_t)lowest;
}

static void hold_lsas(judge *j)
{
    for_each (const entry, item, &j->found->entries) {
        if (!verdict_has_bytes(item->verdict) || item->verdict == LSA_SHORTENED)
            continue;
        lsa_key key = key_of(j, item), reference = reference_to(key);
        key_set_add(&j->held, &key);
        key_set_add(&j->held, &reference);
        key.sequence = item->header.sequence;
        key_set_add(&j->held, &key);
    }
}

static void judge_links(const judge *j, covered_area *area, ow_router_lsa body)
{
    for (ow_router_link link; ow_next_router_link(&body, &link);) {
        lsa_key far = {area->instance, OW_LSA_ROUTER, area->id, 0, link.id};
        if (link.type == OW_LINK_TRANSIT) {
            area->needed |= BIT(OW_LSA_NETWORK);
            far.kind = OW_LSA_NETWORK;
            far.id = is_v3(area->instance) ? link.neighbor_interface : link.id;
        }
        area->has_holes |= link.type != OW_LINK_STUB && !holds(j, reference_to(far));
    }
}

static void judge_router(const judge *j, covered_area *area, const ow_lsa *lsa)
{
    ow_router_lsa body = ow_router_body(lsa);
    area->takes_externals |= (body.options & OW_OPTION_E) != 0;
    area->has_border |= (body.flags & OW_ROUTER_B) != 0;
    if (body.flags & OW_ROUTER_B)
        area->needed |= BIT(OW_LSA_SUMMARY);
    if (body.flags & OW_ROUTER_E && body.options & OW_OPTION_E)
        area->needed |= BIT(OW_LSA_EXTERNAL);
    else if (body.flags & OW_ROUTER_E && !(body.flags & OW_ROUTER_B))
        area->needed |= BIT(OW_LSA_NSSA);
    if (lsa->dialect != OW_V2)
        area->needed |= BIT(OW_LSA_INTRA_AREA_PREFIX);
    judge_links(j, area, body);
}

static void judge_lsa(const judge *j, covered_area *area, const entry *item)
{
    ow_lsa lsa = entry_lsa(j->found, item);
    if (ow_lsa_age(&lsa.header) == OW_MAX_AGE)
        return;
    if (lsa.kind == OW_LSA_ROUTER)
        judge_router(j, area, &lsa);
    if (lsa.kind == OW_LSA_ASBR_SUMMARY)
        area->needed |= BIT(OW_LSA_EXTERNAL);
}

static bool is_missed(const entry *item)
{
    return item->verdict == LSA_UNREADABLE || item->verdict == LSA_LISTED;
}

static void judge_entry(judge *j, const entry *item)
{
    const view *seen = entry_view(j->found, item);
    covered_area *area = area_of(j, item);
    area->needed |= BIT(OW_LSA_ROUTER);
    area->has_holes |= is_missed(item);
    area->has_nameless_holes |= (is_missed(item) && !item->named) || item->verdict == LSA_SHORTENED;
    area->shown |= view_session(j->found, seen)->asked[is_v3(seen->instance)];
    area->shown |= seen->vendor->has_no_nssa ? BIT(OW_LSA_NSSA) : 0;
    /* BIRD prints all kinds at once, but for the externals of other areas, which come last. */
    if (item->verdict == LSA_PARTIAL && !item->filtered)
        area->shown |= ~BIT(OW_LSA_EXTERNAL);
    if (!item->filtered && item->verdict != LSA_LISTED)
        area->shown |= BIT(item->kind);
    if (verdict_has_bytes(item->verdict))
        judge_lsa(j, area, item);
}

/* What has no area of its own bears on all of them. */
static void judge_instance(judge *j, instance_id instance)
{
    u32_vec origins = {0};
    bool shown = false, unclear = false;
    for_each (const entry, item, &j->found->entries) {
        if (entry_view(j->found, item)->instance != instance || item->has_area)
            continue;
        unclear |= is_missed(item) && !item->named;
        if (item->kind == OW_LSA_EXTERNAL && verdict_has_bytes(item->verdict)) {
            vec_push(&origins, item->header.advertising_router);
            shown |= !item->filtered;
        }
    }
    u32_vec_make_set(&origins);
    for_each (covered_area, area, &j->areas) {
        if (area->instance != instance)
            continue;
        area->shown |= shown ? BIT(OW_LSA_EXTERNAL) : 0;
        area->has_nameless_holes |= unclear;
        bool all_within = true;
        for (uint32_t i = 0; i < origins.count && all_within; i++)
            all_within = holds(j, (lsa_key){instance, OW_LSA_ROUTER, area->id, 0, origins.at[i]});
        if (!all_within && area->has_border && area->takes_externals)
            area->needed |= BIT(OW_LSA_ASBR_SUMMARY);
    }
    vec_free(&origins);
}

covered_areas coverage_judge(contents *found)
{
    judge j = {found, .area_numbers = KEY_SET(lsa_key), .held = KEY_SET(lsa_key)};
    drop_entries(&j, is_of_another_domain);
    for_each (const instance_id, instance, &found->instances)
        assume_areas(found, *instance);
    hold_lsas(&j);
    drop_entries(&j, is_superseded);
    for_each (const entry, item, &found->entries)
        judge_entry(&j, item);
    for_each (const instance_id, instance, &found->instances)
        judge_instance(&j, *instance);
    key_set_free(&j.area_numbers);
    key_set_free(&j.held);
    return j.areas;
}
