/*
 * The configuration file, in INI format. What comes first, or under [speaker], is general; what is
 * under [interface NAME] holds for that interface alone.
 */
#pragma once

#include "db/ingest/stream.h"
#include "tools/speaker/settings.h"

typedef struct interface_section {
    char *name;
    assignments given;
} interface_section;

/* All zeros is an empty file. */
typedef struct config_file {
    assignments general;
    VEC(interface_section) sections;
} config_file;

/*
 * Checks the syntax and the names, but not the values. Settings of the table `anywhere` may be in
 * any section. Free the file also after a failure.
 */
bool config_file_read(config_file *file, stream *in, const setting *only_general,
                      const setting *anywhere, problem *why);
void config_file_free(config_file *file);

/* Null if there is none. */
interface_section *config_file_section(const config_file *file, const char *interface);
