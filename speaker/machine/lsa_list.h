/*
 * A set of LSAs that keeps its order: the request, summary and retransmission lists of RFC 2328 10.
 * It also knows which of them have been sent and not yet answered.
 */
#pragma once

#include "db/base/hash.h"
#include "db/lsdb/lsdb.h"

typedef struct lsa_item {
    lsdb_key key;
    ow_lsa_header header;
    bool removed;
    timestamp sent;
} lsa_item;

/* All zeros is an empty list. */
typedef struct lsa_list {
    VEC(lsa_item) items; /* with holes */
    hash_index index;
    uint32_t count;
    uint32_t unsent; /* the position before which every item has been sent */
    uint32_t outstanding;
    timestamp due; /* of the next retransmission, while any item is outstanding */
} lsa_list;

/* Puts it last and unsent, in place of any other with that key. */
void lsa_list_put(lsa_list *list, const lsdb_key *key, const ow_lsa_header *header);
const lsa_item *lsa_list_find(const lsa_list *list, const lsdb_key *key);
bool lsa_list_remove(lsa_list *list, const lsdb_key *key);
/* Walks from `*position` = 0; null at the end. Removing items meanwhile is safe, putting is not. */
const lsa_item *lsa_list_next(const lsa_list *list, uint32_t *position);
void lsa_list_free(lsa_list *list);

typedef struct lsa_sending {
    uint32_t window; /* the most that may be outstanding */
    uint32_t burst;  /* the most to send in one call */
    timestamp patience;
    void (*send)(void *context, const lsa_item *item);
    void *context;
} lsa_sending;

/* Sends what is overdue, then what the window has room for. Returns how many were overdue. */
uint32_t lsa_list_send(lsa_list *list, const lsa_sending *how, timestamp now);
timestamp lsa_list_deadline(const lsa_list *list);
