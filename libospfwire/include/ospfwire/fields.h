/*
 * Every field of a packet or an LSA by name, as a tree of objects and lists in the order of the
 * wire. One description of each structure serves both ways: a visitor is shown the tree, and an
 * encoder turns such a tree back into the same bytes, with whatever was unknown, reserved or wrong.
 */
#ifndef OSPFWIRE_FIELDS_H
#define OSPFWIRE_FIELDS_H

#include <ospfwire/auth.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ow_field_kind {
    OW_FIELD_OBJECT, /* its members follow, and then OW_FIELD_END_OBJECT */
    OW_FIELD_END_OBJECT,
    OW_FIELD_LIST, /* its items follow, and then OW_FIELD_END_LIST */
    OW_FIELD_END_LIST,
    OW_FIELD_FLAGS, /* a list of the bits that are set: words, and last any others in hex */
    OW_FIELD_NULL,
    OW_FIELD_BOOL,   /* `number` */
    OW_FIELD_NUMBER, /* `number` */
    OW_FIELD_HEX,    /* `number`, best shown in `digits` hex digits */
    OW_FIELD_ID,     /* `number`, best shown as a dotted quad */
    OW_FIELD_REAL,   /* `real` */
    OW_FIELD_WORD,   /* `bytes`: a name, a prefix or an address, in ASCII that needs no escapes */
    OW_FIELD_LABEL,  /* a word that names the number in the field before it */
    OW_FIELD_TEXT,   /* `bytes`: ASCII from the wire, which may hold control characters */
    OW_FIELD_BYTES,  /* `bytes` */
} ow_field_kind;

/* Lasts only for the call in which it is shown. */
typedef struct ow_field {
    const char *name; /* null for the items of a list, and for ends */
    uint8_t name_size;
    uint8_t digits;
    ow_field_kind kind;
    uint64_t number; /* also behind flags, and behind a word that fits in it */
    double real;
    ow_bytes bytes;
} ow_field;

typedef struct ow_visitor {
    void (*visit)(void *context, const ow_field *field);
    void *context;
} ow_visitor;

/* What a payload cannot tell by itself. */
typedef struct ow_packet_checks {
    ow_checksum checksum;
    bool has_key;       /* the next two count only if this is set */
    ow_verdict verdict; /* of ow_verify_packet */
    bool lls_verified;  /* by ow_verify_lls */
} ow_packet_checks;

/*
 * Each shows the members of one object, and is safe on any bytes at all. What cannot be decoded has
 * the members "error" and "hex". Passwords are shown as they are.
 */
void ow_visit_packet(ow_bytes payload, const ow_packet_checks *checks, const ow_visitor *visitor);
/* The header comes from `lsa->header`; if `lsa->bytes` is empty, nothing else is shown. */
void ow_visit_lsa(const ow_lsa *lsa, const ow_visitor *visitor);
void ow_visit_lsa_body(const ow_lsa *lsa, const ow_visitor *visitor);

typedef enum ow_value_kind {
    OW_VALUE_NONE,
    OW_VALUE_BOOL,
    OW_VALUE_NUMBER,
    OW_VALUE_STRING,
    OW_VALUE_LIST,
    OW_VALUE_OBJECT,
} ow_value_kind;

/* A node of a tree in the shape of JSON. All zeros stands for null and for what is absent. */
typedef struct ow_value {
    ow_value_kind kind;
    double number; /* also 0 or 1 for a bool */
    const char *string;
    size_t count; /* of a list's items */
    void *node;   /* the tree's own handle on a list or an object */
} ow_value;

/* The caller's way into its tree, whichever parser made it. */
typedef struct ow_tree {
    ow_value (*member)(void *context, void *object, const char *name);
    ow_value (*item)(void *context, void *list, size_t index);
    void *context;
} ow_tree;

/* Reads as "PATH COMPLAINT": ".lsas[0].body.metric must be a number from 0 to 16777215". */
typedef struct ow_encode_error {
    char path[160]; /* empty for the whole */
    char complaint[224];
} ow_encode_error;

/*
 * These work out lengths, counts and checksums. An LSA whose "checksum" is "bad" keeps the one that
 * it had, and an object with a "hex" member is written as that says. Digests are copied: compute
 * them with ow_seal_packet. A packet needs an empty builder.
 */
bool ow_encode_lsa(const ow_tree *tree, ow_value object, ow_dialect dialect, ow_builder *out,
                   ow_encode_error *error);
bool ow_encode_packet(const ow_tree *tree, ow_value object, const ow_address *source,
                      const ow_address *destination, ow_builder *out, ow_encode_error *error);

#ifdef __cplusplus
}
#endif

#endif
