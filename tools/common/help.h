/* The text of --help. */
#pragma once

#include "tools/common/cli.h"

void help_print(const cli_command *command, const cli_group *groups, size_t group_count);
