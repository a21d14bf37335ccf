/*
 * Link layers, tunnels and fragments. The input is a series of frames, each after its link type (2
 * bytes), its size (2) and the seconds since the last (1). Each gets a block of its own, so that
 * the sanitizer sees a read beyond it.
 */
#include "tests/support/overhear.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    frame_decoder *decoder = frame_decoder_new();
    overhearer listener = overhear_begin();
    frame next = {.interface = frame_decoder_interface(decoder, "fuzz")};
    for (ow_cursor in = ow_cursor_over((ow_bytes){data, size}); in.left;) {
        next.number++;
        next.link_type = ow_read_u16(&in);
        next.wire_size = ow_read_u16(&in);
        next.time += ow_read_u8(&in) * SECOND;
        ow_cursor bytes = ow_take(&in, MIN(next.wire_size, in.left));
        uint8_t *copy = mem_copy(bytes.next, bytes.left);
        next.bytes = (ow_bytes){copy, bytes.left};
        captured_packet packet;
        if (frame_decode(decoder, &next, &packet))
            overhear(&listener, &packet);
        free(copy);
    }
    overhear_end(&listener);
    frame_decoder_free(decoder);
    return 0;
}
