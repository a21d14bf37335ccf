#include "tools/speaker/history.h"

/* For a reader of events that has stopped reading. */
#define ANNOUNCER_PATIENCE (5 * SECOND)

static void recall(void *context, const observation *seen)
{
    history *h = context;
    lsdb_observe(h->db, seen);
    if (h->announcer)
        announcer_recall(h->announcer, seen);
}

static bool open_parts(history *h, const service_options *options, problem *why)
{
    if (!options->quiet) {
        h->announcer = announcer_new(options->names, options->json, h->notices, why);
        if (!h->announcer)
            return false;
    }
    h->recorder = recorder_open(options->db, h->notices, why);
    if (!h->recorder || !recorder_resume(h->recorder, h->db, recall, h, why))
        return false;
    census_start(&h->census, h->db);
    h->to_store = feed_start(h->db, options->queue_size, recorder_consumer(h->recorder), why);
    if (!h->to_store || !h->announcer)
        return h->to_store;
    h->to_announcer = feed_start(h->db, options->queue_size, announcer_consumer(h->announcer), why);
    return h->to_announcer;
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
        feed_put(h->to_announcer, seen);
}

static void tick_feed(const history *h, feed *f, bool *was_behind, const char *warning)
{
    bool behind = feed_state_of(f).dropping;
    if (behind && !*was_behind)
        notify(h->notices, NOTICE_WARNING, "%s", warning);
    *was_behind = behind;
    feed_tick(f);
}

void history_tick(history *h, timestamp now)
{
    lsdb_advance(h->db, now);
    tick_feed(h, h->to_store, &h->store_was_behind,
              "the queue to the store is full, so history is being dropped.\nThe gap is recorded, "
              "and the database is written once the disk keeps up. --queue-size holds more.");
    if (h->announcer)
        tick_feed(h, h->to_announcer, &h->announcer_was_behind,
                  "standard output does not keep up, so events are being skipped.\n"
                  "Their net effect is printed later; ospf-lsdb --log shows each from the store.");
}

bool history_close(history *h, problem *why)
{
    recorder_hurry(h->recorder);
    feed_stop(h->to_store, TIME_NEVER);
    bool complete = recorder_close(h->recorder, why);
    if (h->announcer) {
        announcer_hurry(h->announcer);
        if (!feed_stop(h->to_announcer, ANNOUNCER_PATIENCE))
            notify(h->notices, NOTICE_WARNING, "standard output did not take the last events.");
        else
            announcer_free(h->announcer);
    }
    census_free(&h->census);
    lsdb_free(h->db);
    return complete;
}
