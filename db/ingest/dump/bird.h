/*
 * BIRD's "show ospf state" is a graph, not a list of LSAs. Its lines are first kept as facts. The
 * bits that it leaves out are then inferred from all listings together, and LSAs made up to match.
 */
#pragma once

#include "db/ingest/dump/contents.h"

enum { MAX_BIRD_VLINKS = 1000 }; /* ends of virtual links; each is looked for in every area */

/* A listing while it is being read. All zeros is none. */
typedef struct bird_listing {
    bool open;
    uint32_t first_fact;
    uint32_t node; /* the router or network that is being described, or NONE */
    uint32_t area;
    bool has_area;
    bool other_asbrs;
    bool has_distance;
    bool v3;
    bool ipv6;
    uint32_t viewer;
    VEC(stray) strays;
    uint32_t faults; /* how many of those are known to be part of the listing */
} bird_listing;

/* Does this line belong to a further listing? */
bool bird_starts_anew(const bird_listing *listing, const phrase *found);
/* False if the line makes no sense where it stands, and so is a stray. */
bool bird_take(bird_listing *listing, contents *to, const phrase *found, uint32_t line);
void bird_note_stray(bird_listing *listing, const stray *bad);

bool bird_has_facts(const bird_listing *listing, const contents *found);
instance_id bird_instance(const bird_listing *listing);
/* Gives its facts, of which there must be some, and its faults to a view. */
void bird_keep(const bird_listing *listing, contents *to, uint32_t owner);
void bird_forget(bird_listing *listing);

/* Adds the LSAs that the facts of the chosen views amount to. */
void bird_make_lsas(contents *found, const notifier *notices);
