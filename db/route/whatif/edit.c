#include "db/route/whatif/edit.h"

/* Where a part keeps what can change; null for what it lacks. */
typedef struct part_fields {
    bool *down;
    uint32_t *cost;
    uint8_t *flags;
    ow_address *forwarding;
} part_fields;

static inline part_fields fields_of(const route_domain *domain, const domain_edit *edit)
{
    if (edit->part == PART_EXTERNAL) {
        domain_external *external = &domain->externals.at[edit->index];
        return (part_fields){&external->down, &external->cost, .forwarding = &external->forwarding};
    }
    const domain_area *area = &domain->areas.at[edit->area];
    uint32_t i = edit->index;
    switch (edit->part) {
    case PART_VERTEX:
        return (part_fields){&area->vertices.at[i].down, .flags = &area->vertices.at[i].flags};
    case PART_EDGE:
        return (part_fields){&area->edges.at[i].down, &area->edges.at[i].cost};
    case PART_STUB:
        return (part_fields){&area->stubs.at[i].down, &area->stubs.at[i].cost};
    case PART_SUMMARY:
        return (part_fields){&area->summaries.at[i].down, &area->summaries.at[i].cost};
    default:
        return (part_fields){&area->asbr_summaries.at[i].down, &area->asbr_summaries.at[i].cost};
    }
}

static inline void copy_fields(part_fields to, part_fields from)
{
    *to.down = *from.down;
    if (to.cost && from.cost)
        *to.cost = *from.cost;
    if (to.flags && from.flags)
        *to.flags = *from.flags;
    if (to.forwarding && from.forwarding)
        *to.forwarding = *from.forwarding;
}

static inline part_fields fields_within(domain_edit *edit)
{
    return (part_fields){&edit->down, &edit->cost, &edit->flags, &edit->forwarding};
}

domain_edit edit_of(const route_domain *domain, domain_part part, uint32_t area, uint32_t index)
{
    domain_edit edit = {area, index, .part = (uint8_t)part};
    copy_fields(fields_within(&edit), fields_of(domain, &edit));
    return edit;
}

void edit_apply(route_domain *domain, const domain_edit *edit)
{
    domain_edit values = *edit;
    copy_fields(fields_of(domain, edit), fields_within(&values));
}

void edit_undo(route_domain *domain, const route_domain *original, const domain_edit *edit)
{
    copy_fields(fields_of(domain, edit), fields_of(original, edit));
}

void editor_apply(editor *pen, const domain_edit *edit)
{
    domain_edit now = edit_of(pen->domain, edit->part, edit->area, edit->index);
    if (memcmp(&now, edit, sizeof now) == 0)
        return;
    edit_apply(pen->domain, edit);
    vec_push(&pen->log, *edit);
}

void editor_take_down(editor *pen, domain_part part, uint32_t area, uint32_t index)
{
    domain_edit edit = edit_of(pen->domain, part, area, index);
    edit.down = true;
    editor_apply(pen, &edit);
}

void editor_set_cost(editor *pen, domain_part part, uint32_t area, uint32_t index, uint32_t cost)
{
    domain_edit edit = edit_of(pen->domain, part, area, index);
    edit.cost = cost;
    editor_apply(pen, &edit);
}

void editor_clear_flag(editor *pen, uint32_t area, uint32_t vertex, uint8_t flag)
{
    domain_edit edit = edit_of(pen->domain, PART_VERTEX, area, vertex);
    edit.flags &= (uint8_t)~flag;
    editor_apply(pen, &edit);
}
