/* For fuzz targets: carries captured packets on through the adjacency audit, database and SPF. */
#pragma once

#include "db/audit/adjacency/peering.h"

typedef struct overhearer {
    observer *watch;
    peering *peers;
    lsdb *db;
} overhearer;

overhearer overhear_begin(void);
void overhear(overhearer *listener, const captured_packet *packet);
/* Concludes, computes and frees. The packets' link names must still be there. */
void overhear_end(overhearer *listener);
