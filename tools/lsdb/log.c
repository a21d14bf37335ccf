#include "tools/lsdb/log.h"

#include "tools/common/journal.h"

cli_group log_group(log_options *options)
{
    static const cli_option table[] = {
        {"log", 0, CLI_FLAG, offsetof(log_options, log), NULL,
         "what changed and when, up to --at; --router and --prefix narrow it"},
        {"from", 0, CLI_TEXT, offsetof(log_options, from), "TIME", "begin the log at this time"},
        {0},
    };
    return (cli_group){"History", table, options};
}

typedef struct log_output {
    const input *in;
    const listing_options *filters;
    time_choice from;
    VEC(ow_prefix) prefixes;
    uint64_t written;
    json_writer *json; /* null for text */
} log_output;

/* Names are looked up late, since LSAs bring them. */
static bool concerns_a_router(const log_output *out, const network_event *event)
{
    uint32_t id;
    for_each (const char *const, text, &out->filters->routers)
        if (input_find_router(out->in, *text, &id) && u32_vec_has(&event->routers, id))
            return true;
    return out->filters->routers.count == 0;
}

static bool concerns_a_prefix(const log_output *out, const network_event *event)
{
    for_each (const ow_prefix, wanted, &out->prefixes)
        for_each (const ow_prefix, prefix, &event->prefixes)
            if (ow_prefix_covers(wanted, prefix) || ow_prefix_covers(prefix, wanted))
                return true;
    return out->prefixes.count == 0;
}

static void write_event(void *context, const network_event *event)
{
    log_output *out = context;
    bool is_gap = event->kind == EVENT_COVERAGE_LOST || event->kind == EVENT_COVERAGE_RESUMED;
    if (event->time < time_choice_resolve(out->from, out->in->start) ||
        (event->has_area && !input_wants_area(out->in, event->area)) ||
        (!is_gap && !(concerns_a_router(out, event) && concerns_a_prefix(out, event))))
        return;
    out->written++;
    if (out->json) {
        event_json(out->json, event);
        json_flush(out->json);
    } else {
        event_print(stdout, event);
    }
    fflush(stdout); /* the source may be a live pipe */
}

void log_print(input *in, const cli_list *sources, const log_options *options,
               const listing_options *filters, bool json)
{
    json_writer writer;
    json_start(&writer, stdout);
    log_output out = {in, filters, {TIME_UNKNOWN}, .json = json ? &writer : NULL};
    if (options->from)
        out.from = time_choice_parse("--from", options->from);
    for_each (const char *const, text, &filters->prefixes)
        vec_push(&out.prefixes, input_prefix("--prefix", *text));

    input_open(in, sources);
    journal *log = journal_new(in->db, &in->names, write_event, &out);
    for (observation seen; input_next(in, &seen);) {
        if (input_observe(in, &seen) == LSDB_NOTED)
            journal_note(log, &seen);
    }
    input_finish(in);
    journal_settle(log);
    journal_free(log);

    for_each (const char *const, text, &filters->routers)
        input_router_id(in, *text);
    if (out.written == 0)
        cli_note("nothing changed that matches what was asked for.");
    vec_free(&out.prefixes);
}
