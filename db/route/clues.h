/*
 * Events come from comparing the network before and after a burst of LSAs, which loses the order
 * within the burst. Clues keep what is needed of it: when each link, cost and prefix first changed.
 */
#pragma once

#include "db/route/events.h"

/* One link or prefix that came, went or changed its cost between two instances of an LSA. */
typedef struct edit edit;
typedef VEC(edit) edits;

/* Either entry may be null. The caller frees the vector. */
edits edits_between(const lsdb_entry *before, const lsdb_entry *after);

typedef struct clues {
    key_set keys;
    VEC(timestamp) times; /* by key */
} clues;

clues clues_new(void);
void clues_free(clues *known); /* and leaves it as new */

void clues_add(clues *known, const lsdb_key *lsa, const edits *changed, timestamp time);

/* Whether these change something again, in a way that one cause would not. */
bool clues_repeat(const clues *known, const lsdb_key *lsa, const edits *changed);

/* When the event first showed, or TIME_NEVER if nothing tells. */
timestamp clues_date(const clues *known, const network_event *event);
