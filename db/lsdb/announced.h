/* The prefixes that an LSA announces, in one shape for every kind of LSA. */
#pragma once

#include <ospfwire/ospfwire.h>

typedef enum announced_kind {
    ANNOUNCED_STUB,    /* of the router itself */
    ANNOUNCED_NETWORK, /* of a transit network */
    ANNOUNCED_ON_LINK, /* in a link-LSA, for the designated router to pass on */
    ANNOUNCED_SUMMARY,
    ANNOUNCED_EXTERNAL,
    ANNOUNCED_NSSA,
} announced_kind;

typedef struct announced {
    announced_kind kind;
    ow_prefix prefix;
    uint32_t cost;
    uint32_t network;                /* ANNOUNCED_NETWORK: the ID of its network-LSA */
    const ow_external_lsa *external; /* null unless ANNOUNCED_EXTERNAL or ANNOUNCED_NSSA */
} announced;

typedef void announced_visitor(void *context, const announced *item);

/* Leaves out those whose mask has holes. */
void announced_visit(const ow_lsa *lsa, announced_visitor *visit, void *context);
