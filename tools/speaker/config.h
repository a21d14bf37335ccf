/* All that ospf-speaker is told. Flags win over an interface's section, and that over [speaker]. */
#pragma once

#include "tools/speaker/config_file.h"
#include "tools/speaker/http.h"
#include "tools/speaker/link_options.h"

#include <stdio.h>

typedef struct service_options {
    cli_list interfaces;
    const char *db;
    const char *names;
    const char *user;
    http_endpoint metrics; /* off if its port is 0 */
    timestamp retention;   /* 0 for ever */
    size_t queue_size;
    uint32_t timeout; /* seconds */
    uint32_t max_neighbors;
    uint32_t max_lsas;
    bool once;
    bool listen_only;
    bool json;
    bool quiet;
    bool verbose;
} service_options;

extern const setting service_option_table[];

typedef struct interface_config {
    const char *name;
    link_options options;
} interface_config;

typedef struct config {
    const char *path; /* null without a file */
    const assignments *flags;
    config_file file;
    service_options service;
    VEC(interface_config) interfaces;
} config;

/* Reads the file, if any, and the key files. `path` and `flags` must outlive it. Null on failure.
 */
config *config_load(const char *path, const assignments *flags, problem *why);
void config_free(config *settings); /* takes null */

/* Null if that interface is not among them. */
const interface_config *config_interface(const config *settings, const char *name);
bool config_interfaces_exist(const config *settings, problem *why);

/* Warns of each difference that takes a restart. */
void config_report_fixed_changes(const config *running, const config *next, const notifier *to);

/* What was set, as a file with the same effect would say it; but without secrets. */
void config_print(const config *settings, FILE *out);
