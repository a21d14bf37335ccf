#include "db/ingest/capture/reassembly.h"

#include "db/base/hash.h"

#include <ospfwire/packet.h>

/* Fragments begin on multiples of this. */
enum { UNIT = 8, MAX_UNITS = (MAX_DATAGRAM_SIZE + UNIT - 1) / UNIT };

typedef VEC(uint8_t) byte_vec;

typedef struct datagram {
    datagram_key key;
    timestamp began;
    uint64_t last_use;
    byte_vec bytes; /* `count` reaches to the furthest byte held */
    bool has_end;
    bool completed; /* before; what comes now is a second copy, as `tcpdump -i any` makes */
    uint32_t ospf_pieces;
    uint32_t units_held;
    uint8_t held[MAX_UNITS / 8];
} datagram;

struct reassembly {
    VEC(datagram) datagrams;
    hash_index index;
    uint64_t uses;
    uint64_t unused;
    byte_vec whole;
};

reassembly *reassembly_new(void)
{
    return mem_zeroed(1, sizeof(reassembly));
}

void reassembly_free(reassembly *pool)
{
    for_each (datagram, entry, &pool->datagrams)
        vec_free(&entry->bytes);
    vec_free(&pool->datagrams);
    vec_free(&pool->whole);
    hash_free(&pool->index);
    free(pool);
}

static void restart(datagram *entry, const fragment *piece)
{
    byte_vec bytes = entry->bytes;
    bytes.count = 0;
    *entry = (datagram){
        .key = piece->key, .began = piece->time, .last_use = entry->last_use, .bytes = bytes};
}

static uint32_t least_valuable(const reassembly *pool)
{
    uint32_t choice = 0;
    uint64_t least = UINT64_MAX;
    for (uint32_t i = 0; i < pool->datagrams.count; i++) {
        const datagram *entry = &pool->datagrams.at[i];
        uint64_t value = entry->last_use + (entry->ospf_pieces ? pool->uses : 0);
        if (value < least) {
            least = value;
            choice = i;
        }
    }
    return choice;
}

static datagram *datagram_of(reassembly *pool, const fragment *piece)
{
    uint64_t hash = hash_bytes(&piece->key, sizeof piece->key);
    hash_probe probe = hash_find(&pool->index, hash);
    uint32_t at;
    while (hash_next(&probe, &at))
        if (memcmp(&pool->datagrams.at[at].key, &piece->key, sizeof piece->key) == 0)
            return &pool->datagrams.at[at];

    if (pool->datagrams.count < MAX_DATAGRAMS) {
        at = pool->datagrams.count;
        vec_push(&pool->datagrams, (datagram){0});
    } else {
        at = least_valuable(pool);
        hash_remove(&pool->index, hash_bytes(&pool->datagrams.at[at].key, sizeof piece->key), at);
    }
    hash_add(&pool->index, hash, at);
    restart(&pool->datagrams.at[at], piece);
    return &pool->datagrams.at[at];
}

static bool holds(const datagram *entry, size_t offset)
{
    return entry->held[offset / UNIT / 8] >> offset / UNIT % 8 & 1;
}

/* If not, the ID has been used again for another datagram. */
static bool belongs(const datagram *entry, const fragment *piece)
{
    size_t end = piece->offset + piece->bytes.size;
    if (llabs(piece->time - entry->began) > REASSEMBLY_TIMEOUT ||
        (entry->has_end && end > entry->bytes.count) || (!piece->more && end < entry->bytes.count))
        return false;
    for (size_t at = piece->offset; at < end; at += UNIT) {
        size_t size = MIN(UNIT, end - at);
        if (holds(entry, at) &&
            (at + size > entry->bytes.count ||
             memcmp(entry->bytes.at + at, piece->bytes.data + (at - piece->offset), size) != 0))
            return false;
    }
    return true;
}

static void put(datagram *entry, const fragment *piece)
{
    uint32_t end = piece->offset + (uint32_t)piece->bytes.size;
    vec_reserve(&entry->bytes, end);
    memcpy(entry->bytes.at + piece->offset, piece->bytes.data, piece->bytes.size);
    entry->bytes.count = MAX(entry->bytes.count, end);
    entry->has_end |= !piece->more;
    for (uint32_t at = piece->offset; at < end; at += UNIT) {
        entry->units_held += !holds(entry, at);
        entry->held[at / UNIT / 8] |= (uint8_t)(1U << at / UNIT % 8);
    }
}

static bool is_possible(const fragment *piece)
{
    size_t size = piece->bytes.size;
    return size > 0 && piece->offset + size <= MAX_DATAGRAM_SIZE && !(piece->more && size % UNIT);
}

bool reassembly_add(reassembly *pool, const fragment *piece, ow_bytes *whole)
{
    bool is_ospf = piece->key.protocol == OW_IP_PROTOCOL;
    if (!is_possible(piece)) {
        pool->unused += is_ospf;
        return false;
    }
    datagram *entry = datagram_of(pool, piece);
    if (!belongs(entry, piece))
        restart(entry, piece);
    entry->last_use = ++pool->uses;
    if (is_ospf && !entry->completed) {
        entry->ospf_pieces++;
        pool->unused++;
    }
    put(entry, piece);
    if (!entry->has_end || entry->units_held * UNIT < entry->bytes.count)
        return false;

    pool->unused -= entry->ospf_pieces;
    byte_vec spare = pool->whole;
    pool->whole = entry->bytes;
    entry->bytes = spare;
    restart(entry, piece);
    entry->completed = true;
    *whole = (ow_bytes){pool->whole.at, pool->whole.count};
    return true;
}

uint64_t reassembly_unused(const reassembly *pool)
{
    return pool->unused;
}
