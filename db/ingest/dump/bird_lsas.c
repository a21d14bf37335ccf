/* LSAs that say what BIRD's listings say, and the bits that must be set for that to be so. */
#include "db/ingest/dump/bird.h"

typedef VEC(const fact *) fact_list;

typedef struct fact_run {
    const fact *at;
    uint32_t count;
} fact_run;

/* Each is said of a router, an area, or a router in an area. */
typedef enum claim {
    IS_LISTED,        /* a router or an OSPFv2 network, in the area */
    IS_BORDER,        /* the router */
    IS_BOUNDARY,      /* the router */
    HAS_AN_AREA,      /* the router */
    HAS_VLINK,        /* the router, to the one in `number` */
    ENDS_VLINK,       /* the router, in the transit area */
    IS_NSSA,          /* the area */
    HAS_DEFAULT,      /* the area, as a summary */
    HAS_ASBR_SUMMARY, /* the area */
    HAS_REAL_LSAS,    /* the area, from another vendor's text */
    LSA_IS_MADE,      /* of a router or a network */
    EXTERNALS_ARE_MADE,
    ID_IS_TAKEN,
    IS_MEMBER, /* the router, of the OSPFv2 network with that prefix */
} claim;

/* One thing that is known of an instance. Unused members are zero; there is no padding. */
typedef struct clue {
    claim what;
    uint32_t area;
    uint32_t router;
    uint32_t number[2];
} clue;

typedef struct maker {
    contents *found;
    const notifier *notices;
    instance_id instance;
    ow_dialect dialect;
    bool has_prefixes; /* "show ospf topology" prints none */
    fact_list nodes;
    key_set clues;
    u32_vec values; /* of each clue */
    u32_vec areas;
    uint32_t vlinks;
    draft lsa;
    uint8_t buffer[OW_MAX_LSA_SIZE];
} maker;

static bool knows(const maker *m, clue said)
{
    return key_set_find(&m->clues, &said) != NONE;
}

/* False if it was known; then it keeps its value. */
static bool learn_value(maker *m, clue said, uint32_t value)
{
    bool is_new = key_set_add(&m->clues, &said) == m->values.count;
    if (is_new)
        vec_push(&m->values, value);
    return is_new;
}

static bool learn(maker *m, clue said)
{
    return learn_value(m, said, 0);
}

static uint32_t value_of(const maker *m, clue said, uint32_t otherwise)
{
    uint32_t number = key_set_find(&m->clues, &said);
    return number == NONE ? otherwise : m->values.at[number];
}

/* The facts that follow a node and describe it. */
static fact_run parts_of(const maker *m, const fact *node)
{
    fact_run parts = {node + 1};
    for (const fact *part = parts.at; part <= vec_last(&m->found->facts) &&
                                      part->kind > FACT_OTHER_ASBR && part->view == node->view;
         part++)
        parts.count++;
    return parts;
}

static clue about_network(claim what, uint32_t area, uint32_t router, const fact *network)
{
    const ow_prefix *prefix = &network->prefix;
    uint32_t number =
        prefix->address.family ? ow_ipv4_number(&prefix->address) : network->interface;
    return (clue){what, area, router, {number, prefix->length + 1U}};
}

/* RFC 2328 E: the prefix's address if that is free, or else one with host bits set. */
static uint32_t take_id(maker *m, clue within, const ow_prefix *prefix)
{
    uint32_t address = ow_ipv4_number(&prefix->address), hosts = ~ow_prefix_mask(prefix);
    for (uint32_t tries = 0; tries <= MIN(hosts, UINT8_MAX); tries++) {
        within.number[0] = address | ((0 - tries) & hosts);
        if (learn(m, within))
            break;
    }
    return within.number[0];
}

/* Inference */

static void study_router(maker *m, const fact *node)
{
    uint32_t area = node->area, router = node->router;
    if (node->kind == FACT_ROUTER && learn(m, (clue){IS_LISTED, area, router})) {
        vec_push(&m->areas, area);
        if (!learn(m, (clue){HAS_AN_AREA, 0, router}))
            learn(m, (clue){IS_BORDER, 0, router});
    }
    fact_run parts = parts_of(m, node);
    for_each (const fact, part, &parts) {
        m->has_prefixes |= part->kind == FACT_STUB || part->kind >= FACT_SUMMARY;
        if (part->kind == FACT_SUMMARY || part->kind == FACT_ASBR_SUMMARY)
            learn(m, (clue){IS_BORDER, 0, router});
        if (part->kind == FACT_SUMMARY && part->prefix.length == 0 && area != 0)
            learn(m, (clue){HAS_DEFAULT, area});
        if (part->kind == FACT_ASBR_SUMMARY) {
            learn(m, (clue){HAS_ASBR_SUMMARY, area});
            learn(m, (clue){IS_BOUNDARY, 0, part->router});
        }
        if (part->kind >= FACT_EXTERNAL)
            learn(m, (clue){IS_BOUNDARY, 0, router});
        if (part->kind == FACT_NSSA)
            learn(m, (clue){IS_NSSA, area});
    }
}

