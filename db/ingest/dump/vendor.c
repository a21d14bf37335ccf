#include "db/ingest/dump/vendor.h"

/* Where signs overlap, the narrower comes first. The first with a layout stands for it. */
static const vendor *const vendors[] = {
    &vendor_classic, &vendor_nx_os,     &vendor_arista, &vendor_ios,   &vendor_ios_xr, &vendor_frr,
    &vendor_openbsd, &vendor_huawei_v3, &vendor_huawei, &vendor_junos, &vendor_nokia,  &vendor_bird,
};

const vendor *vendor_by_sign(const vendor *current, const char *line)
{
    if (patterns_skip(current->signs, line))
        return current;
    for (size_t i = 0; i < COUNT_OF(vendors); i++)
        if (patterns_skip(vendors[i]->signs, line))
            return vendors[i];
    return current;
}

const vendor *vendor_by_heading(const vendor *current, const char *line, phrase *found)
{
    const rule *tried = NULL;
    for (size_t i = 0; i < COUNT_OF(vendors); tried = vendors[i++]->layout) {
        if (vendors[i]->layout == current->layout || vendors[i]->layout == tried)
            continue;
        role least = i == 0 ? BEGINS : HEADS; /* many a paste starts at "LS age" */
        for (const rule *candidate = vendors[i]->layout; candidate->pattern; candidate++)
            if (candidate->role >= least && rule_match(candidate, line, found))
                return vendors[i];
    }
    return NULL;
}

bool vendor_match(const vendor *maker, const char *text, phrase *found)
{
    return rules_match(maker->quirks, text, found) || rules_match(maker->layout, text, found);
}

void vendor_add_commands(const vendor *maker, ow_dialect dialect, string *to)
{
    const char *command = maker->commands[dialect != OW_V2];
    const char *kind = strstr(command, "KIND"), *colon = strchr(command, ':');
    if (!kind) {
        string_add(to, "\n    %s", command);
        return;
    }
    const char *after = kind + strlen("KIND");
    for (const char *each = colon; *each; each += 2 + strcspn(each + 2, ","))
        string_add(to, "\n    %.*s%.*s%.*s", (int)(kind - command), command,
                   (int)strcspn(each + 2, ","), each + 2, (int)(colon - after), after);
}
