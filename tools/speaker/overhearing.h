/* --listen-only: records what is overheard on the interfaces, as ospf-pcap would from a capture. */
#pragma once

#include "db/ingest/capture/observer.h"
#include "speaker/linux/tap.h"
#include "tools/speaker/history.h"

typedef struct overheard_link {
    struct overhearing *owner;
    const interface_config *interface;
    tap *tap;
    observer *observer;
    uint64_t overruns; /* so far reported */
} overheard_link;

/* All zeros hears nothing. */
typedef struct overhearing {
    event_loop *loop;
    const config *settings;
    history *history;
    VEC(overheard_link) links;
    timestamp silence_due;
    bool at_limit;
    bool failed; /* it has stopped the loop, because of `trouble` */
    problem trouble;
} overhearing;

/* Needs CAP_NET_RAW. `settings` must outlive it, and `h` be open before the loop runs. */
bool overhearing_open(overhearing *o, event_loop *loop, const config *settings, history *h,
                      problem *why);
void overhearing_close(overhearing *o);

/* Tells of silence, and of packets that were missed. */
void overhearing_tick(overhearing *o, timestamp now);
