#include "tools/speaker/link_options.h"

#include "db/base/text.h"

#include <strings.h>

static bool parse_router_id(void *field, const char *text, problem *why)
{
    uint32_t *id = field;
    return (ow_parse_id(text, id) && *id != 0) ||
           fail(why, "\"%s\" is not a router ID such as 192.0.2.99.", text);
}

static bool parse_instance(void *field, const char *text, problem *why)
{
    instance_id instance;
    if (!instance_parse(text, &instance))
        return fail(why, "\"%s\" is not one instance, such as v2, v3, v3-ipv4 or v3/1.", text);
    vec_push((instance_list *)field, instance);
    return true;
}

static bool parse_area(void *field, const char *text, problem *why)
{
    link_settings *settings = field;
    settings->has_area = true;
    return ow_parse_area(text, &settings->area) ||
           fail(why, "\"%s\" is not an area ID such as 1 or 0.0.0.1.", text);
}

static bool parse_area_type(void *field, const char *text, problem *why)
{
    for (area_type type = AREA_TYPE_UNKNOWN; type <= AREA_TYPE_NSSA; type++) {
        if (strcasecmp(text, area_type_name(type)) == 0) {
            *(area_type *)field = type;
            return true;
        }
    }
    return fail(why, "\"%s\" is not auto, normal, stub or nssa.", text);
}

static bool parse_network(void *field, const char *text, problem *why)
{
    for (network_type type = NETWORK_UNKNOWN; type <= NETWORK_POINT_TO_MULTIPOINT; type++) {
        if (strcasecmp(text, network_type_name(type)) == 0) {
            *(network_type *)field = type;
            return true;
        }
    }
    return fail(why, "\"%s\" is not auto, broadcast, point-to-point, nbma or point-to-multipoint.",
                text);
}

static bool parse_hello_interval(void *field, const char *text, problem *why)
{
    uint64_t seconds;
    if (!number_parse(text, UINT16_MAX, &seconds) || seconds == 0)
        return fail(why, "\"%s\" is not a number of seconds from 1 to %u.", text, UINT16_MAX);
    *(uint16_t *)field = (uint16_t)seconds;
    return true;
}

static bool parse_neighbor(void *field, const char *text, problem *why)
{
    static const ow_prefix link_local = {{OW_IPV6, {0xFE, 0x80}}, 10};
    ow_address address;
    if (!ow_parse_address(text, &address) ||
        (address.family == OW_IPV6 && !ow_prefix_contains(&link_local, &address)))
        return fail(why, "\"%s\" is not one IPv4 address or link-local IPv6 address.", text);
    vec_push((address_list *)field, address);
    return true;
}

static bool parse_key(void *field, const char *text, problem *why)
{
    return keys_add(field, text, why);
}

static bool parse_key_file(void *field, const char *text, problem *why)
{
    return keys_add_file(field, text, why);
}

#define FIELD(member) offsetof(link_options, member)

const setting link_option_table[] = {
    {"key", 0, CLI_LIST, "ID:SECRET", "an authentication key; repeat it to roll keys over",
     parse_key, FIELD(keys), .secret = true},
    {"key-file", 0, CLI_TEXT, "FILE", "keys, one to a line; safer than --key", parse_key_file,
     FIELD(keys)},
    {"allow-unauthenticated", 0, CLI_FLAG, NULL,
     "peer without authentication although there are keys", parse_yes_or_no,
     FIELD(settings.allow_unauthenticated)},
    {"router-id", 0, CLI_TEXT, "ID", "our router ID, instead of one made from our address",
     parse_router_id, FIELD(settings.router_id)},
    {"instance", 0, CLI_LIST, "NAME", "only this instance: v2, v3, v3-ipv4, v3/1; repeatable",
     parse_instance, FIELD(instances)},
    {"area", 0, CLI_TEXT, "ID", "only this area", parse_area, FIELD(settings)},
    {"area-type", 0, CLI_TEXT, "TYPE", "normal, stub or nssa", parse_area_type,
     FIELD(settings.area_type)},
    {"network", 0, CLI_TEXT, "TYPE", "broadcast, point-to-point, nbma or point-to-multipoint",
     parse_network, FIELD(settings.network)},
    {"hello-interval", 0, CLI_TEXT, "SECONDS", "the time between Hellos", parse_hello_interval,
     FIELD(settings.hello_interval)},
    {"dead-interval", 0, CLI_TEXT, "SECONDS", "the silence after which a neighbor is down",
     parse_count, FIELD(settings.dead_interval)},
    {"neighbor", 0, CLI_LIST, "ADDRESS", "a router that waits to be spoken to; repeatable",
     parse_neighbor, FIELD(neighbors)},
    {0},
};

bool link_options_read(link_options *options, const assignments *const *layers, problem *why)
{
    *options = (link_options){0};
    if (!settings_assign(link_option_table, options, layers, why))
        return false;
    link_settings *settings = &options->settings;
    settings->instances = options->instances.at;
    settings->instance_count = options->instances.count;
    settings->neighbors = options->neighbors.at;
    settings->neighbor_count = options->neighbors.count;
    settings->keys = options->keys.at;
    settings->key_count = options->keys.count;
    if (settings->dead_interval == 0 || settings->dead_interval > settings->hello_interval)
        return true;
    const setting *dead = setting_find(link_option_table, "dead-interval");
    return fail(why, "%s: %u is not longer than the hello interval, %u.",
                assignments_find(layer_deciding(layers, dead), dead)->place,
                settings->dead_interval, settings->hello_interval);
}

void link_options_free(link_options *options)
{
    vec_free(&options->instances);
    vec_free(&options->neighbors);
    keys_free(&options->keys);
}

bool link_options_select(const link_options *options, instance_id instance, uint32_t area)
{
    bool listed = options->instances.count == 0;
    for_each (const instance_id, each, &options->instances)
        listed |= *each == instance;
    return listed && (!options->settings.has_area || options->settings.area == area);
}
