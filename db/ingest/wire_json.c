#include "db/ingest/wire_json.h"

#include "db/base/hash.h"

static ow_value value_of(json_t *json)
{
    if (json_is_object(json))
        return (ow_value){OW_VALUE_OBJECT, .node = json};
    if (json_is_array(json))
        return (ow_value){OW_VALUE_LIST, .count = json_array_size(json), .node = json};
    if (json_is_string(json))
        return (ow_value){OW_VALUE_STRING, .string = json_string_value(json)};
    if (json_is_number(json))
        return (ow_value){OW_VALUE_NUMBER, json_number_value(json)};
    if (json_is_boolean(json))
        return (ow_value){OW_VALUE_BOOL, json_is_true(json)};
    return (ow_value){OW_VALUE_NONE};
}

/* The context is null, or the set of the members that were asked for. */
static ow_value get_member(void *context, void *object, const char *name)
{
    void *member = json_object_iter_at(object, name);
    if (member && context)
        key_set_add(context, &member);
    return value_of(json_object_iter_value(member));
}

static ow_value get_item(void *context __attribute__((unused)), void *list, size_t index)
{
    return value_of(json_array_get(list, index));
}

/* Members that only say what was worked out from others. */
static bool is_commentary(const char *name)
{
    static const char *const names[] = {
        "checksum", "error", "length",    "opaque_id", "opaque_name", "opaque_type",
        "prefix",   "scope", "type_name", "u_bit",     "verified",    "swapped_protocol_id",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

/* The path to the first member that was not asked for, or null. The caller frees it. */
static char *find_stray(json_t *json, const key_set *used)
{
    char *below = NULL, *path = NULL;
    for (size_t i = 0; !path && i < json_array_size(json); i++)
        if ((below = find_stray(json_array_get(json, i), used)))
            path = mem_format("[%zu]%s", i, below);

    /* A "hex" member stands for all the others. */
    void *member = json_object_get(json, "hex") ? NULL : json_object_iter(json);
    for (; !path && member; member = json_object_iter_next(json, member)) {
        const char *name = json_object_iter_key(member);
        if (key_set_find(used, &member) == NONE)
            path = is_commentary(name) ? NULL : mem_format(".%s", name);
        else if ((below = find_stray(json_object_iter_value(member), used)))
            path = mem_format(".%s%s", name, below);
    }
    free(below);
    return path;
}

static bool refuse(const ow_encode_error *error, const char *whole, problem *why)
{
    return fail(why, "%s %s.", error->path[0] ? error->path : whole, error->complaint);
}

bool wire_json_lsa(json_t *object, ow_dialect dialect, ow_builder *out, problem *why)
{
    ow_tree tree = {get_member, get_item, NULL};
    ow_encode_error error;
    return ow_encode_lsa(&tree, value_of(object), dialect, out, &error) ||
           refuse(&error, "the LSA", why);
}

bool wire_json_packet(json_t *object, const ow_address *source, const ow_address *destination,
                      ow_builder *out, char **stray, problem *why)
{
    key_set used = KEY_SET(void *);
    ow_tree tree = {get_member, get_item, &used};
    ow_encode_error error;
    bool encoded = ow_encode_packet(&tree, value_of(object), source, destination, out, &error);
    if (encoded && !*stray)
        *stray = find_stray(object, &used);
    key_set_free(&used);
    return encoded || refuse(&error, "the packet", why);
}
