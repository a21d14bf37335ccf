#include "tools/lsdb/selection.h"

#include "db/lsdb/announced.h"

#include <strings.h>

typedef struct wanted_prefix {
    ow_prefix prefix;
    bool is_address;
} wanted_prefix;

/* An LSA must match one value of each filter that has any. */
typedef struct filters {
    const cli_list *types;
    u32_vec routers;
    u32_vec ids;
    VEC(wanted_prefix) prefixes;
    bool prefix_found;
} filters;

static bool parse_type_number(const char *text, uint16_t *type)
{
    char *end;
    unsigned long number = strtoul(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    *type = (uint16_t)number;
    return end != text && *end == '\0' && number <= UINT16_MAX;
}

/* A name stands for its kind in both versions: "summary" also finds inter-area-prefix-LSAs. */
static bool type_matches(const char *text, ow_dialect dialect, uint16_t type)
{
    uint16_t number;
    ow_lsa_kind kind = ow_lsa_kind_of(dialect, type);
    if (parse_type_number(text, &number))
        return number == type;
    if (kind == OW_LSA_OPAQUE && strcasecmp(text, "opaque") == 0)
        return true;
    for (ow_dialect other = OW_V2; other <= OW_V3; other++) {
        uint16_t base = ow_lsa_type_of(other, kind);
        if (base && kind != OW_LSA_OPAQUE && strcasecmp(text, ow_lsa_type_name(other, base)) == 0)
            return true;
    }
    return strcasecmp(text, ow_lsa_type_name(dialect, type)) == 0;
}

static void check_type(const char *text)
{
    for (uint32_t type = 0; type <= UINT16_MAX; type++)
        if (type_matches(text, OW_V2, (uint16_t)type) || type_matches(text, OW_V3, (uint16_t)type))
            return;
    cli_bad_usage(
        "--type: '%s' is not a type of LSA.\n"
        "Write a number, or router, network, summary, asbr-summary, external, nssa, link,\n"
        "intra-area-prefix or opaque.",
        text);
}

static uint32_t parse_lsa_id(const char *text)
{
    uint32_t id;
    if (!ow_parse_area(text, &id))
        cli_bad_usage("--id: '%s' is not a Link State ID, such as 10.0.1.0 or 7.", text);
    return id;
}

static wanted_prefix parse_prefix(const char *text)
{
    wanted_prefix wanted = {0};
    wanted.is_address = ow_parse_address(text, &wanted.prefix.address);
    if (!wanted.is_address && !ow_parse_prefix(text, &wanted.prefix))
        cli_bad_usage("--prefix: '%s' is neither a prefix nor an address.", text);
    return wanted;
}

static filters parse_filters(const input *in, const listing_options *options)
{
    filters with = {&options->types};
    for_each (const char *const, text, &options->types)
        check_type(*text);
    for_each (const char *const, text, &options->routers)
        vec_push(&with.routers, input_router_id(in, *text));
    for_each (const char *const, text, &options->ids)
        vec_push(&with.ids, parse_lsa_id(*text));
    for_each (const char *const, text, &options->prefixes)
        vec_push(&with.prefixes, parse_prefix(*text));
    return with;
}

bool selection_is_global(const lsdb_key *key)
{
    return ow_lsa_scope(instance_dialect(key->instance), key->type) == OW_SCOPE_AS;
}

bool selection_hides_id(const lsdb_entry *entry)
{
    bool is_router_id = entry->lsa.dialect == OW_V2 && (entry->lsa.kind == OW_LSA_ROUTER ||
                                                        entry->lsa.kind == OW_LSA_ASBR_SUMMARY);
    return entry->partial && !is_router_id;
}

static bool key_passes(const filters *with, const input *in, const lsdb_key *key)
{
    bool type_found = with->types->count == 0;
    for_each (const char *const, text, with->types)
        type_found |= type_matches(*text, instance_dialect(key->instance), key->type);
    return type_found && (selection_is_global(key) || input_wants_area(in, key->area)) &&
           (!with->routers.count || u32_vec_has(&with->routers, key->advertising_router)) &&
           (!with->ids.count || u32_vec_has(&with->ids, key->id));
}

static void match_prefix(void *context, const announced *item)
{
    filters *with = context;
    for_each (const wanted_prefix, wanted, &with->prefixes)
        with->prefix_found |= wanted->is_address
                                  ? ow_prefix_contains(&item->prefix, &wanted->prefix.address)
                                  : ow_prefix_covers(&wanted->prefix, &item->prefix);
}

static bool prefixes_pass(filters *with, const ow_lsa *lsa)
{
    with->prefix_found = with->prefixes.count == 0;
    if (!with->prefix_found)
        announced_visit(lsa, match_prefix, with);
    return with->prefix_found;
}

selection selection_make(const input *in, const listing_options *options)
{
    filters with = parse_filters(in, options);
    static const settings_options defaults;
    selection chosen = {in, network_build(in, &defaults)};
    chosen.filtered =
        with.types->count || with.routers.count || with.ids.count || with.prefixes.count;

    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(in->db, &position));)
        if (key_passes(&with, in, &entry->key) && prefixes_pass(&with, &entry->lsa))
            vec_push(&chosen.entries, entry);
    lsdb_entries_sort(&chosen.entries);

    lsdb_lacks lacks = lsdb_lacking(in->db);
    for_each (const lsdb_lack, lack, &lacks)
        if (key_passes(&with, in, &lack->key) && with.prefixes.count == 0)
            vec_push(&chosen.lacks, *lack);
    vec_free(&lacks);
    vec_free(&with.routers);
    vec_free(&with.ids);
    vec_free(&with.prefixes);
    return chosen;
}

void selection_free(selection *chosen)
{
    network_free(&chosen->net);
    vec_free(&chosen->entries);
    vec_free(&chosen->lacks);
}

shortfall_list selection_missing(const selection *chosen, const lsdb_area *area)
{
    shortfall_list found = {0};
    for_each (const network_instance, instance, &chosen->net.instances) {
        if (instance->domain->instance != area->instance)
            continue;
        uint32_t index = domain_find_area(instance->domain, area->id);
        for_each (const shortfall, lack, &instance->missing)
            if (lack->router == NONE && (lack->area == index || lack->area == NONE))
                vec_push(&found, lack);
    }
    return found;
}