/* A router's link names an OSPFv2 network only by its prefix, which a stale one may share. */
static void study_network(maker *m, const fact *node)
{
    clue listed = about_network(IS_LISTED, node->area, node->router, node);
    if (m->dialect != OW_V2 || knows(m, listed))
        return;
    uint32_t id = take_id(m, (clue){ID_IS_TAKEN, node->area}, &node->prefix);
    learn_value(m, listed, id);
    fact_run parts = parts_of(m, node);
    for_each (const fact, part, &parts)
        if (part->kind == FACT_MEMBER)
            learn_value(m, about_network(IS_MEMBER, node->area, part->router, node), id);
}

/* Border routers announce a default route to stub areas, and no ASBRs (RFC 2328 12.4.3.1). */
static uint32_t area_options(const maker *m, uint32_t area)
{
    if (knows(m, (clue){IS_NSSA, area}))
        return OW_OPTION_N;
    bool stub = knows(m, (clue){HAS_DEFAULT, area}) && !knows(m, (clue){HAS_ASBR_SUMMARY, area});
    return stub ? 0 : OW_OPTION_E;
}

/* RFC 2328 15: a virtual link runs through an ordinary area that both ends are in. */
static void study_virtual_link(maker *m, const fact *node, const fact *link)
{
    uint32_t choices = 0;
    if (!learn(m, (clue){HAS_VLINK, 0, node->router, {link->router}}))
        return;
    m->found->too_much |= ++m->vlinks > MAX_BIRD_VLINKS;
    if (m->found->too_much)
        return;
    for_each (const uint32_t, area, &m->areas) {
        if (*area == 0 || !knows(m, (clue){IS_LISTED, *area, node->router}) ||
            !knows(m, (clue){IS_LISTED, *area, link->router}) ||
            area_options(m, *area) != OW_OPTION_E)
            continue;
        choices += learn(m, (clue){ENDS_VLINK, *area, node->router});
    }
    const view *seen = &m->found->views.at[node->view];
    if (choices > 1 && node->router < link->router)
        notify(m->notices, NOTICE_WARNING,
               "%s:%u: BIRD does not print which area this virtual link runs through, and %u "
               "would do; each is taken as a transit area.\nA capture shows which it is.",
               view_session(m->found, seen)->file, link->line, choices);
}

static void study(maker *m)
{
    for_each (const entry, item, &m->found->entries) {
        const view *seen = entry_view(m->found, item);
        if (seen->chosen && seen->instance == m->instance && item->kind == OW_LSA_ROUTER &&
            item->verdict < LSA_PARTIAL && !item->filtered)
            learn(m, (clue){HAS_REAL_LSAS, item->area});
    }
    for_each (const fact *, node, &m->nodes)
        study_router(m, *node);
    u32_vec_make_set(&m->areas);
    for_each (const fact *, node, &m->nodes) {
        if ((*node)->kind == FACT_NETWORK && (*node)->reachable)
            study_network(m, *node);
        fact_run parts = parts_of(m, *node);
        for_each (const fact, part, &parts)
            if (part->kind == FACT_VIRTUAL)
                study_virtual_link(m, *node, part);
    }
    for_each (const fact *, node, &m->nodes)
        if ((*node)->kind == FACT_NETWORK)
            study_network(m, *node);
}

/* LSAs */

static void begin(maker *m, const fact *node, ow_lsa_kind kind, uint32_t id)
{
    uint32_t options = kind == OW_LSA_EXTERNAL ? OW_OPTION_E : area_options(m, node->area);
    if (m->dialect != OW_V2)
        options |= OW_OPTION_R | (m->dialect == OW_V3 ? OW_OPTION_V6 : OW_OPTION_AF);
    draft_clear(&m->lsa);
    record_set(&m->lsa.head, F_KIND, kind);
    record_set(&m->lsa.head, F_ID, id);
    record_set(&m->lsa.head, F_ROUTER, node->router);
    record_set(&m->lsa.head, F_OPTIONS, options);
}

