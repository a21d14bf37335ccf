/* What the files of this folder share. */
#pragma once

#include "db/audit/adjacency/peering.h"

/* The same packet again within this time was captured twice, not sent twice. */
#define COPY_WINDOW (400 * MILLISECOND)

/* A port's Hellos ceased to list a neighbor. */
typedef struct lapse_key {
    uint32_t port;
    uint32_t neighbor;
} lapse_key;

typedef struct lapse {
    timestamp last_listed;
    recurrence returns;
} lapse;

enum { RECENT_UPDATES = 32 };

typedef struct sent_update {
    uint64_t mark;
    timestamp time;
    uint32_t repeats;
} sent_update;

typedef struct retransmissions {
    sent_update recent[RECENT_UPDATES];
    uint64_t updates;
    uint64_t repeats;
    uint32_t longest_run;
    uint64_t frame; /* the last of that run */
    ow_address destination;
} retransmissions;

static inline moment moment_of(const captured_packet *packet)
{
    return (moment){packet->time, packet->frame};
}

void recurrence_add(recurrence *series, moment when);

/* ports.c */
bool same_address(const ow_address *a, const ow_address *b);
timestamp hello_interval(const port *self);
timestamp dead_interval(const port *self);
timestamp wait_time(const port *self); /* for which it may rightly name no DR */
bool port_lists(const port *self, uint32_t router);
bool port_is_remote(const port *self); /* the end of a virtual or sham link */
bool port_greets(const port *self, const port *other);
bool ports_list_each_other(const port *a, const port *b);
bool ports_share_subnet(const port *a, const port *b);
bool ports_in_other_subnets(const port *a, const port *b);
timestamp ports_overlap(const port *a, const port *b); /* positive if their Hellos interleave */

/* tracker.c and hellos.c. The lookups keep to the link and instance of `near`, and may give null.
 */
uint32_t port_number(const peering *peers, const port *self);
port *port_at_address(const peering *peers, const port *near, const ow_address *address);
bool router_was_heard(const peering *peers, const port *near, uint32_t router); /* in its area */
/* Null too if the router has several ports that fit equally well, as on blended parallel links. */
port *port_of_router(const peering *peers, const port *near, uint32_t router);
port *port_addressed(const peering *peers, const port *sender, const ow_address *destination);
adjacency *adjacency_between(peering *peers, const port *a,
                             const port *b); /* null past the limit */
void see_hello(peering *peers, port *sender, const captured_packet *packet);
bool port_listed_lately(const peering *peers, const port *self, uint32_t router);

/* exchanges.c */
void see_dd(peering *peers, port *sender, const captured_packet *packet);
void see_request(peering *peers, port *sender, const captured_packet *packet);
void see_update(port *sender, const captured_packet *packet);
adjacency_state exchange_state(const peering *peers, const adjacency *pair); /* by DDs alone */
adjacency_state adjacency_settle(const peering *peers, const adjacency *pair);

/* report.c */
typedef enum finding_code {
    HELLO_INTERVAL_MISMATCH,
    DEAD_INTERVAL_MISMATCH,
    AREA_MISMATCH,
    AREA_TYPE_MISMATCH,
    MASK_MISMATCH,
    AUTH_MISMATCH,
    SUBNET_MISMATCH,
    INSTANCE_MISMATCH,
    MTU_MISMATCH,
    NETWORK_TYPE_MISMATCH,
    DUPLICATE_ROUTER_ID,
    DUPLICATE_ADDRESS,
    ONE_WAY_HELLO,
    HELLOS_IGNORED,
    NO_ELIGIBLE_DR,
    STUCK_ADJACENCY,
    FLAPPING_ADJACENCY,
    RETRANSMISSION_STORM,
    MALFORMED_PACKETS,
    BAD_CHECKSUMS,
    MALFORMED_LSAS,
    BAD_LSA_CHECKSUMS,
    KEY_FAILED,
    SWAPPED_PROTOCOL_ID,
    CLEARTEXT_PASSWORD,
    NO_AUTHENTICATION,
    TRACKING_LIMIT,
    FINDING_CODES,
} finding_code;

/* Has no padding. */
typedef struct raised_key {
    uint32_t code;
    port_key ports[2];
} raised_key;

typedef struct inquiry {
    peering *peers;
    const name_table *names;
    findings *list;
    key_set raised;
    findings repeats; /* those thrown away */
} inquiry;

typedef struct port_label {
    char s[sizeof(router_label) + sizeof(ow_text) + 4];
} port_label;

port_label who(const inquiry *ask, const port *self); /* "core1 at 10.1.1.1" */

/*
 * Raises a finding about one port, or two in the order of the message. A repeat of one that another
 * tap of the link has shown is thrown away. The result lasts until the next is raised.
 */
finding *raise_about(inquiry *ask, finding_code code, const port *a, const port *b,
                     const char *format, ...) PRINTF_LIKE(5, 6);
/* Marks the finding as the reason why two ports do not peer, and cites their Hellos. */
void blame_hellos(inquiry *ask, finding *found, port *a, port *b);
void blame(inquiry *ask, finding *found, port *a, port *b);
void cite(finding *found, moment when);

/* The ports of one link and OSPF version that sent Hellos, the best connected first. */
typedef struct segment {
    port_list ports;
    bool blended;              /* it shows signs of being several links in one */
    uint32_t repeated_routers; /* addresses beyond each router's first */
    uint32_t lonely_count;     /* ports that list no one and that no one lists; 3 for more */
    const port *lonely[2];
} segment;

/* The checks: mismatches.c, neighbors.c and health.c. */
void check_terms(inquiry *ask, segment *link);
void check_neighbors(inquiry *ask, const segment *link);
void check_exchange(inquiry *ask, adjacency *pair);
void check_flapping(inquiry *ask);
void check_ports(inquiry *ask);
