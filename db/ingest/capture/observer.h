/* From overheard packets to observations. No I/O. */
#pragma once

#include "db/base/problem.h"
#include "db/ingest/capture/frame.h"
#include "db/lsdb/observation.h"

typedef struct observer observer;

observer *observer_new(void);
void observer_free(observer *watch);

/* Hand over each packet in turn, damaged ones too; it must last while observer_next is called. */
void observer_take(observer *watch, const captured_packet *packet);

/*
 * An update gives its good LSAs. DD packets and acknowledgments give their headers, and the DD
 * packet that ends a router's description gives OBSERVED_SYNC if none of it was missed.
 */
bool observer_next(observer *watch, observation *seen);

/* LSAs that were refused, in packets that were otherwise intact. */
typedef struct refused_lsas {
    uint64_t count;
    const char *file; /* the rest describes the first */
    uint64_t frame;
    uint32_t sender;
    ow_lsa_header header;
    ow_error error;
} refused_lsas;

typedef struct observer_counts {
    uint64_t lsas; /* good ones, copies too */
    refused_lsas bad_checksums;
    refused_lsas malformed;
} observer_counts;

const observer_counts *observer_counts_of(const observer *watch);

/* At the end: tells of refused LSAs, and of unrelated domains that seem to be mixed. */
void observer_report(const observer *watch, const notifier *to);
