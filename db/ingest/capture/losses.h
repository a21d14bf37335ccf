/* Words for what a capture lacks. */
#pragma once

#include "db/base/problem.h"
#include "db/ingest/capture/frame.h"

#define HOW_TO_CAPTURE "tcpdump -i INTERFACE -s 0 -w FILE proto 89"

/* `name` is the capture's, fit to begin a sentence. */
void losses_report(const char *name, const frame_counts *counts, const notifier *to);
void losses_explain_emptiness(const char *name, const frame_decoder *decoder, problem *why);
