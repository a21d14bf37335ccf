/* Writing bytes by a layout. encode.c knows the kinds of field; encode_packet.c, whole things. */
#pragma once

#include "layout.h"

/* A value of the caller's tree, and the way to it for messages. */
typedef struct owi_node {
    ow_value value;
    const struct owi_node *parent;
    const char *name; /* null for a list's item */
    size_t index;
} owi_node;

typedef struct owi_encoder {
    const ow_tree *tree;
    ow_dialect dialect;
    ow_builder *out;
    ow_encode_error *error;
} owi_encoder;

/* Of kind OW_VALUE_NONE if there is none. The parent must outlive it. */
owi_node owi_member(const owi_encoder *e, const owi_node *object, const char *name);

static inline bool owi_given(const owi_node *node)
{
    return node->value.kind != OW_VALUE_NONE;
}

static inline bool owi_says(const owi_node *node, const char *word)
{
    return node->value.kind == OW_VALUE_STRING && strcmp(node->value.string, word) == 0;
}

/* All of these return false after filling in the error. */
__attribute__((format(printf, 3, 4))) bool owi_refuse(const owi_encoder *e, const owi_node *node,
                                                      const char *expected, ...);
bool owi_require_object(const owi_encoder *e, const owi_node *node);
/* The value of the object's member that `field` describes, which must be of a number's kind. */
bool owi_get_number(const owi_encoder *e, const owi_node *object, const owi_field *field,
                    uint64_t *number);

/* Writes nothing for a node that is not given. */
bool owi_encode_hex(const owi_encoder *e, const owi_node *node);
bool owi_encode_layout(const owi_encoder *e, const owi_node *object, const owi_field *layout);
/* The inverse of owi_visit_value. */
bool owi_encode_value(const owi_encoder *e, const owi_node *object, const owi_field *layout);
bool owi_encode_lsa_header(const owi_encoder *e, const owi_node *object);
bool owi_encode_lsa(const owi_encoder *e, const owi_node *object);
