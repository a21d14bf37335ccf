/* Summaries and externals: the LSAs that hang from the graph and are no part of it. */
#include "db/route/build.h"

static bool is_leaf(ow_lsa_kind kind)
{
    return kind == OW_LSA_SUMMARY || kind == OW_LSA_ASBR_SUMMARY || kind == OW_LSA_EXTERNAL ||
           kind == OW_LSA_NSSA;
}

static bool offers_a_path(const ow_prefix *prefix, uint8_t options, uint32_t metric)
{
    return prefix->address.family != OW_NO_FAMILY && !(options & OW_PREFIX_NU) &&
           metric != OW_LS_INFINITY;
}

/* What an LSA says, before it has a place in the domain. */
typedef struct leaf {
    source_kind kind;
    uint32_t area;
    uint32_t destination;
    domain_summary summary;
    domain_external external;
} leaf;

static bool read_leaf(route_domain *domain, const lsdb_entry *entry, leaf *read)
{
    ow_lsa_kind kind = entry->lsa.kind;
    uint32_t router = domain_find_router(domain, entry->key.advertising_router);
    uint32_t area = kind == OW_LSA_EXTERNAL ? NONE : domain_find_area(domain, entry->key.area);
    uint32_t destination;
    if (kind == OW_LSA_ASBR_SUMMARY) {
        ow_asbr_summary_lsa body = ow_asbr_summary_body(&entry->lsa);
        destination = domain_find_router(domain, body.router);
        *read = (leaf){SOURCE_ASBR_SUMMARY, area, destination,
                       .summary = {destination, router, body.metric, lsa_name_of(entry)}};
        return body.metric != OW_LS_INFINITY;
    }
    if (kind == OW_LSA_SUMMARY) {
        ow_summary_lsa body = ow_summary_body(&entry->lsa);
        if (!offers_a_path(&body.prefix, body.prefix_options, body.metric))
            return false;
        destination = domain_number_prefix(domain, &body.prefix);
        *read = (leaf){SOURCE_SUMMARY, area, destination,
                       .summary = {destination, router, body.metric, lsa_name_of(entry)}};
        return true;
    }
    ow_external_lsa body = ow_external_body(&entry->lsa);
    if (!offers_a_path(&body.prefix, body.prefix_options, body.metric))
        return false;
    destination = domain_number_prefix(domain, &body.prefix);
    *read = (leaf){SOURCE_EXTERNAL, NONE, destination,
                   .external = {
                       .prefix = destination,
                       .router = router,
                       .area = area,
                       .cost = body.metric,
                       .tag = body.has_tag ? body.tag : 0,
                       .type2 = body.type2,
                       .propagate = kind == OW_LSA_NSSA && (body.prefix_options & OW_PREFIX_P),
                       .forwarding = body.forwarding,
                       .lsa = lsa_name_of(entry),
                   }};
    return true;
}

static domain_summaries *summaries_for(route_domain *domain, const leaf *item)
{
    domain_area *area = &domain->areas.at[item->area];
    return item->kind == SOURCE_SUMMARY ? &area->summaries : &area->asbr_summaries;
}

static uint32_t append(route_domain *domain, const leaf *item)
{
    if (item->kind == SOURCE_EXTERNAL) {
        vec_push(&domain->externals, item->external);
        return domain->externals.count - 1;
    }
    domain_summaries *summaries = summaries_for(domain, item);
    vec_push(summaries, item->summary);
    return summaries->count - 1;
}

void leaf_add(route_domain *domain, const lsdb_entry *entry)
{
    leaf item;
    if (is_leaf(entry->lsa.kind) && read_leaf(domain, entry, &item))
        append(domain, &item);
}

static bool same_lsa(const lsa_name *a, const lsa_name *b)
{
    return a->id == b->id && a->advertising_router == b->advertising_router && a->type == b->type;
}

/* Overwrites what the same LSA said of this destination before; false if it said nothing. */
static bool overwrite(route_domain *domain, const leaf *item)
{
    uint32_t first = item->kind == SOURCE_ASBR_SUMMARY
                         ? domain->routers.at[item->destination].first_source
                         : domain->first_source.at[item->destination];
    for_each_source (source, domain, first) {
        if (source->kind != item->kind || source->area != item->area)
            continue;
        if (item->kind == SOURCE_EXTERNAL) {
            domain_external *held = &domain->externals.at[source->index];
            if (held->area != item->external.area || !same_lsa(&held->lsa, &item->external.lsa))
                continue;
            *held = item->external;
            return true;
        }
        domain_summary *held = &summaries_for(domain, item)->at[source->index];
        if (same_lsa(&held->lsa, &item->summary.lsa)) {
            *held = item->summary;
            return true;
        }
    }
    return false;
}

static bool can_follow(const route_domain *domain, const lsdb_entry *entry)
{
    const ow_lsa *lsa = &entry->lsa;
    if (!is_leaf(lsa->kind) || ow_lsa_is_extended(lsa->dialect, lsa->header.type) ||
        domain_find_router(domain, entry->key.advertising_router) == NONE)
        return false;
    if (lsa->kind == OW_LSA_EXTERNAL)
        return true;
    uint32_t area = domain_find_area(domain, entry->key.area);
    if (area == NONE)
        return false;
    area_kind kind = domain->areas.at[area].kind;
    if (lsa->kind == OW_LSA_NSSA)
        return kind == AREA_NSSA;
    if (lsa->kind == OW_LSA_ASBR_SUMMARY)
        return kind == AREA_NORMAL &&
               domain_find_router(domain, ow_asbr_summary_body(lsa).router) != NONE;
    ow_prefix prefix = ow_summary_body(lsa).prefix;
    return !ranges_may_concern(domain, &prefix);
}

static void follow(route_domain *domain, const lsdb_entry *entry, bool withdrawn, u32_vec *prefixes)
{
    leaf item;
    if (!entry || !read_leaf(domain, entry, &item))
        return;
    item.summary.down = item.external.down = withdrawn;
    if (!overwrite(domain, &item))
        domain_link_source(domain, item.kind, item.area, append(domain, &item), item.destination);
    domain_order_prefixes(domain);
    vec_push(prefixes, item.kind == SOURCE_ASBR_SUMMARY ? NONE : item.destination);
}

bool domain_follow(route_domain *domain, const lsdb_entry *before, const lsdb_entry *after,
                   u32_vec *prefixes)
{
    if ((before && !can_follow(domain, before)) || (after && !can_follow(domain, after)))
        return false;
    follow(domain, before, true, prefixes);
    follow(domain, after, false, prefixes);
    return true;
}
