/* The OSPF packets of pcap and pcapng files, one at a time. */
#pragma once

#include "db/ingest/capture/frame.h"
#include "db/ingest/reader.h"
#include "db/ingest/stream.h"

/* How much of a source's start capture_recognise needs. */
enum { CAPTURE_MAGIC_SIZE = 12 };

bool capture_recognise(ow_bytes head);

/* A capture as a source of observations. Takes over the stream, also on failure (null). */
reader *capture_reader_open(stream *in, const reader_options *options, problem *why);

/* One or more files, merged in the order of time. */
typedef struct capture capture;

/* Null if the selection in `options` is not valid. Its strings must outlive the capture. */
capture *capture_new(const reader_options *options, problem *why);
void capture_free(capture *cap);

/* Before the first capture_next. Takes over the stream, also on failure. */
bool capture_add(capture *cap, stream *in, problem *why);

/* Between the two: the time of the first frame, or TIME_UNKNOWN; and an end, for --at. */
timestamp capture_start(const capture *cap);
void capture_ignore_after(capture *cap, timestamp end);

/*
 * Gives every OSPF packet that the selection lets through, damaged ones too. Its pointers last
 * until the next call. Reads no further than it must, so a pipe's packets come as they arrive.
 * Damage to a file ends that file, and is told to the notifier.
 */
read_result capture_next(capture *cap, captured_packet *packet, problem *why);

const char *capture_name(const capture *cap); /* for messages */
bool capture_is_live(const capture *cap);     /* some source is a pipe */

/* So far. */
const frame_counts *capture_counts(const capture *cap);
uint32_t capture_damaged_files(const capture *cap);

/* Called every few thousand frames with the bytes read of all files. False ends the capture. */
typedef bool capture_pulse(stream_progress progress);
void capture_set_pulse(capture *cap, capture_pulse *pulse);

/* At the end: tells the notifier of OSPF traffic that the capture hid or lost, and why. */
void capture_report_losses(const capture *cap);

/* At the end, if it gave no packet or no LSA: says what it held instead, and what to do. */
void capture_explain_emptiness(const capture *cap, problem *why);
