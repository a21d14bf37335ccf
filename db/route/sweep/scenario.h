/* All that one failure changes in a domain, in a form that is quick to put in and take out. */
#pragma once

#include "db/route/whatif/edit.h"

/* An arc that is cut becomes a loop from its vertex to itself, so that all keep their numbers. */
typedef struct arc_change {
    uint32_t from;
    uint32_t arc;
    domain_arc before;
    domain_arc after;
} arc_change;

/* What concerns one area; or all, if `area` is NONE, since the edits are of externals. */
typedef struct scene {
    uint32_t area;
    bool is_reshaped; /* by more than cuts: a virtual link's cost, or a router's flags */
    domain_edits edits;
    VEC(arc_change) arcs;
    u32_vec gone; /* prefixes to pay no heed to: no one has them, and nothing hangs on them */
} scene;

typedef VEC(scene) scenario; /* by area */

/* How the editor's domain differs from `original`. Leaves its arcs alone. */
scenario scenario_of(const editor *pen, const route_domain *original);
void scenario_free(scenario *story);

const scene *scenario_scene(const scenario *story, uint32_t area); /* null if there is none */

void scene_enter(const scene *part, route_domain *domain);
void scene_leave(const scene *part, route_domain *domain, const route_domain *original);
