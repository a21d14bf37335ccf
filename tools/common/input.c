#include "tools/common/input.h"

#include "db/ingest/hosts.h"
#include "db/ingest/source.h"
#include "tools/common/terminal.h"

/* Hellos are this far apart at most, as a rule, so a source may end this long before it is stopped.
 */
#define END_ALLOWANCE (60 * SECOND)

enum { PROGRESS_STEP = 4096 };

cli_group input_group(input_options *options)
{
    static const cli_option table[] = {
        {"at", 0, CLI_TEXT, offsetof(input_options, at), "TIME",
         "as of an RFC 3339 time, Unix seconds, or +SECONDS after the start (default: the "
         "source's end)"},
        {"json", 0, CLI_FLAG, offsetof(input_options, json), NULL, "write JSON"},
        {"instance", 0, CLI_TEXT, offsetof(input_options, instance), "NAME",
         "only this instance: v2, v3 or v3-ipv4, with /ID if it is not the first"},
        {"area", 0, CLI_TEXT, offsetof(input_options, area), "ID", "only this area"},
        {"names", 0, CLI_TEXT, offsetof(input_options, names), "FILE",
         "router names, in the format of a hosts file"},
        {"interface", 0, CLI_TEXT, offsetof(input_options, reading.interface), "NAME",
         "of a capture, only this interface (name or number)"},
        {"vlan", 0, CLI_TEXT, offsetof(input_options, reading.vlan), "ID",
         "of a capture, only this VLAN"},
        {"filter", 0, CLI_TEXT, offsetof(input_options, reading.filter), "BPF",
         "of a capture, only what matches this tcpdump expression"},
        {"process", 0, CLI_TEXT, offsetof(input_options, reading.process), "NAME",
         "of a router's text, only this process or VRF"},
        {0},
    };
    return (cli_group){"Input and output", table, options};
}

time_choice time_choice_parse(const char *option, const char *text)
{
    time_choice choice = {TIME_NEVER, text && *text == '+'};
    if (text && !(choice.relative ? seconds_parse(text + 1, &choice.time)
                                  : timestamp_parse(text, &choice.time)))
        cli_bad_usage("%s: '%s' is not a time.\n"
                      "Write 2026-01-05T10:00:00Z, Unix seconds, or +SECONDS after the start.",
                      option, text);
    return choice;
}

timestamp time_choice_resolve(time_choice choice, timestamp start)
{
    return choice.relative ? MIN(MAX(start, 0) + choice.time, TIME_LIMIT) : choice.time;
}

input *input_new(const input_options *options)
{
    input *in = mem_zeroed(1, sizeof *in);
    in->db = lsdb_new();
    in->at = time_choice_parse("--at", options->at);
    in->start = in->end = TIME_UNKNOWN;
    in->reading = options->reading;
    in->reading.names = &in->names;
    if (!in->reading.notices.notice)
        in->reading.notices = cli_notifier;
    in->one_instance = options->instance != NULL;
    if (in->one_instance && !instance_parse(options->instance, &in->instance))
        cli_bad_usage("--instance: '%s' is not an instance.\n"
                      "Write v2, v3 or v3-ipv4, and /ID after it if the ID is not the first.",
                      options->instance);
    in->one_area = options->area != NULL;
    if (in->one_area && !ow_parse_area(options->area, &in->area))
        cli_bad_usage("--area: '%s' is not an area ID, such as 0 or 0.0.0.1.", options->area);
    problem why;
    if (options->names && !hosts_read(options->names, &in->names, &in->reading.notices, &why))
        cli_fail("%s", why.message);
    return in;
}

void input_free(input *in)
{
    if (in->source)
        in->source->close(in->source);
    lsdb_free(in->db);
    names_free(&in->names);
    vec_free(&in->other_instances);
    free(in);
}

static bool read_one(input *in, observation *seen)
{
    problem why;
    read_result result = in->ended ? READ_END : in->source->next(in->source, seen, &why);
    if (result == READ_FAILED && !interrupt_asked())
        cli_fail("%s", why.message);
    in->ended = result != READ_ONE;
    if (in->ended)
        return false;
    if (in->start == TIME_UNKNOWN)
        in->start = seen->time;
    in->end = MAX(in->end, seen->time);
    if (seen->kind == OBSERVED_LSA && ++in->lsas_read % PROGRESS_STEP == 0)
        progress_show("LSAs read", in->lsas_read, 0);
    return true;
}

void input_open(input *in, const cli_list *sources)
{
    if (sources->count == 0)
        cli_bad_usage("no source was given.\n"
                      "Name a capture, a store, a JSON snapshot or a router's text dump.");
    problem why;
    in->source = source_open_all(sources->at, sources->count, &in->reading, &why);
    if (!in->source)
        cli_fail("%s", why.message);
    in->has_pending = read_one(in, &in->pending);
}

bool input_next(input *in, observation *seen)
{
    for (;;) {
        if (in->has_pending)
            *seen = in->pending;
        else if (!read_one(in, seen))
            return false;
        in->has_pending = false;
        /* Time can step back, so what comes too late does not end the reading. */
        if (seen->time > time_choice_resolve(in->at, in->start))
            continue;
        if (seen->kind == OBSERVED_TIME || input_wants_instance(in, seen->instance))
            return true;
        if (!u32_vec_has(&in->other_instances, seen->instance))
            vec_push(&in->other_instances, seen->instance);
    }
}

