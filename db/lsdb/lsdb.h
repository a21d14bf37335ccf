/*
 * The link-state database in memory: the newest instance of each LSA of every OSPF instance and
 * flooding scope, aging in its source's own time, with what is known of its completeness.
 */
#pragma once

#include "db/base/memory.h"
#include "db/base/names.h"
#include "db/lsdb/observation.h"

typedef struct lsdb lsdb;

/* Has no padding, and so compares and hashes as memory. */
typedef struct lsdb_key {
    instance_id instance;
    uint16_t type;
    uint32_t area; /* 0 for AS scope */
    uint32_t link; /* for link scope, see lsdb_link_name; else 0 */
    uint32_t id;
    uint32_t advertising_router;
} lsdb_key;

/* An entry and its bytes last until the next lsdb_observe or lsdb_advance. */
typedef struct lsdb_entry {
    lsdb_key key;
    uint32_t sender;
    ow_lsa lsa;     /* as received; see lsdb_header for the present age */
    timestamp seen; /* when this instance first arrived */
    bool partial;   /* see observation.h */
} lsdb_entry;

lsdb *lsdb_new(void);
void lsdb_free(lsdb *db);

typedef enum lsdb_outcome {
    LSDB_NO_NEWS, /* a copy, an older instance, or nothing that was not known */
    LSDB_NOTED,   /* no LSA changed, but what is known of completeness or coverage did */
    LSDB_ADDED,
    LSDB_CHANGED,
    LSDB_REFRESHED, /* a newer instance with the same contents */
    LSDB_FLUSHED,   /* at MaxAge; also the first word of a flush whose LSA was never seen */
    LSDB_EXPIRED,   /* aged out; only listeners are told this */
    LSDB_RETIRED,   /* by OBSERVED_ABSENCE */
} lsdb_outcome;

/*
 * Advances the clock to the observation's time, then applies it (RFC 2328 13.1, 14). Replaying only
 * the observations whose outcome was not LSDB_NO_NEWS gives the same database.
 */
lsdb_outcome lsdb_observe(lsdb *db, const observation *seen);
/* The same for up to LSDB_BATCH in turn, which is faster. */
enum { LSDB_BATCH = 64 };
void lsdb_observe_all(lsdb *db, const observation *seen, uint32_t count);

/* Ages out what has reached MaxAge by `now`. The clock never runs backward. */
void lsdb_advance(lsdb *db, timestamp now);

/* Nothing ages out before this time, which may be TIME_NEVER. */
timestamp lsdb_next_alarm(lsdb *db);

timestamp lsdb_now(const lsdb *db);   /* TIME_UNKNOWN until something dated is observed */
timestamp lsdb_start(const lsdb *db); /* the earliest time observed */

typedef struct lsdb_change {
    lsdb_outcome outcome;
    timestamp time;
    const lsdb_entry *before; /* null if the LSA was not held */
    const lsdb_entry *after;  /* null if it is held no more */
    bool returned;            /* it is added after a flush */
} lsdb_change;

/* Called just after each change. It may read the database, and must not change it. */
typedef void lsdb_listener(void *context, const lsdb_change *change);
void lsdb_listen(lsdb *db, lsdb_listener *listener, void *context);

/* The key under which an LSA seen at that place is held. */
lsdb_key lsdb_key_of(lsdb *db, instance_id instance, uint32_t area, const char *link,
                     const ow_lsa_header *header);
int lsdb_key_compare(const lsdb_key *a, const lsdb_key *b);
const char *lsdb_link_name(const lsdb *db, uint32_t link); /* null for 0 */

/* These see only live LSAs: one at MaxAge is held no more. */
uint32_t lsdb_count(const lsdb *db);
const lsdb_entry *lsdb_find(const lsdb *db, const lsdb_key *key);
/* Walks in no useful order, from `*position` = 0; null at the end. */
const lsdb_entry *lsdb_next(const lsdb *db, uint32_t *position);

/* By instance, then area (AS scope last), type, link, ID and advertising router. */
typedef VEC(const lsdb_entry *) lsdb_entries;
lsdb_entries lsdb_sorted(const lsdb *db);
void lsdb_entries_sort(lsdb_entries *entries);

/* The entry's header with its age as of lsdb_now. */
ow_lsa_header lsdb_header(const lsdb *db, const lsdb_entry *entry);

/* Adds the host names of Router Information LSAs. */
void lsdb_host_names(const lsdb *db, name_table *names);

/* A span in which changes to an area may have been missed. */
typedef struct lsdb_gap {
    timestamp from;
    timestamp to; /* TIME_NEVER while it lasts */
    gap_cause cause;
} lsdb_gap;

typedef struct lsdb_area {
    instance_id instance;
    uint32_t id;
    bool synchronised; /* OBSERVED_SYNC was seen, and no gap has opened since */
    VEC(lsdb_gap) gaps;
} lsdb_area;

/* Every area in which anything was observed, by instance and ID. */
typedef VEC(lsdb_area) lsdb_areas;
const lsdb_areas *lsdb_areas_of(const lsdb *db);
const lsdb_area *lsdb_find_area(const lsdb *db, instance_id instance, uint32_t id);
const lsdb_gap *lsdb_open_gap(const lsdb_area *area); /* null unless one lasts */
const char *gap_cause_text(gap_cause cause);          /* "the speaker was not running" */

/* Observations in any further area are refused, and counted. */
enum { LSDB_MAX_AREAS = 4096 };
uint64_t lsdb_refused(const lsdb *db);

/* An instance that an OBSERVED_HEADER named, and that never arrived. */
typedef struct lsdb_lack {
    lsdb_key key;
    uint32_t area; /* where it was named */
    ow_lsa_header header;
    timestamp seen;
} lsdb_lack;

/* In the order of lsdb_sorted. The caller frees the vector. */
typedef VEC(lsdb_lack) lsdb_lacks;
lsdb_lacks lsdb_lacking(const lsdb *db);
