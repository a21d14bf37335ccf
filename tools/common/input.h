/* The options that every reading command shares, and the database that they lead to. */
#pragma once

#include "db/ingest/reader.h"
#include "db/lsdb/lsdb.h"
#include "tools/common/cli.h"

typedef struct input_options {
    const char *at;
    const char *instance;
    const char *area;
    const char *names;
    bool json;
    reader_options reading;
} input_options;

cli_group input_group(input_options *options);

/* A TIME as the user wrote it. */
typedef struct time_choice {
    timestamp time; /* TIME_NEVER for the source's end */
    bool relative;  /* to the source's start */
} time_choice;

/* Null is the source's end. Anything else that is not a TIME is bad usage. */
time_choice time_choice_parse(const char *option, const char *text);
timestamp time_choice_resolve(time_choice choice, timestamp start);

/* Functions here do not return when they fail: they say why, and exit. */
typedef struct input {
    lsdb *db;
    name_table names;
    time_choice at;
    bool one_instance;
    instance_id instance;
    bool one_area;
    uint32_t area;
    reader_options reading;
    reader *source;
    observation pending; /* read, and not yet due */
    bool has_pending;
    bool ended;
    timestamp start; /* of the earliest source */
    timestamp end;
    bool skipped; /* the source was allowed to leave history out */
    uint64_t lsas_read;
    u32_vec other_instances; /* left out by --instance */
} input;

/* Checks the options and reads the names file. The database is empty. */
input *input_new(const input_options *options);
void input_free(input *in);

/* Opens the sources, merged in the order of time. */
void input_open(input *in, const cli_list *sources);

/* For history: the next observation of the chosen instance up to --at, not yet applied. */
bool input_next(input *in, observation *seen);
/* lsdb_observe, and learns a host name at once. */
lsdb_outcome input_observe(input *in, const observation *seen);
/* After the last one: ages the database to --at, learns host names, and fails if no LSA was read.
 */
void input_finish(input *in);

/* All of the above, for the database as of --at. */
input *input_load(const input_options *options, const cli_list *sources);

/* Whether --instance and --area let this through. */
bool input_wants_instance(const input *in, instance_id instance);
bool input_wants_area(const input *in, uint32_t area);

/* The instances that the database holds, ascending. The caller frees the vector. */
u32_vec input_instances(const input *in);

/* The router ID behind an ID or a name. It need not be in the database. */
uint32_t input_router_id(const input *in, const char *text);
bool input_find_router(const input *in, const char *text, uint32_t *id); /* false if neither */

/* A prefix, or an address as a host's prefix; anything else is bad usage. */
ow_prefix input_prefix(const char *option, const char *text);
