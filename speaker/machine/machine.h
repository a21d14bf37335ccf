/*
 * The OSPF protocol machine, for both versions: packets and time in, packets and events out. It
 * does no I/O and reads no clock. It listens on each link, adopts what the Hellos say, forms
 * adjacencies at priority 0 and keeps a database. It cannot send a Link State Update: that half of
 * the protocol is speaker/replay, which plugs in through sender.h.
 *
 * Every `now` is Unix time that never steps: read the wall clock once and add a monotonic clock.
 * After any call, machine_deadline may have moved. Callbacks must not call the machine back.
 */
#pragma once

#include "db/lsdb/lsdb.h"

typedef struct machine machine;

typedef enum network_type {
    NETWORK_UNKNOWN, /* as a setting: tell it from what is heard */
    NETWORK_BROADCAST,
    NETWORK_POINT_TO_POINT,
    NETWORK_NBMA,
    NETWORK_POINT_TO_MULTIPOINT,
} network_type;

typedef enum area_type {
    AREA_TYPE_UNKNOWN,
    AREA_TYPE_NORMAL,
    AREA_TYPE_STUB,
    AREA_TYPE_NSSA
} area_type;

/* RFC 2328 10.1. */
typedef enum neighbor_state {
    NEIGHBOR_DOWN,
    NEIGHBOR_INIT,
    NEIGHBOR_TWO_WAY,
    NEIGHBOR_EXSTART,
    NEIGHBOR_EXCHANGE,
    NEIGHBOR_LOADING,
    NEIGHBOR_FULL,
} neighbor_state;

/* Stable: "point-to-point", "nssa", "2-way". The unknown types are "auto". */
const char *network_type_name(network_type type);
const char *area_type_name(area_type type);
const char *neighbor_state_name(neighbor_state state);

/*
 * What the operator chose for a link. All zeros adopts everything. A router whose Hellos disagree
 * with a setting is not peered with, and a diagnosis says so. The machine copies what is pointed
 * to.
 */
typedef struct link_settings {
    uint32_t router_id; /* 0: one made from the link's addresses, and replaced if it is in use */
    const instance_id *instances; /* none: every instance that is heard */
    size_t instance_count;
    bool has_area;
    uint32_t area;
    area_type area_type;
    network_type network;
    uint16_t hello_interval; /* seconds */
    uint32_t dead_interval;
    /* Any of them is accepted, and the one that the neighbors use is sent with. */
    const ow_key *keys;
    size_t key_count;
    bool allow_unauthenticated; /* although there are keys */
    /* Routers that wait to be spoken to. They get Hellos at once, with defaults for what is unset.
     */
    const ow_address *neighbors;
    size_t neighbor_count;
} link_settings;

typedef struct link_address {
    ow_address address;
    uint8_t prefix_length;
} link_address;

/* What the kernel says of a link. The machine copies what is pointed to. */
typedef struct link_status {
    bool up;
    bool point_to_point; /* IFF_POINTOPOINT, as on tunnels */
    uint32_t index;      /* serves as the OSPFv3 Interface ID */
    uint32_t mtu;
    const link_address *addresses; /* of both families; leave out tentative ones */
    size_t address_count;
    bool shared[2]; /* another program on this host speaks OSPFv2, or OSPFv3, on the link */
} link_status;

/* One OSPF packet, in or out. What goes out must have exactly this source and TTL. */
typedef struct datagram {
    uint32_t link; /* as machine_add_link numbered it */
    ow_address source;
    ow_address destination;
    ow_bytes payload; /* without the IP header */
    uint8_t ttl;      /* or hop limit */
} datagram;

typedef struct neighbor_view {
    const char *link;
    instance_id instance;
    uint32_t area;
    area_type area_type;
    network_type network;
    uint32_t own_router; /* our router ID on this link */
    uint32_t router;
    ow_address address;
    neighbor_state state;
    timestamp since;
} neighbor_view;

typedef enum diagnosis_code {
    DIAGNOSIS_SILENCE,
    DIAGNOSIS_NO_ADDRESS,
    DIAGNOSIS_KEY_NEEDED,
    DIAGNOSIS_WRONG_KEY,
    DIAGNOSIS_UNAUTHENTICATED,
    DIAGNOSIS_MISMATCH, /* of area, area type or timers */
    DIAGNOSIS_MTU,
    DIAGNOSIS_ONE_WAY, /* the router does not hear or does not accept our Hellos */
    DIAGNOSIS_NO_DESIGNATED_ROUTER,
    DIAGNOSIS_STUCK,
    DIAGNOSIS_ID_IN_USE,
    DIAGNOSIS_LINK_OCCUPIED,
    DIAGNOSIS_HOST_RUNS_OSPF,
    DIAGNOSIS_FLAPPING,
    DIAGNOSIS_NEIGHBOR_LIMIT,
    DIAGNOSIS_LSA_LIMIT,
    DIAGNOSIS_CODES,
} diagnosis_code;

