#include "tools/common/routes.h"

const char *record_type_text(const route_record *record)
{
    if (record->nssa)
        return record->type == ROUTE_EXT1 ? "ext1 nssa" : "ext2 nssa";
    return record->discard ? "range" : route_type_name(record->type);
}

ow_text record_cost_text(const route_record *record)
{
    ow_text text;
    if (record->type == ROUTE_EXT2)
        snprintf(text.s, sizeof text.s, "%u (%ju)", record->type2_cost, (uintmax_t)record->cost);
    else
        snprintf(text.s, sizeof text.s, "%ju", (uintmax_t)record->cost);
    return text;
}

void hop_add_text(string *to, const hop_record *hop, const name_table *names)
{
    ow_text address = ow_address_text(&hop->address);
    if (hop->has_router && hop->address.family)
        string_add(to, "%s (%s)", names_short(names, hop->router).s, address.s);
    else if (hop->has_router)
        string_add(to, "%s", names_short(names, hop->router).s);
    else
        string_add(to, "%s", hop->address.family ? address.s : "direct");
}

void record_add_text(string *to, const route_record *record, const name_table *names)
{
    if (record->type == ROUTE_NONE) {
        string_add(to, "no route");
        return;
    }
    string_add(to, "%s %s%s", record_type_text(record), record_cost_text(record).s,
               record->discard ? " discard" : "");
    for_each (const hop_record, hop, &record->hops) {
        bool direct = !hop->has_router && !hop->address.family;
        string_add(to, "%s", hop != record->hops.at ? ", " : direct ? " " : " via ");
        hop_add_text(to, hop, names);
    }
}

void hop_json(json_writer *json, const char *key, const hop_record *hop, const name_table *names)
{
    json_open_object(json, key);
    if (hop->has_router)
        json_put_router(json, names, hop->router);
    else
        json_put_null(json, "router");
    json_put_address(json, "address", &hop->address);
    json_put_address(json, "interface", &hop->interface);
    json_close_object(json);
}

void json_put_router(json_writer *json, const name_table *names, uint32_t router)
{
    json_put_id(json, "router", router);
    if (names_get(names, router))
        json_put_string(json, "name", names_get(names, router));
}

void record_json(json_writer *json, const route_record *record, const name_table *names)
{
    bool external = record->type >= ROUTE_EXT1;
    json_put_string(json, "type", route_type_name(record->type));
    if (external)
        json_put_null(json, "area");
    else
        json_put_id(json, "area", record->area);
    json_put_uint(json, "cost", record->cost);
    if (record->type == ROUTE_EXT2)
        json_put_uint(json, "type2_cost", record->type2_cost);
    else
        json_put_null(json, "type2_cost");
    if (record->nssa)
        json_put_bool(json, "nssa", true);
    if (record->discard)
        json_put_bool(json, "discard", true);
    if (record->advertising_router)
        json_put_id(json, "advertising_router", record->advertising_router);
    if (external) {
        json_put_uint(json, "tag", record->tag);
        json_put_address(json, "forwarding_address", &record->forwarding);
    }
    json_open_array(json, "next_hops");
    for_each (const hop_record, hop, &record->hops)
        hop_json(json, NULL, hop, names);
    json_close_array(json);
}

void json_put_record(json_writer *json, const char *key, const route_record *record,
                     const name_table *names)
{
    if (record->type == ROUTE_NONE) {
        json_put_null(json, key);
        return;
    }
    json_open_object(json, key);
    record_json(json, record, names);
    json_close_object(json);
}
