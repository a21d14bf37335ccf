/* Describing, serving and flooding the catalog: RFC 2328 10.7, 10.8, 13.3, 13.6 and 13.7. */
#pragma once

#include "speaker/replay/state.h"

/* Writes the next headers of the Database summary list; true if there are more. */
bool updates_describe(replay *r, adjacency *to, ow_builder *headers);
/* Answers a Link State Request. False if it asks for what we do not have. */
bool updates_serve(const replay *r, const adjacency *to, ow_cursor requests);

/* Puts the entry's instance on the retransmission list, if the neighbor can take it. */
void updates_queue(adjacency *to, const catalog_entry *entry);
/* The neighbor has acknowledged, sent or described this instance. */
void updates_acknowledge(const replay *r, adjacency *from, const ow_lsa_header *header);

/* Sends from the retransmission list, at a pace that a router can take. */
void updates_send(const replay *r, adjacency *to);
timestamp updates_deadline(const adjacency *to);

lsdb_key adjacency_key(const adjacency *with, const ow_lsa_header *header);
