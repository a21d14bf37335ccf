/* Weighs what a scenario has done to one router's table. */
#pragma once

#include "db/route/sweep/live.h"

/* Prefixes go by their ranks in `prefix_order`, so that they sort as numbers. */
typedef struct effect {
    uint32_t failure;
    uint32_t moved;
    uint32_t lost; /* how many it added to the scale's list */
    uint32_t worst_rank;
    uint64_t worst_rise;
} effect;

typedef struct scale {
    const uint32_t *ranks; /* by prefix */
    u32_vec lost;          /* each effect's, ascending */
    next_hops hops[2];
} scale;

/* Call between live_follow and live_restore. The loss of the set `excused` does not count. */
effect scale_weigh(scale *self, live_table *live, const u32_vec *excused);
void scale_free(scale *self);