static record *add_item(maker *m, const fact *part)
{
    vec_push(&m->lsa.items, (record){.prefix = part->prefix.address});
    record *item = vec_last(&m->lsa.items);
    record_set(item, F_PREFIX_LENGTH, part->prefix.length);
    record_set(item, F_METRIC, part->metric);
    return item;
}

static void finish(maker *m, const fact *from)
{
    ow_builder out = ow_builder_over(m->buffer, sizeof m->buffer);
    draft_write(&m->lsa, m->dialect, &out);
    ow_lsa built;
    ow_error error;
    bool ok = ow_builder_ok(&out) && ow_lsa_read(ow_built(&out), m->dialect, &built, &error);
    entry item = {
        .verdict = ok ? LSA_PARTIAL : LSA_UNREADABLE,
        .view = from->view,
        .line = from->line,
        .area = from->area,
        .link = NONE,
        .header = draft_header(&m->lsa, m->dialect),
        .kind = draft_kind(&m->lsa),
        .named = true,
        .filtered = !m->has_prefixes,
        .has_area = from->has_area && draft_kind(&m->lsa) != OW_LSA_EXTERNAL,
        .fault = ok ? NULL : mem_string("what is listed here does not fit in an LSA"),
    };
    contents_add(m->found, item, ow_built(&out));
}

static void add_link(maker *m, const fact *node, const fact *link)
{
    static const uint8_t types[] = {
        [FACT_POINT_TO_POINT] = OW_LINK_POINT_TO_POINT,
        [FACT_VIRTUAL] = OW_LINK_VIRTUAL,
        [FACT_TRANSIT] = OW_LINK_TRANSIT,
        [FACT_STUB] = OW_LINK_STUB,
    };
    uint32_t id = link->router, data = link->router == node->router ? link->interface : 0;
    if (link->prefix.address.family)
        id = ow_ipv4_number(&link->prefix.address);
    if (link->kind == FACT_TRANSIT && link->prefix.address.family)
        id = value_of(m, about_network(IS_MEMBER, node->area, node->router, link), id);
    record *item = add_item(m, link);
    record_set(item, F_LINK_TYPE, types[link->kind]);
    record_set(item, F_LINK_ID, id);
    record_set(item, F_LINK_DATA, link->kind == FACT_STUB ? ow_prefix_mask(&link->prefix) : data);
    record_set(item, F_NEIGHBOR_INTERFACE, link->interface);
}

static void make_router(maker *m, const fact *node)
{
    bool stub_area = area_options(m, node->area) == 0;
    uint32_t flags = knows(m, (clue){IS_BORDER, 0, node->router}) ? OW_ROUTER_B : 0;
    flags |= knows(m, (clue){IS_BOUNDARY, 0, node->router}) && !stub_area ? OW_ROUTER_E : 0;
    flags |= knows(m, (clue){ENDS_VLINK, node->area, node->router}) ? OW_ROUTER_V : 0;
    begin(m, node, OW_LSA_ROUTER, m->dialect == OW_V2 ? node->router : 0);
    record_set(&m->lsa.head, F_FLAGS, flags);
    fact_run parts = parts_of(m, node);
    for_each (const fact, part, &parts)
        if (part->kind <= (m->dialect == OW_V2 ? FACT_STUB : FACT_TRANSIT))
            add_link(m, node, part);
    finish(m, node);
}

static void make_network(maker *m, const fact *node)
{
    clue listed = about_network(IS_LISTED, node->area, node->router, node);
    begin(m, node, OW_LSA_NETWORK, value_of(m, listed, node->interface));
    record_set(&m->lsa.head, F_MASK, ow_prefix_mask(&node->prefix));
    fact_run parts = parts_of(m, node);
    for_each (const fact, part, &parts)
        if (part->kind == FACT_MEMBER)
            record_set(add_item(m, part), F_ATTACHED, part->router);
    finish(m, node);
}

static void make_intra_area_prefixes(maker *m, const fact *node)
{
    bool of_network = node->kind == FACT_NETWORK;
    begin(m, node, OW_LSA_INTRA_AREA_PREFIX, of_network ? node->interface : UINT32_MAX);
    record_set(&m->lsa.head, F_REFERENCED_KIND, of_network ? OW_LSA_NETWORK : OW_LSA_ROUTER);
    record_set(&m->lsa.head, F_REFERENCED_ID, node->interface);
    record_set(&m->lsa.head, F_REFERENCED_ROUTER, node->router);
    fact_run parts = parts_of(m, node);
    for_each (const fact, part, &parts)
        if (part->kind == FACT_STUB)
            add_item(m, part);
    if (m->lsa.items.count)
        finish(m, node);
}

