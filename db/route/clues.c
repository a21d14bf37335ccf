#include "db/route/clues.h"

#include "db/lsdb/announced.h"

typedef enum item_kind {
    ITEM_LINK,
    ITEM_VIRTUAL_LINK,
    ITEM_TRANSIT_LINK,
    ITEM_MEMBER,
    ITEM_OWN_PREFIX,
    ITEM_EXTERNAL,
    ITEM_OTHER_PREFIX,
} item_kind;

/* What an LSA lists. Has no padding. */
typedef struct item {
    uint32_t neighbor;
    uint32_t interface;
    ow_prefix prefix;
    uint16_t kind;
} item;

struct edit {
    item about;
    uint32_t cost; /* the newer one */
    bool only_cost;
};

typedef enum clue_kind {
    CLUE_ITEM,     /* this very item of this very LSA changed */
    CLUE_ROUTER,   /* the router changed anything */
    CLUE_LINKS,    /* any link of the router's came or went */
    CLUE_LINK,     /* its link to the router `detail` did */
    CLUE_NEIGHBOR, /* anyone's link to the router did */
    CLUE_LAN,      /* anyone joined a LAN or left it */
    CLUE_COST,     /* the router gave a link the cost `detail` */
    CLUE_PREFIX,   /* it changed what it says of `about.prefix` */
} clue_kind;

/* Has no padding. */
typedef struct clue {
    instance_id instance;
    uint16_t kind;
    uint32_t router;
    uint32_t detail;
    item about;
    lsdb_key lsa;
} clue;

static void list_prefix(void *context, const announced *said)
{
    edits *list = context;
    uint16_t kind = said->external                 ? ITEM_EXTERNAL
                    : said->kind == ANNOUNCED_STUB ? ITEM_OWN_PREFIX
                                                   : ITEM_OTHER_PREFIX;
    vec_push(list, (edit){{.prefix = said->prefix, .kind = kind}, said->cost});
}

static void list_links(edits *list, const ow_lsa *lsa)
{
    ow_router_lsa body = ow_router_body(lsa);
    for (ow_router_link link; ow_next_router_link(&body, &link);) {
        uint16_t kind = link.type == OW_LINK_TRANSIT   ? ITEM_TRANSIT_LINK
                        : link.type == OW_LINK_VIRTUAL ? ITEM_VIRTUAL_LINK
                                                       : ITEM_LINK;
        if (link.type != OW_LINK_STUB)
            vec_push(list, (edit){{link.id, link.data, .kind = kind}, link.metric});
    }
}

static void list_members(edits *list, const ow_lsa *lsa)
{
    ow_network_lsa body = ow_network_body(lsa);
    for (uint32_t member; ow_next_attached_router(&body, &member);)
        vec_push(list, (edit){{member, .kind = ITEM_MEMBER}});
}

static int compare_items(const edit *a, const edit *b)
{
    return memcmp(&a->about, &b->about, sizeof a->about);
}

static int compare_edits(const void *left, const void *right)
{
    const edit *a = left;
    const edit *b = right;
    int order = compare_items(a, b);
    return order ? order : COMPARE(a->cost, b->cost);
}

static edits items_of(const lsdb_entry *entry)
{
    edits list = {0};
    if (!entry)
        return list;
    if (entry->lsa.kind == OW_LSA_ROUTER)
        list_links(&list, &entry->lsa);
    if (entry->lsa.kind == OW_LSA_NETWORK)
        list_members(&list, &entry->lsa);
    announced_visit(&entry->lsa, list_prefix, &list);
    vec_sort(&list, compare_edits);
    return list;
}

edits edits_between(const lsdb_entry *before, const lsdb_entry *after)
{
    edits was = items_of(before);
    edits is = items_of(after);
    edits found = {0};
    for (uint32_t i = 0, k = 0; i < was.count || k < is.count;) {
        int order = i == was.count ? 1 : k == is.count ? -1 : compare_items(&was.at[i], &is.at[k]);
        edit next = order < 0 ? was.at[i] : is.at[k];
        next.only_cost = order == 0;
        if (order != 0 || was.at[i].cost != next.cost)
            vec_push(&found, next);
        i += order <= 0;
        k += order >= 0;
    }
    vec_free(&was);
    vec_free(&is);
    return found;
}

clues clues_new(void)
{
    return (clues){KEY_SET(clue)};
}

void clues_free(clues *known)
{
    key_set_free(&known->keys);
    vec_free(&known->times);
    *known = clues_new();
}

static void note(clues *known, timestamp time, clue found)
{
    if (key_set_add(&known->keys, &found) == known->times.count)
        vec_push(&known->times, time);
}

