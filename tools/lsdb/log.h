/* ospf-lsdb --log: what changed, and when. */
#pragma once

#include "tools/lsdb/listing.h"

typedef struct log_options {
    bool log;
    const char *from;
} log_options;

cli_group log_group(log_options *options);

/* Reads the sources into a new input, and prints events as they come. Heeds --router and --prefix.
 */
void log_print(input *in, const cli_list *sources, const log_options *options,
               const listing_options *filters, bool json);
