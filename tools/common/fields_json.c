#include "tools/common/fields.h"
#include "tools/common/fields_partial.h"

#include <inttypes.h>

static void put_field(void *context, const ow_field *field)
{
    json_writer *json = context;
    ow_text hex;
    switch (field->kind) {
    case OW_FIELD_OBJECT:
        json_open_object(json, field->name);
        break;
    case OW_FIELD_END_OBJECT:
        json_close_object(json);
        break;
    case OW_FIELD_LIST:
    case OW_FIELD_FLAGS:
        json_open_array(json, field->name);
        break;
    case OW_FIELD_END_LIST:
        json_close_array(json);
        break;
    case OW_FIELD_NULL:
        json_put_null(json, field->name);
        break;
    case OW_FIELD_BOOL:
        json_put_bool(json, field->name, field->number);
        break;
    case OW_FIELD_NUMBER:
        json_put_uint(json, field->name, field->number);
        break;
    case OW_FIELD_HEX:
        snprintf(hex.s, sizeof hex.s, "0x%0*" PRIx64, field->digits & 31, field->number);
        json_put_string(json, field->name, hex.s);
        break;
    case OW_FIELD_ID:
        json_put_id(json, field->name, (uint32_t)field->number);
        break;
    case OW_FIELD_REAL:
        json_put_real(json, field->name, field->real);
        break;
    case OW_FIELD_WORD:
    case OW_FIELD_LABEL:
    case OW_FIELD_TEXT:
        json_put_text(json, field->name, field->bytes);
        break;
    case OW_FIELD_BYTES:
        json_put_hex(json, field->name, field->bytes);
        break;
    }
}

void fields_lsa_json(json_writer *json, const ow_lsa *lsa)
{
    ow_visit_lsa(lsa, &(ow_visitor){put_field, json});
}

void fields_lsa_body_json(json_writer *json, const char *key, const ow_lsa *lsa, bool partial)
{
    json_open_object(json, key);
    visit_known_fields(lsa, partial, &(ow_visitor){put_field, json});
    json_close_object(json);
}

void fields_packet_json(json_writer *json, ow_bytes payload, const ow_packet_checks *checks)
{
    ow_visit_packet(payload, checks, &(ow_visitor){put_field, json});
}
