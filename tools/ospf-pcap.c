/* ospf-pcap: what a capture holds, and what is wrong in it. */
#include "tools/pcap/encode.h"
#include "tools/pcap/ingest.h"
#include "tools/pcap/packets.h"
#include "tools/pcap/summary.h"

#include <sys/resource.h>

static const cli_command command = {
    .name = "ospf-pcap",
    .usage = "[OPTION]... CAPTURE...\n"
             "--packets [-v] [OPTION]... CAPTURE...\n"
             "--db STORE [OPTION]... SOURCE...\n"
             "--encode -o OUT.pcap FILE.jsonl...",
    .summary = "Show the OSPF in a capture, and find why routers do not peer.\n"
               "A CAPTURE is pcap or pcapng, plain or compressed with gzip or zstd; - is standard "
               "input.\nSeveral are merged by time.",
    .examples = "ospf-pcap link.pcap\n"
                "  routers, areas, adjacencies, and what is wrong\n"
                "tcpdump -U -w - proto 89 | ospf-pcap --packets -\n"
                "  a line for each packet as it arrives\n"
                "ospf-pcap --key 1:secret --vlan 10 trunk.pcapng\n"
                "  one VLAN, with its digests verified\n"
                "ospf-pcap --db net.db link.pcap\n"
                "  keep every LSA in a store for ospf-lsdb, ospf-spf and ospf-diff",
};

typedef struct pcap_options {
    const char *db;
    input_options common;
    findings_options review;
    packets_options packets;
    encode_options encode;
    key_options keys;
} pcap_options;

static cli_list parse_options(pcap_options *options, int argc, char **argv)
{
    static const cli_option storing[] = {
        {"db", 0, CLI_TEXT, offsetof(pcap_options, db), "STORE",
         "add the sources (captures, routers' text, snapshots or stores) to this SQLite file"},
        {0},
    };
    const cli_group groups[] = {
        input_group(&options->common),    findings_group(&options->review),
        packets_group(&options->packets), keys_group(&options->keys),
        {"Storing", storing, options},    encode_group(&options->encode),
    };
    return cli_parse(&command, groups, COUNT_OF(groups), argc, argv);
}

static void refuse_contradictions(const pcap_options *options)
{
    int jobs = (options->db != NULL) + options->packets.wanted + options->encode.wanted;
    if (jobs > 1)
        cli_bad_usage("--packets, --db and --encode are separate jobs; give one of them.");
    const findings_options *review = &options->review;
    if (jobs &&
        (review->check || review->unfolded || review->accept.count || review->accept_files.count))
        cli_bad_usage(
            "findings belong to the summary; run it without --packets, --db or --encode.");
    const char *stray = options->packets.wanted ? NULL : packets_stray_option(&options->packets);
    if (stray)
        cli_bad_usage("--%s needs --packets.", stray);
    if (options->encode.output && !options->encode.wanted)
        cli_bad_usage("-o needs --encode; to keep other output, redirect it.");
}

/* Captures are merged by time, so all are open at once; a ring of them can be thousands. */
static void allow_many_files(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

static capture *open_captures(const cli_list *paths, reader_options reading)
{
    if (paths->count == 0)
        cli_bad_usage(
            "no capture was given.\nName a pcap or pcapng file, or - for standard input.");
    allow_many_files();
    problem why;
    reading.notices = cli_notifier;
    capture *cap = capture_new(&reading, &why);
    if (!cap)
        cli_bad_usage("%s", why.message);
    for_each (const char *const, path, paths) {
        stream *in = stream_open(*path, &why);
        if (!in || !capture_add(cap, in, &why))
            cli_fail("%s", why.message);
    }
    return cap;
}

int main(int argc, char **argv)
{
    static pcap_options options; /* its lists last as long as the program */
    cli_list operands = parse_options(&options, argc, argv);
    refuse_contradictions(&options);
    keyring keys = keys_load(&options.keys);
    int status = EXIT_DONE;
    if (options.encode.wanted) {
        encode_files(&options.encode, &keys, &operands);
    } else if (options.db) {
        if (keys.count)
            cli_warn("--db does not verify authentication.\nRun without it to try the keys.");
        ingest_sources(options.db, &options.common, &operands);
    } else {
        capture *cap = open_captures(&operands, options.common.reading);
        if (options.packets.wanted)
            packets_print(cap, &options.packets, &options.common, &keys);
        else
            status = summary_run(cap, &options.common, &options.review, &keys);
        capture_free(cap);
    }
    keys_free(&keys);
    vec_free(&operands);
    return cli_finish(status);
}
