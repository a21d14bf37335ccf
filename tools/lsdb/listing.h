/* ospf-lsdb: the database as a listing, or as a JSON snapshot. */
#pragma once

#include "tools/common/input.h"

typedef struct listing_options {
    bool verbose;
    cli_list types;
    cli_list routers;
    cli_list ids;
    cli_list prefixes;
} listing_options;

cli_group listing_group(listing_options *options);

/* Prints the LSAs that pass the filters, from an input that input_load returned. */
void listing_print(const input *in, const listing_options *options, bool json);
