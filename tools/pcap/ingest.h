/* ospf-pcap --db: sources into a store. */
#pragma once

#include "tools/common/input.h"

/* Adds the sources, of any kind, to the store at `path`, and says what was new. Exits on failure.
 */
void ingest_sources(const char *path, const input_options *options, const cli_list *sources);
