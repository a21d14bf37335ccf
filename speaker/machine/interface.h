/* The interface machine (RFC 2328 9): when to speak, and on what kind of network. */
#pragma once

#include "speaker/machine/state.h"

/* Made, in state Down, if the link does not have it yet. */
interface *interface_for(machine_link *link, instance_id instance);
void interface_free(interface *on);

network_type interface_network(const interface *on);
area_type area_type_of(uint32_t options);
bool interface_multicasts(const interface *on);
/* One in a state from `first` to `last`. `besides` may be null. */
bool interface_has_neighbor(const interface *on, neighbor_state first, neighbor_state last,
                            const neighbor *besides);

/* Starts afresh on these terms, in state Listening. */
void interface_adopt(interface *on, const link_terms *terms);
/* Says goodbye if the link is still up, and forgets the neighbors. */
void interface_down(interface *on, const char *reason);
/* Says goodbye, and only listens for a time; TIME_NEVER lasts until the settings are next given. */
void interface_withdraw(interface *on, timestamp until, const char *reason);

/* A neighbor that is neither DR nor BDR has asked for an adjacency. */
void interface_bidden(interface *on, bool by_multicast);
/* An adjacency failed. Too many failures lead to a pause. */
void interface_flapped(interface *on);
/* A packet or an LSA of another router bears our ID. */
void interface_id_in_use(interface *on, const char *evidence);

/* Raises the events that are due, sends the Hello that is due and frees dead neighbors. */
void interface_review(interface *on);
timestamp interface_deadline(const interface *on);
