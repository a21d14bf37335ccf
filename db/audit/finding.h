/*
 * What an audit has to say. Each family of checks keeps a table of its kinds, and raises findings
 * into a list:
 *
 *     finding *found = finding_add(list, &kinds[MTU_MISMATCH], "%s and %s are stuck...", a, b);
 *     finding_name_router(found, a_id);
 *     finding_subject(found, "%s", ow_id_text(a_id).s);
 */
#pragma once

#include "db/base/text.h"
#include "db/lsdb/lsdb.h"

/* Worst first. An error means that something is broken now: a healthy network has none. */
typedef enum severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_INFO, SEVERITY_COUNT } severity;

const char *severity_name(severity level); /* "error", "warning", "info" */

/* A family's table of these ends with a row of zeros. */
typedef struct finding_kind {
    const char *code; /* stable */
    severity severity;
    const char *advice;
} finding_kind;

typedef struct finding {
    const finding_kind *kind;
    severity severity;  /* the kind's, unless the check knows better */
    const char *advice; /* likewise; not owned */
    string message;     /* whole sentences on one line; a check may add to it */
    /*
     * Tells this finding from others of its kind, alike in every run, so that it can be accepted.
     * Made of IDs and addresses, never of names, times or counts.
     */
    string subject;
    instance_id instance; /* 0 if it concerns no single one */
    bool has_area;
    uint32_t area;
    uint64_t weight; /* among findings of one kind, the heavier comes first */
    u32_vec routers; /* IDs */
    VEC(ow_prefix) prefixes;
    VEC(uint64_t) frames;
    VEC(lsdb_key) lsas;
} finding;

/* All zeros is an empty list. */
typedef VEC(finding) findings;

/* The result lasts until the next finding is added. */
finding *finding_add(findings *list, const finding_kind *kind, const char *format, ...)
    PRINTF_LIKE(3, 4);
finding *finding_add_list(findings *list, const finding_kind *kind, const char *format,
                          va_list arguments) PRINTF_LIKE(3, 0);
void finding_free(finding *found);
void findings_free(findings *list);

/* Adds a part to the subject, after a comma if it is not the first. No spaces. */
void finding_subject(finding *found, const char *format, ...) PRINTF_LIKE(2, 3);
void finding_set_area(finding *found, uint32_t area);

/* Evidence. Each ignores a repeat, and all that comes after the first MAX_EVIDENCE. */
enum { MAX_EVIDENCE = 100 };
void finding_name_router(finding *found, uint32_t router);
void finding_name_prefix(finding *found, const ow_prefix *prefix);
void finding_cite_frame(finding *found, uint64_t frame);
void finding_cite_lsa(finding *found, const lsdb_key *key);

/* By severity, code, weight, instance and subject. */
void findings_sort(findings *list);
uint32_t findings_count(const findings *list, severity level);
