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

/* Inline, so that the size of a literal name is known without a look at it. */
static inline ow_field owi_named(const char *name, ow_field_kind kind)
{
    return (ow_field){name, name ? (uint8_t)strlen(name) : 0, .kind = kind};
}

static inline void owi_show_field(const owi_walk *walk, const ow_field *field)
{
    walk->visitor->visit(walk->visitor->context, field);
}

static inline void owi_show_number(const owi_walk *walk, const char *name, ow_field_kind kind,
                                   uint64_t number)
{
    ow_field field = owi_named(name, kind);
    field.number = number;
    owi_show_field(walk, &field);
}

/* For the kinds that have no value. */
static inline void owi_show(const owi_walk *walk, const char *name, ow_field_kind kind)
{
    owi_show_number(walk, name, kind, 0);
}

static inline void owi_show_bytes(const owi_walk *walk, const char *name, ow_field_kind kind,
                                  ow_bytes bytes)
{
    ow_field field = owi_named(name, kind);
    field.bytes = bytes;
    owi_show_field(walk, &field);
}

static inline ow_bytes owi_word(const char *word)
{
    return (ow_bytes){(const uint8_t *)word, strlen(word)};
}

static inline void owi_show_word(const owi_walk *walk, const char *name, ow_field_kind kind,
                                 const char *word, uint64_t number)
{
    ow_field field = owi_named(name, kind);
    field.number = number;
    field.bytes = owi_word(word);
    owi_show_field(walk, &field);
}
