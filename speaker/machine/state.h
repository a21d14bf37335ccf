/*
 * The inside of the machine, shared by its files and by the sending half. A machine has links; a
 * link has an interface for each OSPF instance heard on it; an interface has neighbors.
 */
#pragma once

#include "db/base/text.h"
#include "speaker/machine/lsa_list.h"
#include "speaker/machine/machine.h"

typedef struct machine_link machine_link;
typedef struct interface interface;

/* The fields that tell one DD packet from the next (RFC 2328 10.6). */
typedef struct dd_identity {
    uint32_t options;
    uint32_t sequence;
    uint8_t flags;
} dd_identity;

/* RFC 2328 10.6 to 10.9. Starts afresh with each ExStart. */
typedef struct exchange {
    bool master;
    dd_identity sent;
    VEC(uint8_t) sent_headers;
    dd_identity received;
    uint32_t described; /* LSAs, by the neighbor */
    uint32_t empty_packets;
    timestamp dd_due;
    timestamp progress;
    lsa_list requests;
    timestamp trusted;  /* when LSAs were kept on another neighbor's word; or 0 */
    uint32_t unmatched; /* LSAs held at the start that it has not named as new or newer */
} exchange;

/* RFC 2328 13.5. */
typedef struct delayed_acknowledgments {
    string headers; /* as on the wire */
    size_t sent;    /* bytes of them */
    timestamp due;
} delayed_acknowledgments;

/* How a packet was signed, and so how to sign for its sender. */
typedef struct signature {
    uint32_t key;  /* a position in the link's keys, or NONE */
    ow_key manner; /* the sender's algorithm and habits; the secret is not to be used */
} signature;

/* RFC 2328 10. One that is Down is freed before the machine returns to its caller. */
typedef struct neighbor {
    interface *interface;
    neighbor_state state;
    timestamp since;
    timestamp heard;
    timestamp listed_us; /* in a Hello */
    uint32_t router;
    ow_address address;
    uint32_t interface_id; /* OSPFv3 */
    uint8_t priority;
    bool is_dr; /* by its own word, which is what decides whether it wants an adjacency */
    bool is_bdr;
    uint32_t third_router; /* one that its Hello lists besides us, or 0 */
    uint16_t mtu;          /* 0 until a DD packet tells */
    uint32_t dd_sequence;
    exchange exchange;
    delayed_acknowledgments delayed;
    signature signature;
    uint64_t next_sequence[OW_LS_ACK + 1]; /* the lowest that would not be a replay */
} neighbor;

/* RFC 2328 9.1, for a router that is never elected and that listens before it speaks. */
typedef enum interface_state {
    INTERFACE_DOWN,
    INTERFACE_LISTENING, /* the link's terms are known, and we are silent */
    INTERFACE_WAITING,   /* we send Hellos, and the network type has not shown yet */
    INTERFACE_POINT_TO_POINT,
    INTERFACE_DR_OTHER,
} interface_state;

/* What all the routers on a link must agree on (RFC 2328 8.2, 10.5), and our address among them. */
typedef struct link_terms {
    uint32_t area;
    uint32_t options;
    uint32_t mask;
    uint16_t hello_interval;
    uint32_t dead_interval;
    ow_auth_type authentication;
    link_address local;
} link_terms;

struct interface {
    machine *machine;
    machine_link *link;
    instance_id instance;
    interface_state state;
    timestamp since;
    link_terms terms;
    uint32_t router;
    VEC(neighbor *) neighbors;
    bool multicast_heard;
    bool election_heard;
    bool ttl_security_heard; /* RFC 5082: a router that sends a TTL of 255 may take no other */
    bool network_in_doubt;   /* a new DR's first DD packet precedes the Hello that tells of it */
    bool remembered;         /* a Hello listed us while we were silent */
    uint32_t proven_router;  /* our ID, once we have listened for another owner of it */
    timestamp silent_until;
    timestamp hello_due;
    uint32_t flaps;
    timestamp last_flap;
    timestamp next_diagnosis[DIAGNOSIS_CODES];
};

struct copy {
    void *block;
    size_t size;
};
typedef VEC(struct copy) copies;

struct machine_link {
    machine *machine;
    uint32_t number;
    char *name;
    link_settings settings;
    copies settings_copies; /* what `settings` points to */
    link_status status;
    VEC(link_address) addresses; /* what `status` points to */
    timestamp up_since;
    timestamp silence_due;
    uint32_t ids_refused;
    VEC(interface *) interfaces;
    link_counters counters;
};

struct machine {
    machine_options options;
    const struct machine_sender *sender; /* null in a listener */
    timestamp now;
    timestamp aging_due;
    VEC(machine_link *) links;
    VEC(interface *) interfaces; /* of all links */
    lsa_list doubted;            /* see coverage.h */
};

static inline uint8_t instance_version(instance_id instance)
{
    return (uint8_t)(instance >> 8);
}

static inline ow_dialect interface_dialect(const interface *on)
{
    return instance_dialect(on->instance);
}

static inline bool interface_speaks(const interface *on)
{
    return on->state >= INTERFACE_WAITING;
}

static inline void count_drop(machine_link *link, drop_reason reason)
{
    link->counters.dropped[reason]++;
}
