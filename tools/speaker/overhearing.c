#include "tools/speaker/overhearing.h"

/* The usual Hello interval, and a little. */
#define SILENCE (12 * SECOND)

static bool has_room(overhearing *o, const observation *seen)
{
    lsdb *db = o->history->db;
    uint32_t limit = o->settings->service.max_lsas;
    if (lsdb_count(db) < limit || seen->kind == OBSERVED_SYNC)
        return true;
    lsdb_key key = lsdb_key_of(db, seen->instance, seen->area, seen->link, &seen->lsa.header);
    if (lsdb_find(db, &key))
        return true;
    if (!o->at_limit)
        notify(o->history->notices, NOTICE_WARNING,
               "the database has reached its limit of %u LSAs, so new ones are left out.\n"
               "Raise --max-lsas.",
               limit);
    o->at_limit = true;
    return false;
}

static void on_packet(void *context, const captured_packet *packet)
{
    overheard_link *link = context;
    overhearing *o = link->owner;
    observer_take(link->observer, packet);
    for (observation seen; observer_next(link->observer, &seen);) {
        bool wanted = seen.kind != OBSERVED_TIME && !(seen.kind == OBSERVED_SYNC && o->at_limit) &&
                      link_options_select(&link->interface->options, seen.instance, seen.area);
        if (wanted && has_room(o, &seen) && lsdb_observe(o->history->db, &seen) != LSDB_NO_NEWS)
            history_add(o->history, &seen);
    }
}

static void on_end(void *context, const problem *why)
{
    overhearing *o = ((overheard_link *)context)->owner;
    o->failed = true;
    o->trouble = *why;
    loop_stop(o->loop);
}

bool overhearing_open(overhearing *o, event_loop *loop, const config *settings, history *h,
                      problem *why)
{
    *o = (overhearing){loop, settings, h, .silence_due = clock_now() + SILENCE};
    vec_reserve(&o->links, settings->interfaces.count); /* taps point into it */
    for_each (const interface_config, interface, &settings->interfaces) {
        tap_output output = {&o->links.at[o->links.count], on_packet, on_end};
        tap *opened = tap_open(loop, interface->name, output, why);
        if (!opened)
            return false;
        vec_push(&o->links, (overheard_link){o, interface, opened, observer_new()});
    }
    return true;
}

void overhearing_tick(overhearing *o, timestamp now)
{
    for_each (overheard_link, link, &o->links) {
        const char *name = link->interface->name;
        if (now >= o->silence_due && tap_counts(link->tap)->packets == 0)
            notify(o->history->notices, NOTICE_WARNING,
                   "%s: No OSPF packet has been heard. [%s]\n"
                   "Check that a router runs OSPF on this link, or that its port is mirrored here.",
                   name, diagnosis_name(DIAGNOSIS_SILENCE));
        uint64_t overruns = tap_overruns(link->tap);
        if (overruns > link->overruns)
            notify(o->history->notices, NOTICE_WARNING,
                   "%s: %ju packets came too fast, and were missed.\nPeering would lose none.",
                   name, (uintmax_t)(overruns - link->overruns));
        link->overruns = overruns;
    }
    if (now >= o->silence_due)
        o->silence_due = TIME_NEVER;
}

void overhearing_close(overhearing *o)
{
    for_each (overheard_link, link, &o->links) {
        observer_report_damage(link->observer, o->history->notices);
        observer_free(link->observer);
        tap_close(link->tap);
    }
    vec_free(&o->links);
}
