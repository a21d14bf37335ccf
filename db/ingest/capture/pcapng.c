/*
 * pcapng files (draft-ietf-opsawg-pcapng). libpcap reads these too, but refuses interfaces of
 * different link types and does not tell on which interface a frame was seen.
 */
#include "db/ingest/capture/container.h"

#include <inttypes.h>

enum {
    BLOCK_INTERFACE = 1,
    BLOCK_OLD_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_ENHANCED_PACKET = 6,
    BLOCK_JOURNAL = 9,
    BLOCK_CUSTOM = 0xBAD,
    BLOCK_CUSTOM_UNCOPIED = 0x40000BAD,
    BLOCK_SECTION = 0x0A0D0D0A,
};
enum {
    OPTION_END = 0,
    OPTION_NAME = 2,
    OPTION_DESCRIPTION = 3,
    OPTION_RESOLUTION = 9,
    OPTION_OFFSET = 14
};
enum { BIG_ENDIAN_MAGIC = 0x1A2B3C4D, LITTLE_ENDIAN_MAGIC = 0x4D3C2B1A, FORMAT_VERSION = 1 };
enum { BLOCK_OVERHEAD = 12, MAX_BLOCK_SIZE = 16 << 20, MAX_INTERFACES = 4096 };

typedef struct interface_clock {
    uint64_t ticks_per_second;
    int64_t offset; /* in seconds */
} interface_clock;

typedef struct pcapng_reader {
    container base;
    bool little_endian;
    uint64_t position;           /* of the block being read */
    uint32_t block_size;         /* of that block, which is still in the stream */
    timestamp time;              /* of the latest frame, for a block that has none */
    uint32_t first_snap_length;  /* for the same blocks */
    VEC(interface_clock) clocks; /* beside base.interfaces */
} pcapng_reader;

static uint16_t read_u16(const pcapng_reader *self, ow_cursor *in)
{
    uint16_t value = ow_read_u16(in);
    return self->little_endian ? __builtin_bswap16(value) : value;
}

static uint32_t read_u32(const pcapng_reader *self, ow_cursor *in)
{
    uint32_t value = ow_read_u32(in);
    return self->little_endian ? __builtin_bswap32(value) : value;
}

static uint64_t read_u64(const pcapng_reader *self, ow_cursor *in)
{
    uint64_t value = ow_read_u64(in);
    return self->little_endian ? __builtin_bswap64(value) : value;
}

/* The type alone would not do: it is also four line ends, with which a pasted text can begin. */
bool pcapng_recognise(ow_bytes head)
{
    ow_cursor in = ow_cursor_over(head);
    uint32_t type = ow_read_u32(&in);
    ow_skip(&in, 4);
    uint32_t magic = ow_read_u32(&in);
    return type == BLOCK_SECTION && (magic == BIG_ENDIAN_MAGIC || magic == LITTLE_ENDIAN_MAGIC);
}

static bool bad_block(pcapng_reader *self, const char *fault)
{
    return container_damage(&self->base, "the block at byte %" PRIu64 " %s", self->position, fault);
}

static bool next_block(pcapng_reader *self, uint32_t *type, ow_cursor *body)
{
    stream *in = self->base.in;
    stream_consume(in, self->block_size);
    self->position += self->block_size;
    self->block_size = 0;

    ow_bytes bytes = stream_peek(in, BLOCK_OVERHEAD);
    if (bytes.size == 0 && !stream_error(in))
        return false;
    if (bytes.size < BLOCK_OVERHEAD)
        return container_cut_off(&self->base);
    if (pcapng_recognise(bytes))
        self->little_endian = bytes.data[8] == LITTLE_ENDIAN_MAGIC >> 24;
    ow_cursor block = ow_cursor_over(bytes);
    *type = read_u32(self, &block);
    uint32_t size = read_u32(self, &block);
    if (size < BLOCK_OVERHEAD || size % 4 != 0)
        return bad_block(self, "has an impossible length");
    if (size > MAX_BLOCK_SIZE)
        return bad_block(self, "claims more than the limit of 16 MiB");

    block = ow_cursor_over(stream_peek(in, size));
    if (block.left < size)
        return container_cut_off(&self->base);
    ow_skip(&block, 8);
    *body = ow_take(&block, size - BLOCK_OVERHEAD);
    if (read_u32(self, &block) != size)
        return bad_block(self, "does not end where its length says");
    self->block_size = size;
    return true;
}

static bool read_section(pcapng_reader *self, ow_cursor *body)
{
    container_drop_interfaces(&self->base);
    self->clocks.count = 0;
    ow_skip(body, 4);
    return read_u16(self, body) == FORMAT_VERSION ||
           bad_block(self, "begins a section of an unknown pcapng version");
}

/* A negative power of 2 if the high bit is set, else of 10. Zero if it is absurdly fine. */
static uint64_t ticks_per_second(uint8_t resolution)
{
    uint64_t base = resolution & 0x80 ? 2 : 10;
    uint64_t ticks = 1;
    for (unsigned i = 0; i < (resolution & 0x7FU); i++)
        if (__builtin_mul_overflow(ticks, base, &ticks))
            return 0;
    return ticks;
}

