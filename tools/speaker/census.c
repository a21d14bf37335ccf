#include "tools/speaker/census.h"

/* Has no padding. Type names are constants, so their addresses tell them apart. */
typedef struct row_key {
    const char *type;
    uint32_t area;
    instance_id instance;
    uint16_t scope;
} row_key;

static census_row *row_of(census *tally, const lsdb_entry *entry)
{
    const lsdb_key *lsa = &entry->key;
    ow_scope scope = ow_lsa_scope(entry->lsa.dialect, lsa->type);
    const char *type = ow_lsa_type_name(entry->lsa.dialect, lsa->type);
    uint32_t number =
        key_set_add(&tally->numbers, &(row_key){type, lsa->area, lsa->instance, (uint16_t)scope});
    if (number == tally->rows.count)
        vec_push(&tally->rows, (census_row){lsa->instance, lsa->area, scope, type});
    return &tally->rows.at[number];
}

static void count_change(void *context, const lsdb_change *change)
{
    census *tally = context;
    tally->changes[change->outcome]++;
    if (!change->before)
        row_of(tally, change->after)->count++;
    if (!change->after)
        row_of(tally, change->before)->count--;
}

void census_start(census *tally, lsdb *db)
{
    *tally = (census){KEY_SET(row_key)};
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));)
        row_of(tally, entry)->count++;
    lsdb_listen(db, count_change, tally);
}

void census_free(census *tally)
{
    key_set_free(&tally->numbers);
    vec_free(&tally->rows);
}
