/* BIRD 1 to 3. Indentation is often lost, so nothing here depends on it. */
#include "db/ingest/dump/bird.h"

/* Lines that are not facts of their own. */
enum { SAYS_AREA = FACT_NSSA + 1, SAYS_OTHER_ASBRS, SAYS_DISTANCE, SAYS_UNREACHABLE, SAYS_DR };

enum { MAX_STRAYS = 1000 };

#define IS(what) .implies = {F_FACT, what}

static const rule layout[] = {
    {"router % metric %$", {F_LINK_ID, F_METRIC}, IS(FACT_POINT_TO_POINT)},
    {"router %$", {F_LINK_ID}, IS(FACT_MEMBER)},
    {"distance %$", {F_DISTANCE}, IS(SAYS_DISTANCE)},
    {"unreachable$", IS(SAYS_UNREACHABLE)},
    {"vlink % metric %$", {F_LINK_ID, F_METRIC}, IS(FACT_VIRTUAL)},
    {"network [%-%] metric %$", {F_LINK_ID, F_NEIGHBOR_INTERFACE, F_METRIC}, IS(FACT_TRANSIT)},
    {"network [%] metric %$", {F_LINK_ID, F_METRIC}, IS(FACT_TRANSIT)},
    {"network % metric %$", {F_PREFIX, F_METRIC}, IS(FACT_TRANSIT)},
    {"network [%-%]$", {F_LINK_ID, F_NEIGHBOR_INTERFACE}, IS(FACT_NETWORK)},
    {"network %$", {F_PREFIX}, IS(FACT_NETWORK)},
    {"dr %$", {F_LINK_ID}, IS(SAYS_DR)},
    {"stubnet % metric %$", {F_PREFIX, F_METRIC}, IS(FACT_STUB)},
    {"address %$", {F_PREFIX}, IS(FACT_STUB)},
    {"xnetwork % metric %$", {F_PREFIX, F_METRIC}, IS(FACT_SUMMARY)},
    {"xrouter % metric %$", {F_LINK_ID, F_METRIC}, IS(FACT_ASBR_SUMMARY)},
    {"external %", {F_PREFIX}, IS(FACT_EXTERNAL)},
    {"nssa-ext %", {F_PREFIX}, IS(FACT_NSSA)},
    {"other asbrs$", IS(SAYS_OTHER_ASBRS)},
    {"area %$", {F_AREA}, HEADS, IS(SAYS_AREA)},
    {"bird * ready.$", {0}, HEADS},
    /* "show ospf lsadb" */
    {"???? % % % %", {F_ID, F_ROUTER, F_SEQUENCE, F_AGE}, LISTS},
    {0}};

/* What follows the prefix of an external. */
static const rule external_parts[] = {
    {" metric2 %", {F_METRIC}, .implies = {F_METRIC_TYPE, 2}},
    {" metric %", {F_METRIC}},
    {" via %", {F_FORWARDING}},
    {" tag %", {F_HEX_TAG}},
    {0},
};

const vendor vendor_bird = {
    .name = "BIRD",
    .signs = PATTERNS("router @.@.@.@$"),
    .layout = layout,
    .commands = {"birdc show ospf state all", "birdc show ospf state all"},
};

static bool read_external(const char *text, record *values)
{
    for (phrase part; *text; text = part.end) {
        if (!rules_match(external_parts, text, &part))
            return false;
        record_copy(values, &part.values, part.values.has);
    }
    return record_has(values, F_METRIC);
}

static fact fact_of(const record *values, fact_kind kind, const bird_listing *listing,
                    uint32_t line)
{
    return (fact){
        .kind = kind,
        .line = line,
        .area = listing->area,
        .has_area = listing->has_area,
        .router = record_get(values, F_LINK_ID),
        .interface = record_get(values, F_NEIGHBOR_INTERFACE),
        .metric = record_get(values, F_METRIC),
        .tag = record_get(values, F_HEX_TAG),
        .type2 = record_has(values, F_METRIC_TYPE),
        .prefix = record_has(values, F_PREFIX) ? record_prefix(values) : (ow_prefix){0},
        .forwarding = record_has(values, F_FORWARDING) ? values->address : (ow_address){0},
    };
}

static void open_node(bird_listing *listing, contents *to, fact_kind kind)
{
    vec_last(&to->facts)->kind = kind;
    listing->node = to->facts.count - 1;
    listing->has_distance = false;
}

/* "router ID" alone is a member of a network, unless a distance follows and makes it a node. */
static bool take_distance(bird_listing *listing, contents *to, const record *values)
{
    if (bird_has_facts(listing, to) && vec_last(&to->facts)->kind == FACT_MEMBER)
        open_node(listing, to, FACT_ROUTER);
    if (listing->node == NONE || listing->has_distance) {
        listing->node = NONE;
        return false;
    }
    fact *node = &to->facts.at[listing->node];
    listing->has_distance = true;
    node->reachable = record_has(values, F_DISTANCE);
    if (node->kind == FACT_ROUTER && node->reachable && values->number[F_DISTANCE] == 0)
        listing->viewer = node->router;
    return true;
}

