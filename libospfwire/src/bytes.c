#include "internal.h"

/* Room for `size` more bytes, or null. */
static uint8_t *extend(ow_builder *out, size_t size)
{
    if (size > out->capacity - out->size)
        out->overrun = true;
    if (out->overrun || size == 0)
        return NULL;
    out->size += size;
    return out->data + out->size - size;
}

static void store(uint8_t *to, uint64_t value, size_t size)
{
    for (; size > 0; value >>= 8)
        to[--size] = (uint8_t)value;
}

void owi_write_number(ow_builder *out, uint64_t value, size_t size)
{
    uint8_t *room = extend(out, size);
    if (room)
        store(room, value, size);
}

void owi_patch_number(ow_builder *out, size_t offset, uint64_t value, size_t size)
{
    if (offset > out->size || size > out->size - offset)
        out->overrun = true;
    if (!out->overrun)
        store(out->data + offset, value, size);
}

void ow_write_u8(ow_builder *out, uint8_t value)
{
    owi_write_number(out, value, 1);
}

void ow_write_u16(ow_builder *out, uint16_t value)
{
    owi_write_number(out, value, 2);
}

void ow_write_u24(ow_builder *out, uint32_t value)
{
    owi_write_number(out, value, 3);
}

void ow_write_u32(ow_builder *out, uint32_t value)
{
    owi_write_number(out, value, 4);
}

void ow_write_u64(ow_builder *out, uint64_t value)
{
    owi_write_number(out, value, 8);
}

void ow_write_bytes(ow_builder *out, ow_bytes bytes)
{
    uint8_t *room = extend(out, bytes.size);
    if (room)
        memmove(room, bytes.data, bytes.size);
}

void ow_write_zeros(ow_builder *out, size_t size)
{
    uint8_t *room = extend(out, size);
    if (room)
        memset(room, 0, size);
}

/* Negative for any other character. */
static int hex_digit(char c)
{
    int letter = (c | 0x20) - 'a';
    return c >= '0' && c <= '9' ? c - '0' : letter >= 0 && letter < 6 ? 10 + letter : -1;
}

bool ow_write_hex(ow_builder *out, const char *digits)
{
    for (; *digits; digits += 2) {
        int high = hex_digit(digits[0]), low = hex_digit(digits[1]);
        if (high < 0 || low < 0)
            return false;
        ow_write_u8(out, (uint8_t)(high << 4 | low));
    }
    return true;
}

void ow_patch_u16(ow_builder *out, size_t offset, uint16_t value)
{
    owi_patch_number(out, offset, value, 2);
}

void ow_patch_u32(ow_builder *out, size_t offset, uint32_t value)
{
    owi_patch_number(out, offset, value, 4);
}

void owi_patch_length(ow_builder *out, size_t offset, size_t length)
{
    if (length > UINT16_MAX)
        out->overrun = true;
    owi_patch_number(out, offset, length, 2);
}
