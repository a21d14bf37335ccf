/* What the files of db/lsdb share. */
#pragma once

#include "db/base/heap.h"
#include "db/lsdb/lsdb.h"

/* A flushed instance, remembered for MaxAge so that a late copy is not taken for a new LSA. */
typedef struct grave {
    timestamp until; /* 0 if there is none */
    timestamp flushed;
    timestamp born; /* TIME_UNKNOWN if only the flush was seen */
    uint32_t sequence;
    uint16_t checksum;
} grave;

/* An instance that was named and has not arrived. */
typedef struct rumour {
    timestamp until; /* 0 if there is none */
    timestamp seen;
    uint32_t area;
    ow_lsa_header header;
} rumour;

/* What few LSAs have, kept apart so that the others stay small. */
typedef struct record_notes {
    grave grave;
    rumour rumour;
} record_notes;

/* All that is known under one key. With neither bytes nor notes it is unused. */
typedef struct lsdb_record {
    lsdb_entry entry;
    uint8_t *bytes; /* null unless the LSA is live */
    record_notes *notes;
    timestamp alarm; /* the one of its nodes in `alarms` that counts, or TIME_NEVER */
} lsdb_record;

typedef struct lsdb_subscriber {
    lsdb_listener *listener;
    void *context;
} lsdb_subscriber;

struct lsdb {
    VEC(lsdb_record) records;
    u32_vec unused;
    hash_index by_key;
    min_heap alarms;
    timestamp horizon; /* what runs out later has no alarm yet */
    uint64_t taken;    /* observations since the horizon was moved */
    uint32_t live;
    timestamp start;
    timestamp now;
    VEC(char *) links;
    hash_index links_by_name;
    lsdb_areas areas;
    uint32_t last_area;
    uint64_t refused;
    VEC(lsdb_subscriber) subscribers;
};

typedef struct record_name {
    lsdb_key key;
    uint64_t hash;
} record_name;

/* records.c. Adding a record may move the others. */
void record_name_of(lsdb *db, const observation *seen, record_name *name);
void records_prefetch(const lsdb *db, const record_name *names, uint32_t count);
lsdb_record *record_find(const lsdb *db, const record_name *name);
lsdb_record *record_add(lsdb *db, const lsdb_key *key);
void record_drop(lsdb *db, lsdb_record *record);

/* coverage.c. Null past LSDB_MAX_AREAS. */
lsdb_area *area_for(lsdb *db, instance_id instance, uint32_t id);
lsdb_outcome area_synchronise(lsdb_area *area, timestamp time);
lsdb_outcome area_open_gap(lsdb_area *area, timestamp time, gap_cause cause);

/* install.c. A header as it was seen at one time, with the age that it has at another. */
ow_lsa_header header_aged(ow_lsa_header header, timestamp seen, timestamp now);
