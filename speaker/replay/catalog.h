/*
 * The LSAs that are being played. Whichever router they name, they are handled as a router handles
 * its own: RFC 2328 12.1.6 (sequence numbers), 12.4 (when to originate), 13.4 and 14.1.
 */
#pragma once

#include "db/base/hash.h"
#include "db/base/heap.h"
#include "db/lsdb/lsdb.h"

/* MinLSArrival, with a margin for delay on the way. */
#define ARRIVAL_INTERVAL (OW_MIN_LS_ARRIVAL * SECOND + 100 * MILLISECOND)

/* A flushed LSA keeps its entry, so that a neighbor that missed the flush can be told later. */
typedef struct catalog_entry {
    lsdb_key key;
    uint8_t *contents; /* the LSA as last wanted, or as a neighbor had it */
    bool wanted;
    bool stale;     /* a new instance is needed */
    uint32_t rival; /* the highest sequence number that has been used, if `outbid` */
    bool outbid;
    uint8_t *instance; /* as last originated, or null */
    timestamp originated;
    timestamp interval; /* the least between two instances */
    timestamp due;
} catalog_entry;

typedef struct catalog_flooder {
    void *context;
    void (*flood)(void *context, const catalog_entry *entry);
    bool (*is_unacknowledged)(void *context, const lsdb_key *key);
} catalog_flooder;

typedef struct catalog {
    VEC(catalog_entry) entries;
    hash_index index;
    min_heap alarms;
} catalog;

void catalog_free(catalog *c);

/* One area of each instance is played, so keys have none. `link` counts only at link scope. */
lsdb_key catalog_key(instance_id instance, uint32_t link, const ow_lsa_header *header);
/* An entry lasts until the next catalog_want or catalog_disown. Null if there is none. */
catalog_entry *catalog_find(const catalog *c, const lsdb_key *key);

/* The first instance keeps the LSA's sequence number. Unchanged contents cause no new one. */
void catalog_want(catalog *c, const lsdb_key *key, const ow_lsa *lsa, timestamp interval);
void catalog_unwant(catalog *c, const lsdb_key *key);
/* RFC 2328 13.4: a neighbor holds an instance that is newer than ours... */
void catalog_outbid(catalog *c, catalog_entry *entry, uint32_t sequence);
/* ...or one that we never originated. */
void catalog_disown(catalog *c, const lsdb_key *key, const ow_lsa *lsa);

/* Originates, refreshes and flushes what is due. */
void catalog_work(catalog *c, const catalog_flooder *flooder, timestamp now);
timestamp catalog_deadline(const catalog *c);

/* Of an entry that has an instance: that instance, with its present age in the header. */
ow_lsa catalog_lsa(const catalog_entry *entry, timestamp now);
bool catalog_is_live(const catalog_entry *entry);
