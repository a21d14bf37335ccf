#include "tools/common/fields_partial.h"

typedef struct censor {
    const ow_visitor *next;
    bool is_v2_router;
    ow_router_lsa body;
    ow_router_link link; /* the one being shown, whose type comes after what depends on it */
    uint32_t depth;
} censor;

static bool is_made_up(const censor *c, const char *name)
{
    if (!c->is_v2_router)
        return strstr(name, "interface_id") || strcmp(name, "referenced_id") == 0;
    return (strcmp(name, "data") == 0 && c->link.type != OW_LINK_STUB) ||
           (strcmp(name, "id") == 0 && c->link.type == OW_LINK_TRANSIT);
}

static void pass_on(void *context, const ow_field *field)
{
    censor *c = context;
    if (field->kind == OW_FIELD_OBJECT && c->depth++ == 0 && c->is_v2_router)
        ow_next_router_link(&c->body, &c->link);
    if (field->kind == OW_FIELD_END_OBJECT)
        c->depth--;
    ow_field unknown = {field->name, field->name_size, .kind = OW_FIELD_NULL};
    c->next->visit(c->next->context, field->name && is_made_up(c, field->name) ? &unknown : field);
}

void visit_known_fields(const ow_lsa *lsa, bool partial, const ow_visitor *visitor)
{
    censor c = {visitor, lsa->dialect == OW_V2 && lsa->kind == OW_LSA_ROUTER};
    if (c.is_v2_router)
        c.body = ow_router_body(lsa);
    ow_visit_lsa_body(lsa, partial ? &(ow_visitor){pass_on, &c} : visitor);
}
