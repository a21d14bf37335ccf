/* Opens sources of any kind, told apart by their content. */
#pragma once

#include "db/ingest/reader.h"

/* One reader over all the paths, merged in the order of time. Null on failure. */
reader *source_open_all(const char *const *paths, size_t count, const reader_options *options,
                        problem *why);
