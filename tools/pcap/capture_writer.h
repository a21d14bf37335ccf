/* Writes OSPF packets to a pcap file, in IP and Ethernet headers made up to suit them. */
#pragma once

#include "db/base/problem.h"
#include "db/base/timestamp.h"

#include <ospfwire/bytes.h>

typedef struct envelope {
    timestamp time;
    uint16_t vlan; /* 0 for none */
    ow_address source;
    ow_address destination; /* of the same family */
    uint8_t ttl;
} envelope;

/* The most that a pcap file's 32 bits of seconds, a VLAN tag and one IP datagram can hold. */
#define MAX_PCAP_TIME ((INT64_C(1) << 32) * SECOND - 1)
enum { MAX_VLAN = 4094, MAX_IPV4_PAYLOAD = 65515, MAX_IPV6_PAYLOAD = 65535 };

typedef struct capture_writer capture_writer;

/* "-" is standard output. Null on failure. */
capture_writer *capture_writer_open(const char *path, problem *why);
bool capture_writer_add(capture_writer *writer, const envelope *around, ow_bytes payload,
                        problem *why);
/* Only this gives a file its name; without it, whatever was there is left as it was. */
bool capture_writer_commit(capture_writer *writer, problem *why);
void capture_writer_close(capture_writer *writer);
