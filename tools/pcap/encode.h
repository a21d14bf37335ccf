/* ospf-pcap --encode: a capture from the JSON that --packets --json writes. */
#pragma once

#include "tools/common/keys.h"

typedef struct encode_options {
    bool wanted; /* --encode */
    const char *output;
} encode_options;

cli_group encode_group(encode_options *options);

/* Exits on failure, and then leaves the output file as it was. */
void encode_files(const encode_options *options, const keyring *keys, const cli_list *files);
