#include "tools/spf/overview.h"

#include "db/audit/topology/topology.h"
#include "db/route/journal.h"
#include "tools/map/graph.h"
#include "tools/map/report.h"
#include "tools/spf/topology.h"

#include <sys/stat.h>

struct overview {
    overview_options *options;
    const cli_list *sources;
    bool json;
    lsa_history *history;
    journal *log; /* only for the page */
    timeline past;
};

cli_group overview_group(overview_options *options)
{
    static const cli_option table[] = {
        {"list", 0, CLI_FLAG, offsetof(overview_options, list), NULL,
         "list the routers, links and networks even if there are over 100 routers"},
        {"html", 0, CLI_TEXT, offsetof(overview_options, html), "FILE",
         "write a map with tables, paths, findings and failures: one page that works offline"},
        {"dot", 0, CLI_FLAG, offsetof(overview_options, dot), NULL,
         "print the topology for Graphviz"},
        {"graphml", 0, CLI_FLAG, offsetof(overview_options, graphml), NULL,
         "print the topology for networkx, Gephi or yEd"},
        {0},
    };
    return (cli_group){"The topology", table, options};
}

const char *overview_option_given(const overview_options *options)
{
    const struct {
        bool given;
        const char *name;
    } all[] = {
        {options->html != NULL, "--html"},
        {options->list, "--list"},
        {options->dot, "--dot"},
        {options->graphml, "--graphml"},
        {options->findings.check, "--check"},
        {options->findings.unfolded, "--all-findings"},
        {options->findings.accept.count > 0, "--accept"},
        {options->findings.accept_files.count > 0, "--accept-file"},
    };
    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i].given)
            return all[i].name;
    return NULL;
}

/* `--html *.pcap` must not cost the user a capture: only a page is ever replaced. */
static bool holds_other_data(const char *path)
{
    static const char page_start[] = "<!doctype html";
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size == 0 || strcasestr(basename(path), ".htm"))
        return false;
    char start[sizeof page_start] = "";
    FILE *file = fopen(path, "re");
    bool is_page = file && fgets(start, sizeof start, file) && strcmp(start, page_start) == 0;
    if (file)
        fclose(file);
    return !is_page;
}

static void check_usage(const overview_options *options, bool json)
{
    if (json + options->dot + options->graphml + (options->html != NULL) > 1)
        cli_bad_usage("give only one of --json, --dot, --graphml and --html.");
    if (options->html && holds_other_data(options->html))
        cli_bad_usage("--html would write over %s, which is not a page.\nName the page first: "
                      "--html map.html SOURCE",
                      options->html);
}

overview *overview_read(overview_options *options, input *in, const cli_list *sources, bool json)
{
    check_usage(options, json);
    overview *view = mem_zeroed(1, sizeof *view);
    *view = (overview){options, sources, json, history_new(in->db)};
    if (options->html)
        view->log = journal_new(in->db, &in->names, timeline_add, &view->past);

    input_open(in, sources);
    for (observation seen; input_next(in, &seen);)
        if (lsdb_observe(in->db, &seen) == LSDB_NOTED && view->log)
            journal_note(view->log, &seen);
    input_finish(in);
    if (view->log)
        journal_settle(view->log);
    return view;
}

void overview_free(overview *view)
{
    if (view->log)
        journal_free(view->log);
    history_free(view->history);
    events_free(&view->past.events);
    free(view);
}

/* With --area: those in the area, and those of no single area that name one of its routers. */
static bool is_wanted(const finding *found, const chart *map, const input *in)
{
    if (found->has_area)
        return input_wants_area(in, found->area);
    for_each (const uint32_t, id, &found->routers) {
        uint32_t router = domain_find_router(map->domain, *id);
        if (router != NONE && map->node_of.at[router] != NONE)
            return true;
    }
    return !in->one_area || found->routers.count == 0;
}

static findings audit_charts(const charts *maps, const input *in, const lsa_history *history)
{
    findings wanted = {0};
    for_each (const chart, map, maps) {
        findings all = {0};
        topology_audit(&(topology_evidence){map->domain, map->missing, map->names, history}, &all);
        for_each (finding, found, &all) {
            if (is_wanted(found, map, in))
                vec_push(&wanted, *found);
            else
                finding_free(found);
        }
        vec_free(&all);
    }
    return wanted;
}

static void write_json(const map_report *report, const network *net)
{
    json_writer json;
    network_json_begin(&json, net);
    whatif_report_json(report->what_if, &json);
    topology_write_json(&json, report->maps);
    findings_write_json(&json, report->found);
    json_close_object(&json);
    json_flush(&json);
}

static void print_text(const map_report *report, const overview_options *options, bool brief)
{
    topology_lists lists = options->list ? LISTS_ALWAYS : brief ? LISTS_NEVER : LISTS_IF_SHORT;
    whatif_report_print(report->what_if, stdout);
    for_each (const chart, map, report->maps)
        topology_print(map, lists, stdout);
    findings_print(report->found, &options->findings, stdout);
}

int overview_show(overview *view, const network *net, const whatif_report *what_if, bool brief)
{
    overview_options *options = view->options;
    if (options->findings.check && lsdb_count(net->in->db) == 0)
        cli_fail("the database is empty, so there is nothing to check.");
    charts maps = charts_draw(net);
    findings found = {0};
    if (options->findings.check || !(options->dot || options->graphml))
        found = audit_charts(&maps, net->in, what_if->changes.count ? NULL : view->history);
    findings_review(&found, &options->findings);

    map_report report = {view->sources, lsdb_now(net->in->db),      &maps,
                         &found,        options->findings.accepted, &view->past,
                         what_if};
    if (options->html)
        report_write(&report, options->html);
    else if (options->dot)
        graph_write_dot(&maps, stdout);
    else if (options->graphml)
        graph_write_graphml(&maps, stdout);
    else if (view->json)
        write_json(&report, net);
    else
        print_text(&report, options, brief);

    int status = findings_status(&found, &options->findings);
    findings_free(&found);
    charts_free(&maps);
    return status;
}
