/* The live database, and the two places that its changes go: the store and standard output. */
#pragma once

#include "speaker/record/recorder.h"
#include "tools/speaker/announcer.h"
#include "tools/speaker/census.h"
#include "tools/speaker/config.h"

typedef struct history {
    lsdb *db;
    census census;
    const notifier *notices;
    recorder *recorder;
    feed *to_store;
    bool store_was_behind;
    announcer *announcer; /* null with --quiet */
} history;

/* Starts from what the store holds. A failure ends the program. */
void history_open(history *h, const service_options *options, const notifier *notices);
/* False if the store could not be completed. */
bool history_close(history *h, problem *why);

/* For each observation that was news to `db`. Neither this nor history_tick ever waits. */
void history_add(history *h, const observation *seen);
void history_tick(history *h, timestamp now);
