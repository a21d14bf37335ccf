/* What every source yields and lsdb_observe takes: one thing seen at one time. */
#pragma once

#include "db/base/timestamp.h"

#include <ospfwire/ospfwire.h>

/* One routing domain: the OSPF version in the high byte, the instance ID in the low one. */
typedef uint16_t instance_id;

static inline instance_id instance_of(uint8_t version, uint8_t id)
{
    return (instance_id)(version << 8 | id);
}

static inline ow_dialect instance_dialect(instance_id instance)
{
    return ow_dialect_of((uint8_t)(instance >> 8), (uint8_t)instance);
}

/* "v2", "v3" or "v3-ipv4", with "/ID" where the ID is not the family's first. */
ow_text instance_text(instance_id instance);
bool instance_parse(const char *text, instance_id *instance);

typedef enum observation_kind {
    /* Only `time` counts. Marks where a source begins and ends. */
    OBSERVED_TIME,
    /* A whole LSA that has passed ow_lsa_read. */
    OBSERVED_LSA,
    /* Only `lsa.header`: a DD packet, an acknowledgment or a listing shows that this exists. */
    OBSERVED_HEADER,
    /* Only `lsa.header`: the neighbor no longer holds this LSA, though no flush was seen. */
    OBSERVED_ABSENCE,
    /* Every LSA of the area has been shown or named: a whole DD exchange, or a full listing. */
    OBSERVED_SYNC,
    /* From here until the area's next OBSERVED_SYNC, changes may have been missed. */
    OBSERVED_GAP,
} observation_kind;

typedef enum gap_cause {
    GAP_NOT_RUNNING,
    GAP_NO_ADJACENCY,
    GAP_HISTORY_DROPPED,
    GAP_NOT_PRINTED, /* a router's text lacks LSAs that it does not even name */
} gap_cause;

/* Its pointers belong to the source, and last until the source is asked for the next one. */
typedef struct observation {
    observation_kind kind;
    timestamp time; /* may be TIME_UNKNOWN; such an LSA does not age */
    instance_id instance;
    uint32_t area;    /* where it was seen, whatever the LSA's scope */
    const char *link; /* names that link, alike on every reading of the source; or null */
    uint32_t sender;  /* a router ID, or 0 if not known */
    ow_lsa lsa;
    /*
     * Rebuilt from text that leaves fields out. Age, sequence number, Link Data and interface IDs,
     * and the host part of a network-LSA's ID, only hold the graph together: never show them.
     */
    bool partial;
    gap_cause cause;
} observation;
