/* The inside of the sending half. */
#pragma once

#include "speaker/machine/outgoing.h"
#include "speaker/machine/sender.h"
#include "speaker/replay/catalog.h"
#include "speaker/replay/replay.h"

/* The largest LSA that an update can carry under any authentication. */
enum { MAX_PLAYED_SIZE = MAX_PAYLOAD_SIZE - OW_MAX_AUTH_SIZE - OW_V2_HEADER_SIZE - 4 };

/* What the sending half adds to a neighbor in state Exchange or beyond (RFC 2328 10). */
typedef struct adjacency {
    neighbor *peer;
    bool approved;      /* its whole description has been seen, and it may be played to */
    uint32_t described; /* the Database summary list is the catalog from this position on */
    uint32_t withheld;  /* LSAs that its area type or its options rule out */
    lsa_list retransmissions;
    timestamp next_burst;
    bool loaded;
} adjacency;

/* The router-LSA that the source gives the router we stand in for. */
typedef struct recorded_router {
    instance_id instance;
    uint32_t id;
    uint8_t *bytes; /* null while the source has none */
    size_t size;
} recorded_router;

/* A router within one instance. Has no padding. */
typedef struct instance_router {
    uint32_t instance;
    uint32_t router;
} instance_router;

struct replay {
    replay_options options;
    machine *machine;
    machine_sender sender;
    catalog catalog;
    VEC(adjacency) adjacencies;
    VEC(recorded_router) recorded;
    key_set played;   /* of instance_router: those whose LSAs we send */
    key_set audience; /* of instance_router: neighbors that have been approved */
    key_set linked;   /* of instance_router: neighbors that have shown an LSA that lists us */
    timestamp own_lsas_due;
    bool flushing;
};
