/*
 * Noticing that a capture mixes unrelated domains, such as VRFs on VLANs. Within one area every
 * router-LSA is flooded over every link, so links of one area that share none are suspect.
 */
#pragma once

#include "db/base/hash.h"
#include "db/base/problem.h"
#include "db/ingest/capture/frame.h"

typedef struct mixing {
    key_set tap_keys;
    VEC(struct tap) taps;
    uint32_t current;
    bool lossy; /* for the caller to set: the snap length hides some LSAs */
    key_set router_keys;
    VEC(struct sighting) sightings;
} mixing;

mixing mixing_new(void);
void mixing_free(mixing *mix);

/* Each intact packet; then the router-LSAs that it holds or names, and whether it ends a DD run. */
void mixing_see_packet(mixing *mix, const captured_packet *packet);
void mixing_see_router_lsa(mixing *mix, const ow_lsa_header *header);
void mixing_see_sync(mixing *mix);

void mixing_report(const mixing *mix, const notifier *to);
