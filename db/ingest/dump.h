/* A link-state database as a router prints it. docs/dumps.md lists the vendors and commands. */
#pragma once

#include "db/ingest/reader.h"
#include "db/ingest/stream.h"

/* Is this text at all? A database may start anywhere in it, so other kinds are tried first. */
bool dump_recognise(ow_bytes head);

/* Takes over the stream, even on failure. Fails if the text shows no trace of a database. */
reader *dump_reader_open(stream *in, const reader_options *options, problem *why);

/*
 * Adds a further text in the same way, before the first `next`. Texts are judged together: one may
 * hold the network-LSAs that another lacks, or show that two processes are one network.
 */
bool dump_reader_add(reader *self, stream *in, problem *why);
