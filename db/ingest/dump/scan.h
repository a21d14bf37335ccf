/* One pass over a text, which may hold the output of many commands, routers and vendors. */
#pragma once

#include "db/ingest/dump/contents.h"
#include "db/ingest/stream.h"

/* Fails if the text cannot be read, passes a limit, or shows no trace of a database. */
bool scan_text(stream *in, contents *found, const notifier *notices, problem *why);
