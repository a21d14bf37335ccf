/* ospf-spf without --root: the topology and its audit, as text, JSON or a picture. */
#pragma once

#include "tools/common/findings.h"
#include "tools/common/whatif.h"

typedef struct overview_options {
    bool list;
    bool dot;
    bool graphml;
    const char *html;
    findings_options findings; /* for findings_group */
} overview_options;

cli_group overview_group(overview_options *options);

/* One of these options that was given, such as "--html", or null. They suit no other view. */
const char *overview_option_given(const overview_options *options);

typedef struct overview overview;

/* Opens the sources and reads them up to --at, taking note of their history on the way. */
overview *overview_read(overview_options *options, input *in, const cli_list *sources, bool json);
void overview_free(overview *view);

/*
 * Writes the whole answer, and returns the exit status. `what_if` tells of the what-if that made
 * `net`. With `brief`, the text leaves out the lists of routers, links and networks.
 */
int overview_show(overview *view, const network *net, const whatif_report *what_if, bool brief);
