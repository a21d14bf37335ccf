#include "tests/support/lab.h"

#include <stdio.h>

#define LAB_TIME (1767607200 * SECOND) /* 2026-01-05T10:00:00Z */

enum { MOST_WORDS = 80, LAST_ROUTER = 255 };

typedef struct lab_router {
    uint32_t number;
    uint32_t area;
    uint32_t options;
    uint8_t flags;
    bool split;
    VEC(ow_router_link) links;
    VEC(ow_listed_prefix) prefixes;
} lab_router;

typedef struct lab {
    lsdb *db;
    ow_dialect dialect;
    timestamp time;
    uint32_t area;
    uint32_t options;
    VEC(lab_router) routers;
    uint32_t interfaces[LAST_ROUTER + 1]; /* how many each router has */
    bool is_asbr[LAST_ROUTER + 1];
    key_set flooded;
    ow_builder out;
    uint8_t buffer[OW_MAX_LSA_SIZE];
    char *words[MOST_WORDS];
    size_t word_count;
} lab;

static _Noreturn void refuse(const char *word)
{
    fprintf(stderr, "lab: cannot understand '%s'\n", word);
    abort();
}

static const char *word(const lab *l, size_t i)
{
    return i < l->word_count ? l->words[i] : "";
}

static uint32_t number(const char *text)
{
    char *end;
    unsigned long value = strtoul(text, &end, 0);
    if (end == text)
        refuse(text);
    return (uint32_t)value;
}

static ow_prefix prefix_of(const char *text)
{
    ow_prefix prefix;
    if (!ow_parse_prefix(text, &prefix))
        refuse(text);
    return prefix;
}

/* The position of a keyword, or 0. */
static size_t keyword(const lab *l, const char *text)
{
    for (size_t i = 1; i < l->word_count; i++)
        if (strcmp(l->words[i], text) == 0)
            return i;
    return 0;
}

static lab_router *router(lab *l, const char *text)
{
    uint32_t n = number(text) & LAST_ROUTER;
    for_each (lab_router, each, &l->routers)
        if (each->number == n && each->area == l->area)
            return each;
    vec_push(&l->routers, (lab_router){n, l->area, l->options});
    return vec_last(&l->routers);
}

instance_id lab_instance(ow_dialect dialect)
{
    return instance_of(dialect == OW_V2 ? 2 : 3, dialect == OW_V3_IPV4 ? 64 : 0);
}

static ow_builder *begin(lab *l, ow_lsa_kind kind, uint32_t id, uint32_t n, uint32_t options)
{
    ow_lsa_header header = {1,
                            ow_lsa_type_of(l->dialect, kind),
                            id,
                            lab_id(n),
                            OW_INITIAL_SEQUENCE,
                            .options = l->dialect == OW_V2 ? (uint8_t)options : 0};
    l->out = ow_builder_over(l->buffer, sizeof l->buffer);
    ow_begin_lsa(&l->out, l->dialect, &header);
    return &l->out;
}

static void flood(lab *l)
{
    enum { SEQUENCE_OFFSET = 12 };
    observation seen = {OBSERVED_LSA, l->time, lab_instance(l->dialect), l->area};
    ow_finish_lsa(&l->out, 0);
    seen.lsa = ow_lsa_view(ow_built(&l->out), l->dialect);
    lsdb_key key = lsdb_key_of(l->db, seen.instance, l->area, NULL, &seen.lsa.header);
    key_set_add(&l->flooded, &key);
    const lsdb_entry *held = lsdb_find(l->db, &key);
    if (held && ow_lsa_same_contents(&held->lsa, &seen.lsa))
        return;
    if (held)
        ow_patch_u32(&l->out, SEQUENCE_OFFSET, held->lsa.header.sequence + 1);
    ow_finish_lsa(&l->out, 0);
    if (!ow_lsa_read(ow_built(&l->out), l->dialect, &seen.lsa, &(ow_error){0}))
        refuse("an LSA of its own");
    lsdb_observe(l->db, &seen);
}

static ow_address host(const ow_prefix *subnet, uint32_t n)
{
    ow_address address = subnet->address;
    address.bytes[ow_address_bits(&address) / 8 - 1] += (uint8_t)n;
    return address;
}

