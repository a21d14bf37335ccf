#include "db/store/queue.h"

#include "db/base/text.h"

struct queue_lane {
    string packed;
};

/* Followed by `size` wire bytes. */
typedef struct packed_row {
    timestamp time;
    timestamp seen;
    uint32_t position;
    uint32_t vantage;
    uint16_t size;
    uint8_t kind;
    uint8_t cause;
} packed_row;

queue queue_new(void)
{
    return (queue){.keys = KEY_SET(lsdb_key), .vantages = KEY_SET(uint64_t)};
}

void queue_free(queue *waiting)
{
    for_each (struct queue_lane, lane, &waiting->lanes)
        vec_free(&lane->packed);
    rows_free(&waiting->exemplars);
    vec_free(&waiting->lanes);
    key_set_free(&waiting->keys);
    key_set_free(&waiting->vantages);
}

void queue_add(queue *waiting, const lsdb_key *key, const observation *seen, timestamp time)
{
    uint64_t fingerprint = vantage_fingerprint(seen);
    uint32_t vantage = key_set_add(&waiting->vantages, &fingerprint);
    if (vantage == waiting->exemplars.count)
        vec_push(&waiting->exemplars, row_new(seen, time));
    uint32_t lane = key_set_add(&waiting->keys, key);
    if (lane == waiting->lanes.count)
        vec_push(&waiting->lanes, (struct queue_lane){0});

    uint8_t header[OW_LSA_HEADER_SIZE];
    ow_bytes bytes = wire_bytes_of(seen, header);
    packed_row head = {time,
                       seen->time,
                       waiting->count++,
                       vantage,
                       (uint16_t)bytes.size,
                       (uint8_t)seen->kind,
                       (uint8_t)seen->cause};
    string_add_bytes(&waiting->lanes.at[lane].packed, &head, sizeof head);
    string_add_bytes(&waiting->lanes.at[lane].packed, bytes.data, bytes.size);
    waiting->size += sizeof head + bytes.size;
}

static ow_cursor cursor_over(const queue *waiting, uint32_t lane)
{
    const string *packed = &waiting->lanes.at[lane].packed;
    return ow_cursor_over((ow_bytes){(const uint8_t *)packed->at, packed->count});
}

static row *unpack(const queue *waiting, ow_cursor *in, int64_t first_serial)
{
    packed_row head;
    memcpy(&head, ow_take(in, sizeof head).next, sizeof head);
    ow_cursor bytes = ow_take(in, head.size);
    observation seen = waiting->exemplars.at[head.vantage]->seen;
    seen.kind = head.kind;
    seen.cause = head.cause;
    seen.time = head.seen;
    if (seen.kind == OBSERVED_LSA)
        seen.lsa = ow_lsa_view(ow_rest(&bytes), instance_dialect(seen.instance));
    else
        ow_next_lsa_header(&bytes, instance_dialect(seen.instance), &seen.lsa.header);
    row *item = row_new(&seen, head.time);
    item->serial = first_serial + head.position;
    return item;
}

void queue_unpack(const queue *waiting, uint32_t lane, int64_t first_serial, rows *list)
{
    for (ow_cursor in = cursor_over(waiting, lane); in.left > 0;)
        vec_push(list, unpack(waiting, &in, first_serial));
    rows_sort(list);
}

row *queue_peek(const queue *waiting, uint32_t lane)
{
    ow_cursor in = cursor_over(waiting, lane);
    return unpack(waiting, &in, 0);
}
