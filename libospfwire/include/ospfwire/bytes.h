/*
 * Bounded reading and writing. The first overrun sticks: later reads give zero, later writes do
 * nothing, and the caller checks once at the end.
 */
#ifndef OSPFWIRE_BYTES_H
#define OSPFWIRE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ow_bytes {
    const uint8_t *data;
    size_t size;
} ow_bytes;

static inline bool ow_all_zeros(ow_bytes bytes)
{
    while (bytes.size > 0 && bytes.data[bytes.size - 1] == 0)
        bytes.size--;
    return bytes.size == 0;
}

typedef struct ow_cursor {
    const uint8_t *next;
    size_t left;
    bool overrun;
} ow_cursor;

static inline ow_cursor ow_cursor_over(ow_bytes bytes)
{
    ow_cursor in = {bytes.data, bytes.size, false};
    return in;
}

static inline bool ow_cursor_ok(const ow_cursor *in)
{
    return !in->overrun;
}

/* The bytes not yet read. */
static inline ow_bytes ow_rest(const ow_cursor *in)
{
    ow_bytes rest = {in->next, in->left};
    return rest;
}

/* Hands the next `size` bytes to a child cursor. If they are not there, both have overrun. */
static inline ow_cursor ow_take(ow_cursor *in, size_t size)
{
    ow_cursor child = {in->next, size, in->overrun};
    if (size > in->left) {
        in->left = child.left = 0;
        in->overrun = child.overrun = true;
    } else if (size > 0) {
        in->next += size;
        in->left -= size;
    }
    return child;
}

static inline void ow_skip(ow_cursor *in, size_t size)
{
    (void)ow_take(in, size);
}

static inline uint8_t ow_read_u8(ow_cursor *in)
{
    ow_cursor field = ow_take(in, 1);
    return field.left ? field.next[0] : (uint8_t)0;
}

static inline uint16_t ow_read_u16(ow_cursor *in)
{
    ow_cursor field = ow_take(in, 2);
    return (uint16_t)(field.left ? field.next[0] << 8 | field.next[1] : 0);
}

static inline uint32_t ow_read_u24(ow_cursor *in)
{
    ow_cursor field = ow_take(in, 3);
    const uint8_t *p = field.next;
    return field.left ? (uint32_t)p[0] << 16 | (uint32_t)p[1] << 8 | p[2] : 0;
}

static inline uint32_t ow_read_u32(ow_cursor *in)
{
    ow_cursor field = ow_take(in, 4);
    const uint8_t *p = field.next;
    return field.left ? (uint32_t)p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3]
                      : 0;
}

static inline uint64_t ow_read_u64(ow_cursor *in)
{
    uint64_t high = ow_read_u32(in);
    return high << 32 | ow_read_u32(in);
}

/* Writes into a buffer that the caller owns. */
typedef struct ow_builder {
    uint8_t *data;
    size_t size;
    size_t capacity;
    bool overrun;
} ow_builder;

static inline ow_builder ow_builder_over(uint8_t *buffer, size_t capacity)
{
    ow_builder out = {buffer, 0, capacity, false};
    return out;
}

static inline bool ow_builder_ok(const ow_builder *out)
{
    return !out->overrun;
}

static inline ow_bytes ow_built(const ow_builder *out)
{
    ow_bytes built = {out->data, out->size};
    return built;
}

void ow_write_u8(ow_builder *out, uint8_t value);
void ow_write_u16(ow_builder *out, uint16_t value);
void ow_write_u24(ow_builder *out, uint32_t value);
void ow_write_u32(ow_builder *out, uint32_t value);
void ow_write_u64(ow_builder *out, uint64_t value);
void ow_write_bytes(ow_builder *out, ow_bytes bytes);
void ow_write_zeros(ow_builder *out, size_t size);
/* False unless the text is all pairs of hex digits. */
bool ow_write_hex(ow_builder *out, const char *digits);

/* Fill in a count or a length that was written earlier, `offset` bytes into the buffer. */
void ow_patch_u16(ow_builder *out, size_t offset, uint16_t value);
void ow_patch_u32(ow_builder *out, size_t offset, uint32_t value);

#ifdef __cplusplus
}
#endif

#endif