/* Returns the Link Data or Interface ID. `subnet` is null on an unnumbered link. */
static uint32_t add_interface(lab *l, uint32_t n, const ow_prefix *subnet, uint32_t host_part)
{
    uint32_t interface = ++l->interfaces[n & LAST_ROUTER];
    if (!subnet)
        return interface;
    ow_address address = host(subnet, host_part);
    if (l->dialect == OW_V2)
        return ow_ipv4_number(&address);
    if (l->dialect == OW_V3)
        address =
            ow_ipv6((const uint8_t[16]){0xFE, 0x80, [13] = (uint8_t)n, [15] = (uint8_t)interface});
    ow_write_link_body(begin(l, OW_LSA_LINK, interface, n, 0),
                       &(ow_link_lsa){1, l->options, address}, &(ow_listed_prefix){*subnet}, 1);
    flood(l);
    return interface;
}

static void add_stub(const lab *l, lab_router *r, ow_listed_prefix stub)
{
    if (l->dialect != OW_V2)
        vec_push(&r->prefixes, stub);
    else
        vec_push(&r->links, (ow_router_link){OW_LINK_STUB, (uint16_t)stub.metric,
                                             ow_ipv4_number(&stub.prefix.address),
                                             ow_prefix_mask(&stub.prefix)});
}

static void say_link(lab *l)
{
    bool numbered = strchr(word(l, l->word_count - 1), '/');
    ow_prefix subnet = numbered ? prefix_of(word(l, l->word_count - 1)) : (ow_prefix){0};
    uint32_t first_host = subnet.length + 1U < ow_address_bits(&subnet.address);
    const char *costs[] = {word(l, 3), word(l, l->word_count - numbered > 4 ? 4 : 3)};
    uint32_t data[2];
    for (uint32_t end = 0; end < 2; end++)
        data[end] =
            add_interface(l, number(word(l, 1 + end)), numbered ? &subnet : NULL, first_host + end);
    for (uint32_t end = 0; end < 2; end++) {
        lab_router *r = router(l, word(l, 1 + end));
        if (*costs[end] == '-')
            continue;
        uint8_t type = *word(l, 0) == 'v' ? OW_LINK_VIRTUAL : OW_LINK_POINT_TO_POINT;
        vec_push(&r->links,
                 (ow_router_link){type, (uint16_t)number(costs[end]),
                                  lab_id(number(word(l, 2 - end))), data[end], data[1 - end]});
        if (numbered)
            add_stub(l, r, (ow_listed_prefix){subnet, 0, number(costs[end])});
    }
}

static void flood_prefixes(lab *l, uint32_t n, ow_lsa_kind owner, uint32_t id,
                           const ow_listed_prefix *prefixes, size_t count)
{
    ow_intra_area_prefix_lsa body = {ow_lsa_type_of(l->dialect, owner), id, lab_id(n)};
    ow_write_intra_area_prefix_body(begin(l, OW_LSA_INTRA_AREA_PREFIX, id, n, 0), &body, prefixes,
                                    count);
    flood(l);
}

static void say_lan(lab *l)
{
    ow_prefix subnet = prefix_of(word(l, 1));
    uint32_t dr = number(word(l, 2));
    uint32_t id = 0;
    uint32_t members[MOST_WORDS];
    for (size_t i = 2; i < l->word_count; i++) {
        lab_router *r = router(l, word(l, i));
        uint32_t data = add_interface(l, r->number, &subnet, r->number);
        uint16_t cost = (uint16_t)number(word(l, i) + strcspn(word(l, i), ":") + 1);
        id = i == 2 ? data : id;
        members[i - 2] = lab_id(r->number);
        vec_push(&r->links, (ow_router_link){OW_LINK_TRANSIT, cost,
                                             l->dialect == OW_V2 ? id : lab_id(dr), data, id});
    }
    ow_network_lsa body = {l->dialect == OW_V2 ? ow_prefix_mask(&subnet) : 0, l->options};
    ow_write_network_body(begin(l, OW_LSA_NETWORK, id, dr, l->options), l->dialect, &body, members,
                          l->word_count - 2);
    flood(l);
    if (l->dialect != OW_V2)
        flood_prefixes(l, dr, OW_LSA_NETWORK, id, &(ow_listed_prefix){subnet}, 1);
}

