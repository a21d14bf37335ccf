/* The neighbor machine: RFC 2328 10.1 to 10.4. */
#pragma once

#include "speaker/machine/state.h"

/* RFC 2328 10.2. KILL_NEIGHBOR also stands for InactivityTimer and LLDown. */
typedef enum neighbor_event {
    HELLO_RECEIVED,
    TWO_WAY_RECEIVED,
    NEGOTIATION_DONE,
    EXCHANGE_DONE,
    LOADING_DONE,
    ADJ_OK,
    SEQ_NUMBER_MISMATCH,
    BAD_LS_REQUEST,
    ONE_WAY_RECEIVED,
    KILL_NEIGHBOR,
} neighbor_event;

neighbor *neighbor_new(interface *on, uint32_t router, const ow_address *address);
void neighbor_free(neighbor *peer);

/* The sender of a packet (RFC 2328 8.2, RFC 5340 2.11), or null. */
neighbor *neighbor_find(const interface *on, uint32_t router, const ow_address *address);
neighbor *neighbor_at(const interface *on, const ow_address *address);
neighbor_view neighbor_view_of(const neighbor *peer);

/* `reason` completes "... because", for the operator. */
void neighbor_raise(neighbor *peer, neighbor_event event, const char *reason);

/* Does what is due. */
void neighbor_review(neighbor *peer);
timestamp neighbor_deadline(const neighbor *peer);