static bool read_interface(pcapng_reader *self, ow_cursor *body)
{
    uint16_t link_type = read_u16(self, body);
    ow_skip(body, 2);
    uint32_t snap_length = read_u32(self, body);
    if (!ow_cursor_ok(body))
        return bad_block(self, "is too short to describe an interface");
    if (self->clocks.count == MAX_INTERFACES)
        return bad_block(self, "goes past the limit of 4096 interfaces");

    ow_bytes name = {0}, description = {0};
    interface_clock clock = {.ticks_per_second = SECOND};
    for (uint16_t code; (code = read_u16(self, body)) != OPTION_END;) {
        uint16_t size = read_u16(self, body);
        ow_cursor value = ow_take(body, size);
        ow_skip(body, (4U - size) % 4);
        if (code == OPTION_NAME)
            name = ow_rest(&value);
        else if (code == OPTION_DESCRIPTION)
            description = ow_rest(&value);
        else if (code == OPTION_RESOLUTION && value.left == 1)
            clock.ticks_per_second = ticks_per_second(ow_read_u8(&value));
        else if (code == OPTION_OFFSET)
            clock.offset = (int64_t)read_u64(self, &value);
    }
    if (clock.ticks_per_second == 0)
        return bad_block(self, "gives an impossible time resolution");
    if (self->clocks.count == 0)
        self->first_snap_length = snap_length ? snap_length : UINT32_MAX;
    vec_push(&self->clocks, clock);
    /* Windows names an interface \Device\NPF_{GUID}, and describes it as "Ethernet 2". */
    bool unreadable = name.size && name.data[0] == '\\' && description.size;
    container_add_interface(&self->base, unreadable ? description : name, link_type);
    return true;
}

static timestamp time_of(const interface_clock *clock, uint64_t ticks)
{
    __extension__ typedef unsigned __int128 wide;
    uint64_t fraction = ticks % clock->ticks_per_second;
    if (clock->ticks_per_second != SECOND)
        fraction = (uint64_t)((wide)fraction * SECOND / clock->ticks_per_second);
    int64_t seconds;
    if (__builtin_add_overflow(ticks / clock->ticks_per_second, clock->offset, &seconds))
        return TIME_LIMIT;
    return container_time(seconds, (int64_t)fraction);
}

static bool read_packet(pcapng_reader *self, uint32_t type, ow_cursor *body, frame *out)
{
    *out = (frame){.number = ++self->base.frames};
    uint64_t ticks = 0;
    uint32_t size;
    if (type == BLOCK_SIMPLE_PACKET) {
        out->wire_size = read_u32(self, body);
        size = MIN(out->wire_size, self->first_snap_length);
    } else {
        ow_cursor field = ow_take(body, 4);
        out->interface = type == BLOCK_OLD_PACKET ? read_u16(self, &field) : read_u32(self, &field);
        ticks = (uint64_t)read_u32(self, body) << 32;
        ticks |= read_u32(self, body);
        size = read_u32(self, body);
        out->wire_size = read_u32(self, body);
    }
    ow_cursor data = ow_take(body, size);
    if (!ow_cursor_ok(body) || out->interface >= self->clocks.count)
        return container_damage(&self->base, "frame %" PRIu64 " has a damaged header", out->number);
    if (type != BLOCK_SIMPLE_PACKET)
        self->time = time_of(&self->clocks.at[out->interface], ticks);
    out->time = self->time;
    out->link_type = self->base.interfaces.at[out->interface].link_type;
    out->bytes = ow_rest(&data);
    return true;
}

static bool next_frame(container *base, frame *out)
{
    pcapng_reader *self = (pcapng_reader *)base;
    uint32_t type = 0;
    ow_cursor body = {0};
    bool usable = true;
    while (usable && next_block(self, &type, &body)) {
        switch (type) {
        case BLOCK_SECTION:
            usable = read_section(self, &body);
            break;
        case BLOCK_INTERFACE:
            usable = read_interface(self, &body);
            break;
        case BLOCK_OLD_PACKET:
        case BLOCK_SIMPLE_PACKET:
        case BLOCK_ENHANCED_PACKET:
            if (read_packet(self, type, &body, out))
                return true;
            break;
        case BLOCK_JOURNAL:
        case BLOCK_CUSTOM:
        case BLOCK_CUSTOM_UNCOPIED:
            base->frames++; /* Wireshark gives these a number */
            break;
        default:
            break;
        }
    }
    return false;
}

static void close_reader(container *base)
{
    pcapng_reader *self = (pcapng_reader *)base;
    vec_free(&self->clocks);
    free(self);
}

container *pcapng_container(stream *in)
{
    pcapng_reader *self = mem_zeroed(1, sizeof *self);
    self->base = (container){.next = next_frame, .close = close_reader, .in = in};
    return &self->base;
}
