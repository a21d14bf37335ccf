/* Text that people offer in place of a database. */
#pragma once

#include "db/base/problem.h"

/* What a line shows its text to be, such as "a routing table", or null. */
const char *mistaken_for_database(const char *line);

/* Says that the file holds no database, what it `seems` to be if not null, and what would do. */
bool explain_mistake(const char *file, const char *seems, problem *why);
