#include "tools/speaker/history.h"

static bool open_parts(history *h, const service_options *options, problem *why)
{
    h->recorder = recorder_open(options->db, h->notices, why);
    if (!h->recorder || !recorder_resume(h->recorder, h->db, why))
        return false;
    census_start(&h->census, h->db);
    h->to_store = feed_start(h->db, options->queue_size, recorder_consumer(h->recorder), why);
    if (!h->to_store || options->quiet)
        return h->to_store;
    announcer_options printing = {options->names, options->json, options->queue_size, h->notices};
    h->announcer = announcer_start(h->db, printing, why);
    return h->announcer;
}

void history_open(history *h, const service_options *options, const notifier *notices)
{
    problem why;
    *h = (history){lsdb_new(), .notices = notices};
    if (!open_parts(h, options, &why))
        cli_fail("%s", why.message);
}

void history_add(history *h, const observation *seen)
{
    feed_put(h->to_store, seen);
    if (h->announcer)
        announcer_note(h->announcer, seen);
}

void history_tick(history *h, timestamp now)
{
    lsdb_advance(h->db, now);
    bool behind = feed_state_of(h->to_store).dropping;
    if (behind && !h->store_was_behind)
        notify(h->notices, NOTICE_WARNING,
               "the queue to the store is full, so history is being dropped.\nThe gap is recorded, "
               "and the database is written once the disk keeps up. --queue-size holds more.");
    h->store_was_behind = behind;
    feed_tick(h->to_store);
    if (h->announcer)
        announcer_tick(h->announcer, now);
}

bool history_close(history *h, problem *why)
{
    recorder_hurry(h->recorder);
    feed_stop(h->to_store);
    bool complete = recorder_close(h->recorder, why);
    if (h->announcer)
        announcer_stop(h->announcer);
    census_free(&h->census);
    lsdb_free(h->db);
    return complete;
}
