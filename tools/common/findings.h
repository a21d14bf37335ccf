/*
 * Findings as text and JSON, and the options that every auditing command shares:
 *
 *     findings_review(&list, &options);
 *     findings_print(&list, &options, stdout);    or    findings_write_json(&json, &list);
 *     return cli_finish(findings_status(&list, &options));
 */
#pragma once

#include "db/audit/finding.h"
#include "tools/common/cli.h"
#include "tools/common/json.h"

typedef struct findings_options {
    bool check;
    bool unfolded;
    cli_list accept;
    cli_list accept_files;
    uint32_t accepted; /* how many findings_review took out */
} findings_options;

cli_group findings_group(findings_options *options);

/* Takes out the accepted findings and sorts the rest. Exits if a file cannot be read. */
void findings_review(findings *list, findings_options *options);

/* A heading with the counts, then the findings. Many of one code fold to the first few. */
void findings_print(const findings *list, const findings_options *options, FILE *out);

/* Writes the member "findings". */
void findings_write_json(json_writer *json, const findings *list);

/* EXIT_FOUND if --check was given and an error is in the list. */
int findings_status(const findings *list, const findings_options *options);
