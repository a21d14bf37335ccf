/* The one shape of every kind of source: captures, stores, snapshots and router dumps. */
#pragma once

#include "db/base/names.h"
#include "db/base/problem.h"
#include "db/lsdb/observation.h"

typedef enum read_result { READ_ONE, READ_END, READ_FAILED } read_result;

/* The first member of each kind's own state. */
typedef struct reader reader;
struct reader {
    /*
     * Gives observations in the source's order, which is mostly that of time. The first and the
     * last bear the times at which the source begins and ends. Damage that leaves the rest usable
     * goes to the notifier; READ_FAILED means that nothing more can be trusted.
     */
    read_result (*next)(reader *self, observation *seen, problem *why);
    /*
     * Optional, and called after at most one `next`: only the database as of `time` is wanted, so
     * the reader may leave out whatever has no bearing on it.
     */
    void (*skip_to)(reader *self, timestamp time);
    /* After READ_END without any LSA: says what the source held instead, and what to do. */
    void (*explain_emptiness)(reader *self, problem *why);
    void (*close)(reader *self);
    /* A snapshot or a pruned store: what it gives does not tell how things were before its start.
     */
    bool begins_midway;
    /* It counted LSAs that it does not give out, so to give none is no failure to read. */
    bool skipped_lsas;
};

/* What the user chose. Null selects everything; each kind of source heeds what applies to it. */
typedef struct reader_options {
    const char *interface; /* captures: a name or a number */
    const char *vlan;      /* captures */
    const char *filter;    /* captures: a BPF expression */
    const char *process;   /* dumps: a process ID or name, or a VRF */
    name_table *names;     /* takes the names that a snapshot carries */
    notifier notices;
} reader_options;
