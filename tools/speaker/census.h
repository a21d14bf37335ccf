/* Keeps count of a database's LSAs and their changes, so that a scrape need not walk it. */
#pragma once

#include "db/lsdb/lsdb.h"

typedef struct census_row {
    instance_id instance;
    uint32_t area; /* 0 for AS scope */
    ow_scope scope;
    const char *type;
    uint32_t count;
} census_row;

typedef struct census {
    key_set numbers; /* of the rows */
    VEC(census_row) rows;
    uint64_t changes[LSDB_RETIRED + 1]; /* by lsdb_outcome */
} census;

/* Listens to `db`, which must not change once the census is freed. */
void census_start(census *tally, lsdb *db);
void census_free(census *tally);
