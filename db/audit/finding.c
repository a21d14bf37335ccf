#include "db/audit/finding.h"

const char *severity_name(severity level)
{
    static const char *const names[SEVERITY_COUNT] = {"error", "warning", "info"};
    return names[level];
}

finding *finding_add_list(findings *list, const finding_kind *kind, const char *format,
                          va_list arguments)
{
    finding found = {.kind = kind, .severity = kind->severity, .advice = kind->advice};
    string_add_list(&found.message, format, arguments);
    vec_push(list, found);
    return vec_last(list);
}

finding *finding_add(findings *list, const finding_kind *kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    finding *found = finding_add_list(list, kind, format, arguments);
    va_end(arguments);
    return found;
}

void finding_free(finding *found)
{
    vec_free(&found->message);
    vec_free(&found->subject);
    vec_free(&found->routers);
    vec_free(&found->prefixes);
    vec_free(&found->frames);
    vec_free(&found->lsas);
}

void findings_free(findings *list)
{
    for_each (finding, found, list)
        finding_free(found);
    vec_free(list);
}

void finding_subject(finding *found, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    string_separate(&found->subject, ",");
    string_add_list(&found->subject, format, arguments);
    va_end(arguments);
}

void finding_set_area(finding *found, uint32_t area)
{
    found->has_area = true;
    found->area = area;
}

static bool is_new_evidence(const void *items, uint32_t count, const void *item, size_t size)
{
    if (count >= MAX_EVIDENCE)
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (memcmp((const char *)items + i * size, item, size) == 0)
            return false;
    return true;
}

void finding_name_router(finding *found, uint32_t router)
{
    if (is_new_evidence(found->routers.at, found->routers.count, &router, sizeof router))
        vec_push(&found->routers, router);
}

void finding_name_prefix(finding *found, const ow_prefix *prefix)
{
    if (is_new_evidence(found->prefixes.at, found->prefixes.count, prefix, sizeof *prefix))
        vec_push(&found->prefixes, *prefix);
}

void finding_cite_frame(finding *found, uint64_t frame)
{
    if (is_new_evidence(found->frames.at, found->frames.count, &frame, sizeof frame))
        vec_push(&found->frames, frame);
}

void finding_cite_lsa(finding *found, const lsdb_key *key)
{
    if (is_new_evidence(found->lsas.at, found->lsas.count, key, sizeof *key))
        vec_push(&found->lsas, *key);
}

static int compare_findings(const void *left, const void *right)
{
    const finding *a = left, *b = right;
    int order = COMPARE(a->severity, b->severity);
    order = order ? order : strcmp(a->kind->code, b->kind->code);
    order = order ? order : COMPARE(b->weight, a->weight);
    order = order ? order : COMPARE(a->instance, b->instance);
    order = order ? order : strverscmp(string_text(&a->subject), string_text(&b->subject));
    return order ? order : strcmp(string_text(&a->message), string_text(&b->message));
}

void findings_sort(findings *list)
{
    vec_sort(list, compare_findings);
}

uint32_t findings_count(const findings *list, severity level)
{
    uint32_t count = 0;
    for_each (const finding, found, list)
        count += found->severity == level;
    return count;
}
