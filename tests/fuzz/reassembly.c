/*
 * Fragments of any place and size, four bytes of input to each. A fragment's bytes follow from its
 * ID and offset, so whatever is put together must follow that pattern too, without a hole.
 */
#include "db/ingest/capture/reassembly.h"
#include "tests/support/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static uint8_t pattern(uint32_t id, size_t offset)
{
    return (uint8_t)((id + offset) % 251 + 1);
}

static void check_whole(uint32_t id, ow_bytes whole)
{
    for (size_t i = 0; i < whole.size; i++)
        if (whole.data[i] != pattern(id, i))
            abort();
    exercise_payload(whole);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    reassembly *pool = reassembly_new();
    for (ow_cursor in = ow_cursor_over((ow_bytes){data, size}); in.left;) {
        uint16_t place = ow_read_u16(&in);
        uint8_t bytes[UINT8_MAX];
        fragment piece = {.offset = (place >> 3) * 8U, .more = place & 1};
        piece.bytes = (ow_bytes){bytes, ow_read_u8(&in)};
        piece.key = (datagram_key){.id = ow_read_u8(&in) * 4U + (place >> 1 & 3),
                                   .protocol = OW_IP_PROTOCOL};
        for (size_t i = 0; i < piece.bytes.size; i++)
            bytes[i] = pattern(piece.key.id, piece.offset + i);
        ow_bytes whole;
        if (reassembly_add(pool, &piece, &whole))
            check_whole(piece.key.id, whole);
    }
    if (reassembly_unused(pool) > size)
        abort();
    reassembly_free(pool);
    return 0;
}
