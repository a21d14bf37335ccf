#include "internal.h"

bool ow_next_tlv(ow_cursor *in, ow_tlv *tlv)
{
    ow_cursor ahead = *in;
    tlv->type = ow_read_u16(&ahead);
    tlv->value = ow_take(&ahead, ow_read_u16(&ahead));
    if (!ow_cursor_ok(&ahead))
        return false;
    size_t padding = owi_padding(tlv->value.left);
    ow_skip(&ahead, padding < ahead.left ? padding : ahead.left);
    *in = ahead;
    return true;
}

bool ow_find_tlv(ow_cursor *in, uint16_t type, ow_tlv *tlv)
{
    while (ow_next_tlv(in, tlv))
        if (tlv->type == type)
            return true;
    return false;
}

bool owi_tlvs_ended(ow_cursor in, const uint8_t *origin, ow_error *error)
{
    if (in.left == 0)
        return true;
    size_t offset = (size_t)(in.next - origin);
    if (in.left < OW_TLV_HEADER_SIZE)
        return owi_fail(error, OW_TRUNCATED, offset, in.left);
    ow_skip(&in, 2);
    return owi_fail(error, OW_BAD_TLV_LENGTH, offset + 2, ow_read_u16(&in));
}

size_t ow_begin_tlv(ow_builder *out, uint16_t type)
{
    size_t start = out->size;
    ow_write_u16(out, type);
    ow_write_u16(out, 0);
    return start;
}

void ow_finish_tlv(ow_builder *out, size_t start)
{
    size_t length = out->size - start - OW_TLV_HEADER_SIZE;
    owi_patch_length(out, start + 2, length);
    ow_write_zeros(out, owi_padding(length));
}
