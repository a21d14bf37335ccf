/*
 * Keeping the database equal to the neighbors', and recording when it may not be.
 *
 * An ordinary router shows its old LSAs to a new neighbor, and their owners flush or outbid them.
 * We show nothing, so we must drop them ourselves. When an exchange begins, each LSA in its scope
 * that no other adjacency has kept current is doubted. A neighbor that names a doubted LSA settles
 * the matter, even with a lower sequence number; one that nobody names is retired at the end.
 * If the adjacency that was trusted proves to have been dead, the exchange is done again.
 */
#pragma once

#include "speaker/machine/state.h"

lsdb_key interface_key(const interface *on, const ow_lsa_header *header);
/* Is this interface within the LSA's flooding scope? */
bool interface_covers(const interface *on, const lsdb_key *key);

/* A DD packet names this instance. True if it must be requested. */
bool coverage_lacks(neighbor *from, const lsdb_key *key, const ow_lsa_header *header);
/* Of an LSA whose body is malformed, only its existence is recorded. */
void coverage_install(const neighbor *from, const lsdb_key *key, const ow_lsa *lsa,
                      bool well_formed);
/* After each change of a neighbor's state. */
void coverage_follow(neighbor *peer, neighbor_state before);
