/* What is to be played, and when: one area of each instance of a source, and its changes. */
#pragma once

#include "tools/common/input.h"

typedef struct script_options {
    const char *as;
    bool history;
    const char *from;
} script_options;

/* An LSA appears, changes or goes. */
typedef struct cue {
    timestamp time;
    lsdb_outcome outcome;
    instance_id instance;
    uint32_t area;
    ow_lsa lsa;
    uint8_t *bytes; /* what `lsa` points to */
} cue;

static inline bool cue_removes(const cue *c)
{
    return c->outcome != LSDB_ADDED && c->outcome != LSDB_CHANGED;
}

typedef struct script_part {
    instance_id instance;
    uint32_t area;
} script_part;

typedef struct script {
    uint32_t router; /* the one to stand in for */
    VEC(script_part) parts;
    VEC(cue) cues;    /* in the order of time */
    uint32_t opening; /* the first so many make the database that is played at once */
    timestamp start;  /* the time of that database */
    name_table names;
} script;

/* Reads the sources to their end. Says why and exits if there is nothing to play. */
script script_read(const script_options *options, const input_options *reading,
                   const cli_list *sources);
void script_free(script *s);

/* Notes what will be played. */
void script_announce(const script *s);
