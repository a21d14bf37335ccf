/* Whether a database can support an answer, and what it lacks if not. */
#pragma once

#include "db/route/table.h"

typedef struct shortfall {
    const char *code; /* stable: "lsas-not-seen", "dangling-links", "area-not-seen", ... */
    uint32_t area;    /* its index in the domain; NONE if it concerns the whole instance */
    uint32_t router;  /* if it concerns only this router's table; else NONE */
    char *message;
    const char *advice;
} shortfall;

typedef VEC(shortfall) shortfalls;

/* Judges from DD exchanges, acknowledgments, gaps in coverage and dangling references. */
shortfalls completeness_judge(const lsdb *db, const route_domain *domain, const name_table *names);
void shortfalls_free(shortfalls *list);

/* `root` may be NONE, for any. */
bool shortfall_affects(const shortfall *lack, const route_domain *domain, uint32_t root);