static void say_area(lab *l)
{
    l->area = number(word(l, 1));
    l->options = keyword(l, "stub") ? 0 : keyword(l, "nssa") ? OW_OPTION_N : OW_OPTION_E;
    if (l->dialect != OW_V2)
        l->options |= OW_OPTION_R | (l->dialect == OW_V3 ? OW_OPTION_V6 : OW_OPTION_AF);
}

static void say_stub(lab *l)
{
    uint8_t options = keyword(l, "nu") ? OW_PREFIX_NU : 0;
    add_stub(l, router(l, word(l, 1)),
             (ow_listed_prefix){prefix_of(word(l, 2)), options, number(word(l, 3))});
}

static void say_flags(lab *l)
{
    lab_router *r = router(l, word(l, 1));
    for (const char *letter = word(l, 2); *letter; letter++) {
        r->flags |= *letter == 'B'   ? OW_ROUTER_B
                    : *letter == 'E' ? OW_ROUTER_E
                    : *letter == 'V' ? OW_ROUTER_V
                                     : 0;
        r->options &= ~(uint32_t)(*letter == 'r' ? OW_OPTION_R : *letter == '6' ? OW_OPTION_V6 : 0);
        r->split |= *letter == 's';
    }
}

/* In OSPFv2 the host bits are set, as RFC 2328 E allows, so that nested prefixes do not collide. */
static uint32_t id_for(const lab *l, const ow_prefix *prefix)
{
    if (l->dialect != OW_V2)
        return (uint32_t)hash_bytes(prefix, sizeof *prefix);
    return ow_ipv4_number(&prefix->address) | (prefix->length ? ~ow_prefix_mask(prefix) : 0);
}

static void say_summary(lab *l)
{
    lab_router *r = router(l, word(l, 1));
    r->flags |= OW_ROUTER_B;
    ow_summary_lsa body = {prefix_of(word(l, 2)), 0, number(word(l, 3))};
    ow_write_summary_body(begin(l, OW_LSA_SUMMARY, id_for(l, &body.prefix), r->number, l->options),
                          l->dialect, &body);
    flood(l);
}

static void say_asbr(lab *l)
{
    lab_router *r = router(l, word(l, 1));
    r->flags |= OW_ROUTER_B;
    ow_asbr_summary_lsa body = {lab_id(number(word(l, 2))), l->options, number(word(l, 3))};
    ow_write_asbr_summary_body(begin(l, OW_LSA_ASBR_SUMMARY, body.router, r->number, l->options),
                               l->dialect, &body);
    flood(l);
}

static void say_external(lab *l)
{
    uint32_t n = number(word(l, 1)) & LAST_ROUTER;
    size_t via = keyword(l, "via");
    size_t tag = keyword(l, "tag");
    ow_external_lsa body = {
        .prefix = prefix_of(word(l, 2)),
        .prefix_options = keyword(l, "P") ? OW_PREFIX_P : 0,
        .type2 = keyword(l, "E2"),
        .has_tag = tag,
        .metric = number(word(l, 4)),
        .tag = tag ? number(word(l, tag + 1)) : 0,
    };
    if (via && !ow_parse_address(word(l, via + 1), &body.forwarding))
        refuse(word(l, via + 1));
    l->is_asbr[n] = true;
    ow_lsa_kind kind = *word(l, 0) == 'n' ? OW_LSA_NSSA : OW_LSA_EXTERNAL;
    ow_write_external_body(begin(l, kind, id_for(l, &body.prefix), n, body.prefix_options),
                           l->dialect, &body);
    flood(l);
}

static void say(lab *l, char *statement)
{
    static const struct {
        const char *verb;
        void (*act)(lab *l);
    } verbs[] = {
        {"area", say_area},       {"link", say_link}, {"virtual", say_link},
        {"lan", say_lan},         {"stub", say_stub}, {"flags", say_flags},
        {"summary", say_summary}, {"asbr", say_asbr}, {"external", say_external},
        {"nssa", say_external},
    };
    l->word_count = 0;
    for (char *next; l->word_count < MOST_WORDS && (next = strsep(&statement, " "));)
        if (*next)
            l->words[l->word_count++] = next;
    size_t i = 0;
    while (i < COUNT_OF(verbs) && strcmp(verbs[i].verb, word(l, 0)) != 0)
        i++;
    if (i < COUNT_OF(verbs))
        verbs[i].act(l);
    else if (l->word_count)
        refuse(word(l, 0));
}

