/* The first half of a sweep: how the border routers would react to each failure. */
#pragma once

#include "db/route/sweep.h"
#include "db/route/sweep/atlas.h"
#include "db/route/sweep/scenario.h"
#include "db/route/whatif/policy.h"

typedef struct forecast {
    scenario story;  /* once they have converged */
    u32_vec own;     /* the prefixes attached to what failed, ascending */
    uint32_t router; /* the one that failed, or NONE */
    bool only_cuts;  /* it can change no other route than by cutting shortest paths */
} forecast;

/* Fills in one of `forecasts` for each failure. False if `watch` stopped it. */
bool forecasts_make(const border_policy *policy, const atlas *map, const failures *chosen,
                    const watcher *watch, forecast *forecasts);
void forecast_free(forecast *future);
