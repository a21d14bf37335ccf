#include "speaker/machine/lsa_list.h"

/* Retransmissions that fall due this close together share packets. */
#define RETRANSMISSION_GRAIN (100 * MILLISECOND)

enum { HOLES_TOLERATED = 1024 };

static uint64_t hash_of(const lsdb_key *key)
{
    return hash_bytes(key, sizeof *key);
}

static uint32_t position_of(const lsa_list *list, const lsdb_key *key)
{
    if (list->count == 0)
        return NONE;
    hash_probe probe = hash_find(&list->index, hash_of(key));
    for (uint32_t position; hash_next(&probe, &position);)
        if (memcmp(&list->items.at[position].key, key, sizeof *key) == 0)
            return position;
    return NONE;
}

static void close_holes(lsa_list *list)
{
    uint32_t kept = 0;
    hash_clear(&list->index);
    for_each (const lsa_item, item, &list->items) {
        if (item->removed)
            continue;
        hash_add(&list->index, hash_of(&item->key), kept);
        list->items.at[kept++] = *item;
    }
    list->items.count = kept;
    list->unsent = list->outstanding;
}

void lsa_list_put(lsa_list *list, const lsdb_key *key, const ow_lsa_header *header)
{
    lsa_item item = {.key = *key, .header = *header};
    lsa_list_remove(list, key);
    if (list->items.count > 2 * list->count + HOLES_TOLERATED)
        close_holes(list);
    hash_add(&list->index, hash_of(&item.key), list->items.count);
    vec_push(&list->items, item);
    list->count++;
}

const lsa_item *lsa_list_find(const lsa_list *list, const lsdb_key *key)
{
    uint32_t position = position_of(list, key);
    return position == NONE ? NULL : &list->items.at[position];
}

bool lsa_list_remove(lsa_list *list, const lsdb_key *key)
{
    uint32_t position = position_of(list, key);
    if (position == NONE)
        return false;
    hash_remove(&list->index, hash_of(key), position);
    list->items.at[position].removed = true;
    list->count--;
    if (position < list->unsent)
        list->outstanding--;
    return true;
}

const lsa_item *lsa_list_next(const lsa_list *list, uint32_t *position)
{
    while (*position < list->items.count) {
        const lsa_item *item = &list->items.at[(*position)++];
        if (!item->removed)
            return item;
    }
    return NULL;
}

void lsa_list_free(lsa_list *list)
{
    vec_free(&list->items);
    hash_free(&list->index);
    *list = (lsa_list){0};
}

static uint32_t send_overdue(lsa_list *list, const lsa_sending *how, timestamp now)
{
    uint32_t overdue = 0;
    timestamp oldest = now;
    for (uint32_t i = 0; i < list->unsent; i++) {
        lsa_item *item = &list->items.at[i];
        if (item->removed)
            continue;
        if (item->sent + how->patience <= now && overdue < how->burst) {
            item->sent = now;
            how->send(how->context, item);
            overdue++;
        }
        oldest = MIN(oldest, item->sent);
    }
    list->due = MAX(oldest + how->patience, now + RETRANSMISSION_GRAIN);
    return overdue;
}

uint32_t lsa_list_send(lsa_list *list, const lsa_sending *how, timestamp now)
{
    uint32_t overdue = lsa_list_deadline(list) <= now ? send_overdue(list, how, now) : 0;
    if (list->outstanding == 0)
        list->due = now + how->patience;
    uint32_t most = MIN(how->window, list->outstanding + how->burst - overdue);
    while (list->unsent < list->items.count && list->outstanding < most) {
        lsa_item *item = &list->items.at[list->unsent++];
        if (item->removed)
            continue;
        item->sent = now;
        list->outstanding++;
        how->send(how->context, item);
    }
    return overdue;
}

timestamp lsa_list_deadline(const lsa_list *list)
{
    return list->outstanding ? list->due : TIME_NEVER;
}
