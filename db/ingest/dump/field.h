/* The things that routers print about an LSA, and the ways in which they spell their values. */
#pragma once

#include "db/base/memory.h"

#include <ospfwire/ospfwire.h>

typedef enum field {
    F_NONE,
    /* Where the LSAs that follow belong. Names come first. */
    F_PROCESS,
    F_VRF,
    F_INTERFACE,
    F_VIEWER, /* the router whose database this is */
    F_INSTANCE,
    F_AREA,
    F_SECTION, /* an ow_lsa_kind */
    /* Only in BIRD's listing. */
    F_FACT, /* what the line says */
    F_DISTANCE,
    F_HEX_TAG,
    /* Once in an LSA. */
    F_KIND,
    F_ID,
    F_ROUTER,
    F_SEQUENCE,
    F_AGE,
    F_DO_NOT_AGE,
    F_CHECKSUM,
    F_LENGTH,
    F_OPTIONS,
    F_FLAGS,
    F_COUNT,
    F_MASK,
    F_METRIC_TYPE,
    F_FORWARDING,
    F_TAG,
    F_DESTINATION,
    F_PRIORITY,
    F_LINK_LOCAL,
    F_REFERENCED_KIND,
    F_REFERENCED_ID,
    F_REFERENCED_ROUTER,
    F_TOS,
    F_TOS_METRIC,
    /* Once in each item of its body: a link, an attached router or a prefix. */
    F_LINK_TYPE,
    F_LINK_ID,
    F_LINK_DATA,
    F_NEIGHBOR_INTERFACE,
    F_ATTACHED,
    F_PREFIX,
    F_PREFIX_LENGTH,
    F_PREFIX_OPTIONS,
    F_METRIC,
    FIELD_COUNT
} field;

typedef uint64_t field_set;
#define BIT(number) (UINT64_C(1) << (number))
#define FIELDS_FROM(first, last) (BIT((last) + 1) - BIT(first))
#define IDENTITY_FIELDS FIELDS_FROM(F_KIND, F_SEQUENCE)
#define HEAD_FIELDS FIELDS_FROM(F_KIND, F_REFERENCED_ROUTER)
#define ITEM_FIELDS FIELDS_FROM(F_LINK_TYPE, F_METRIC)

/* Beside its 24 bits, F_OPTIONS holds the router flags that Huawei prints among them, and this. */
enum { OPTION_FLAGS_SHIFT = 24, OPTION_OF_V3 = 1 << 30 };

typedef struct span {
    const char *at;
    size_t size;
} span;

/* Some fields and their values. All zeros is an empty one. */
typedef struct record {
    field_set has;
    uint32_t number[FIELD_COUNT];
    ow_address prefix;  /* F_PREFIX */
    ow_address address; /* F_FORWARDING or F_LINK_LOCAL */
} record;

static inline bool record_has(const record *values, field which)
{
    return values->has & BIT(which);
}

/* Zero if it is absent. */
static inline uint32_t record_get(const record *values, field which)
{
    return record_has(values, which) ? values->number[which] : 0;
}

static inline void record_set(record *values, field which, uint32_t number)
{
    values->has |= BIT(which);
    values->number[which] = number;
}

static inline field first_field(field_set fields)
{
    return (field)__builtin_ctzll(fields);
}

void record_copy(record *to, const record *from, field_set wanted);
ow_prefix record_prefix(const record *values);

const char *field_name(field which); /* for messages */

/* Free text has no end of its own: a name, or words for a type of LSA or link. */
bool field_is_free_text(field which);
bool field_read_text(field which, span text, record *values);

/* Reads any other field. Returns where its value ends, or null if there is none at `text`. */
const char *field_read(field which, const char *text, record *values);
