/* A link's settings and status, and what becomes of its interfaces when they change. */
#pragma once

#include "speaker/machine/state.h"

machine_link *link_new(machine *m, const char *name, const link_settings *settings);
void link_free(machine_link *link);

void link_configure(machine_link *link, const link_settings *settings);
void link_set_status(machine_link *link, const link_status *status);
void link_leave(machine_link *link);

/* A router that we might peer with has sent a Hello. */
void link_heard(machine_link *link);
/* Diagnoses silence when `silence_due` has come. */
void link_review(machine_link *link);
