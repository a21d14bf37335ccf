#include "speaker/linux/interfaces.h"

#include "db/base/text.h"
#include "speaker/linux/sockets.h"

#include <errno.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <netinet/in.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { MAX_NAMES_LISTED = 20 };

bool interface_exists(const char *name, problem *why)
{
    string names = {0};
    bool found = false;
    struct if_nameindex *all = if_nameindex();
    for (size_t i = 0; all && all[i].if_name; i++) {
        found |= strcmp(all[i].if_name, name) == 0;
        if (i <= MAX_NAMES_LISTED) {
            string_separate(&names, ", ");
            string_add(&names, "%s", i < MAX_NAMES_LISTED ? all[i].if_name : "and more");
        }
    }
    if (all)
        if_freenameindex(all);
    if (!found)
        fail(why, "there is no interface \"%s\".\nThis host has: %s.", name, string_text(&names));
    vec_free(&names);
    return found;
}

/* The kernel refuses to bind to an address that awaits duplicate detection, or has failed it. */
static bool is_usable(const struct sockaddr *address)
{
    if (address->sa_family != AF_INET6)
        return address->sa_family == AF_INET;
    int probe = socket(AF_INET6, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (probe < 0)
        return false;
    bool bound = bind(probe, address, sizeof(struct sockaddr_in6)) == 0;
    close(probe);
    return bound;
}

/* An IPv4 address may bear a label such as "eth0:1". */
static bool labels(const char *label, const char *name)
{
    size_t size = strlen(name);
    return strncmp(label, name, size) == 0 && (label[size] == '\0' || label[size] == ':');
}

static uint8_t mask_length(const struct sockaddr *mask)
{
    ow_address bits = socket_address(mask);
    int length = 0;
    for (size_t i = 0; i < sizeof bits.bytes; i++)
        length += __builtin_popcount(bits.bytes[i]);
    return (uint8_t)length;
}

static uint32_t interface_mtu(const char *name)
{
    struct ifreq request = {0};
    snprintf(request.ifr_name, sizeof request.ifr_name, "%s", name);
    int any = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (any < 0)
        return 0;
    bool known = ioctl(any, SIOCGIFMTU, &request) == 0;
    close(any);
    return known ? (uint32_t)request.ifr_mtu : 0;
}

link_status interface_status(const char *name, link_addresses *addresses)
{
    link_status status = {.index = if_nametoindex(name), .mtu = interface_mtu(name)};
    struct ifaddrs *all;
    if (status.index == 0 || status.mtu == 0 || getifaddrs(&all) != 0)
        return (link_status){0};
    addresses->count = 0;
    for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next) {
        if (!labels(entry->ifa_name, name))
            continue;
        status.up = (entry->ifa_flags & IFF_UP) && (entry->ifa_flags & IFF_RUNNING);
        status.point_to_point = entry->ifa_flags & IFF_POINTOPOINT;
        if (entry->ifa_addr && entry->ifa_netmask && is_usable(entry->ifa_addr))
            vec_push(addresses, (link_address){socket_address(entry->ifa_addr),
                                               mask_length(entry->ifa_netmask)});
    }
    freeifaddrs(all);
    status.addresses = addresses->at;
    status.address_count = addresses->count;
    return status;
}

int interface_watch_open(problem *why)
{
    struct sockaddr_nl groups = {
        .nl_family = AF_NETLINK,
        .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR,
    };
    int watch = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);
    if (watch >= 0 && bind(watch, (struct sockaddr *)&groups, sizeof groups) == 0)
        return watch;
    fail(why, "cannot follow the state of interfaces: %s.\nAllow AF_NETLINK sockets.",
         strerror(errno));
    if (watch >= 0)
        close(watch);
    return -1;
}

/* The messages are not read, only the state that they lead to; so losing some does not matter. */
void interface_watch_drain(int watch)
{
    char ignored;
    while (recv(watch, &ignored, sizeof ignored, 0) >= 0 || errno == ENOBUFS)
        continue;
}
