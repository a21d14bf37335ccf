/* Reads back what `ospf-lsdb --json` wrote. docs/store.md describes the format. */
#pragma once

#include "db/ingest/reader.h"
#include "db/ingest/stream.h"

#define SNAPSHOT_FORMAT "ospfkit-snapshot"

/* Whether these first bytes are for snapshot_reader_open: those of any JSON object are. */
bool snapshot_recognise(ow_bytes head);

/* Takes over the stream, even when it fails and returns null. */
reader *snapshot_reader_open(stream *in, const reader_options *options, problem *why);

/* Stable: "not-running", "no-adjacency", "history-dropped", "not-printed". */
const char *snapshot_gap_name(gap_cause cause);
