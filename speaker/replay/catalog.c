#include "speaker/replay/catalog.h"

void catalog_free(catalog *c)
{
    for_each (catalog_entry, entry, &c->entries) {
        free(entry->contents);
        free(entry->instance);
    }
    vec_free(&c->entries);
    hash_free(&c->index);
    vec_free(&c->alarms);
}

lsdb_key catalog_key(instance_id instance, uint32_t link, const ow_lsa_header *header)
{
    bool local = ow_lsa_scope(instance_dialect(instance), header->type) == OW_SCOPE_LINK;
    return (lsdb_key){
        .instance = instance,
        .type = header->type,
        .link = local ? link : NONE,
        .id = header->id,
        .advertising_router = header->advertising_router,
    };
}

catalog_entry *catalog_find(const catalog *c, const lsdb_key *key)
{
    hash_probe probe = hash_find(&c->index, hash_bytes(key, sizeof *key));
    for (uint32_t position; hash_next(&probe, &position);)
        if (memcmp(&c->entries.at[position].key, key, sizeof *key) == 0)
            return &c->entries.at[position];
    return NULL;
}

static catalog_entry *entry_for(catalog *c, const lsdb_key *key)
{
    catalog_entry *entry = catalog_find(c, key);
    if (entry)
        return entry;
    hash_add(&c->index, hash_bytes(key, sizeof *key), c->entries.count);
    vec_push(&c->entries, (catalog_entry){.key = *key, .due = TIME_NEVER});
    return vec_last(&c->entries);
}

static ow_lsa view(const catalog_entry *entry, const uint8_t *bytes)
{
    ow_dialect dialect = instance_dialect(entry->key.instance);
    ow_cursor in = ow_cursor_over((ow_bytes){bytes, OW_LSA_HEADER_SIZE});
    ow_lsa_header header;
    ow_next_lsa_header(&in, dialect, &header);
    return ow_lsa_view((ow_bytes){bytes, header.length}, dialect);
}

ow_lsa catalog_lsa(const catalog_entry *entry, timestamp now)
{
    ow_lsa lsa = view(entry, entry->instance);
    if (lsa.header.age < OW_MAX_AGE)
        lsa.header.age = (uint16_t)MIN((now - entry->originated) / SECOND, OW_LS_REFRESH_TIME);
    return lsa;
}

bool catalog_is_live(const catalog_entry *entry)
{
    return entry->instance && view(entry, entry->instance).header.age < OW_MAX_AGE;
}

static void schedule(catalog *c, catalog_entry *entry, timestamp due)
{
    if (due == entry->due)
        return;
    entry->due = due;
    heap_push(&c->alarms, (uint64_t)due, (uint32_t)(entry - c->entries.at));
}

/* A flush need not wait for MinLSInterval, but a neighbor would discard it within MinLSArrival. */
static void make_stale(catalog *c, catalog_entry *entry)
{
    timestamp interval = entry->wanted ? entry->interval : ARRIVAL_INTERVAL;
    entry->stale = true;
    schedule(c, entry, entry->instance ? entry->originated + interval : 0);
}

static void set_contents(catalog_entry *entry, const ow_lsa *lsa)
{
    free(entry->contents);
    entry->contents = mem_copy(lsa->bytes.data, lsa->bytes.size);
}

void catalog_want(catalog *c, const lsdb_key *key, const ow_lsa *lsa, timestamp interval)
{
    catalog_entry *entry = entry_for(c, key);
    if (entry->wanted) {
        ow_lsa before = view(entry, entry->contents);
        if (ow_lsa_same_contents(&before, lsa))
            return;
    }
    set_contents(entry, lsa);
    entry->wanted = true;
    entry->interval = interval;
    make_stale(c, entry);
}

void catalog_unwant(catalog *c, const lsdb_key *key)
{
    catalog_entry *entry = catalog_find(c, key);
    if (!entry || !entry->wanted)
        return;
    entry->wanted = false;
    make_stale(c, entry);
}

static uint32_t later_sequence(uint32_t a, uint32_t b)
{
    return (int32_t)a > (int32_t)b ? a : b;
}

