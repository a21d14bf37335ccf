#include "db/base/names.h"

#include <ospfwire/address.h>
#include <stdio.h>
#include <strings.h>

struct router_name {
    uint32_t router;
    char *name;
};

void names_add(name_table *names, uint32_t router, ow_bytes name)
{
    if (name.size == 0)
        return;
    string text = {0};
    string_add_printable(&text, name.data, MIN(name.size, MAX_NAME_SIZE));
    if (text.count > MAX_NAME_SIZE) {
        size_t end = MAX_NAME_SIZE;
        while ((text.at[end] & 0xC0) == 0x80)
            end--;
        text.at[end] = '\0';
    }
    if (!names_get(names, router))
        hash_add(&names->by_id, hash_pair(router, 0), names->entries.count);
    vec_push(&names->entries, (struct router_name){router, text.at});
}

void names_merge(name_table *names, const name_table *more)
{
    for_each (const struct router_name, entry, &more->entries)
        if (!names_get(names, entry->router))
            names_add(names, entry->router,
                      (ow_bytes){(const uint8_t *)entry->name, strlen(entry->name)});
}

void names_free(name_table *names)
{
    for_each (struct router_name, entry, &names->entries)
        free(entry->name);
    vec_free(&names->entries);
    hash_free(&names->by_id);
}

const char *names_get(const name_table *names, uint32_t router)
{
    if (!names || names->entries.count == 0)
        return NULL;
    hash_probe probe = hash_find(&names->by_id, hash_pair(router, 0));
    for (uint32_t i; hash_next(&probe, &i);)
        if (names->entries.at[i].router == router)
            return names->entries.at[i].name;
    return NULL;
}

void names_find(const name_table *names, const char *name, u32_vec *routers)
{
    if (!names)
        return;
    for_each (const struct router_name, entry, &names->entries)
        if (strcasecmp(entry->name, name) == 0)
            vec_push(routers, entry->router);
    u32_vec_make_set(routers);
}

router_label names_short(const name_table *names, uint32_t router)
{
    router_label label;
    const char *name = names_get(names, router);
    snprintf(label.s, sizeof label.s, "%s", name ? name : ow_id_text(router).s);
    return label;
}

router_label names_full(const name_table *names, uint32_t router)
{
    const char *name = names_get(names, router);
    if (!name)
        return names_short(names, router);
    router_label label;
    snprintf(label.s, sizeof label.s, "%s (%.15s)", name, ow_id_text(router).s);
    return label;
}

void string_add_routers(string *to, const name_table *names, const u32_vec *routers)
{
    enum { MOST = 8 };
    uint32_t shown = routers->count > MOST + 1 ? MOST : routers->count;
    for (uint32_t i = 0; i < shown; i++)
        string_add(to, "%s%s", i ? ", " : "", names_short(names, routers->at[i]).s);
    if (shown < routers->count)
        string_add(to, " and %u more", routers->count - shown);
}
