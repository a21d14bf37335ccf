#include "speaker/linux/sockets.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/ip.h>
#include <unistd.h>

/* A router floods in bursts. The kernel cuts this to net.core.rmem_max and wmem_max. */
enum { SOCKET_BUFFER_SIZE = 8 << 20 };

/* RFC 2328 A.1, RFC 5340 A.1. */
#define ALL_SPF_ROUTERS UINT32_C(0xE0000005)
static const struct in6_addr all_spf_routers_v6 = {.s6_addr = {0xFF, 0x02, [15] = 0x05}};

static const struct {
    uint8_t family; /* OW_NO_FAMILY for both */
    int level;
    int name;
    int value;
} socket_options[] = {
    {OW_NO_FAMILY, SOL_SOCKET, SO_RCVBUF, SOCKET_BUFFER_SIZE},
    {OW_NO_FAMILY, SOL_SOCKET, SO_SNDBUF, SOCKET_BUFFER_SIZE},
    {OW_IPV4, IPPROTO_IP, IP_PKTINFO, 1},
    {OW_IPV4, IPPROTO_IP, IP_MULTICAST_LOOP, 0},
    {OW_IPV4, IPPROTO_IP, IP_TOS, IPTOS_PREC_INTERNETCONTROL},
    {OW_IPV4, IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_DONT},
    {OW_IPV6, IPPROTO_IPV6, IPV6_RECVPKTINFO, 1},
    {OW_IPV6, IPPROTO_IPV6, IPV6_RECVHOPLIMIT, 1},
    {OW_IPV6, IPPROTO_IPV6, IPV6_MULTICAST_LOOP, 0},
    {OW_IPV6, IPPROTO_IPV6, IPV6_TCLASS, IPTOS_PREC_INTERNETCONTROL},
};

typedef union any_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} any_address;

/* Room for either family's packet information, and a TTL. */
typedef struct control_buffer {
    _Alignas(struct cmsghdr)
        uint8_t bytes[CMSG_SPACE(sizeof(struct in6_pktinfo)) + CMSG_SPACE(sizeof(int))];
} control_buffer;

static int new_socket(uint8_t family, int type, int protocol)
{
    int domain = family == OW_IPV4 ? AF_INET : AF_INET6;
    return socket(domain, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol);
}

