/* One packet in one line. */
#pragma once

#include "db/base/names.h"
#include "db/ingest/capture/frame.h"

/* Adds printable text. The packet's `ospf` holds whatever ow_packet_read made of it. */
void packet_line(string *to, const captured_packet *packet, const ow_packet_checks *checks,
                 const name_table *names);
