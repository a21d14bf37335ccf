/* ospf-pcap --packets: a line for each packet, or every field of it. */
#pragma once

#include "db/ingest/capture.h"
#include "tools/common/input.h"
#include "tools/common/keys.h"

typedef struct packets_options {
    bool wanted; /* --packets */
    bool verbose;
    cli_list types;
    cli_list routers;
    const char *from;
    const char *to;
    bool show_passwords;
    bool mask_passwords;
} packets_options;

cli_group packets_group(packets_options *options);

/* The name of an option that was given and means nothing without --packets, or null. */
const char *packets_stray_option(const packets_options *options);

/*
 * Prints the rest of the capture, heeding --json, --at, --instance, --area and --names too, and
 * says how the keys fared. Exits on failure, and if the capture held no OSPF.
 */
void packets_print(capture *cap, const packets_options *options, const input_options *common,
                   const keyring *keys);
