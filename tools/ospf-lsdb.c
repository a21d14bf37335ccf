/* ospf-lsdb: the link-state database, and its history. */
#include "tools/lsdb/listing.h"
#include "tools/lsdb/log.h"

static const cli_command command = {
    .name = "ospf-lsdb",
    .usage = "[-v] [OPTION]... SOURCE...\n"
             "--log [--from TIME] [OPTION]... SOURCE...",
    .summary =
        "Show an OSPF link-state database, or what changed in it and when.\n"
        "A SOURCE is a capture, a store, a JSON snapshot or a router's text dump; several merge.",
    .examples = "ospf-lsdb net.db\n"
                "    A line for each LSA.\n"
                "ospf-lsdb -v --router 10.255.0.4 --at +60 capture.pcap\n"
                "    Every field of one router's LSAs, a minute into the capture.\n"
                "ospf-lsdb --json net.db > monday.json\n"
                "    Save a snapshot, which every command takes as a source.\n"
                "ospf-lsdb --log --from 2026-01-04T22:00:00Z net.db\n"
                "    What has changed since last night.",
};

int main(int argc, char **argv)
{
    static listing_options listing;
    static log_options log;
    static input_options reading;
    const cli_group groups[] = {listing_group(&listing), log_group(&log), input_group(&reading)};
    cli_list sources = cli_parse(&command, groups, COUNT_OF(groups), argc, argv);
    if (log.from && !log.log)
        cli_bad_usage("--from needs --log.");
    if (log.log && (listing.verbose || listing.types.count || listing.ids.count))
        cli_bad_usage("-v, --type and --id are for the listing, and do not go with --log.");

    input *in = log.log ? input_new(&reading) : input_load(&reading, &sources);
    if (log.log)
        log_print(in, &sources, &log, &listing, reading.json);
    else
        listing_print(in, &listing, reading.json);
    input_free(in);
    vec_free(&sources);
    return cli_finish(EXIT_DONE);
}