const char *diagnosis_name(diagnosis_code code); /* stable: "key-needed" */

/* Why it cannot peer. One that persists is repeated every few minutes, no oftener. */
typedef struct diagnosis {
    diagnosis_code code;
    const char *link;
    instance_id instance; /* 0 if it concerns the whole link */
    const char *cause;    /* whole sentences, which do not name the link or the instance */
    const char *advice;
} diagnosis;

/* Only `send` is required. What a callback is given lasts until it returns. */
typedef struct machine_output {
    void *context;
    void (*send)(void *context, const datagram *packet);
    /* An observation that has been applied to the database, and was news to it. */
    void (*observed)(void *context, const observation *seen);
    void (*neighbor_changed)(void *context, const neighbor_view *neighbor, neighbor_state before,
                             const char *reason);
    void (*diagnosed)(void *context, const diagnosis *found);
} machine_output;

enum { DEFAULT_MAX_NEIGHBORS = 256, DEFAULT_MAX_LSAS = 1000000 };

typedef struct machine_options {
    /*
     * The caller's, who may listen to it. What it holds at the start, as read from a store, is not
     * fetched again, and is retired if the neighbors no longer have it. The caller records the
     * GAP_NOT_RUNNING; the machine, every GAP_NO_ADJACENCY.
     */
    lsdb *db;
    machine_output output;
    uint32_t max_neighbors; /* on one link in one instance; 0 for the default */
    uint32_t max_lsas;      /* 0 for the default */
    /*
     * Cryptographic sequence numbers follow the clock, and so survive a restart by themselves. In
     * case the clock is set back, save machine_sequence now and then and give it back here.
     */
    uint64_t sequence;
} machine_options;

machine *machine_new(const machine_options *options);
void machine_free(machine *m);

/* Links are numbered from 0, and start down. `name` is the link of their observations. */
uint32_t machine_add_link(machine *m, const char *name, const link_settings *settings);
/* Call both as often as is convenient: adjacencies last unless what they rest on has changed. */
void machine_set_status(machine *m, uint32_t link, const link_status *status, timestamp now);
void machine_configure(machine *m, uint32_t link, const link_settings *settings, timestamp now);
/* Says goodbye on a link, which is then down. For shutting down, and for a link no longer wanted.
 */
void machine_leave(machine *m, uint32_t link, timestamp now);

/* Takes any bytes at all. Only AllSPFRouters needs joining. */
void machine_receive(machine *m, const datagram *packet, timestamp now);

/* When machine_tick is next due; TIME_NEVER if nothing is. Ticking early does no harm. */
timestamp machine_deadline(const machine *m);
void machine_tick(machine *m, timestamp now);

/*
 * Every link that is up has a Full adjacency, one in each instance that is being joined there, and
 * has been listened to for long enough to have heard all its instances. Some link is up.
 */
bool machine_synchronised(const machine *m);

/* The caller frees the vector. */
typedef VEC(neighbor_view) neighbor_views;
neighbor_views machine_neighbors(const machine *m);

/* Above every cryptographic sequence number that will be used in the next hour. */
uint64_t machine_sequence(const machine *m);

typedef enum drop_reason {
    DROP_MALFORMED,
    DROP_CHECKSUM,
    DROP_AUTHENTICATION,
    DROP_REPLAYED,
    DROP_MISMATCH,
    DROP_UNEXPECTED, /* not from a neighbor, or not in this state */
    DROP_BAD_LSA,    /* counts LSAs, not packets */
    DROP_REASONS,
} drop_reason;

const char *drop_reason_name(drop_reason reason); /* stable: "bad-lsa" */

typedef struct link_counters {
    uint64_t received[OW_LS_ACK + 1]; /* by ow_packet_type */
    uint64_t sent[OW_LS_ACK + 1];
    uint64_t dropped[DROP_REASONS];
    uint64_t diagnoses[DIAGNOSIS_CODES];
    uint64_t lsas_received;
    uint64_t retransmissions;
    uint64_t adjacencies_lost;
} link_counters;

const link_counters *machine_counters(const machine *m, uint32_t link);
