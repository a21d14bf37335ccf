/*
 * Fields run on in a line, as "name value, name value", and wrap. A nested object or a list of
 * objects starts a line of its own, further in.
 */
#include "tools/common/fields.h"
#include "tools/common/fields_partial.h"

#include <inttypes.h>

enum { WIDTH = 100, STEP = 2, HEX_GROUP = 4 };

typedef struct page {
    FILE *out;
    int indent;
    string line;
    string piece;          /* the last field, held back in case a label follows */
    const char *separator; /* to come between the line and the piece */
    const char *list;      /* the name of a list whose first item is yet to come */
} page;

static void end_line(page *p)
{
    if (p->line.count > 0)
        fprintf(p->out, "%s\n", p->line.at);
    p->line.count = 0;
}

/* Moves the piece to the line, or to a new one if it does not fit. */
static void place_piece(page *p)
{
    if (p->piece.count == 0)
        return;
    if (p->line.count > 0 && p->line.count + p->piece.count + 3 > WIDTH) {
        string_add(&p->line, "%s", p->separator[0] == ',' ? "," : "");
        end_line(p);
    }
    if (p->line.count == 0)
        string_add(&p->line, "%*s%s", p->indent, "", p->piece.at);
    else
        string_add(&p->line, "%s%s", p->separator, p->piece.at);
    p->piece.count = 0;
    p->separator = " ";
}

static void add_name(string *to, const char *name)
{
    for (; *name; name++)
        string_add_bytes(to, *name == '_' ? " " : name, 1);
}

static void break_line(page *p)
{
    place_piece(p);
    end_line(p);
}

static void start_heading(page *p, const char *name)
{
    break_line(p);
    string_add(&p->line, "%*s", p->indent, "");
    add_name(&p->line, name ? name : "-");
    string_add(&p->line, "%s", name ? ":" : "");
    p->separator = " ";
}

static void open_object(page *p, const char *name)
{
    if (p->list)
        start_heading(p, p->list);
    p->list = NULL;
    start_heading(p, name);
    p->indent += STEP;
}

/* Leaves the piece ready for a value: after its name, or as the next in a list. */
static void start_value(page *p, const char *name)
{
    bool follows_field = p->piece.count > 0;
    place_piece(p);
    if (p->list) {
        name = p->list;
        p->list = NULL;
    }
    if (name) {
        p->separator = follows_field ? ", " : " ";
        add_name(&p->piece, name);
        string_add(&p->piece, " ");
    }
}

static void add_hex(page *p, ow_bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++) {
        if (i > 0 && i % HEX_GROUP == 0)
            place_piece(p);
        string_add(&p->piece, "%02x", bytes.data[i]);
    }
    if (bytes.size == 0)
        string_add(&p->piece, "none");
}

static void add_value(page *p, const ow_field *field)
{
    start_value(p, field->name);
    switch (field->kind) {
    case OW_FIELD_BOOL:
        string_add(&p->piece, "%s", field->number ? "yes" : "no");
        break;
    case OW_FIELD_NUMBER:
        string_add(&p->piece, "%" PRIu64, field->number);
        break;
    case OW_FIELD_HEX:
        string_add(&p->piece, "0x%0*" PRIx64, field->digits, field->number);
        break;
    case OW_FIELD_ID:
        string_add(&p->piece, "%s", ow_id_text((uint32_t)field->number).s);
        break;
    case OW_FIELD_REAL:
        string_add(&p->piece, "%.12g", field->real);
        break;
    case OW_FIELD_TEXT:
        string_add(&p->piece, "\"");
        string_add_printable(&p->piece, field->bytes.data, field->bytes.size);
        string_add(&p->piece, "\"");
        break;
    case OW_FIELD_BYTES:
        add_hex(p, field->bytes);
        break;
    default:
        string_add_bytes(&p->piece, field->bytes.data, field->bytes.size);
        break;
    }
}

static void end_list(page *p)
{
    if (p->list) {
        start_value(p, NULL);
        string_add(&p->piece, "none");
    }
}

static void print_field(void *context, const ow_field *field)
{
    page *p = context;
    switch (field->kind) {
    case OW_FIELD_OBJECT:
        open_object(p, field->name);
        break;
    case OW_FIELD_END_OBJECT:
        break_line(p);
        p->indent -= STEP;
        break;
    case OW_FIELD_LIST:
    case OW_FIELD_FLAGS:
        p->list = field->name;
        break;
    case OW_FIELD_END_LIST:
        end_list(p);
        break;
    case OW_FIELD_LABEL:
        string_add(&p->piece, " (%.*s)", (int)field->bytes.size, (const char *)field->bytes.data);
        break;
    case OW_FIELD_NULL:
        break;
    default:
        add_value(p, field);
        break;
    }
}

static void finish(page *p)
{
    break_line(p);
    vec_free(&p->line);
    vec_free(&p->piece);
}

void fields_lsa_body_text(FILE *out, const ow_lsa *lsa, bool partial, int indent)
{
    page p = {out, indent};
    visit_known_fields(lsa, partial, &(ow_visitor){print_field, &p});
    finish(&p);
}

void fields_packet_text(FILE *out, ow_bytes payload, const ow_packet_checks *checks, int indent)
{
    page p = {out, indent};
    ow_visit_packet(payload, checks, &(ow_visitor){print_field, &p});
    finish(&p);
}
