/* One LSA as its fields arrive, and the wire bytes that they add up to. */
#pragma once

#include "db/ingest/dump/vendor.h"

/* A link's metric for a further TOS or topology (RFC 4915). */
typedef struct tos_metric {
    uint32_t item;
    uint8_t tos;
    uint16_t metric;
} tos_metric;

/* All zeros is an empty one. */
typedef struct draft {
    record head;
    VEC(record) items;
    VEC(tos_metric) tos_metrics;
} draft;

void draft_clear(draft *lsa);
void draft_free(draft *lsa);

/* A field that the last item already has starts the next one, whatever order a vendor prints in. */
void draft_add(draft *lsa, const record *values);

static inline ow_lsa_kind draft_kind(const draft *lsa)
{
    return (ow_lsa_kind)record_get(&lsa->head, F_KIND);
}

/* 2 or 3 if its fields show the version of OSPF; else 0. */
uint8_t draft_version(const draft *lsa);
ow_lsa_header draft_header(const draft *lsa, ow_dialect dialect);

/* Appends the LSA to an empty builder, with a checksum of its own. Absent fields are zero. */
void draft_write(const draft *lsa, ow_dialect dialect, ow_builder *out);
