/* Overhears the OSPF packets on an interface, with libpcap. It sends nothing. */
#pragma once

#include "db/base/problem.h"
#include "db/ingest/capture/frame.h"
#include "speaker/linux/loop.h"

typedef struct tap tap;

typedef struct tap_output {
    void *context;
    void (*heard)(void *context, const captured_packet *packet); /* damaged ones too */
    void (*ended)(void *context, const problem *why);            /* the interface is gone */
} tap_output;

/* Needs CAP_NET_RAW. Null on failure. */
tap *tap_open(event_loop *loop, const char *interface, tap_output output, problem *why);
void tap_close(tap *t);

const frame_counts *tap_counts(const tap *t);
/* The packets that the kernel has dropped for want of room. */
uint64_t tap_overruns(const tap *t);