static int abandon(int fd)
{
    int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

int socket_open(uint8_t family)
{
    int raw = new_socket(family, SOCK_RAW, OW_IP_PROTOCOL);
    for (size_t i = 0; raw >= 0 && i < COUNT_OF(socket_options); i++) {
        bool applies = !socket_options[i].family || socket_options[i].family == family;
        if (applies && setsockopt(raw, socket_options[i].level, socket_options[i].name,
                                  &socket_options[i].value, sizeof(int)) != 0)
            return abandon(raw);
    }
    return raw;
}

/*
 * A socket may join only twenty groups, but hears those that any other has joined. So each
 * membership is held by a socket of its own, which is bound to nothing.
 */
int socket_join(uint8_t family, uint32_t interface)
{
    int member = new_socket(family, SOCK_DGRAM, 0);
    if (member < 0)
        return -1;
    struct ip_mreqn v4 = {.imr_multiaddr = {htonl(ALL_SPF_ROUTERS)}, .imr_ifindex = (int)interface};
    struct ipv6_mreq v6 = {all_spf_routers_v6, interface};
    int failed = family == OW_IPV4
                     ? setsockopt(member, IPPROTO_IP, IP_ADD_MEMBERSHIP, &v4, sizeof v4)
                     : setsockopt(member, IPPROTO_IPV6, IPV6_JOIN_GROUP, &v6, sizeof v6);
    return failed ? abandon(member) : member;
}

ow_address socket_address(const struct sockaddr *address)
{
    any_address copy;
    if (address->sa_family == AF_INET) {
        memcpy(&copy.v4, address, sizeof copy.v4);
        return ow_ipv4(ntohl(copy.v4.sin_addr.s_addr));
    }
    if (address->sa_family == AF_INET6) {
        memcpy(&copy.v6, address, sizeof copy.v6);
        return ow_ipv6(copy.v6.sin6_addr.s6_addr);
    }
    return (ow_address){0};
}

/* RFC 791 3.1. Only an IPv4 socket hands over the IP header. */
static void strip_ipv4_header(datagram *packet)
{
    ow_cursor in = ow_cursor_over(packet->payload);
    size_t words = ow_read_u8(&in) & 0x0F;
    ow_skip(&in, 7);
    packet->ttl = ow_read_u8(&in);
    ow_skip(&in, words * 4 - 9);
    packet->payload = ow_rest(&in);
}

static void read_control(struct cmsghdr *header, datagram *packet, uint32_t *interface)
{
    if (header->cmsg_level == IPPROTO_IP) {
        struct in_pktinfo info;
        memcpy(&info, CMSG_DATA(header), sizeof info);
        *interface = (uint32_t)info.ipi_ifindex;
        packet->destination = ow_ipv4(ntohl(info.ipi_addr.s_addr));
        strip_ipv4_header(packet);
    } else if (header->cmsg_type == IPV6_PKTINFO) {
        struct in6_pktinfo info;
        memcpy(&info, CMSG_DATA(header), sizeof info);
        *interface = info.ipi6_ifindex;
        packet->destination = ow_ipv6(info.ipi6_addr.s6_addr);
    } else {
        int hop_limit;
        memcpy(&hop_limit, CMSG_DATA(header), sizeof hop_limit);
        packet->ttl = (uint8_t)hop_limit;
    }
}

bool socket_receive(int raw, packet_buffer *buffer, datagram *packet, uint32_t *interface)
{
    any_address source;
    control_buffer control;
    struct iovec data = {buffer->bytes, sizeof buffer->bytes};
    struct msghdr message = {
        .msg_name = &source,
        .msg_namelen = sizeof source,
        .msg_iov = &data,
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = sizeof control,
    };
    ssize_t size = recvmsg(raw, &message, 0);
    if (size < 0)
        return false;
    *interface = NONE;
    packet->source = socket_address(&source.any);
    packet->payload = (ow_bytes){buffer->bytes, (size_t)size};
    for (struct cmsghdr *at = CMSG_FIRSTHDR(&message); at; at = CMSG_NXTHDR(&message, at))
        read_control(at, packet, interface);
    return true;
}

static void add_control(struct msghdr *message, int level, int type, const void *data, size_t size)
{
    struct cmsghdr header = {.cmsg_len = CMSG_LEN(size), .cmsg_level = level, .cmsg_type = type};
    uint8_t *end = (uint8_t *)message->msg_control + message->msg_controllen;
    memcpy(end, &header, sizeof header);
    memcpy(end + CMSG_LEN(0), data, size);
    message->msg_controllen += CMSG_SPACE(size);
}

bool socket_send(int raw, const datagram *packet, uint32_t interface)
{
    any_address to = {0};
    control_buffer control = {0};
    union {
        const void *given;
        void *writable; /* as struct iovec wants it, also for sending */
    } payload = {packet->payload.data};
    struct iovec data = {payload.writable, packet->payload.size};
    struct msghdr message = {
        .msg_name = &to,
        .msg_namelen = sizeof to,
        .msg_iov = &data,
        .msg_iovlen = 1,
        .msg_control = &control,
    };
    int ttl = packet->ttl;
    if (packet->destination.family == OW_IPV4) {
        struct in_pktinfo info = {.ipi_ifindex = (int)interface};
        memcpy(&info.ipi_spec_dst, packet->source.bytes, sizeof info.ipi_spec_dst);
        add_control(&message, IPPROTO_IP, IP_PKTINFO, &info, sizeof info);
        add_control(&message, IPPROTO_IP, IP_TTL, &ttl, sizeof ttl);
        to.v4 = (struct sockaddr_in){.sin_family = AF_INET};
        memcpy(&to.v4.sin_addr, packet->destination.bytes, sizeof to.v4.sin_addr);
    } else {
        struct in6_pktinfo info = {.ipi6_ifindex = interface};
        memcpy(&info.ipi6_addr, packet->source.bytes, sizeof info.ipi6_addr);
        add_control(&message, IPPROTO_IPV6, IPV6_PKTINFO, &info, sizeof info);
        add_control(&message, IPPROTO_IPV6, IPV6_HOPLIMIT, &ttl, sizeof ttl);
        to.v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_scope_id = interface};
        memcpy(&to.v6.sin6_addr, packet->destination.bytes, sizeof to.v6.sin6_addr);
    }
    /* A neighbor is on the link, whatever the routing table says. */
    return sendmsg(raw, &message, MSG_DONTROUTE) >= 0;
}
