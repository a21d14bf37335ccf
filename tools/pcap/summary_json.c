#include "tools/pcap/summary.h"

static void put_ids(json_writer *json, const char *key, const u32_vec *ids)
{
    json_open_array(json, key);
    for_each (const uint32_t, id, ids)
        json_put_id(json, NULL, *id);
    json_close_array(json);
}

static void open_row(json_writer *json)
{
    json_break(json);
    json_open_object(json, NULL);
}

static void put_counts(json_writer *json, const summary *sum)
{
    const frame_counts *counts = capture_counts(sum->cap);
    json_put_time(json, "start", counts->first);
    json_put_time(json, "end", counts->last);
    json_put_uint(json, "frames", counts->frames);
    json_put_uint(json, "packets", counts->packets);
    json_open_object(json, "types");
    for (ow_packet_type type = OW_HELLO; type <= OW_LS_ACK; type++)
        json_put_uint(json, ow_packet_type_name(type), counts->by_type[type]);
    json_close_object(json);
    json_put_uint(json, "malformed", counts->malformed);
    json_put_uint(json, "cut_short", counts->cut_short);
    json_put_uint(json, "bad_checksums", counts->bad_checksums);
    json_put_uint(json, "malformed_lsas", observer_damage(sum->watch, MALFORMED_LSA)->count);
    json_put_uint(json, "bad_lsa_checksums", observer_damage(sum->watch, BAD_LSA_CHECKSUM)->count);
    json_put_uint(json, "lost_fragments", counts->lost_fragments);
    json_put_uint(json, "esp", counts->esp);
    json_put_uint(json, "unselected", counts->unselected);
    json_put_uint(json, "unsupported_frames", counts->unknown_frames);
    json_put_uint(json, "damaged_files", capture_damaged_files(sum->cap));
    json_put_uint(json, "lsas_read", sum->lsas_read);
    json_put_uint(json, "lsas", lsdb_count(sum->in->db));
}

static void put_router(json_writer *json, const summary *sum, uint32_t id)
{
    open_row(json);
    json_put_id(json, "id", id);
    json_put_string(json, "name", names_get(&sum->in->names, id));
    json_close_object(json);
}

static void put_area(json_writer *json, const area_summary *area)
{
    open_row(json);
    json_put_string(json, "instance", instance_text(area->instance).s);
    json_put_id(json, "id", area->id);
    json_put_string(json, "type", area->type);
    put_ids(json, "routers_heard", &area->heard);
    json_put_uint(json, "routers_known", area->known.count);
    json_put_uint(json, "lsas", area->lsas);
    json_put_uint(json, "missing_lsas", area->missing);
    json_put_bool(json, "synchronised", area->synchronised);
    json_close_object(json);
}

static void put_place(json_writer *json, const port *self)
{
    json_put_string(json, "link", self->link_name);
    json_put_string(json, "file", self->file);
    json_put_string(json, "instance", instance_text(self->key.instance).s);
    json_put_id(json, "area", self->key.area);
}

static void put_router_of(json_writer *json, const char *key, const port *self)
{
    json_put_string(json, key, self ? ow_id_text(self->key.router).s : NULL);
}

static void put_hello(json_writer *json, const port *self)
{
    static const char *const roles[] = {
        [ROLE_OTHER] = "other", [ROLE_BACKUP] = "bdr", [ROLE_DESIGNATED] = "dr"};
    if (!port_has_hello(self)) {
        json_put_null(json, "hello");
        return;
    }
    json_open_object(json, "hello");
    json_put_uint(json, "frame", self->greeted.frame);
    json_put_string(json, "role", roles[port_role_of(self)]);
    json_put_uint(json, "priority", self->hello.priority);
    json_put_uint(json, "hello_interval", self->hello.hello_interval);
    json_put_uint(json, "dead_interval", self->hello.dead_interval);
    put_ids(json, "neighbors", &self->heard);
    json_close_object(json);
}

static void put_port(json_writer *json, const port *self)
{
    open_row(json);
    json_put_id(json, "id", self->key.router);
    json_put_address(json, "address", &self->key.address);
    json_put_uint(json, "packets", self->packets);
    json_put_time(json, "last_heard", self->last_heard);
    json_put_bool(json, "present", !self->silent && !self->superseded);
    json_put_string(json, "auth", credentials_name(&self->auth));
    json_put_uint(json, "verified", self->key_checks[KEY_FITS]);
    put_hello(json, self);
    json_close_object(json);
}

static void put_link(json_writer *json, const link_summary *link)
{
    ow_prefix subnet = port_subnet(link->ports.at[0]);
    open_row(json);
    put_place(json, link->ports.at[0]);
    json_put_prefix(json, "subnet", &subnet);
    put_router_of(json, "dr", link->designated);
    put_router_of(json, "bdr", link->backup);
    json_open_array(json, "routers");
    for_each (port *const, each, &link->ports)
        put_port(json, *each);
    json_close_array(json);
    json_close_object(json);
}

static void put_adjacency(json_writer *json, const adjacency_summary *row)
{
    const adjacency *pair = row->pair;
    open_row(json);
    put_place(json, row->ends[0]);
    json_open_array(json, "routers");
    put_router_of(json, NULL, row->ends[0]);
    put_router_of(json, NULL, row->ends[1]);
    json_close_array(json);
    json_open_array(json, "addresses");
    json_put_address(json, NULL, &row->ends[0]->key.address);
    json_put_address(json, NULL, &row->ends[1]->key.address);
    json_close_array(json);
    json_put_string(json, "state", adjacency_state_name(pair->state));
    json_put_string(json, "finding", pair->obstacle ? pair->obstacle->code : NULL);
    json_put_uint(json, "exchanges", pair->formed.count);
    json_put_time(json, "last_exchange",
                  pair->formed.count ? pair->formed.latest[0].time : TIME_UNKNOWN);
    json_close_object(json);
}

void summary_print_json(const summary *sum, FILE *out)
{
    json_writer json;
    json_start(&json, out);
    json_open_object(&json, NULL);
    json_put_uint(&json, "schema", JSON_SCHEMA);
    put_counts(&json, sum);
    json_open_array(&json, "routers");
    for_each (const uint32_t, id, &sum->routers)
        put_router(&json, sum, *id);
    json_close_array(&json);
    json_open_array(&json, "areas");
    for_each (const area_summary, area, &sum->areas)
        put_area(&json, area);
    json_close_array(&json);
    json_open_array(&json, "links");
    for_each (const link_summary, link, &sum->links)
        put_link(&json, link);
    json_close_array(&json);
    json_open_array(&json, "adjacencies");
    for_each (const adjacency_summary, row, &sum->adjacencies)
        put_adjacency(&json, row);
    json_close_array(&json);
    findings_write_json(&json, &sum->found);
    json_close_object(&json);
    json_flush(&json);
}
