/*
 * Runs a protocol machine on the host's interfaces: feeds it packets, time and the state of its
 * links, and sends what it says.
 *
 *     driver *d = driver_open(loop, notices, why);
 *     privileges_drop(...);
 *     driver_attach(d, machine_new(...));     whose `send` calls driver_send
 *     driver_set_link(d, "eth0", &settings);
 *     loop_run(loop);
 *     driver_close(d);
 */
#pragma once

#include "db/base/problem.h"
#include "speaker/linux/loop.h"
#include "speaker/machine/machine.h"

typedef struct driver driver;

/* The one step that needs CAP_NET_RAW. Null on failure. */
driver *driver_open(event_loop *loop, const notifier *notices, problem *why);
/* Says goodbye on every link. The machine stays the caller's, and must still exist. */
void driver_close(driver *d);

/* The machine must have no links yet. */
void driver_attach(driver *d, machine *m);

/* Starts on an interface, or changes its settings. Returns the machine's number for it. */
uint32_t driver_set_link(driver *d, const char *interface, const link_settings *settings);
/* Says goodbye there, and stays away until the next driver_set_link. */
void driver_leave_link(driver *d, uint32_t link);

/* Links are never forgotten, so these are all that the machine has. */
uint32_t driver_link_count(const driver *d);
const char *driver_link_name(const driver *d, uint32_t link);
bool driver_link_wanted(const driver *d, uint32_t link);
bool driver_link_up(const driver *d, uint32_t link);

void driver_send(driver *d, const datagram *packet);

/* Call this after using the machine directly, since its deadline may have moved. */
void driver_reschedule(driver *d);
