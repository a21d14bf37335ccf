#include "speaker/record/recorder.h"

#include "db/store/store.h"
#include "speaker/linux/loop.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/file.h>
#include <unistd.h>

#define HEARTBEAT_INTERVAL (5 * SECOND)
#define LONGEST_PRUNING_INTERVAL (3600 * SECOND)
/* How far the clock may have been set back since the store was last written. */
#define CLOCK_TOLERANCE (60 * SECOND)

enum {
    LARGEST_COMMIT = 1 << 19, /* bytes; the store's queue is less compact than the feed's */
    TRIES_IN_A_HURRY = 3,
    PRUNINGS_PER_RETENTION = 10,
};

static const char sequence_state[] = "cryptographic-sequence";

struct recorder {
    char *path;
    int claim;
    const notifier *notices;
    _Atomic uint64_t sequence;
    _Atomic timestamp retention;
    atomic_bool hurried;
    atomic_bool refused;
    atomic_bool failed;
    /* The rest is the thread's. */
    store *store;
    timestamp latest; /* of the observations taken */
    timestamp committed;
    timestamp pruned;
    problem trouble;
};

recorder *recorder_open(const char *path, const notifier *notices, problem *why)
{
    store *opened = store_open(path, why);
    if (!opened)
        return NULL;
    /* Closing this drops SQLite's own locks on the file, so it must outlive the store. */
    int claim = open(path, O_RDONLY | O_CLOEXEC);
    if (flock(claim, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        store_close(opened);
        close(claim);
        fail(why,
             "another ospf-speaker is recording to %s.\n"
             "Give one speaker several interfaces, or each a store of its own.",
             path);
        return NULL;
    }
    recorder *r = mem_zeroed(1, sizeof *r);
    r->claim = claim;
    r->path = mem_string(path);
    r->notices = notices;
    r->store = opened;
    int64_t sequence;
    if (store_get_state(opened, sequence_state, &sequence))
        r->sequence = (uint64_t)sequence;
    return r;
}

static bool read_database(const recorder *r, lsdb *db, problem *why)
{
    reader *source = store_reader_open(r->path, &(reader_options){.notices = *r->notices}, why);
    if (!source)
        return false;
    source->skip_to(source, TIME_NEVER);
    read_result result;
    for (observation seen; (result = source->next(source, &seen, why)) == READ_ONE;)
        lsdb_observe(db, &seen);
    source->close(source);
    return result == READ_END;
}

bool recorder_resume(recorder *r, lsdb *db, problem *why)
{
    if (!read_database(r, db, why))
        return false;
    timestamp end = MAX(lsdb_now(db), store_last_heartbeat(r->store));
    if (end > clock_now() + CLOCK_TOLERANCE)
        return fail(why,
                    "%s runs until %s, but this host's clock says %s.\n"
                    "Set the clock, or record to another file.",
                    r->path, timestamp_text(end).s, timestamp_text(clock_now()).s);
    if (end == TIME_UNKNOWN)
        end = clock_now();
    clock_not_before(end);
    for_each (const lsdb_area, area, lsdb_areas_of(db)) {
        if (lsdb_open_gap(area))
            continue;
        observation gap = {OBSERVED_GAP, end, area->instance, area->id, .cause = GAP_NOT_RUNNING};
        lsdb_observe(db, &gap);
        store_add(r->store, &gap);
    }
    return true;
}

static store_result commit(recorder *r)
{
    store_heartbeat(r->store, r->latest);
    store_set_state(r->store, sequence_state, (int64_t)r->sequence);
    store_result result = store_commit(r->store, &r->trouble);
    if (result == STORE_RETRY && !r->refused)
        notify(r->notices, NOTICE_WARNING,
               "%s\nPeering goes on, and writing is tried every second.", r->trouble.message);
    if (result == STORE_OK && r->refused)
        notify(r->notices, NOTICE_NOTE, "%s is being written again.", r->path);
    r->refused = result != STORE_OK;
    return result;
}

/* The feed fills up meanwhile, and so bounds what is held. */
static void commit_persistently(recorder *r)
{
    store_result result;
    int tries_left = TRIES_IN_A_HURRY;
    while ((result = commit(r)) == STORE_RETRY && (!r->hurried || --tries_left > 0))
        sleep(1);
    r->failed = result != STORE_OK;
    r->committed = r->latest;
}

static void prune_if_due(recorder *r)
{
    timestamp retention = r->retention;
    timestamp interval = MIN(retention / PRUNINGS_PER_RETENTION, LONGEST_PRUNING_INTERVAL);
    if (retention == 0 || retention >= r->latest || r->latest < r->pruned + interval)
        return;
    r->pruned = r->latest;
    problem why;
    if (store_prune(r->store, r->latest - retention, &why) != STORE_OK)
        notify(r->notices, NOTICE_WARNING, "old history stays for now: %s", why.message);
}

static void take(void *context, const observation *seen)
{
    recorder *r = context;
    r->latest = MAX(r->latest, seen->time);
    if (seen->kind == OBSERVED_TIME || r->failed)
        return;
    store_add(r->store, seen);
    if (store_backlog(r->store) >= LARGEST_COMMIT)
        commit_persistently(r);
}

static void batch_ended(void *context)
{
    recorder *r = context;
    bool due = store_backlog(r->store) > 0 || r->latest >= r->committed + HEARTBEAT_INTERVAL;
    if (!r->failed && (due || r->hurried))
        commit_persistently(r);
    if (!r->failed && !r->hurried)
        prune_if_due(r);
}

feed_consumer recorder_consumer(recorder *r)
{
    return (feed_consumer){r, take, batch_ended};
}

uint64_t recorder_sequence(const recorder *r)
{
    return r->sequence;
}

void recorder_set_sequence(recorder *r, uint64_t sequence)
{
    r->sequence = sequence;
}

void recorder_set_retention(recorder *r, timestamp duration)
{
    r->retention = duration;
}

bool recorder_is_writing(const recorder *r)
{
    return !r->refused;
}

bool recorder_has_failed(const recorder *r)
{
    return r->failed;
}

void recorder_hurry(recorder *r)
{
    r->hurried = true;
}

bool recorder_close(recorder *r, problem *why)
{
    bool complete = !r->failed;
    if (!complete)
        fail(why, "the latest changes are not recorded: %s", r->trouble.message);
    store_close(r->store);
    close(r->claim);
    free(r->path);
    free(r);
    return complete;
}
