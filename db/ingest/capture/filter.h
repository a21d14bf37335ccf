/* A BPF expression, compiled for each link type as it turns up. */
#pragma once

#include "db/base/problem.h"
#include "db/ingest/capture/frame.h"

typedef struct frame_filter frame_filter;

/* Null if the expression is not valid. It must outlive the filter, and so must `notices`. */
frame_filter *filter_new(const char *expression, const notifier *notices, problem *why);
void filter_free(frame_filter *filter);

/* Where the expression has no meaning, such as "vlan 10" for raw IP, it warns and passes none. */
bool filter_passes(frame_filter *filter, const frame *in);

/* "IEEE802_11 (105)" */
ow_text link_type_text(uint32_t link_type);
