/*
 * Why won't they peer? Follows the packets of a capture as a bystander, works out how far each
 * adjacency got, and finds what stopped it.
 */
#pragma once

#include "db/audit/finding.h"
#include "db/base/hash.h"
#include "db/ingest/capture/observer.h"

extern const finding_kind adjacency_finding_kinds[];

/* Beyond these, further interfaces and adjacencies are not followed, and a finding says so. */
enum { MAX_PORTS = 50000, MAX_ADJACENCIES = 200000 };

/* What the user's keys made of a packet. */
typedef enum key_check { KEY_UNTRIED, KEY_FITS, KEY_FITS_SWAPPED, KEY_FAILS, KEY_CHECKS } key_check;

/* A packet that is cited as evidence. Frame 0 is none. */
typedef struct moment {
    timestamp time;
    uint64_t frame;
} moment;

/* Something that is harmless once, and a fault if it keeps happening. */
typedef struct recurrence {
    uint32_t count;
    moment latest[3]; /* the last first */
    moment burst[3];  /* the last three that came in quick succession */
} recurrence;

/* Has no padding. */
typedef struct port_key {
    uint32_t link;
    uint32_t area;
    uint32_t router;
    instance_id instance;
    ow_address address;
    uint8_t zero;
} port_key;

typedef struct credentials {
    ow_auth_type type;
    bool under_ah;
    uint32_t key_id;
    uint32_t digest_size;
    uint64_t password_hash;
    key_check check;
} credentials;

/* A router's interface to one area, as the capture shows it. */
typedef struct port {
    port_key key;
    const char *link_name;
    const char *file; /* of its last packet; null unless several are merged */
    bool any_interface;
    timestamp first_heard;
    timestamp last_heard;
    uint64_t packets;
    credentials auth;
    moment authenticated; /* its last packet under AH */
    uint64_t key_checks[KEY_CHECKS];
    uint64_t failed_frame;

    /* Its last Hello. */
    moment greeted;
    ow_hello hello;
    ow_address destination;
    uint8_t ttl;
    u32_vec heard;            /* the neighbors, ascending */
    uint64_t heard_sum;       /* a hash of them, to tell that nothing changed */
    timestamp terms_since;    /* it has offered the same terms, without falling silent */
    timestamp election_since; /* it has named the same DR and BDR */
    timestamp heard_since;    /* it has listed the same neighbors */
    bool met_someone;         /* it took on a neighbor during the capture */
    bool many_interface_ids;

    moment described; /* its last DD packet */
    moment updated;
    bool floods; /* it sent an update or an acknowledgment, and so is adjacent to someone */
    struct retransmissions *resent;

    uint32_t next_of_router;    /* an earlier port of the same router, link and area; or NONE */
    bool superseded;            /* its address came back with another area or router ID */
    bool silent;                /* for longer than its dead interval, at the end */
    uint32_t unseen_neighbor;   /* one that it lists and that was not heard on this link, or 0 */
    bool explained;             /* a finding tells why it does not peer */
    const finding_kind *misfit; /* a fault of its own that upsets all its exchanges; or null */
} port;

typedef enum adjacency_state {
    ADJACENCY_DOWN,
    ADJACENCY_INIT,
    ADJACENCY_TWO_WAY,
    ADJACENCY_EXSTART,
    ADJACENCY_EXCHANGE,
    ADJACENCY_LOADING,
    ADJACENCY_FULL,
    ADJACENCY_UP, /* 2-Way or beyond: no exchange was captured, and Hellos do not tell */
} adjacency_state;

/* Stable: "down", "init", "2-way", "exstart", "exchange", "loading", "full", "up". */
const char *adjacency_state_name(adjacency_state state);
const char *adjacency_state_title(adjacency_state state); /* as the RFC writes it */

/* What one end sent to the other in a database exchange (RFC 2328 10.8, 10.9). */
typedef struct exchange_side {
    moment described;
    uint32_t sequence;
    uint32_t first_sequence;
    uint16_t mtu;
    uint8_t flags;
    moment requested;
    uint64_t request_hash;
} exchange_side;

typedef struct adjacency {
    uint32_t ports[2];
    exchange_side sides[2];
    bool exchanged;       /* both ends have described their databases to the end */
    timestamp progressed; /* since when nothing but repeats was sent */
    uint32_t repeats;
    uint32_t restarts; /* since an exchange last came to its end */
    recurrence formed;

    adjacency_state state;
    const finding_kind *obstacle; /* or null */
} adjacency;

typedef struct peering {
    VEC(port) ports;
    VEC(adjacency) adjacencies;
    bool overflowed;

    key_set port_keys;
    uint32_t last_port;
    key_set adjacency_keys;
    key_set directory_keys; /* finds a port by its address alone, or by its router alone */
    u32_vec directory;
    key_set lapse_keys;
    VEC(struct lapse) lapses;
} peering;

peering *peering_new(void);
void peering_free(peering *peers);

/* Each intact packet in turn. Its link's and file's names must outlive `peers`. */
void peering_see(peering *peers, const captured_packet *packet, key_check check);

/* Once, at the end: settles the state of every port and adjacency, and raises the findings. */
void peering_conclude(peering *peers, const name_table *names, findings *list);

/* The findings about damaged packets and LSAs. */
void peering_report_damage(const observer *watch, findings *list);

/* By link, instance, area and subnet. */
int port_compare_networks(const port *a, const port *b);

/* In that order, then by router and address. */
int port_compare(const port *a, const port *b);

/* The caller frees the vector. */
typedef VEC(port *) port_list;
port_list peering_sorted_ports(const peering *peers);

static inline bool port_has_hello(const port *self)
{
    return self->greeted.frame != 0;
}

/* Of no family in OSPFv3, on unnumbered links, and where no Hello tells. */
ow_prefix port_subnet(const port *self);

typedef enum port_role { ROLE_NONE, ROLE_OTHER, ROLE_BACKUP, ROLE_DESIGNATED } port_role;

/* By its own word; ROLE_NONE where no DR is named. */
port_role port_role_of(const port *self);
const char *port_area_type(const port *self);          /* "normal", "stub" or "nssa" */
const char *credentials_name(const credentials *auth); /* "none", "simple", "md5", "ipsec-ah"... */
