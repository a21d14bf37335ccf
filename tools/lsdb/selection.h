/* The LSAs and areas that ospf-lsdb was asked about. */
#pragma once

#include "tools/common/network.h"
#include "tools/lsdb/listing.h"

typedef struct selection {
    const input *in;
    network net;
    lsdb_entries entries; /* in the order of lsdb_sorted */
    lsdb_lacks lacks;
    bool filtered; /* by more than instance and area */
} selection;

/* Exits after bad usage. */
selection selection_make(const input *in, const listing_options *options);
void selection_free(selection *chosen);

bool selection_is_global(const lsdb_key *key); /* of AS scope */
/* Whether the ID was made up, for an LSA rebuilt from text that leaves it out. */
bool selection_hides_id(const lsdb_entry *entry);

/* What an area's database lacks, or that of its whole instance. The caller frees the vector. */
typedef VEC(const shortfall *) shortfall_list;
shortfall_list selection_missing(const selection *chosen, const lsdb_area *area);
