#include "tools/lsdb/snapshot.h"

#include "db/ingest/snapshot.h"
#include "tools/common/fields.h"

static void open_item(json_writer *json, instance_id instance)
{
    json_break(json);
    json_open_object(json, NULL);
    json_put_string(json, "instance", instance_text(instance).s);
}

static void put_id_if(json_writer *json, const char *key, bool known, uint32_t id)
{
    json_put_string(json, key, known ? ow_id_text(id).s : NULL);
}

static void put_hex_number(json_writer *json, const char *key, int digits, uint32_t number)
{
    ow_text text;
    snprintf(text.s, sizeof text.s, "0x%0*x", digits, number);
    json_put_string(json, key, text.s);
}

static void put_names(json_writer *json, const selection *chosen)
{
    u32_vec routers = {0};
    for_each (const lsdb_entry *const, entry, &chosen->entries)
        vec_push(&routers, (*entry)->key.advertising_router);
    u32_vec_make_set(&routers);
    json_open_array(json, "names");
    for_each (const uint32_t, router, &routers) {
        const char *name = names_get(&chosen->in->names, *router);
        if (!name)
            continue;
        json_break(json);
        json_open_object(json, NULL);
        json_put_id(json, "router", *router);
        json_put_string(json, "name", name);
        json_close_object(json);
    }
    json_close_array(json);
    vec_free(&routers);
}

static void put_gaps(json_writer *json, const lsdb_area *area)
{
    json_open_array(json, "gaps");
    for_each (const lsdb_gap, gap, &area->gaps) {
        json_open_object(json, NULL);
        json_put_time(json, "from", gap->from);
        json_put_time(json, "to", gap->to == TIME_NEVER ? TIME_UNKNOWN : gap->to);
        json_put_string(json, "cause", snapshot_gap_name(gap->cause));
        json_close_object(json);
    }
    json_close_array(json);
}

static void put_area(json_writer *json, const selection *chosen, const lsdb_area *area)
{
    shortfall_list missing = selection_missing(chosen, area);
    open_item(json, area->instance);
    json_put_id(json, "area", area->id);
    json_put_bool(json, "synchronised", area->synchronised && !chosen->filtered);
    json_put_bool(json, "complete", missing.count == 0);
    json_open_array(json, "missing");
    for_each (const shortfall *const, lack, &missing) {
        json_open_object(json, NULL);
        json_put_string(json, "code", (*lack)->code);
        json_put_string(json, "message", (*lack)->message);
        json_put_string(json, "advice", (*lack)->advice);
        json_close_object(json);
    }
    json_close_array(json);
    put_gaps(json, area);
    json_close_object(json);
    vec_free(&missing);
}

static void put_type(json_writer *json, const lsdb_key *key)
{
    json_put_uint(json, "type", key->type);
    json_put_string(json, "type_name",
                    ow_lsa_type_name(instance_dialect(key->instance), key->type));
}

/* What was made up is null, so the bytes are needed to load it again. */
static void put_partial_lsa(json_writer *json, const lsdb_entry *entry)
{
    json_put_null(json, "age");
    put_type(json, &entry->key);
    put_id_if(json, "id", !selection_hides_id(entry), entry->key.id);
    json_put_id(json, "advertising_router", entry->key.advertising_router);
    json_put_null(json, "sequence");
    fields_lsa_body_json(json, "body", &entry->lsa, true);
    json_put_hex(json, "hex", entry->lsa.bytes);
}

static void put_lsa(json_writer *json, const input *in, const lsdb_entry *entry)
{
    const lsdb_key *key = &entry->key;
    open_item(json, key->instance);
    put_id_if(json, "area", !selection_is_global(key), key->area);
    json_put_string(json, "link", lsdb_link_name(in->db, key->link));
    json_put_time(json, "seen", entry->seen);
    put_id_if(json, "sender", entry->sender, entry->sender);
    json_put_bool(json, "partial", entry->partial);
    ow_lsa aged = entry->lsa;
    aged.header = lsdb_header(in->db, entry);
    if (entry->partial)
        put_partial_lsa(json, entry);
    else
        fields_lsa_json(json, &aged);
    json_close_object(json);
}

static void put_lack(json_writer *json, const input *in, const lsdb_lack *lack)
{
    open_item(json, lack->key.instance);
    json_put_id(json, "area", lack->area);
    json_put_string(json, "link", lsdb_link_name(in->db, lack->key.link));
    json_put_time(json, "seen", lack->seen);
    put_type(json, &lack->key);
    json_put_id(json, "id", lack->key.id);
    json_put_id(json, "advertising_router", lack->key.advertising_router);
    put_hex_number(json, "sequence", 8, lack->header.sequence);
    put_hex_number(json, "checksum_value", 4, lack->header.checksum);
    json_put_uint(json, "age_when_seen", lack->header.age);
    json_close_object(json);
}

void snapshot_print(const selection *chosen)
{
    const input *in = chosen->in;
    json_writer json;
    json_start(&json, stdout);
    json_open_object(&json, NULL);
    json_put_string(&json, "format", SNAPSHOT_FORMAT);
    json_put_uint(&json, "schema", JSON_SCHEMA);
    json_put_time(&json, "at", lsdb_now(in->db));
    json_put_bool(&json, "filtered", chosen->filtered);
    put_names(&json, chosen);

    json_open_array(&json, "areas");
    for_each (const lsdb_area, area, lsdb_areas_of(in->db))
        if (input_wants_area(in, area->id))
            put_area(&json, chosen, area);
    json_close_array(&json);

    json_open_array(&json, "lsas");
    for_each (const lsdb_entry *const, entry, &chosen->entries)
        put_lsa(&json, in, *entry);
    json_close_array(&json);

    json_open_array(&json, "lacking");
    for_each (const lsdb_lack, lack, &chosen->lacks)
        put_lack(&json, in, lack);
    json_close_array(&json);
    json_close_object(&json);
    json_flush(&json);
}
