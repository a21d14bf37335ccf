/* Finding the terms on which to join a link, from a Hello and from the operator's settings. */
#pragma once

#include "speaker/machine/state.h"

bool is_link_local(const ow_address *address);

uint32_t link_router_id(const machine_link *link);
bool settings_want(const link_settings *settings, instance_id instance);
bool link_has_address(const machine_link *link, const ow_address *address);

/* The terms that a Hello implies. False, with a diagnosis, if we cannot or may not join on them. */
bool terms_of_hello(interface *on, const ow_packet *packet, const ow_address *source,
                    link_terms *terms);
/* The terms on which to speak first; false unless the settings name a neighbor to call. */
bool terms_for_calling(const interface *on, link_terms *terms);

/* The first matter on which two sets of terms differ, in words. */
typedef struct disagreement {
    const char *matter; /* null if there is none */
    ow_text theirs, ours;
} disagreement;

disagreement terms_compare(const link_terms *theirs, const link_terms *ours);
/* Compares terms with what the settings would make of them. */
disagreement terms_check(const link_terms *terms, const link_settings *settings);

/* For a router that does not hear us. True, after a diagnosis, if we are outside its subnet. */
bool terms_explain_subnet(const neighbor *deaf);
