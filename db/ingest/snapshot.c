/*
 * A snapshot is read one list item at a time, so its size costs no memory. Its members may come in
 * any order, as they do after `jq -S`.
 */
#include "db/ingest/snapshot.h"

#include "db/base/names.h"
#include "db/ingest/json_stream.h"
#include "db/ingest/wire_json.h"

enum { SNAPSHOT_SCHEMA = 1 };

typedef struct snapshot snapshot;

/* Reads a member's value, or an item of its list, and may queue observations. */
typedef bool value_reader(snapshot *self, json_t *value, problem *why);

typedef struct member {
    const char *name;
    value_reader *read;
    bool is_list;
} member;

struct snapshot {
    reader base;
    json_stream json;
    reader_options options;
    bool has_format;
    bool has_schema;
    bool has_at;
    bool has_members;
    bool ended;
    timestamp at;
    uint32_t areas[2 * (UINT8_MAX + 1)]; /* see area_in */

    const member *list; /* the one being read, or null */
    uint64_t index;     /* of its next item */
    json_t *item;       /* which `queue` may point into */
    VEC(observation) queue;
    uint32_t position;
    uint8_t bytes[OW_MAX_LSA_SIZE];
};

static const char *const gap_names[] = {
    [GAP_NOT_RUNNING] = "not-running",
    [GAP_NO_ADJACENCY] = "no-adjacency",
    [GAP_HISTORY_DROPPED] = "history-dropped",
    [GAP_NOT_PRINTED] = "not-printed",
};

const char *snapshot_gap_name(gap_cause cause)
{
    return gap_names[cause];
}

static const char *text_of(const json_t *value)
{
    return json_is_string(value) ? json_string_value(value) : "";
}

static bool is_absent(const json_t *value)
{
    return !value || json_is_null(value);
}

/* Leaves `time` alone for null. */
static bool parse_time(const json_t *value, const char *path, timestamp *time, problem *why)
{
    return is_absent(value) || timestamp_parse(text_of(value), time) ||
           fail(why, "%s must be an RFC 3339 time, or null.", path);
}

/* `path` is a dot and the member's name. Leaves `id` alone for null. */
static bool get_id(const json_t *object, const char *path, uint32_t *id, problem *why)
{
    const json_t *value = json_object_get(object, path + 1);
    return is_absent(value) || ow_parse_id(text_of(value), id) ||
           fail(why, "%s must be a dotted ID such as \"10.0.0.1\".", path);
}

static bool get_time(const json_t *object, const char *path, timestamp *time, problem *why)
{
    return parse_time(json_object_get(object, path + 1), path, time, why);
}

static bool get_place(const json_t *item, observation *seen, problem *why)
{
    if (!instance_parse(text_of(json_object_get(item, "instance")), &seen->instance))
        return fail(why, ".instance must be \"v2\", \"v3\" or \"v3-ipv4\", with or without /ID.");
    seen->link = json_string_value(json_object_get(item, "link"));
    return get_id(item, ".area", &seen->area, why);
}

/* A snapshot gives the age as of its own time, and an observation as of when it was seen. */
static bool get_sighting(const snapshot *self, const json_t *item, observation *seen, problem *why)
{
    const json_t *when = json_object_get(item, "seen");
    seen->time = when ? TIME_UNKNOWN : self->at;
    if (!parse_time(when, ".seen", &seen->time, why))
        return false;
    ow_lsa_header *header = &seen->lsa.header;
    seen->time = MIN(seen->time, self->at);
    if (seen->time == TIME_UNKNOWN || header->age & OW_DO_NOT_AGE || seen->partial)
        return true;
    int64_t since = (self->at - seen->time) / SECOND;
    if (since > header->age || header->age >= OW_MAX_AGE)
        seen->time = self->at;
    else
        header->age -= (uint16_t)since;
    return true;
}

/* An area of the instance, in which its LSAs of AS scope are taken to have been seen. */
static uint32_t *area_in(snapshot *self, instance_id instance)
{
    return &self->areas[instance - instance_of(2, 0)];
}

static bool read_lsa(snapshot *self, json_t *item, problem *why)
{
    observation seen = {OBSERVED_LSA, .partial = json_is_true(json_object_get(item, "partial"))};
    ow_builder out = ow_builder_over(self->bytes, sizeof self->bytes);
    ow_error error;
    if (!get_place(item, &seen, why) || !get_id(item, ".sender", &seen.sender, why) ||
        !wire_json_lsa(item, instance_dialect(seen.instance), &out, why))
        return false;
    if (!ow_lsa_read(ow_built(&out), instance_dialect(seen.instance), &seen.lsa, &error))
        return fail(why, " is not a sound LSA: %s.", ow_error_text(error.code));
    bool is_global = ow_lsa_scope(seen.lsa.dialect, seen.lsa.header.type) == OW_SCOPE_AS;
    if (!is_global && is_absent(json_object_get(item, "area")))
        return fail(why, ".area is missing.");
    if (is_global)
        seen.area = *area_in(self, seen.instance);
    if (!get_sighting(self, item, &seen, why))
        return false;
    ow_patch_u16(&out, 0, seen.lsa.header.age);
    vec_push(&self->queue, seen);
    return true;
}