lsdb_outcome input_observe(input *in, const observation *seen)
{
    uint32_t router = seen->lsa.header.advertising_router;
    if (seen->kind == OBSERVED_LSA && seen->lsa.kind == OW_LSA_OPAQUE &&
        !names_get(&in->names, router))
        names_add(&in->names, router, ow_lsa_host_name(&seen->lsa));
    return lsdb_observe(in->db, seen);
}

static void check_time(const input *in, timestamp at)
{
    if (at == TIME_NEVER)
        return;
    if (in->start == TIME_UNKNOWN)
        cli_warn("the source has no times, so the time asked for changes nothing.");
    else if (at < in->start && (in->source->begins_midway || lsdb_areas_of(in->db)->count == 0))
        cli_fail("%s is before the source begins, at %s.", timestamp_text(at).s,
                 timestamp_text(in->start).s);
    else if (at > in->end + END_ALLOWANCE)
        cli_warn("the source ends at %s, %s before the time asked for.\n"
                 "Its LSAs are aged to that time, as if nothing had refreshed them.",
                 timestamp_text(in->end).s, duration_text(at - in->end).s);
}

static void check_selection(input *in)
{
    const lsdb_areas *areas = lsdb_areas_of(in->db);
    string others = {0};
    u32_vec_make_set(&in->other_instances);
    for_each (const uint32_t, instance, &in->other_instances) {
        string_separate(&others, ", ");
        string_add(&others, "%s", instance_text((instance_id)*instance).s);
    }
    if (areas->count == 0 && others.count)
        cli_fail("the source has no instance %s.\nIt has: %s.", instance_text(in->instance).s,
                 others.at);
    vec_free(&others);

    u32_vec ids = {0};
    for_each (const lsdb_area, area, areas)
        vec_push(&ids, area->id);
    u32_vec_make_set(&ids);
    if (in->one_area && ids.count && !u32_vec_has(&ids, in->area)) {
        string_add_routers(&others, NULL, &ids);
        cli_fail("the source has no area %s.\nIt has: %s.", ow_id_text(in->area).s, others.at);
    }
    vec_free(&ids);
}

void input_finish(input *in)
{
    progress_clear();
    timestamp at = time_choice_resolve(in->at, in->start);
    check_time(in, at);
    if (lsdb_refused(in->db))
        cli_fail("the source has more than %d areas, which is the limit.\n"
                 "Choose a part of it with --instance, --interface, --vlan or --filter.",
                 LSDB_MAX_AREAS);
    if (in->lsas_read == 0 && (!in->skipped || at >= in->end)) {
        problem why;
        in->source->explain_emptiness(in->source, &why);
        if (!in->source->skipped_lsas)
            cli_fail("%s", why.message);
        cli_warn("%s", why.message);
    }
    check_selection(in);
    if (at != TIME_NEVER && in->start != TIME_UNKNOWN)
        lsdb_advance(in->db, at);
    lsdb_host_names(in->db, &in->names);
}

input *input_load(const input_options *options, const cli_list *sources)
{
    input *in = input_new(options);
    input_open(in, sources);
    in->skipped = in->source->skip_to && (!in->at.relative || in->start != TIME_UNKNOWN);
    if (in->skipped)
        in->source->skip_to(in->source, time_choice_resolve(in->at, in->start));
    for (observation seen; input_next(in, &seen);)
        lsdb_observe(in->db, &seen);
    input_finish(in);
    return in;
}

bool input_wants_instance(const input *in, instance_id instance)
{
    return !in->one_instance || in->instance == instance;
}

bool input_wants_area(const input *in, uint32_t area)
{
    return !in->one_area || in->area == area;
}

u32_vec input_instances(const input *in)
{
    u32_vec instances = {0};
    for_each (const lsdb_area, area, lsdb_areas_of(in->db))
        vec_push(&instances, area->instance);
    u32_vec_make_set(&instances);
    return instances;
}

bool input_find_router(const input *in, const char *text, uint32_t *id)
{
    if (ow_parse_id(text, id))
        return true;
    u32_vec named = {0};
    names_find(&in->names, text, &named);
    if (named.count > 1) {
        string ids = {0};
        string_add_routers(&ids, NULL, &named);
        cli_fail("%u routers are named '%s': %s.\nName one by its ID.", named.count, text, ids.at);
    }
    bool found = named.count == 1;
    *id = found ? named.at[0] : 0;
    vec_free(&named);
    return found;
}

uint32_t input_router_id(const input *in, const char *text)
{
    uint32_t id;
    if (!input_find_router(in, text, &id))
        cli_fail("'%s' is neither a router ID nor a known name.\n"
                 "Write an ID such as 10.0.0.1, or give names with --names FILE.",
                 text);
    return id;
}

ow_prefix input_prefix(const char *option, const char *text)
{
    ow_address address;
    ow_prefix prefix;
    if (ow_parse_address(text, &address))
        return ow_prefix_of(address, ow_address_bits(&address));
    if (!ow_parse_prefix(text, &prefix))
        cli_bad_usage("%s: '%s' is neither an address nor a prefix.", option, text);
    return prefix;
}
