/* Changes to a domain's parts in place, which keep every index and can be taken back. */
#pragma once

#include "db/route/walk.h"

typedef enum domain_part {
    PART_VERTEX,
    PART_EDGE,
    PART_STUB,
    PART_SUMMARY,
    PART_ASBR_SUMMARY,
    PART_EXTERNAL,
} domain_part;

/* All that can change about one part. Has no padding. */
typedef struct domain_edit {
    uint32_t area; /* NONE for an external, also of type 7 */
    uint32_t index;
    uint32_t cost;
    uint8_t part; /* a domain_part */
    bool down;
    uint8_t flags;         /* of a vertex */
    ow_address forwarding; /* of an external */
} domain_edit;

typedef VEC(domain_edit) domain_edits;

/* The part as it is: an edit that would change nothing. */
domain_edit edit_of(const route_domain *domain, domain_part part, uint32_t area, uint32_t index);

/* Changes to vertices and edges reach the arcs only at the next domain_index. */
void edit_apply(route_domain *domain, const domain_edit *edit);

/* Gives the edit's part the state that it has in `original`, of which `domain` is a copy. */
void edit_undo(route_domain *domain, const route_domain *original, const domain_edit *edit);

/* Changes a domain, and lists what changed. */
typedef struct editor {
    route_domain *domain;
    domain_edits log;
} editor;

/* Does nothing if the part is in that state already. */
void editor_apply(editor *pen, const domain_edit *edit);
void editor_take_down(editor *pen, domain_part part, uint32_t area, uint32_t index);
void editor_set_cost(editor *pen, domain_part part, uint32_t area, uint32_t index, uint32_t cost);
void editor_clear_flag(editor *pen, uint32_t area, uint32_t vertex, uint8_t flag);
