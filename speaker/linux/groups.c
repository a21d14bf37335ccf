#include "speaker/linux/groups.h"

#include <netinet/in.h>
#include <ospfwire/ospfwire.h>
#include <stdio.h>

static uint32_t take_number(char **text, int base)
{
    return (uint32_t)strtoul(*text, text, base);
}

/* "2  eth0 : 3 V3", and under it an indented line for each group: "050000E0 1 0:00000000 0". */
static void read_ipv4_line(char *line, group_count *count)
{
    if (*line != '\t')
        count->interface = take_number(&line, 10);
    else if (ntohl(take_number(&line, 16)) == UINT32_C(0xE0000005))
        count->members = take_number(&line, 10);
}

/* "2 eth0 ff020000000000000000000000000005 1 00000004 0" */
static void read_ipv6_line(char *line, group_count *count)
{
    static const char group[] = " ff020000000000000000000000000005 ";
    char *found = strstr(line, group);
    if (!found)
        return;
    found += strlen(group);
    *count = (group_count){take_number(&line, 10), take_number(&found, 10)};
}

group_counts groups_read(uint8_t family)
{
    group_counts counts = {0};
    FILE *table = fopen(family == OW_IPV4 ? "/proc/self/net/igmp" : "/proc/self/net/igmp6", "re");
    if (!table)
        return counts;
    group_count count = {0};
    for (char line[256]; fgets(line, sizeof line, table); count.members = 0) {
        (family == OW_IPV4 ? read_ipv4_line : read_ipv6_line)(line, &count);
        if (count.members > 0)
            vec_push(&counts, count);
    }
    fclose(table);
    return counts;
}

uint32_t groups_members(const group_counts *counts, uint32_t interface)
{
    for_each (const group_count, count, counts)
        if (count->interface == interface)
            return count->members;
    return 0;
}
