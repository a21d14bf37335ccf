/* Which areas were watched, and when they were not. */
#include "db/lsdb/internal.h"

static uint64_t area_rank(instance_id instance, uint32_t id)
{
    return (uint64_t)instance << 32 | id;
}

/* Where the area is, or belongs. */
static uint32_t area_position(const lsdb_areas *areas, instance_id instance, uint32_t id)
{
    uint32_t low = 0;
    for (uint32_t high = areas->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        const lsdb_area *area = &areas->at[middle];
        if (area_rank(area->instance, area->id) < area_rank(instance, id))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_at(const lsdb_areas *areas, uint32_t at, instance_id instance, uint32_t id)
{
    return at < areas->count && areas->at[at].instance == instance && areas->at[at].id == id;
}

lsdb_area *area_for(lsdb *db, instance_id instance, uint32_t id)
{
    lsdb_areas *areas = &db->areas;
    if (is_at(areas, db->last_area, instance, id))
        return &areas->at[db->last_area];
    uint32_t at = area_position(areas, instance, id);
    if (!is_at(areas, at, instance, id)) {
        if (areas->count == LSDB_MAX_AREAS)
            return NULL;
        vec_reserve(areas, areas->count + 1);
        memmove(&areas->at[at + 1], &areas->at[at], (areas->count++ - at) * sizeof(lsdb_area));
        areas->at[at] = (lsdb_area){.instance = instance, .id = id};
    }
    db->last_area = at;
    return &areas->at[at];
}

const lsdb_areas *lsdb_areas_of(const lsdb *db)
{
    return &db->areas;
}

const lsdb_area *lsdb_find_area(const lsdb *db, instance_id instance, uint32_t id)
{
    uint32_t at = area_position(&db->areas, instance, id);
    return is_at(&db->areas, at, instance, id) ? &db->areas.at[at] : NULL;
}

uint64_t lsdb_refused(const lsdb *db)
{
    return db->refused;
}

const lsdb_gap *lsdb_open_gap(const lsdb_area *area)
{
    return area->gaps.count && vec_last(&area->gaps)->to == TIME_NEVER ? vec_last(&area->gaps)
                                                                       : NULL;
}

lsdb_outcome area_synchronise(lsdb_area *area, timestamp time)
{
    if (area->synchronised)
        return LSDB_NO_NEWS;
    if (lsdb_open_gap(area))
        vec_last(&area->gaps)->to = MAX(time, vec_last(&area->gaps)->from);
    area->synchronised = true;
    return LSDB_NOTED;
}

lsdb_outcome area_open_gap(lsdb_area *area, timestamp time, gap_cause cause)
{
    if (lsdb_open_gap(area))
        return LSDB_NO_NEWS;
    vec_push(&area->gaps, (lsdb_gap){time, TIME_NEVER, cause});
    area->synchronised = false;
    return LSDB_NOTED;
}

const char *gap_cause_text(gap_cause cause)
{
    static const char *const texts[] = {
        [GAP_NOT_RUNNING] = "the speaker was not running",
        [GAP_NO_ADJACENCY] = "the speaker had no adjacency",
        [GAP_HISTORY_DROPPED] = "the store could not be written",
        [GAP_NOT_PRINTED] = "a router's text showed only a part of it",
    };
    return texts[cause];
}
