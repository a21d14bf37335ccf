/* Reading bytes by a layout. visit.c knows the kinds of field; visit_packet.c, whole things. */
#pragma once

#include "layout.h"

typedef struct owi_walk {
    const ow_visitor *visitor;
    ow_dialect dialect;
    const uint8_t *origin; /* what an error's offset counts from */
    ow_error error;        /* why the last layout did not fit */
} owi_walk;

/* Shows the fields until one does not fit. */
bool owi_visit_layout(owi_walk *walk, ow_cursor *in, const owi_field *layout);
/* Shows all of `value`: by the layout if there is one and it fits, and else also in hex. */
void owi_visit_value(owi_walk *walk, ow_cursor value, const owi_field *layout);
/* The LSAs that an update says it holds. */
bool owi_visit_lsas(owi_walk *walk, ow_cursor *in, const char *name, size_t count);

void owi_show_error(const owi_walk *walk, const ow_error *error);

static inline bool owi_stumble(owi_walk *walk, ow_error_code code, const uint8_t *at, size_t value)
{
    return owi_fail(&walk->error, code, (size_t)(at - walk->origin), value);
}

static inline void owi_show_number(const owi_walk *walk, const char *name, ow_field_kind kind,
                                   uint64_t number)
{
    walk->visitor->visit(walk->visitor->context, &(ow_field){name, kind, number});
}

/* For the kinds that have no value. */
static inline void owi_show(const owi_walk *walk, const char *name, ow_field_kind kind)
{
    owi_show_number(walk, name, kind, 0);
}

static inline void owi_show_bytes(const owi_walk *walk, const char *name, ow_field_kind kind,
                                  ow_bytes bytes)
{
    walk->visitor->visit(walk->visitor->context, &(ow_field){name, kind, .bytes = bytes});
}

static inline void owi_show_word(const owi_walk *walk, const char *name, ow_field_kind kind,
                                 const char *word, uint64_t number)
{
    ow_field field = {name, kind, number, .bytes = {(const uint8_t *)word, strlen(word)}};
    walk->visitor->visit(walk->visitor->context, &field);
}