static bool belongs_to_node(const bird_listing *listing, const contents *to, const fact *said)
{
    if (listing->node == NONE)
        return false;
    bool is_link = said->kind <= FACT_STUB;
    switch (to->facts.at[listing->node].kind) {
    case FACT_ROUTER: /* unless a further one has lost its distance */
        return vec_last(&to->facts)->kind != FACT_MEMBER &&
               (!is_link || said->metric <= OW_MAX_LINK_METRIC);
    case FACT_NETWORK: /* BIRD prints a router's externals after the last network that it leads */
        return (said->kind == FACT_STUB && said->metric == 0) || said->kind == FACT_EXTERNAL;
    default:
        return said->kind == FACT_EXTERNAL;
    }
}

static bool take_fact(bird_listing *listing, contents *to, const phrase *found, uint32_t line)
{
    record values = found->values;
    fact_kind kind = (fact_kind)values.number[F_FACT];
    if ((kind >= FACT_EXTERNAL && !read_external(found->end, &values)) ||
        record_has(&values, F_PREFIX) != record_has(&values, F_PREFIX_LENGTH))
        return false;
    fact said = fact_of(&values, kind, listing, line);
    if (kind != FACT_NETWORK && kind != FACT_MEMBER && !belongs_to_node(listing, to, &said))
        return false;
    to->too_much |= to->facts.count >= MAX_DUMP_ENTRIES;
    vec_push(&to->facts, said);
    if (kind == FACT_NETWORK || (kind == FACT_MEMBER && listing->other_asbrs))
        open_node(listing, to, kind == FACT_NETWORK ? kind : FACT_OTHER_ASBR);
    listing->v3 |= record_has(&values, F_NEIGHBOR_INTERFACE);
    listing->ipv6 |= said.prefix.address.family == OW_IPV6;
    return true;
}

/* Any other line is a fault only if the listing goes on after it. */
void bird_note_stray(bird_listing *listing, const stray *bad)
{
    const char *const *keywords =
        PATTERNS("router", "network", "stubnet", "xnetwork", "xrouter", "external", "nssa-ext",
                 "vlink", "distance", "unreachable", "address", "dr");
    if (listing->open && listing->strays.count < MAX_STRAYS)
        vec_push(&listing->strays, *bad);
    if (patterns_skip(keywords, bad->text.s))
        listing->faults = listing->strays.count;
}

bool bird_has_facts(const bird_listing *listing, const contents *found)
{
    return listing->open && found->facts.count > listing->first_fact;
}

bool bird_starts_anew(const bird_listing *listing, const phrase *found)
{
    if (record_get(&found->values, F_FACT) != SAYS_AREA)
        return found->rule->role == HEADS;
    return listing->other_asbrs ||
           (listing->has_area && found->values.number[F_AREA] <= listing->area);
}

bool bird_take(bird_listing *listing, contents *to, const phrase *found, uint32_t line)
{
    if (!listing->open)
        *listing = (bird_listing){.open = true, .first_fact = to->facts.count, .node = NONE};
    listing->faults = listing->strays.count;
    switch (record_get(&found->values, F_FACT)) {
    case 0:
        return true;
    case SAYS_AREA:
        listing->area = found->values.number[F_AREA];
        listing->has_area = true;
        listing->node = NONE;
        return true;
    case SAYS_OTHER_ASBRS:
        listing->other_asbrs = true;
        listing->node = NONE;
        return true;
    case SAYS_DISTANCE:
    case SAYS_UNREACHABLE:
        return take_distance(listing, to, &found->values);
    case SAYS_DR:
        if (listing->node == NONE || vec_last(&to->facts)->kind != FACT_NETWORK)
            return false;
        vec_last(&to->facts)->router = found->values.number[F_LINK_ID];
        return true;
    default:
        return take_fact(listing, to, found, line);
    }
}

/* Without a network among its links, OSPFv3 that carries IPv4 prints just what OSPFv2 does. */
instance_id bird_instance(const bird_listing *listing)
{
    return listing->ipv6 ? INSTANCE_V3 : listing->v3 ? INSTANCE_V3_IPV4 : INSTANCE_V2;
}

void bird_keep(const bird_listing *listing, contents *to, uint32_t owner)
{
    for (fact *each = to->facts.at + listing->first_fact; each <= vec_last(&to->facts); each++) {
        each->view = owner;
        if (each->kind == FACT_ROUTER)
            vec_push(&to->views.at[owner].routers, each->router);
    }
    for (uint32_t i = 0; i < listing->faults; i++) {
        const stray *bad = &listing->strays.at[i];
        entry item = {.verdict = LSA_UNREADABLE, .view = owner, .line = bad->line, .link = NONE};
        item.fault = mem_format("this line is not understood here: \"%s\"", bad->text.s);
        contents_add(to, item, (ow_bytes){0});
    }
}

void bird_forget(bird_listing *listing)
{
    vec_free(&listing->strays);
    *listing = (bird_listing){0};
}
