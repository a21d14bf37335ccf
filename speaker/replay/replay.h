/*
 * The sending half of the protocol. Plugged into a machine, it stands in for one router, and shows
 * the neighbors a set of LSAs as the network behind that router. It too has no I/O and no clock:
 * what is asked of it is done when the machine next ticks, so look at machine_deadline again.
 */
#pragma once

#include "db/base/problem.h"
#include "speaker/machine/machine.h"

typedef struct replay replay;

typedef struct replay_options {
    uint32_t router; /* the one stood in for; every link's settings must have it as router ID */
    uint16_t cost;   /* of each link from it to a neighbor */
    bool allow_other_routers;
    void *context;
    /*
     * A neighbor has taken the database, and lists us in its own LSAs. `withheld` counts the LSAs
     * that its area type or its options rule out.
     */
    void (*loaded)(void *context, const neighbor_view *neighbor, uint32_t withheld);
    /* A neighbor must not be played to. If it has been already, the caller should flush. */
    void (*refused)(void *context, const problem *why);
} replay_options;

replay *replay_new(machine *m, const replay_options *options);
/* After the machine's last call. */
void replay_free(replay *r);

/* Whether such an LSA can be played: it is not of link scope, and it fits a packet. */
bool replay_can_play(const ow_lsa *lsa);
/* Plays an LSA that can be, in place of any earlier instance. */
void replay_put(replay *r, instance_id instance, const ow_lsa *lsa);
void replay_remove(replay *r, instance_id instance, const ow_lsa_header *header);

/* The machine is synchronised, and every adjacent neighbor is loaded. */
bool replay_is_loaded(const replay *r);

/* Flushes every LSA, for good. */
void replay_flush(replay *r);
/* How many changes neighbors have yet to be sent or to acknowledge. */
uint32_t replay_backlog(const replay *r);
/* A neighbor that was played to is not adjacent now, so it may hold LSAs that we cannot reach. */
bool replay_lost_a_neighbor(const replay *r);
