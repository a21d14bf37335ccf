/* For the programs that time one step from inside. */
#pragma once

#include "tools/common/input.h"

#include <stdio.h>
#include <time.h>

static inline double probe_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The database of the program's one operand. */
static inline input *probe_load(int argc, char **argv)
{
    if (argc != 2)
        cli_fail("usage: %s SOURCE", argv[0]);
    const char *path = argv[1];
    return input_load(&(input_options){0}, &(cli_list){&path, 1, 1});
}

static inline instance_id probe_instance(const input *in)
{
    return lsdb_areas_of(in->db)->at[0].instance;
}