static void flood_router(lab *l, const lab_router *r)
{
    ow_router_lsa body = {r->flags, r->options};
    for_each (const lab_router, other, &l->routers)
        if (other != r && other->number == r->number)
            body.flags |= OW_ROUTER_B;
    if (l->is_asbr[r->number] && (r->options & (OW_OPTION_E | OW_OPTION_N)))
        body.flags |= OW_ROUTER_E;
    l->area = r->area;
    uint32_t parts = r->split && l->dialect != OW_V2 ? r->links.count : 1;
    for (uint32_t part = 0; part < parts; part++) {
        uint32_t id = l->dialect == OW_V2 ? lab_id(r->number) : part;
        ow_write_router_body(begin(l, OW_LSA_ROUTER, id, r->number, r->options), l->dialect, &body,
                             part ? r->links.at + part : r->links.at,
                             parts > 1 ? 1 : r->links.count);
        flood(l);
    }
    if (r->prefixes.count)
        flood_prefixes(l, r->number, OW_LSA_ROUTER, 0, r->prefixes.at, r->prefixes.count);
}

static void flush_the_rest(lab *l)
{
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(l->db, &position));) {
        if (entry->key.instance != lab_instance(l->dialect) ||
            key_set_find(&l->flooded, &entry->key) != NONE)
            continue;
        l->out = ow_builder_over(l->buffer, sizeof l->buffer);
        ow_write_bytes(&l->out, entry->lsa.bytes);
        ow_patch_u16(&l->out, 0, OW_MAX_AGE);
        lsdb_observe(l->db,
                     &(observation){OBSERVED_LSA, l->time, entry->key.instance, entry->key.area,
                                    .lsa = ow_lsa_view(ow_built(&l->out), l->dialect)});
    }
}

void lab_flood(lsdb *db, ow_dialect dialect, const char *description, timestamp time)
{
    lab *l = mem_zeroed(1, sizeof *l);
    *l = (lab){db, dialect, time, .flooded = KEY_SET(lsdb_key)};
    lsdb_advance(db, time);
    char *text = mem_format("area 0; %s", description);
    for (char *rest = text, *statement; (statement = strsep(&rest, ";\n"));)
        say(l, statement);
    for_each (lab_router, each, &l->routers) {
        flood_router(l, each);
        vec_free(&each->links);
        vec_free(&each->prefixes);
    }
    flush_the_rest(l);
    key_set_free(&l->flooded);
    vec_free(&l->routers);
    free(text);
    free(l);
}

lsdb *lab_database(ow_dialect dialect, const char *description)
{
    lsdb *db = lsdb_new();
    lab_flood(db, dialect, description, LAB_TIME);
    return db;
}

route_domain *lab_domain(ow_dialect dialect, const char *description)
{
    lsdb *db = lab_database(dialect, description);
    route_domain *domain = domain_build(db, lab_instance(dialect));
    lsdb_free(db);
    return domain;
}

const char *lab_route_text(const route_table *table, const route *path)
{
    static string text;
    if (path->type == ROUTE_NONE)
        return "none";
    text.count = 0;
    string_add(&text, "%s ", route_type_name(path->type));
    if (path->type == ROUTE_EXT2)
        string_add(&text, "%u+", path->type2_cost);
    string_add(&text, "%ju %s", (uintmax_t)path->cost, path->discard ? "discard" : "");
    next_hops hops = {0};
    route_list_hops(table, path->hops, &hops);
    for_each (const next_hop, hop, &hops) {
        string_add(&text, "%s%s", hop == hops.at ? "" : ",", hop_is_direct(hop) ? "direct" : "");
        if (hop->router != NONE)
            string_add(&text, "%u", table->domain->routers.at[hop->router].id - lab_id(0));
        if (hop->address.family)
            string_add(&text, "@%s", ow_address_text(&hop->address).s);
    }
    vec_free(&hops);
    return text.at;
}

const char *lab_route(const route_domain *domain, uint32_t root, const char *prefix)
{
    ow_prefix wanted = prefix_of(prefix);
    uint32_t index = domain_find_prefix(domain, &wanted);
    uint32_t router = domain_find_router(domain, lab_id(root));
    if (index == NONE || router == NONE)
        return "none";
    route_table *table = route_table_new(domain);
    route_compute(table, router);
    const char *text = lab_route_text(table, &table->routes.at[index]);
    route_table_free(table);
    return text;
}
