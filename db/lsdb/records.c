/* Keeping records, and reading them. */
#include "db/lsdb/internal.h"

lsdb *lsdb_new(void)
{
    lsdb *db = mem_zeroed(1, sizeof *db);
    db->start = db->now = TIME_UNKNOWN;
    return db;
}

void lsdb_free(lsdb *db)
{
    if (!db)
        return;
    for_each (lsdb_record, record, &db->records) {
        free(record->bytes);
        free(record->notes);
    }
    for_each (char *, name, &db->links)
        free(*name);
    for_each (lsdb_area, area, &db->areas)
        vec_free(&area->gaps);
    vec_free(&db->records);
    vec_free(&db->unused);
    vec_free(&db->alarms);
    vec_free(&db->links);
    vec_free(&db->areas);
    vec_free(&db->subscribers);
    hash_free(&db->by_key);
    hash_free(&db->links_by_name);
    free(db);
}

void lsdb_listen(lsdb *db, lsdb_listener *listener, void *context)
{
    vec_push(&db->subscribers, (lsdb_subscriber){listener, context});
}

static uint32_t link_number(lsdb *db, const char *name)
{
    if (!name)
        return 0;
    uint64_t hash = hash_bytes(name, strlen(name));
    hash_probe probe = hash_find(&db->links_by_name, hash);
    for (uint32_t i; hash_next(&probe, &i);)
        if (strcmp(db->links.at[i], name) == 0)
            return i + 1;
    hash_add(&db->links_by_name, hash, db->links.count);
    vec_push(&db->links, mem_string(name));
    return db->links.count;
}

const char *lsdb_link_name(const lsdb *db, uint32_t link)
{
    return link ? db->links.at[link - 1] : NULL;
}

static inline void set_key(lsdb_key *key, lsdb *db, instance_id instance, uint32_t area,
                           const char *link, const ow_lsa_header *header)
{
    ow_scope scope = ow_lsa_scope(instance_dialect(instance), header->type);
    key->link = scope == OW_SCOPE_LINK ? link_number(db, link) : 0;
    key->instance = instance;
    key->type = header->type;
    key->area = scope == OW_SCOPE_AS ? 0 : area;
    key->id = header->id;
    key->advertising_router = header->advertising_router;
}

lsdb_key lsdb_key_of(lsdb *db, instance_id instance, uint32_t area, const char *link,
                     const ow_lsa_header *header)
{
    lsdb_key key;
    set_key(&key, db, instance, area, link, header);
    return key;
}

static bool has_as_scope(const lsdb_key *key)
{
    return key->area == 0 &&
           ow_lsa_scope(instance_dialect(key->instance), key->type) == OW_SCOPE_AS;
}

int lsdb_key_compare(const lsdb_key *a, const lsdb_key *b)
{
    int order = COMPARE(a->instance, b->instance);
    if (!order && a->type != b->type)
        order = COMPARE(has_as_scope(a), has_as_scope(b));
    order = order ? order : COMPARE(a->area, b->area);
    order = order ? order : COMPARE(a->type, b->type);
    order = order ? order : COMPARE(a->link, b->link);
    order = order ? order : COMPARE(a->id, b->id);
    return order ? order : COMPARE(a->advertising_router, b->advertising_router);
}

static inline uint64_t hash_key(const lsdb_key *key)
{
    uint64_t name = (uint64_t)key->id << 32 | key->advertising_router;
    uint64_t place = (uint64_t)key->area << 32 | (uint32_t)key->instance << 16 | key->type;
    uint64_t hash = hash_pair(name, place);
    return key->link ? hash_pair(hash, key->link) : hash;
}

void record_name_of(lsdb *db, const observation *seen, record_name *name)
{
    const ow_lsa_header *header = &seen->lsa.header;
    bool names_an_lsa = seen->kind == OBSERVED_LSA || seen->kind == OBSERVED_HEADER ||
                        seen->kind == OBSERVED_ABSENCE;
    if (names_an_lsa)
        set_key(&name->key, db, seen->instance, seen->area, seen->link, header);
    name->hash = names_an_lsa ? hash_key(&name->key) : 0;
    hash_prefetch(&db->by_key, name->hash);
}

