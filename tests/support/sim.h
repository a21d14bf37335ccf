/*
 * Protocol machines on one simulated link, under a simulated clock. Host N has the addresses
 * 10.0.0.N/24 and fe80::N. Whatever a machine does is checked against what must always hold, and
 * the program aborts if it does not: see `check_packet` and `tick` in sim.c.
 */
#pragma once

#include "speaker/replay/replay.h"

#define SIM_START (INT64_C(1700000000) * SECOND)

enum { SIM_MTU = 1500, SIM_MAX_HOSTS = 2 };

typedef struct sim_packet {
    timestamp time; /* of sending; while in flight, of arrival */
    uint32_t host;  /* while in flight, the position of its receiver */
    ow_address source, destination;
    uint8_t *bytes;
    size_t size;
} sim_packet;
typedef VEC(sim_packet) sim_packets;

typedef struct sim_host {
    struct sim *sim;
    uint8_t number;
    lsdb *db;
    machine *machine;
    replay *replay; /* or null */
    sim_packets sent;
    uint32_t observed[OBSERVED_GAP + 1];
    char cause[512];    /* of the last diagnosis */
    char refusal[1024]; /* the last one */
} sim_host;

/* Start with {SIM_START}. */
typedef struct sim {
    timestamp now;
    uint64_t seed;
    uint32_t loss, duplication; /* percent */
    timestamp jitter;           /* reorders packets that are sent closer together than this */
    sim_packets in_flight;
    sim_host hosts[SIM_MAX_HOSTS];
    uint32_t host_count;
} sim;

void sim_free(sim *s);

ow_address sim_address(uint8_t version, uint8_t number);
ow_address sim_all_spf_routers(uint8_t version);

/* Its link is up. `options` may be null, and needs neither `db` nor `output`. */
sim_host *sim_add_host(sim *s, uint8_t number, const link_settings *settings,
                       const machine_options *options);
void sim_add_replay(sim_host *host, uint32_t router, bool allow_other_routers);
void sim_set_link(sim_host *host, bool up);

void sim_run(sim *s, timestamp duration);

/* The state of the neighbor with that ID; Down if there is none. */
neighbor_state sim_state(const sim_host *host, uint32_t router);
uint64_t sim_diagnoses(const sim_host *host, diagnosis_code code);
uint64_t sim_sent(const sim_host *host, ow_packet_type type);
/* The last packet of that type that it sent; of type 0 if there is none. */
ow_packet sim_last(const sim_host *host, ow_packet_type type, ow_address *destination);

/* An external LSA for a host route, told from others of its router by `number`. */
typedef struct sim_lsa {
    ow_lsa_header header;
    uint8_t bytes[64];
} sim_lsa;

sim_lsa sim_external(ow_dialect dialect, uint32_t router, uint32_t number, uint32_t sequence,
                     uint16_t age);
ow_lsa sim_lsa_view(const sim_lsa *lsa, ow_dialect dialect);
/* The host's instance of that LSA, or null. */
const lsdb_entry *sim_held(const sim_host *host, instance_id instance, const sim_lsa *lsa);
