/* ospf-pcap CAPTURE: what is in here, and what is wrong. */
#pragma once

#include "db/audit/adjacency/peering.h"
#include "db/ingest/capture.h"
#include "tools/common/findings.h"
#include "tools/common/input.h"
#include "tools/common/keys.h"

typedef struct area_summary {
    instance_id instance;
    uint32_t id;
    const char *type; /* null if no Hello tells */
    u32_vec heard;    /* the routers that sent packets */
    u32_vec known;    /* those that have a router-LSA */
    uint32_t lsas;    /* not those of AS scope */
    uint32_t missing; /* LSAs that were named and never arrived */
    bool synchronised;
} area_summary;

/* The interfaces of one link that are in the same instance, area and subnet. */
typedef struct link_summary {
    port_list ports; /* a part of summary.ports */
    const port *designated;
    const port *backup;
} link_summary;

typedef struct adjacency_summary {
    const adjacency *pair;
    const port *ends[2]; /* ascending */
} adjacency_summary;

typedef struct summary {
    const capture *cap;
    input *in;
    observer *watch;
    peering *peers;
    bool keys_tried;
    uint64_t lsas_read;
    uint32_t as_scope_lsas;
    port_list ports;
    u32_vec routers; /* all that sent packets */
    VEC(area_summary) areas;
    VEC(link_summary) links;
    VEC(adjacency_summary) adjacencies;
    findings found;
} summary;

/* Reads the capture to its end, or until Ctrl-C, and prints. Returns the exit status. */
int summary_run(capture *cap, const input_options *common, findings_options *review,
                const keyring *keys);

void summary_print_text(const summary *sum, const findings_options *review, FILE *out);
void summary_print_json(const summary *sum, FILE *out);
