#include "db/ingest/capture/rebuilder.h"

#include "db/base/conveyor.h"

/* The other core wrote the packets, so each is fetched a little ahead. */
enum { PACKETS_AHEAD = 3, TYPICAL_SIZE = 512, CACHE_LINE = 64 };

struct rebuilder {
    conveyor *belt;
    observer *watch;
    lsdb *db;
    uint64_t lsas;
};

static void take_packets(void *context, void *const *packets, uint32_t count)
{
    rebuilder *self = context;
    observation seen[LSDB_BATCH];
    uint32_t waiting = 0, lsas = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i + PACKETS_AHEAD < count)
            for (size_t at = 0; at < TYPICAL_SIZE; at += CACHE_LINE)
                __builtin_prefetch((const char *)packets[i + PACKETS_AHEAD] + at);
        observer_take(self->watch, packets[i]);
        while (observer_next(self->watch, &seen[waiting])) {
            lsas += seen[waiting++].kind == OBSERVED_LSA;
            if (waiting == LSDB_BATCH) {
                lsdb_observe_all(self->db, seen, waiting);
                waiting = 0;
            }
        }
    }
    lsdb_observe_all(self->db, seen, waiting);
    self->lsas += lsas;
}

rebuilder *rebuilder_new(observer *watch, lsdb *db)
{
    rebuilder *self = mem_zeroed(1, sizeof *self);
    *self = (rebuilder){conveyor_new(take_packets, self), watch, db};
    return self;
}

/* An observer looks at no other part of a packet than these. */
void rebuilder_take(rebuilder *self, const captured_packet *packet)
{
    size_t size = MIN(packet->payload.size, UINT16_MAX);
    captured_packet *copy = conveyor_put(self->belt, sizeof *copy + size);
    uint8_t *payload = memcpy(copy + 1, packet->payload.data, size);
    *copy = *packet;
    copy->payload.data = copy->ospf.bytes.data = payload;
    copy->payload.size = copy->ospf.bytes.size = size;
    if (packet->ospf.body.data)
        copy->ospf.body.data = payload + (packet->ospf.body.data - packet->payload.data);
}

uint64_t rebuilder_finish(rebuilder *self)
{
    conveyor_free(self->belt);
    uint64_t lsas = self->lsas;
    free(self);
    return lsas;
}
