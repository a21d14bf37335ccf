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

/* What routers would have thrown away, and so gave no observation. */
typedef enum damage_kind {
    MALFORMED_PACKET,
    BAD_PACKET_CHECKSUM,
    MALFORMED_LSA,
    BAD_LSA_CHECKSUM,
    DAMAGE_KINDS,
} damage_kind;

enum { DAMAGE_FRAMES = 8 };

typedef struct damage {
    uint64_t count;
    uint64_t frames[DAMAGE_FRAMES]; /* of the first few; the rest describes the very first */
    const char *file;
    ow_address source;
    ow_lsa_header header;
    ow_error error;
} damage;

const damage *observer_damage(const observer *watch, damage_kind kind);
/* Adds a sentence about damage whose count is not zero. */
void damage_describe(const damage *found, damage_kind kind, string *text);

/* At the end. */
void observer_report_damage(const observer *watch, const notifier *to);
void observer_report_mixed_domains(const observer *watch, const notifier *to);
