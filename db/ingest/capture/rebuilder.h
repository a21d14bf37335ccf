/* Takes packets into a database on a second thread, while the first goes on reading. */
#pragma once

#include "db/ingest/capture/observer.h"
#include "db/lsdb/lsdb.h"

typedef struct rebuilder rebuilder;

/* Leave `watch` and `db` alone until rebuilder_finish. */
rebuilder *rebuilder_new(observer *watch, lsdb *db);
/* Copies the packet. */
void rebuilder_take(rebuilder *self, const captured_packet *packet);
/* Frees it, and returns how many whole LSAs the packets held. */
uint64_t rebuilder_finish(rebuilder *self);
