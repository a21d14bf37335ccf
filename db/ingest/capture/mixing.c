#include "db/ingest/capture/mixing.h"

#include "db/lsdb/observation.h"

/* Flooding across an area takes less than this. */
#define FLOODING_TIME (2 * SECOND)

/* Later taps are not followed, and each is compared only with so many before it. */
enum { MAX_TAPS = 1 << 16, MAX_COMPARED = 64 };

/* One area's traffic on one link. */
typedef struct tap_key {
    uint32_t instance;
    uint32_t area;
    uint32_t link;
} tap_key;

/* Taps are joined into groups by two kinds of evidence. */
enum { BY_ROUTER, BY_LSA_INSTANCE, GROUPINGS };

typedef struct tap {
    tap_key key;
    const char *name;
    const char *file;
    timestamp first, last;
    timestamp first_lsa, last_lsa; /* TIME_UNKNOWN without one */
    bool synchronised;
    bool multicast;
    uint32_t parent[GROUPINGS];
} tap;

typedef struct router_key {
    uint32_t instance;
    uint32_t area;
    uint32_t router;
} router_key;

/* The latest of a router's router-LSA. */
typedef struct sighting {
    uint32_t tap;
    uint32_t sequence;
    uint16_t checksum;
} sighting;

mixing mixing_new(void)
{
    return (mixing){
        .tap_keys = KEY_SET(tap_key), .current = NONE, .router_keys = KEY_SET(router_key)};
}

void mixing_free(mixing *mix)
{
    key_set_free(&mix->tap_keys);
    key_set_free(&mix->router_keys);
    vec_free(&mix->taps);
    vec_free(&mix->sightings);
}

void mixing_see_packet(mixing *mix, const captured_packet *packet)
{
    const ow_packet *ospf = &packet->ospf;
    tap_key key = {instance_of(ospf->version, ospf->instance), ospf->area, packet->link};
    if (mix->current == NONE || memcmp(&key, &mix->taps.at[mix->current].key, sizeof key) != 0)
        mix->current = mix->taps.count < MAX_TAPS ? key_set_add(&mix->tap_keys, &key)
                                                  : key_set_find(&mix->tap_keys, &key);
    if (mix->current == NONE)
        return;
    if (mix->current == mix->taps.count)
        vec_push(&mix->taps, (tap){.key = key,
                                   .name = packet->link_name,
                                   .file = packet->file,
                                   .first = packet->time,
                                   .first_lsa = TIME_UNKNOWN,
                                   .last_lsa = TIME_UNKNOWN,
                                   .parent = {mix->current, mix->current}});
    tap *here = &mix->taps.at[mix->current];
    here->last = packet->time;
    here->multicast |= is_multicast(&packet->destination);
}

static uint32_t group_of(const mixing *mix, uint32_t at, int grouping)
{
    tap *taps = mix->taps.at;
    while (taps[at].parent[grouping] != at)
        at = taps[at].parent[grouping] = taps[taps[at].parent[grouping]].parent[grouping];
    return at;
}

static void join(mixing *mix, uint32_t a, uint32_t b, int grouping)
{
    mix->taps.at[group_of(mix, a, grouping)].parent[grouping] = group_of(mix, b, grouping);
}

void mixing_see_router_lsa(mixing *mix, const ow_lsa_header *header)
{
    if (mix->current == NONE)
        return;
    tap *here = &mix->taps.at[mix->current];
    here->last_lsa = here->last;
    if (here->first_lsa == TIME_UNKNOWN)
        here->first_lsa = here->last;

    sighting now = {mix->current, header->sequence, header->checksum};
    router_key key = {here->key.instance, here->key.area, header->advertising_router};
    uint32_t at = key_set_add(&mix->router_keys, &key);
    if (at == mix->sightings.count)
        vec_push(&mix->sightings, now);
    sighting before = mix->sightings.at[at];
    mix->sightings.at[at] = now;
    if (before.tap == now.tap)
        return;
    join(mix, before.tap, now.tap, BY_ROUTER);
    if (before.sequence == now.sequence && before.checksum == now.checksum)
        join(mix, before.tap, now.tap, BY_LSA_INSTANCE);
}

void mixing_see_sync(mixing *mix)
{
    if (mix->current != NONE)
        mix->taps.at[mix->current].synchronised = true;
}

static bool watched_at(const tap *watcher, timestamp time)
{
    return time >= watcher->first && time + FLOODING_TIME <= watcher->last;
}

static bool should_have_seen(const tap *watcher, const tap *other)
{
    return watched_at(watcher, other->first_lsa) || watched_at(watcher, other->last_lsa);
}

/* Such a link is there to join parts of a backbone, which are apart until it is up. */
static bool may_be_virtual(const tap *self)
{
    return self->key.area == 0 && !self->multicast;
}

static bool seem_unrelated(const mixing *mix, uint32_t first, uint32_t second)
{
    const tap *a = &mix->taps.at[first];
    const tap *b = &mix->taps.at[second];
    if (a->key.instance != b->key.instance || a->key.area != b->key.area || may_be_virtual(a) ||
        may_be_virtual(b))
        return false;
    if (a->synchronised && b->synchronised &&
        group_of(mix, first, BY_ROUTER) != group_of(mix, second, BY_ROUTER))
        return true;
    return !mix->lossy && should_have_seen(a, b) && should_have_seen(b, a) &&
           group_of(mix, first, BY_LSA_INSTANCE) != group_of(mix, second, BY_LSA_INSTANCE);
}

static void add_tap(string *text, const tap *self)
{
    string_separate(text, " and ");
    string_add(text, "\"%s\"", self->name);
    if (self->file)
        string_add(text, " of %s", self->file);
}

static void warn_of(const tap *a, const tap *b, const notifier *to)
{
    string taps = {0};
    add_tap(&taps, a);
    add_tap(&taps, b);
    notify(to, NOTICE_WARNING,
           "Unrelated OSPF domains seem to be mixed: %s are both in area %s of %s, yet carry "
           "different LSAs.\nUnless the area is split, choose one domain with --interface, --vlan "
           "or --filter, or name fewer files.",
           taps.at, ow_id_text(a->key.area).s, instance_text((instance_id)a->key.instance).s);
    vec_free(&taps);
}

void mixing_report(const mixing *mix, const notifier *to)
{
    for (uint32_t second = 1; second < mix->taps.count; second++) {
        for (uint32_t first = second - MIN(second, MAX_COMPARED); first < second; first++) {
            if (seem_unrelated(mix, first, second)) {
                warn_of(&mix->taps.at[first], &mix->taps.at[second], to);
                return;
            }
        }
    }
}