static timestamp time_of(const clues *known, clue sought)
{
    uint32_t number = key_set_find(&known->keys, &sought);
    return number < known->times.count ? known->times.at[number] : TIME_NEVER;
}

static bool is_link_up_or_down(const edit *change)
{
    return change->about.kind < ITEM_OWN_PREFIX && !change->only_cost;
}

void clues_add(clues *known, const lsdb_key *lsa, const edits *changed, timestamp time)
{
    instance_id in = lsa->instance;
    uint32_t router = lsa->advertising_router;
    note(known, time, (clue){in, CLUE_ROUTER, router});
    for_each (const edit, change, changed) {
        const item *about = &change->about;
        note(known, time, (clue){in, CLUE_ITEM, .about = *about, .lsa = *lsa});
        if (is_link_up_or_down(change))
            note(known, time, (clue){in, CLUE_LINKS, router});
        if (about->kind >= ITEM_OWN_PREFIX) {
            note(known, time, (clue){in, CLUE_PREFIX, router, .about.prefix = about->prefix});
        } else if (change->only_cost) {
            note(known, time, (clue){in, CLUE_COST, router, change->cost});
        } else if (about->kind >= ITEM_TRANSIT_LINK) {
            note(known, time, (clue){in, CLUE_LAN});
        } else {
            note(known, time, (clue){in, CLUE_LINK, router, about->neighbor});
            note(known, time, (clue){in, CLUE_NEIGHBOR, about->neighbor});
        }
    }
}

/*
 * One cause may change some things twice: a virtual link and a summary follow the paths beneath
 * them, and a LAN's subnet is a router's own for as long as it has no designated router.
 */
bool clues_repeat(const clues *known, const lsdb_key *lsa, const edits *changed)
{
    instance_id in = lsa->instance;
    bool links_moved =
        time_of(known, (clue){in, CLUE_LINKS, lsa->advertising_router}) != TIME_NEVER;
    for_each (const edit, change, changed) {
        item_kind kind = change->about.kind;
        bool may_recur = kind == ITEM_VIRTUAL_LINK || kind == ITEM_OTHER_PREFIX ||
                         (kind == ITEM_OWN_PREFIX && links_moved);
        if (!may_recur && time_of(known, (clue){in, CLUE_ITEM, .about = change->about,
                                                .lsa = *lsa}) != TIME_NEVER)
            return true;
    }
    return false;
}

static timestamp earlier(timestamp a, timestamp b)
{
    return MIN(a, b);
}

static timestamp first_of_routers(const clues *known, const network_event *event, clue_kind kind)
{
    timestamp first = TIME_NEVER;
    for_each (const uint32_t, router, &event->routers)
        first = earlier(first, time_of(known, (clue){event->instance, (uint16_t)kind, *router}));
    return first;
}

static timestamp first_of_prefixes(const clues *known, const network_event *event)
{
    timestamp first = TIME_NEVER;
    for_each (const ow_prefix, prefix, &event->prefixes)
        first =
            earlier(first, time_of(known, (clue){event->instance, CLUE_PREFIX, event->routers.at[0],
                                                 .about.prefix = *prefix}));
    return first;
}

static timestamp first_of_link(const clues *known, const network_event *event)
{
    uint32_t a = event->routers.at[0];
    uint32_t b = *vec_last(&event->routers);
    timestamp first = earlier(time_of(known, (clue){event->instance, CLUE_LINK, a, b}),
                              time_of(known, (clue){event->instance, CLUE_LINK, b, a}));
    return first != TIME_NEVER ? first : first_of_routers(known, event, CLUE_LINKS);
}

static timestamp first_sign(const clues *known, const network_event *event)
{
    switch (event->kind) {
    case EVENT_ROUTER_UNREACHABLE:
    case EVENT_ROUTER_REACHABLE:
        return earlier(first_of_routers(known, event, CLUE_NEIGHBOR),
                       time_of(known, (clue){event->instance, CLUE_LAN}));
    case EVENT_LINK_DOWN:
    case EVENT_LINK_UP:
    case EVENT_DR_CHANGED:
        return first_of_link(known, event);
    case EVENT_COST_CHANGED:
        return time_of(known,
                       (clue){event->instance, CLUE_COST, event->routers.at[0], event->new_cost});
    default:
        return first_of_prefixes(known, event);
    }
}

timestamp clues_date(const clues *known, const network_event *event)
{
    timestamp first = first_sign(known, event);
    return first != TIME_NEVER ? first : first_of_routers(known, event, CLUE_ROUTER);
}
