#include "internal.h"

void ow_begin_packet(ow_builder *out, const ow_packet *header)
{
    ow_write_u8(out, header->version);
    ow_write_u8(out, (uint8_t)header->type);
    ow_write_u16(out, 0); /* length */
    ow_write_u32(out, header->router);
    ow_write_u32(out, header->area);
    ow_write_u16(out, 0); /* checksum */
    ow_write_u8(out, header->instance);
    ow_write_zeros(out, owi_header_size(header->version) - OWI_AUTH_TYPE_AT);
}

void ow_write_hello(ow_builder *out, ow_dialect dialect, const ow_hello *hello)
{
    if (dialect == OW_V2) {
        ow_write_u32(out, hello->mask);
        ow_write_u16(out, hello->hello_interval);
        ow_write_u8(out, (uint8_t)hello->options);
        ow_write_u8(out, hello->priority);
        ow_write_u32(out, hello->dead_interval);
    } else {
        ow_write_u32(out, hello->interface_id);
        ow_write_u8(out, hello->priority);
        ow_write_u24(out, hello->options);
        ow_write_u16(out, hello->hello_interval);
        ow_write_u16(out, (uint16_t)hello->dead_interval);
    }
    ow_write_u32(out, hello->designated_router);
    ow_write_u32(out, hello->backup_designated_router);
}

void ow_write_dd(ow_builder *out, ow_dialect dialect, const ow_dd *dd)
{
    if (dialect == OW_V2) {
        ow_write_u16(out, dd->mtu);
        ow_write_u8(out, (uint8_t)dd->options);
    } else {
        ow_write_u8(out, 0);
        ow_write_u24(out, dd->options);
        ow_write_u16(out, dd->mtu);
        ow_write_u8(out, 0);
    }
    ow_write_u8(out, dd->flags);
    ow_write_u32(out, dd->sequence);
}

void ow_write_request(ow_builder *out, const ow_request *request)
{
    ow_write_u32(out, request->type);
    ow_write_u32(out, request->id);
    ow_write_u32(out, request->advertising_router);
}

void owi_patch_packet_checksum(ow_builder *out, size_t length, const ow_address *source,
                               const ow_address *destination)
{
    ow_patch_u16(out, OWI_PACKET_CHECKSUM_AT, 0);
    if (ow_builder_ok(out))
        ow_patch_u16(out, OWI_PACKET_CHECKSUM_AT,
                     owi_packet_checksum((ow_bytes){out->data, length}, source, destination));
}

void ow_finish_packet(ow_builder *out, const ow_address *source, const ow_address *destination)
{
    owi_patch_length(out, OWI_PACKET_LENGTH_AT, out->size);
    owi_patch_packet_checksum(out, out->size, source, destination);
}
