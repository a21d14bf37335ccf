/* ospf-diff: what differs between two sources, two moments, or now and after a change. */
#include "tools/diff/comparison.h"
#include "tools/diff/timeline.h"

static const cli_command command = {
    .name = "ospf-diff",
    .usage = "[OPTION]... OLD NEW\n"
             "--from TIME [--to TIME] [OPTION]... SOURCE...\n"
             "--fail-link LINK|--fail-router ROUTER|--set-cost ... [OPTION]... SOURCE...\n"
             "--history --root ROUTER [--to ADDRESS] [OPTION]... SOURCE...",
    .summary = "Show what changed in an OSPF network, and which routes moved.\n"
               "A SOURCE is a capture, a store, a JSON snapshot or a router's text dump.\n"
               "The exit status is 0 if nothing differs, 1 if something does, and 2 after trouble.",
    .examples = "ospf-diff monday.json net.db\n"
                "    What has changed since that snapshot, summed up for all routers.\n"
                "ospf-diff --from +60 --to +90 --root 10.255.0.4 capture.pcap\n"
                "    One router's routes between two moments.\n"
                "ospf-diff --fail-link 10.0.6.0/24 net.db\n"
                "    What would change if that link failed.\n"
                "ospf-diff --history --root 10.255.0.4 --to 172.16.12.1 net.db\n"
                "    Each change of one route, with the LSA that caused it.",
};

typedef struct options {
    const char *from;
    const char *to;
    const char *root;
    bool history;
    bool brief;
    whatif_options whatif;
    settings_options settings;
    input_options input;
} options;

static const cli_option diff_options[] = {
    {"from", 0, CLI_TEXT, offsetof(options, from), "TIME",
     "compare with the source as of this time"},
    {"to", 0, CLI_TEXT, offsetof(options, to), "TIME|ADDRESS",
     "the later time (default: the end); with --history, the address or prefix to follow"},
    {"root", 0, CLI_TEXT, offsetof(options, root), "ROUTER",
     "list the routes of this router, or of all"},
    {"history", 0, CLI_FLAG, offsetof(options, history), NULL,
     "each change of the root's routes, in turn"},
    {"brief", 0, CLI_FLAG, offsetof(options, brief), NULL,
     "only each router's totals, in JSON too"},
    {0},
};

static void check_usage(const options *o, const cli_list *sources)
{
    bool whatif = whatif_wanted(&o->whatif);
    if (o->history && (!o->root || strcmp(o->root, "all") == 0))
        cli_bad_usage("--history needs --root and one router.");
    if (whatif && (o->history || o->from || o->to))
        cli_bad_usage("a what-if starts from one moment: use --at, not --history, --from or --to.");
    if (!o->history && o->to && o->input.at)
        cli_bad_usage("--to and --at both give the later time; use one.");
    if (!o->history && o->to && !o->from)
        cli_bad_usage("--to needs --from, or --history.");
    if (!o->history && !whatif && !o->from && sources->count != 2)
        cli_bad_usage(
            "there is nothing to compare.\n"
            "Give two sources, or one with --from, --history or a change such as --fail-link.");
}

/* One reading serves both moments, since the source may be a pipe. */
static void load_two_moments(const options *o, const cli_list *sources, input **before,
                             input **after)
{
    *before = input_new(&o->input);
    *after = input_new(&o->input);
    time_choice from = time_choice_parse("--from", o->from);
    if (o->to)
        (*after)->at = time_choice_parse("--to", o->to);
    input_open(*after, sources);
    for (observation seen; input_next(*after, &seen);) {
        if (seen.time <= time_choice_resolve(from, (*after)->start))
            lsdb_observe((*before)->db, &seen);
        lsdb_observe((*after)->db, &seen);
    }
    input_finish(*after);
    timestamp then = time_choice_resolve(from, (*after)->start);
    if ((*after)->start == TIME_UNKNOWN)
        cli_fail("the source has no times, so it has no two moments.\nCompare two sources: "
                 "ospf-diff OLD NEW");
    if (then > lsdb_now((*after)->db))
        cli_fail("--from is %s, after the later moment, %s.", timestamp_text(then).s,
                 timestamp_text(lsdb_now((*after)->db)).s);
    if (then < (*after)->start)
        cli_fail("--from is %s, before the source begins, at %s.", timestamp_text(then).s,
                 timestamp_text((*after)->start).s);
    lsdb_advance((*before)->db, then);
}

static void load_sides(const options *o, const cli_list *sources, input **before, input **after)
{
    if (o->from) {
        load_two_moments(o, sources, before, after);
    } else if (whatif_wanted(&o->whatif)) {
        *before = *after = input_load(&o->input, sources);
    } else {
        *before = input_load(&o->input, &(cli_list){&sources->at[0], 1, 1});
        *after = input_load(&o->input, &(cli_list){&sources->at[1], 1, 1});
    }
    if (*before != *after) {
        names_merge(&(*after)->names, &(*before)->names);
        names_merge(&(*before)->names, &(*after)->names);
    }
}

static bool compare(const options *o, const cli_list *sources)
{
    input *old;
    input *new;
    load_sides(o, sources, &old, &new);
    whatif_report report = {0};
    network before = network_build(old, &o->settings);
    network after = old == new ? whatif_network(&o->whatif, &before, &report)
                               : network_build(new, &o->settings);
    settings_check(&o->settings, before.instances.count ? &before : &after);
    uint32_t id;
    bool was_there = o->root && network_find_router(&before, o->root, &id);
    bool different = comparison_show(
        &(comparison){&before, &after, &report, root_choose(was_there ? &before : &after, o->root),
                      !o->brief && (o->root || o->input.json), o->input.json});

    whatif_report_free(&report);
    network_free(&before);
    network_free(&after);
    if (old != new)
        input_free(old);
    input_free(new);
    return different;
}

static bool follow(const options *o, const cli_list *sources)
{
    input *in = input_new(&o->input);
    bool changed = timeline_show(
        &(timeline_request){o->root, o->to, o->from, &o->settings, o->input.json}, in, sources);
    input_free(in);
    return changed;
}

int main(int argc, char **argv)
{
    static options o;
    const cli_group groups[] = {
        {"What to compare", diff_options, &o},
        whatif_group(&o.whatif),
        settings_group(&o.settings),
        input_group(&o.input),
    };
    cli_list sources = cli_parse(&command, groups, COUNT_OF(groups), argc, argv);
    check_usage(&o, &sources);
    bool different = o.history ? follow(&o, &sources) : compare(&o, &sources);
    vec_free(&sources);
    return cli_finish(different ? EXIT_FOUND : EXIT_DONE);
}
