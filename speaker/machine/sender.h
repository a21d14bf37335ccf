/*
 * Where the sending half of the protocol plugs in. A machine without one describes an empty
 * database, and ignores requests and acknowledgments.
 */
#pragma once

#include "speaker/machine/state.h"

typedef struct machine_sender {
    void *context;
    void (*neighbor_changed)(void *context, neighbor *peer, neighbor_state before);
    /* The neighbor's DD packet names this LSA. True if it need not be requested. */
    bool (*described)(void *context, neighbor *peer, const ow_lsa_header *header);
    /*
     * Writes the next LSA headers of a DD packet, as many as fit; true if there are more. It is
     * not called until the neighbor has described all of its own database.
     */
    bool (*describe)(void *context, neighbor *peer, ow_builder *headers);
    /* The neighbor sent this LSA. The machine has installed it, and acknowledges it. */
    void (*flooded)(void *context, neighbor *peer, const ow_lsa *lsa);
    /* These two take the body of a packet. False is the event BadLSReq. */
    bool (*requested)(void *context, neighbor *peer, ow_cursor requests);
    void (*acknowledged)(void *context, neighbor *peer, ow_cursor headers);
    timestamp (*deadline)(void *context);
    /* Called after every packet and every tick. */
    void (*work)(void *context, timestamp now);
} machine_sender;

/* The sender must outlast the machine's last call. */
void machine_plug(machine *m, const machine_sender *sender);