/* Each loop's misses overlap, where finding one record after another would wait for each. */
void records_prefetch(const lsdb *db, const record_name *names, uint32_t count)
{
    const lsdb_record *likely[LSDB_BATCH];
    uint32_t found = 0;
    for (uint32_t i = 0, at; i < count; i++) {
        hash_probe probe = hash_find(&db->by_key, names[i].hash);
        if (hash_next(&probe, &at)) {
            likely[found++] = &db->records.at[at];
            __builtin_prefetch(&db->records.at[at].entry);
            __builtin_prefetch(&db->records.at[at].alarm);
        }
    }
    for (uint32_t i = 0; i < found; i++)
        __builtin_prefetch(likely[i]->bytes);
}

lsdb_record *record_find(const lsdb *db, const record_name *name)
{
    hash_probe probe = hash_find(&db->by_key, name->hash);
    for (uint32_t i; hash_next(&probe, &i);)
        if (memcmp(&db->records.at[i].entry.key, &name->key, sizeof name->key) == 0)
            return &db->records.at[i];
    return NULL;
}

lsdb_record *record_add(lsdb *db, const lsdb_key *key)
{
    uint32_t i = db->unused.count ? db->unused.at[--db->unused.count] : db->records.count;
    if (i == db->records.count)
        vec_push(&db->records, (lsdb_record){0});
    db->records.at[i] = (lsdb_record){.entry.key = *key, .alarm = TIME_NEVER};
    hash_add(&db->by_key, hash_key(key), i);
    return &db->records.at[i];
}

void record_drop(lsdb *db, lsdb_record *record)
{
    uint32_t i = (uint32_t)(record - db->records.at);
    hash_remove(&db->by_key, hash_key(&record->entry.key), i);
    record->alarm = TIME_NEVER;
    vec_push(&db->unused, i);
}

timestamp lsdb_now(const lsdb *db)
{
    return db->now;
}

timestamp lsdb_start(const lsdb *db)
{
    return db->start;
}

uint32_t lsdb_count(const lsdb *db)
{
    return db->live;
}

const lsdb_entry *lsdb_find(const lsdb *db, const lsdb_key *key)
{
    const lsdb_record *record = record_find(db, &(record_name){*key, hash_key(key)});
    return record && record->bytes ? &record->entry : NULL;
}

const lsdb_entry *lsdb_next(const lsdb *db, uint32_t *position)
{
    while (*position < db->records.count) {
        const lsdb_record *record = &db->records.at[(*position)++];
        if (record->bytes)
            return &record->entry;
    }
    return NULL;
}

static int compare_entries(const void *a, const void *b)
{
    return lsdb_key_compare(&(*(const lsdb_entry *const *)a)->key,
                            &(*(const lsdb_entry *const *)b)->key);
}

void lsdb_entries_sort(lsdb_entries *entries)
{
    vec_sort(entries, compare_entries);
}

lsdb_entries lsdb_sorted(const lsdb *db)
{
    lsdb_entries entries = {0};
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));)
        vec_push(&entries, entry);
    lsdb_entries_sort(&entries);
    return entries;
}

ow_lsa_header lsdb_header(const lsdb *db, const lsdb_entry *entry)
{
    return header_aged(entry->lsa.header, entry->seen, db->now);
}

void lsdb_host_names(const lsdb *db, name_table *names)
{
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));)
        if (entry->lsa.kind == OW_LSA_OPAQUE)
            names_add(names, entry->key.advertising_router, ow_lsa_host_name(&entry->lsa));
}

static int compare_lacks(const void *a, const void *b)
{
    return lsdb_key_compare(&((const lsdb_lack *)a)->key, &((const lsdb_lack *)b)->key);
}

lsdb_lacks lsdb_lacking(const lsdb *db)
{
    lsdb_lacks lacks = {0};
    for_each (const lsdb_record, record, &db->records) {
        const rumour *heard = record->notes ? &record->notes->rumour : NULL;
        if (heard && heard->until)
            vec_push(&lacks,
                     (lsdb_lack){record->entry.key, heard->area, heard->header, heard->seen});
    }
    vec_sort(&lacks, compare_lacks);
    return lacks;
}
