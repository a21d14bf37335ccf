/* A link-state database as a router prints it. docs/dumps.md lists the vendors and commands. */
#pragma once

#include "db/ingest/reader.h"
#include "db/ingest/stream.h"

/* Is this text at all? A database may start anywhere in it, so other kinds are tried first. */
bool dump_recognise(ow_bytes head);

/*
 * Takes over the stream, even on failure. Fails if the text holds no database that can be used, or
 * several and `options->process` does not choose one.
 */
reader *dump_reader_open(stream *in, const reader_options *options, problem *why);
