/* The host's network interfaces: what they are like, and when that changes. Needs no privilege. */
#pragma once

#include "db/base/problem.h"
#include "speaker/machine/machine.h"

/* If there is none of that name, `why` lists those that there are. */
bool interface_exists(const char *name, problem *why);

typedef VEC(link_address) link_addresses;

/* One that does not exist is down. The status points into `addresses`, which is overwritten. */
link_status interface_status(const char *name, link_addresses *addresses);

/* A descriptor that becomes readable when any interface or address changes; -1 on failure. */
int interface_watch_open(problem *why);
/* Makes it unreadable until the next change. */
void interface_watch_drain(int watch);