static void make_announcement(maker *m, const fact *node, const fact *part, uint32_t ordinal)
{
    static const ow_lsa_kind kinds[] = {
        [FACT_SUMMARY] = OW_LSA_SUMMARY,
        [FACT_ASBR_SUMMARY] = OW_LSA_ASBR_SUMMARY,
        [FACT_EXTERNAL] = OW_LSA_EXTERNAL,
        [FACT_NSSA] = OW_LSA_NSSA,
    };
    clue ids = {ID_IS_TAKEN, node->area, node->router, {0, part->kind}};
    uint32_t id = part->kind == FACT_ASBR_SUMMARY ? part->router
                  : m->dialect == OW_V2           ? take_id(m, ids, &part->prefix)
                                                  : ordinal;
    begin(m, node, kinds[part->kind], id);
    record *head = &m->lsa.head, *item = add_item(m, part);
    record_set(head, F_MASK, ow_prefix_mask(&part->prefix));
    record_set(head, F_DESTINATION, part->router);
    record_set(head, F_METRIC_TYPE, part->type2 ? 2 : 1);
    head->address = part->forwarding;
    if (part->tag)
        record_set(head, F_TAG, part->tag);
    /* RFC 3101 2.3: a type 7 LSA that is to be translated has a forwarding address. */
    if (part->kind == FACT_NSSA) {
        record_set(head, F_OPTIONS, part->forwarding.family ? OW_OPTION_P : 0);
        record_set(item, F_PREFIX_OPTIONS, part->forwarding.family ? OW_PREFIX_P : 0);
    }
    finish(m, part);
}

static int by_longest_prefix(const void *a, const void *b)
{
    const fact *one = *(const fact *const *)a, *other = *(const fact *const *)b;
    int order = COMPARE(other->prefix.length, one->prefix.length);
    return order ? order : COMPARE(one, other);
}

/* Longer prefixes have fewer IDs to choose from, so they choose first. */
static void make_announcements(maker *m, const fact *node, bool of_area)
{
    fact_list chosen = {0};
    fact_run parts = parts_of(m, node);
    for_each (const fact, part, &parts)
        if (part->kind >= FACT_SUMMARY && (part->kind != FACT_EXTERNAL) == of_area)
            vec_push(&chosen, part);
    vec_sort(&chosen, by_longest_prefix);
    if (chosen.count && (of_area || learn(m, (clue){EXTERNALS_ARE_MADE, 0, node->router})))
        for (uint32_t i = 0; i < chosen.count; i++)
            make_announcement(m, node, chosen.at[i], i + 1);
    vec_free(&chosen);
}

/* Where listings overlap, the first to show a router or a network is believed. */
static void make_node(maker *m, const fact *node)
{
    make_announcements(m, node, false);
    clue made = about_network(LSA_IS_MADE, node->area, node->router, node);
    made.number[1] = node->kind == FACT_NETWORK ? made.number[1] : 0;
    if (node->kind == FACT_OTHER_ASBR || knows(m, (clue){HAS_REAL_LSAS, node->area}) ||
        !learn(m, made))
        return;
    (node->kind == FACT_ROUTER ? make_router : make_network)(m, node);
    if (m->dialect != OW_V2)
        make_intra_area_prefixes(m, node);
    make_announcements(m, node, true);
}

static void make_instance(contents *found, instance_id instance, const notifier *notices)
{
    maker *m = mem_zeroed(1, sizeof *m);
    m->found = found;
    m->notices = notices;
    m->instance = instance;
    m->dialect = instance_dialect(instance);
    m->clues = KEY_SET(clue);
    for_each (const fact, each, &found->facts) {
        const view *seen = &found->views.at[each->view];
        if (each->kind <= FACT_OTHER_ASBR && seen->chosen && seen->instance == instance)
            vec_push(&m->nodes, each);
    }
    if (m->nodes.count)
        study(m);
    for_each (const fact *, node, &m->nodes)
        make_node(m, *node);
    vec_free(&m->nodes);
    vec_free(&m->values);
    vec_free(&m->areas);
    key_set_free(&m->clues);
    draft_free(&m->lsa);
    free(m);
}

void bird_make_lsas(contents *found, const notifier *notices)
{
    for_each (const instance_id, instance, &found->instances)
        make_instance(found, *instance, notices);
}
