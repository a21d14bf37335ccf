#include "tests/support/model.h"

static void install(void *db, uint32_t area, const ow_lsa *lsa)
{
    observation seen = {OBSERVED_LSA, TIME_UNKNOWN, instance_of(lsa->dialect == OW_V2 ? 2 : 3, 0),
                        area, .lsa = *lsa};
    lsdb_observe(db, &seen);
}

lsdb *model_database(const model *net, ow_dialect dialect)
{
    lsdb *db = lsdb_new();
    model_originate(net, dialect, install, db);
    return db;
}
