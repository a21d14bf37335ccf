/* ospf-spf: the topology, routing tables and paths, now or after a change. */
#include "tools/spf/overview.h"
#include "tools/spf/paths.h"
#include "tools/spf/sweep.h"
#include "tools/spf/tables.h"

static const cli_command command = {
    .name = "ospf-spf",
    .usage = "[OPTION]... SOURCE...\n"
             "--root ROUTER|all [--to ADDRESS] [OPTION]... SOURCE...\n"
             "--sweep [OPTION]... SOURCE...",
    .summary =
        "Show an OSPF network's topology, routing tables and paths, now or after a failure.\n"
        "A SOURCE is a capture, a store, a JSON snapshot or a router's text dump; several merge.\n"
        "A ROUTER is its ID, one of its addresses, or its name.",
    .examples = "ospf-spf net.db\n"
                "    The areas, routers and links, and what is wrong with them.\n"
                "ospf-spf --root 10.255.0.4 --at 2026-01-05T10:00:00Z net.db\n"
                "    One router's table at that moment.\n"
                "ospf-spf --root 10.255.0.4 --to 172.16.12.1 net.db\n"
                "    Every path from there to that address, and why this route won.\n"
                "ospf-spf --root all --brief --fail-link 10.0.6.0/24 net.db\n"
                "    The totals of all tables once that link has failed.\n"
                "ospf-spf --sweep net.db\n"
                "    Every single failure, worst first.\n"
                "ospf-spf --html report.html net.db\n"
                "    A map to open in a browser.",
};

typedef struct options {
    const char *root;
    const char *to;
    bool brief;
    bool csv;
    overview_options overview;
    sweep_options sweep;
    whatif_options whatif;
    settings_options settings;
    input_options input;
} options;

static const cli_option table_options[] = {
    {"root", 0, CLI_TEXT, offsetof(options, root), "ROUTER", "show this router's table, or all"},
    {"to", 0, CLI_TEXT, offsetof(options, to), "ADDRESS",
     "show the paths from the root to an address, a prefix or a named router"},
    {"brief", 0, CLI_FLAG, offsetof(options, brief), NULL,
     "only the totals of each table; of the topology, only areas and findings"},
    {"csv", 0, CLI_FLAG, offsetof(options, csv), NULL, "write tables as CSV"},
    {0},
};

static void check_usage(const options *o)
{
    const char *view = o->root ? "--root" : o->sweep.sweep ? "--sweep" : NULL;
    if (view && overview_option_given(&o->overview))
        cli_bad_usage("%s does not go with %s.", overview_option_given(&o->overview), view);
    if (o->root && o->sweep.sweep)
        cli_bad_usage("--sweep is for all routers, and does not go with --root.");
    if (o->sweep.top && !o->sweep.sweep)
        cli_bad_usage("--top needs --sweep.");
    if (o->to && (!o->root || strcmp(o->root, "all") == 0))
        cli_bad_usage("--to needs --root and one router to start from.");
    if (o->csv && (!o->root || o->to || o->input.json))
        cli_bad_usage("--csv needs --root, and goes with neither --to nor --json.");
}

static int answer(const options *o, overview *view, const network *net, const whatif_report *report)
{
    if (view)
        return overview_show(view, net, report, o->brief);
    if (o->sweep.sweep)
        sweep_show(&o->sweep, net, report, o->input.json);
    else if (o->to)
        paths_show(net, report, network_router_id(net, o->root), o->to, o->input.json);
    else
        tables_show(net, report, root_choose(net, o->root),
                    o->csv          ? TABLES_AS_CSV
                    : o->input.json ? TABLES_AS_JSON
                                    : TABLES_AS_TEXT,
                    o->brief);
    return EXIT_DONE;
}

int main(int argc, char **argv)
{
    static options o;
    const cli_group groups[] = {
        {"Tables and paths", table_options, &o},
        overview_group(&o.overview),
        findings_group(&o.overview.findings),
        whatif_group(&o.whatif),
        sweep_group(&o.sweep),
        settings_group(&o.settings),
        input_group(&o.input),
    };
    cli_list sources = cli_parse(&command, groups, COUNT_OF(groups), argc, argv);
    check_usage(&o);

    bool wants_overview = !o.root && !o.sweep.sweep;
    input *in = wants_overview ? input_new(&o.input) : input_load(&o.input, &sources);
    overview *view = wants_overview ? overview_read(&o.overview, in, &sources, o.input.json) : NULL;
    network net = network_build(in, &o.settings);
    settings_check(&o.settings, &net);
    whatif_report report = {0};
    if (whatif_wanted(&o.whatif)) {
        network present = net;
        net = whatif_network(&o.whatif, &present, &report);
        network_free(&present);
    }
    int status = answer(&o, view, &net, &report);

    if (view)
        overview_free(view);
    whatif_report_free(&report);
    network_free(&net);
    input_free(in);
    vec_free(&sources);
    return cli_finish(status);
}
