/* The running ospf-speaker: its parts, and the order in which they start and stop. */
#pragma once

#include "speaker/linux/driver.h"
#include "speaker/linux/worker.h"
#include "tools/speaker/console.h"
#include "tools/speaker/overhearing.h"

typedef struct service {
    const config *settings; /* as at the start */
    event_loop *loop;
    timestamp started;
    notifier notices;
    console *console;
    history history;
    driver *driver; /* this and the machine are null with --listen-only */
    machine *machine;
    overhearing overhearing;
    http_server *metrics;
    worker *reloader;
    config *_Atomic reloaded; /* from the reloader, and not yet applied */
    bool verbose;
    bool leaving;
} service;

/* Runs until a signal, or until --once is done. A failure ends the program. */
void service_run(const config *settings);
