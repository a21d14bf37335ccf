#include "speaker/machine/outgoing.h"

#include "speaker/machine/authentication.h"
#include "speaker/machine/interface.h"

enum { IPV4_HEADER_SIZE = 20, IPV6_HEADER_SIZE = 40, SMALLEST_MTU = 256 };

static ow_address group(const interface *on, uint8_t last)
{
    if (instance_version(on->instance) == 2)
        return ow_ipv4(UINT32_C(0xE0000000) | last);
    return ow_ipv6((const uint8_t[16]){0xFF, 0x02, [15] = last});
}

ow_address all_spf_routers(const interface *on)
{
    return group(on, 5);
}

ow_address all_d_routers(const interface *on)
{
    return group(on, 6);
}

bool is_multicast(const ow_address *address)
{
    return address->family == OW_IPV4 ? address->bytes[0] >> 4 == 0xE : address->bytes[0] == 0xFF;
}

ow_address neighbor_destination(const neighbor *to)
{
    const interface *on = to->interface;
    return interface_network(on) == NETWORK_POINT_TO_POINT ? all_spf_routers(on) : to->address;
}

size_t outgoing_body_limit(const interface *on)
{
    size_t mtu = MIN(on->link->status.mtu, MAX_PAYLOAD_SIZE - OW_MAX_AUTH_SIZE);
    for_each (neighbor *const, each, &on->neighbors)
        if ((*each)->mtu)
            mtu = MIN(mtu, (*each)->mtu);
    size_t headers = instance_version(on->instance) == 2 ? IPV4_HEADER_SIZE + OW_V2_HEADER_SIZE
                                                         : IPV6_HEADER_SIZE + OW_V3_HEADER_SIZE;
    size_t digest = on->terms.authentication >= OW_AUTH_CRYPTOGRAPHIC ? OW_MAX_AUTH_SIZE : 0;
    return MAX(mtu, SMALLEST_MTU) - headers - digest;
}

void outgoing_begin(outgoing *packet, interface *from, ow_packet_type type, ow_address destination)
{
    packet->from = from;
    packet->destination = destination;
    packet->type = type;
    packet->out = ow_builder_over(packet->buffer, sizeof packet->buffer);
    ow_packet header = {
        .version = instance_version(from->instance),
        .instance = (uint8_t)from->instance,
        .type = type,
        .router = from->router,
        .area = from->terms.area,
    };
    ow_begin_packet(&packet->out, &header);
    packet->header_size = packet->out.size;
    packet->limit = packet->header_size + outgoing_body_limit(from);
}

size_t outgoing_room(const outgoing *packet)
{
    return packet->limit - MIN(packet->limit, packet->out.size);
}

static void send_signed(const outgoing *packet, const signature *how)
{
    interface *from = packet->from;
    uint8_t buffer[MAX_PAYLOAD_SIZE];
    ow_builder copy = ow_builder_over(buffer, sizeof buffer);
    ow_write_bytes(&copy, ow_built(&packet->out));
    sign_packet(from, &copy, how, &packet->destination);

    const machine_output *output = &from->machine->options.output;
    datagram sent = {from->link->number, from->terms.local.address, packet->destination,
                     ow_built(&copy), from->ttl_security_heard ? UINT8_MAX : 1};
    from->link->counters.sent[packet->type]++;
    output->send(output->context, &sent);
}

/* While a key is being rolled over, a multicast goes out once under each key that is in use. */
static void send_under_each_key(const outgoing *packet)
{
    u32_vec used = {0};
    for_each (neighbor *const, each, &packet->from->neighbors) {
        const neighbor *to = *each;
        bool addressed = is_multicast(&packet->destination) ||
                         ow_address_compare(&to->address, &packet->destination) == 0;
        if (addressed && !u32_vec_has(&used, to->signature.key)) {
            vec_push(&used, to->signature.key);
            u32_vec_make_set(&used);
            send_signed(packet, &to->signature);
        }
    }
    if (used.count == 0) {
        signature how = default_signature(packet->from);
        send_signed(packet, &how);
    }
    vec_free(&used);
}

void outgoing_flush(outgoing *packet)
{
    if (packet->out.size > packet->header_size && ow_builder_ok(&packet->out))
        send_under_each_key(packet);
    packet->out.size = packet->header_size;
    packet->out.overrun = false;
}

ow_builder *outgoing_reserve(outgoing *packet, size_t size)
{
    if (size > outgoing_room(packet))
        outgoing_flush(packet);
    return &packet->out;
}
