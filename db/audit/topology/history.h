/* What the audit remembers of a database's past: how often each LSA and link changed, and when. */
#pragma once

#include "db/base/hash.h"
#include "db/lsdb/lsdb.h"

/* A run of events. */
typedef struct tally {
    uint32_t count;
    timestamp first;
    timestamp last;
} tally;

typedef struct lsa_record {
    timestamp since; /* when its present contents were originated */
    tally changes;   /* refreshes left out */
    /* Instances in quick succession that no change of a link explains. */
    tally rewrites; /* the latest run */
    tally fight;    /* the latest run that was long enough to mean two originators */
} lsa_record;

/* One end of a link. Has no padding. */
typedef struct link_end {
    lsdb_key lsa;
    uint32_t interface; /* Link Data, or OSPFv3's Interface ID */
    uint32_t neighbor;  /* a router ID; 0 on a transit network */
} link_end;

typedef struct lsa_history {
    const lsdb *db;
    key_set lsas; /* of lsdb_key: those seen in more than one instance */
    VEC(lsa_record) records;
    key_set links; /* of link_end: those that have gone down */
    VEC(tally) downs;
    VEC(struct instance_change) latest;
} lsa_history;

/* Listens to `db` from now on. Free it only when the database will change no more. */
lsa_history *history_new(lsdb *db);
void history_free(lsa_history *history);

/* How long the LSA has said what it says. TIME_NEVER if the source does not tell. */
timestamp history_unchanged_for(const lsa_history *history, const lsdb_key *key);
/* Likewise, how long no LSA of the instance has changed. */
timestamp history_quiet_for(const lsa_history *history, instance_id instance);
