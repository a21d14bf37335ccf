#include "tools/common/fields.h"
#include "tools/common/fields_partial.h"

void fields_lsa_json(json_writer *json, const ow_lsa *lsa)
{
    ow_visit_lsa(lsa, &(ow_visitor){json_put_field, json});
}

void fields_lsa_body_json(json_writer *json, const char *key, const ow_lsa *lsa, bool partial)
{
    json_open_object(json, key);
    visit_known_fields(lsa, partial, &(ow_visitor){json_put_field, json});
    json_close_object(json);
}

void fields_packet_json(json_writer *json, ow_bytes payload, const ow_packet_checks *checks)
{
    ow_visit_packet(payload, checks, &(ow_visitor){json_put_field, json});
}
