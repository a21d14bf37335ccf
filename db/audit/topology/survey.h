/*
 * Which parts of a domain are in service. The LSAs of a router that died or was cut off stay for up
 * to an hour, and still claim links that their far ends have withdrawn.
 */
#pragma once

#include "db/route/completeness.h"

/* Vertices of one area that reach each other. */
typedef struct piece {
    uint32_t first; /* its lowest vertex: a router, if it has any */
    uint32_t router_count;
    uint32_t realm; /* alike for pieces, of whichever areas, that routers join */
    bool has_border_router;
    bool abandoned; /* it claims a link to the outside that is not claimed back */
    bool stranded;  /* a what-if took out a link of its that worked */
    bool live;      /* its LSAs are current, as far as can be told */
} piece;

typedef struct area_survey {
    uint32_t *piece_of; /* by vertex */
    VEC(piece) pieces;
    uint32_t main; /* the mainland of islands.h; NONE if no router is up */
} area_survey;

typedef VEC(area_survey) survey; /* by area */

survey survey_domain(const route_domain *domain);
void survey_free(survey *areas);

static inline const piece *survey_piece(const survey *areas, uint32_t area, uint32_t vertex)
{
    return &areas->at[area].pieces.at[areas->at[area].piece_of[vertex]];
}

static inline bool survey_is_live(const survey *areas, uint32_t area, uint32_t vertex)
{
    return survey_piece(areas, area, vertex)->live;
}

/* In any of its areas. */
bool survey_router_is_live(const survey *areas, const route_domain *domain, uint32_t router);

/* A what-if took out the link, or a vertex at either end. */
bool edge_is_down(const domain_area *area, const domain_edge *edge);

/* Both ends describe this very link, and it is up. */
static inline bool edge_works(const domain_area *area, const domain_edge *edge)
{
    return edge_is_paired(area, (uint32_t)(edge - area->edges.at)) && !edge_is_down(area, edge);
}

/* Whether the source holds every LSA of the area; for NONE, of every area that it shows. */
bool area_is_complete(const shortfalls *missing, uint32_t area);

/* OSPFv3's name for an interface: "10.0.0.1[5]". */
ow_text interface_text(uint32_t router, uint32_t interface);
/* A network's subnet; failing that, its designated router and that router's interface. */
ow_text network_text(const route_domain *domain, const domain_vertex *network);
