/* The names of instances. */
#include "db/base/text.h"
#include "db/lsdb/observation.h"

#include <stdio.h>

static const struct {
    const char *name;
    uint8_t version;
    uint8_t first_id; /* RFC 5838 2.1 */
} families[] = {
    [OW_V2] = {"v2", 2, 0},
    [OW_V3] = {"v3", 3, 0},
    [OW_V3_IPV4] = {"v3-ipv4", 3, 64},
};

ow_text instance_text(instance_id instance)
{
    ow_text text;
    ow_dialect dialect = instance_dialect(instance);
    if ((instance & 0xFF) == families[dialect].first_id)
        snprintf(text.s, sizeof text.s, "%s", families[dialect].name);
    else
        snprintf(text.s, sizeof text.s, "%s/%d", families[dialect].name, instance & 0xFF);
    return text;
}

bool instance_parse(const char *text, instance_id *instance)
{
    size_t length = strcspn(text, "/");
    for (size_t dialect = 0; dialect < COUNT_OF(families); dialect++) {
        const char *name = families[dialect].name;
        uint64_t id = families[dialect].first_id;
        if (strlen(name) != length || strncmp(text, name, length) != 0)
            continue;
        if (text[length] && !number_parse(text + length + 1, UINT8_MAX, &id))
            return false;
        *instance = instance_of(families[dialect].version, (uint8_t)id);
        return instance_dialect(*instance) == (ow_dialect)dialect;
    }
    return false;
}
