/* ospf-diff --history: each change of one router's routes, with the LSAs that caused it. */
#pragma once

#include "tools/common/network.h"

typedef struct timeline_request {
    const char *root;
    const char *to; /* an address or a prefix, or null for every route */
    const char *from;
    const settings_options *settings;
    bool json;
} timeline_request;

/* Reads the sources into a new input, and writes changes as they come. True if there was any. */
bool timeline_show(const timeline_request *request, input *in, const cli_list *sources);
