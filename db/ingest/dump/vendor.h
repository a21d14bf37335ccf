/* A kind of router: how to know its text, how to read it, and which commands print it. */
#pragma once

#include "db/base/text.h"
#include "db/ingest/dump/pattern.h"
#include "db/lsdb/observation.h"

/* As instance_of gives them, for the first ID of each family (RFC 5838 2.1). */
enum { INSTANCE_V2 = 2 << 8, INSTANCE_V3 = 3 << 8, INSTANCE_V3_IPV4 = 3 << 8 | 64 };

#define IMPLIES_V2 .implies = {F_INSTANCE, INSTANCE_V2}
#define IMPLIES_V3 .implies = {F_INSTANCE, INSTANCE_V3}
#define IMPLIES_V3_IPV4 .implies = {F_INSTANCE, INSTANCE_V3_IPV4}

#define PATTERNS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct vendor {
    const char *name;
    /* Lines that tell it from others with its layout. A layout itself is known by its headings. */
    const char *const *signs;
    const rule *layout;
    const rule *quirks; /* tried before the layout */
    /* Bits that it does not print, and that an LSA's checksum must settle. */
    uint8_t unprinted_options; /* OSPFv2 */
    uint8_t unprinted_flags;
    bool has_no_nssa;
    /* For OSPFv2 and OSPFv3: the whole database. KIND stands for each of the words after a colon.
     */
    const char *commands[2];
} vendor;

extern const rule classic_layout[];

extern const vendor vendor_classic, vendor_ios, vendor_ios_xr, vendor_nx_os, vendor_arista,
    vendor_frr, vendor_openbsd, vendor_huawei, vendor_huawei_v3, vendor_junos, vendor_nokia,
    vendor_bird;

/* The vendor that this line is a sign of; otherwise `current`. */
const vendor *vendor_by_sign(const vendor *current, const char *line);
/* The vendor with another layout in which this line is a heading, or null. */
const vendor *vendor_by_heading(const vendor *current, const char *line, phrase *found);

bool vendor_match(const vendor *maker, const char *text, phrase *found);

/* Adds the commands to run, each on a line of its own. */
void vendor_add_commands(const vendor *maker, ow_dialect dialect, string *to);