void catalog_outbid(catalog *c, catalog_entry *entry, uint32_t sequence)
{
    entry->rival = entry->outbid ? later_sequence(entry->rival, sequence) : sequence;
    entry->outbid = true;
    make_stale(c, entry);
}

void catalog_disown(catalog *c, const lsdb_key *key, const ow_lsa *lsa)
{
    catalog_entry *entry = entry_for(c, key);
    if (!entry->wanted)
        set_contents(entry, lsa);
    catalog_outbid(c, entry, lsa->header.sequence);
}

static void issue(catalog_entry *entry, uint32_t sequence, uint16_t age, timestamp now)
{
    ow_lsa contents = view(entry, entry->contents);
    ow_lsa_header header = contents.header;
    header.age = age;
    header.sequence = sequence;
    entry->instance = mem_resize(entry->instance, contents.bytes.size, 1);
    ow_builder out = ow_builder_over(entry->instance, contents.bytes.size);
    size_t start = ow_begin_lsa(&out, contents.dialect, &header);
    ow_write_bytes(&out, (ow_bytes){contents.bytes.data + OW_LSA_HEADER_SIZE,
                                    contents.bytes.size - OW_LSA_HEADER_SIZE});
    ow_finish_lsa(&out, start);
    entry->originated = now;
    entry->outbid = false;
}

/* The highest sequence number that a neighbor may hold. The entry has an instance or a rival. */
static uint32_t highest_sequence(const catalog_entry *entry)
{
    return entry->outbid ? entry->rival : view(entry, entry->instance).header.sequence;
}

/*
 * RFC 2328 14.1. Of two instances with one sequence number the checksum decides before the age, so
 * only our own instance can be flushed under its own number.
 */
static void flush(catalog_entry *entry, timestamp now)
{
    if (entry->outbid) {
        issue(entry, entry->rival + (entry->rival != OW_MAX_SEQUENCE), OW_MAX_AGE, now);
        return;
    }
    ow_builder age = ow_builder_over(entry->instance, sizeof(uint16_t));
    ow_write_u16(&age, OW_MAX_AGE);
    entry->originated = now;
}

static uint32_t next_sequence(const catalog_entry *entry)
{
    if (!entry->instance && !entry->outbid)
        return later_sequence(view(entry, entry->contents).header.sequence, OW_INITIAL_SEQUENCE);
    uint32_t highest = highest_sequence(entry);
    return highest == OW_MAX_SEQUENCE ? OW_INITIAL_SEQUENCE : highest + 1;
}

static void renew(catalog *c, catalog_entry *entry, const catalog_flooder *flooder, timestamp now)
{
    bool held = entry->outbid || catalog_is_live(entry);
    /* RFC 2328 12.1.6: the numbers start again only after a flush that all have acknowledged. */
    bool wraps =
        entry->wanted && (held || entry->instance) && highest_sequence(entry) == OW_MAX_SEQUENCE;
    if (held && (wraps || !entry->wanted)) {
        flush(entry, now);
        flooder->flood(flooder->context, entry);
    }
    if (wraps && (held || flooder->is_unacknowledged(flooder->context, &entry->key))) {
        schedule(c, entry, now + ARRIVAL_INTERVAL);
        return;
    }
    entry->stale = false;
    if (entry->wanted) {
        issue(entry, next_sequence(entry), 0, now);
        flooder->flood(flooder->context, entry);
        schedule(c, entry, now + OW_LS_REFRESH_TIME * SECOND);
    }
}

void catalog_work(catalog *c, const catalog_flooder *flooder, timestamp now)
{
    while (catalog_deadline(c) <= now) {
        heap_node alarm = heap_pop(&c->alarms);
        catalog_entry *entry = &c->entries.at[alarm.item];
        if (entry->due != (timestamp)alarm.key)
            continue;
        entry->due = TIME_NEVER;
        renew(c, entry, flooder, now);
    }
}

timestamp catalog_deadline(const catalog *c)
{
    return c->alarms.count ? (timestamp)c->alarms.at[0].key : TIME_NEVER;
}