static bool get_number(const json_t *object, const char *path, uint32_t limit, uint32_t *number,
                       problem *why)
{
    const json_t *value = json_object_get(object, path + 1);
    char *end = NULL;
    long long found = json_is_integer(value) ? json_integer_value(value) : -1;
    if (*text_of(value))
        found = strtoll(text_of(value), &end, 0);
    *number = (uint32_t)found;
    return (found >= 0 && found <= limit && !(end && *end)) ||
           fail(why, "%s must be a number from 0 to %u.", path, limit);
}

static bool read_lack(snapshot *self, json_t *item, problem *why)
{
    observation seen = {OBSERVED_HEADER, TIME_UNKNOWN};
    ow_lsa_header *header = &seen.lsa.header;
    uint32_t type, age, checksum;
    if (!get_place(item, &seen, why) || !get_time(item, ".seen", &seen.time, why) ||
        !get_number(item, ".type", UINT16_MAX, &type, why) ||
        !get_id(item, ".id", &header->id, why) ||
        !get_id(item, ".advertising_router", &header->advertising_router, why) ||
        !get_number(item, ".sequence", UINT32_MAX, &header->sequence, why) ||
        !get_number(item, ".checksum_value", UINT16_MAX, &checksum, why) ||
        !get_number(item, ".age_when_seen", UINT16_MAX, &age, why))
        return false;
    header->type = (uint16_t)type;
    header->age = (uint16_t)age;
    header->checksum = (uint16_t)checksum;
    seen.time = MIN(seen.time, self->at);
    vec_push(&self->queue, seen);
    return true;
}

static bool read_gap(snapshot *self, const json_t *gap, observation seen, problem *why)
{
    timestamp end = TIME_NEVER;
    if (!get_time(gap, ".from", &seen.time, why) || !get_time(gap, ".to", &end, why))
        return false;
    while (strcmp(gap_names[seen.cause], text_of(json_object_get(gap, "cause"))) != 0)
        if (++seen.cause == COUNT_OF(gap_names))
            return fail(why, ".cause must be the cause of a gap, such as \"%s\".", gap_names[0]);
    seen.kind = OBSERVED_GAP;
    vec_push(&self->queue, seen);
    seen.kind = OBSERVED_SYNC;
    seen.time = end;
    if (end != TIME_NEVER)
        vec_push(&self->queue, seen);
    return true;
}

static bool read_area(snapshot *self, json_t *item, problem *why)
{
    observation seen = {OBSERVED_SYNC, TIME_UNKNOWN};
    const json_t *gaps = json_object_get(item, "gaps");
    if (!get_place(item, &seen, why))
        return false;
    for (size_t i = 0; i < json_array_size(gaps); i++) {
        problem inner;
        if (!read_gap(self, json_array_get(gaps, i), seen, &inner))
            return fail(why, ".gaps[%zu]%s", i, inner.message);
    }
    *area_in(self, seen.instance) = seen.area;
    seen.time = self->at;
    if (json_is_true(json_object_get(item, "synchronised")))
        vec_push(&self->queue, seen);
    return true;
}

static bool read_name(snapshot *self, json_t *item, problem *why)
{
    uint32_t router = 0;
    const char *name = text_of(json_object_get(item, "name"));
    if (!get_id(item, ".router", &router, why))
        return false;
    if (self->options.names)
        names_add(self->options.names, router, (ow_bytes){(const uint8_t *)name, strlen(name)});
    return true;
}

static bool read_format(snapshot *self, json_t *value, problem *why)
{
    self->has_format = strcmp(text_of(value), SNAPSHOT_FORMAT) == 0;
    return self->has_format || fail(why, " must be \"" SNAPSHOT_FORMAT "\".");
}

static bool read_schema(snapshot *self, json_t *value, problem *why)
{
    self->has_schema = json_integer_value(value) == SNAPSHOT_SCHEMA;
    return self->has_schema ||
           fail(why, " is not %d, so a newer ospfkit is needed.", SNAPSHOT_SCHEMA);
}

static bool read_at(snapshot *self, json_t *value, problem *why)
{
    if (!parse_time(value, "", &self->at, why))
        return false;
    self->has_at = true;
    vec_push(&self->queue, (observation){OBSERVED_TIME, self->at});
    return true;
}

