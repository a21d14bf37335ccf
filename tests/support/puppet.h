/*
 * A router that sends just the packets that a test tells it to, straight into a simulated host. It
 * shares no code with the machine, and has no timers: change its fields, and send again.
 */
#pragma once

#include "tests/support/sim.h"

typedef struct puppet {
    sim_host *to;
    instance_id instance;
    uint8_t number; /* of its address */
    uint32_t router;
    uint32_t area;
    ow_hello hello;
    uint32_t lists[2]; /* the neighbors in its Hello; zeros are left out */
    bool unicast;
    uint16_t mtu;
    ow_auth auth; /* the sequence number is raised for each packet */
    ow_key key;
    uint32_t dd_sequence;
} puppet;

/* Router 192.0.2.N: higher than a host's own ID, so master. Its timers are 10 and 40 seconds. */
puppet puppet_new(sim_host *to, instance_id instance, uint8_t number);
/* How Hellos name it as DR or BDR. */
uint32_t puppet_name(const puppet *p);

void puppet_send(puppet *p, ow_packet_type type, ow_bytes body);
void puppet_hello(puppet *p);
void puppet_dd(puppet *p, uint8_t flags, uint32_t sequence, const sim_lsa *lsas, size_t count);
void puppet_update(puppet *p, const sim_lsa *lsas, size_t count);

/* A Hello that lists nobody, then one that lists whoever answered it. */
void puppet_greet(puppet *p);
/* The whole of its side of an exchange, as master. */
void puppet_describe(puppet *p, const sim_lsa *lsas, size_t count);
/* Greets, describes and sends the LSAs. */
void puppet_synchronise(puppet *p, const sim_lsa *lsas, size_t count);
/* Lets time pass, with a Hello each interval. */
void puppet_idle(puppet *p, timestamp duration);
