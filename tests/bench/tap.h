/* Writes what a tap on one point-to-point link of a model would capture. */
#pragma once

#include "tests/support/model.h"

#include <pcap/pcap.h>

enum { TAP_HELLO_INTERVAL = 10, TAP_PAYLOAD = 1440 };

typedef struct recording {
    pcap_dumper_t *file;
    ow_dialect dialect;
    bool tagged; /* each area's link is a VLAN */
    timestamp now;
    uint64_t packets;
    uint64_t lsas;
} recording;

/* End 0 has the higher router ID, is master, and sends the LSAs; end 1 acknowledges them. */
typedef struct tap {
    recording *to;
    uint32_t area;
    uint32_t routers[2];
    uint32_t ports[2];
    uint32_t addresses[2];
} tap;

/* On the first link of the area. */
tap tap_new(recording *to, const model *net, uint32_t area);

void tap_hellos(const tap *at);
/* RFC 2328 10.10: from Down to Full, with end 1 starting out empty. */
void tap_synchronise(const tap *at, const ow_lsa *lsas, size_t count);
/* In updates and their acknowledgments. */
void tap_flood(const tap *at, const ow_lsa *lsas, size_t count);