static bool read_filtered(snapshot *self, json_t *value, problem *why)
{
    if (json_is_true(value))
        notify(&self->options.notices, NOTICE_WARNING,
               "%s holds only the LSAs that passed a filter, so answers may be wrong.\n"
               "Take the snapshot without --type, --router, --id and --prefix.",
               stream_name(self->json.in));
    return json_is_boolean(value) || fail(why, " must be true or false.");
}

static const member *find_member(const char *name)
{
    static const member members[] = {
        {"format", read_format},     {"schema", read_schema},      {"at", read_at},
        {"filtered", read_filtered}, {"names", read_name, true},   {"areas", read_area, true},
        {"lsas", read_lsa, true},    {"lacking", read_lack, true},
    };
    for (size_t i = 0; i < COUNT_OF(members); i++)
        if (strcmp(members[i].name, name) == 0)
            return &members[i];
    return NULL;
}

/* Members that a later release may add are passed over: `part` is null for those. */
static bool read_value(snapshot *self, const member *part, problem *why)
{
    problem inner;
    json_decref(self->item);
    self->item = json_stream_value(&self->json, why);
    if (!self->item || !part || part->read(self, self->item, &inner))
        return self->item != NULL;
    if (!part->is_list)
        return fail(why, ".%s%s", part->name, inner.message);
    return fail(why, ".%s[%ju]%s%s", part->name, (uintmax_t)self->index,
                strchr(". ", inner.message[0]) ? "" : ": ", inner.message);
}

static bool read_item(snapshot *self, problem *why)
{
    if (json_stream_accept(&self->json, ']')) {
        self->list = NULL;
        return true;
    }
    bool read = (self->index == 0 || json_stream_expect(&self->json, ',', why)) &&
                read_value(self, self->list, why);
    self->index++;
    return read;
}

static bool read_end(snapshot *self, problem *why)
{
    self->ended = true;
    vec_push(&self->queue, (observation){OBSERVED_TIME, self->at});
    if (!self->has_format || !self->has_schema)
        return fail(why, ".%s is missing.", self->has_format ? "schema" : "format");
    return json_stream_expect_end(&self->json, why);
}

static bool read_member(snapshot *self, problem *why)
{
    json_stream *json = &self->json;
    if (self->has_members && json_stream_accept(json, '}'))
        return read_end(self, why);
    if (!json_stream_expect(json, self->has_members ? ',' : '{', why) ||
        !read_value(self, NULL, why))
        return false;
    self->has_members = true;
    const member *part = find_member(text_of(self->item));
    if (!json_stream_expect(json, ':', why))
        return false;
    if (!part || !part->is_list)
        return read_value(self, part, why);
    if (!self->has_at && (part->read == read_lsa || part->read == read_lack))
        return fail(why, ".at must come before .%s.", part->name);
    self->list = part;
    self->index = 0;
    return json_stream_expect(json, '[', why);
}

static bool read_more(snapshot *self, problem *why)
{
    problem inner;
    const char *name = stream_name(self->json.in);
    if (self->list ? read_item(self, &inner) : read_member(self, &inner))
        return true;
    if (self->has_format)
        return fail(why, "the snapshot %s cannot be used: %s", name, inner.message);
    return fail(why,
                "%s looks like JSON, but is not an ospfkit snapshot.\n"
                "`ospf-lsdb --json` writes one. From a router, take its plain text output.",
                name);
}

static read_result next(reader *base, observation *seen, problem *why)
{
    snapshot *self = (snapshot *)base;
    if (self->position == self->queue.count)
        self->position = self->queue.count = 0;
    while (self->queue.count == 0) {
        if (self->ended)
            return READ_END;
        if (!read_more(self, why))
            return READ_FAILED;
    }
    *seen = self->queue.at[self->position++];
    return READ_ONE;
}

static void explain_emptiness(reader *base, problem *why)
{
    fail(why, "the snapshot %s holds no LSA.\nTake it again, of another source or time.",
         stream_name(((snapshot *)base)->json.in));
}

static void close_reader(reader *base)
{
    snapshot *self = (snapshot *)base;
    json_decref(self->item);
    vec_free(&self->queue);
    stream_close(self->json.in);
    free(self);
}

bool snapshot_recognise(ow_bytes head)
{
    const char *expected = "{\"";
    for (size_t i = 0; i < head.size && *expected; i++)
        if (head.data[i] == (uint8_t)*expected)
            expected++;
        else if (head.data[i] > ' ' && head.data[i] < 0x80) /* not a blank or a byte-order mark */
            return false;
    return *expected == '\0';
}

reader *snapshot_reader_open(stream *in, const reader_options *options, problem *why)
{
    snapshot *self = mem_zeroed(1, sizeof *self);
    self->base = (reader){next, NULL, explain_emptiness, close_reader, .begins_midway = true};
    self->json = (json_stream){in, 1};
    self->options = *options;
    self->at = TIME_UNKNOWN;
    if (read_more(self, why))
        return &self->base;
    close_reader(&self->base);
    return NULL;
}
