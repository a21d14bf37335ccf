#include "tests/support/puppet.h"

enum { BUFFER_SIZE = 20000 };

static uint8_t version_of(const puppet *p)
{
    return (uint8_t)(p->instance >> 8);
}

puppet puppet_new(sim_host *to, instance_id instance, uint8_t number)
{
    puppet p = {to, instance, number, 0xC0000200 + number, .mtu = SIM_MTU, .dd_sequence = 1000};
    p.hello = (ow_hello){.priority = 1, .hello_interval = 10, .dead_interval = 40};
    if (version_of(&p) == 2) {
        p.hello.mask = 0xFFFFFF00;
        p.hello.options = OW_OPTION_E;
    } else {
        p.hello.interface_id = number;
        p.hello.options = OW_OPTION_E | OW_OPTION_R | OW_OPTION_AF |
                          (instance_dialect(instance) == OW_V3 ? OW_OPTION_V6 : 0);
    }
    return p;
}

uint32_t puppet_name(const puppet *p)
{
    ow_address address = sim_address(2, p->number);
    return version_of(p) == 2 ? ow_ipv4_number(&address) : p->router;
}

static uint32_t options_of(const puppet *p)
{
    return p->hello.options | (p->auth.type == OW_AUTH_TRAILER ? OW_OPTION_AT : 0);
}

void puppet_send(puppet *p, ow_packet_type type, ow_bytes body)
{
    uint8_t buffer[BUFFER_SIZE], version = version_of(p);
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    ow_packet header = {version, (uint8_t)p->instance, type, .router = p->router, .area = p->area};
    datagram packet = {
        .source = sim_address(version, p->number),
        .destination =
            p->unicast ? sim_address(version, p->to->number) : sim_all_spf_routers(version),
    };
    ow_begin_packet(&out, &header);
    ow_write_bytes(&out, body);
    p->auth.sequence++;
    p->auth.key_id = p->key.id;
    if (p->auth.type == OW_AUTH_NONE)
        ow_finish_packet(&out, &packet.source, &packet.destination);
    else
        ow_sign_packet(&out, &p->auth, &p->key, &packet.source, &packet.destination);
    packet.payload = ow_built(&out);
    machine_receive(p->to->machine, &packet, p->to->sim->now);
}

void puppet_hello(puppet *p)
{
    uint8_t buffer[BUFFER_SIZE];
    ow_builder body = ow_builder_over(buffer, sizeof buffer);
    ow_hello hello = p->hello;
    hello.options = options_of(p);
    ow_write_hello(&body, instance_dialect(p->instance), &hello);
    for (size_t i = 0; i < COUNT_OF(p->lists); i++)
        if (p->lists[i])
            ow_write_u32(&body, p->lists[i]);
    puppet_send(p, OW_HELLO, ow_built(&body));
}

void puppet_dd(puppet *p, uint8_t flags, uint32_t sequence, const sim_lsa *lsas, size_t count)
{
    uint8_t buffer[BUFFER_SIZE];
    ow_builder body = ow_builder_over(buffer, sizeof buffer);
    ow_dd dd = {p->mtu, options_of(p), flags, sequence};
    ow_write_dd(&body, instance_dialect(p->instance), &dd);
    for (size_t i = 0; i < count; i++)
        ow_write_bytes(&body, (ow_bytes){lsas[i].bytes, OW_LSA_HEADER_SIZE});
    puppet_send(p, OW_DD, ow_built(&body));
}

void puppet_update(puppet *p, const sim_lsa *lsas, size_t count)
{
    uint8_t buffer[BUFFER_SIZE];
    ow_builder body = ow_builder_over(buffer, sizeof buffer);
    ow_write_u32(&body, (uint32_t)count);
    for (size_t i = 0; i < count; i++)
        ow_write_bytes(&body, (ow_bytes){lsas[i].bytes, lsas[i].header.length});
    puppet_send(p, OW_LS_UPDATE, ow_built(&body));
}

void puppet_greet(puppet *p)
{
    p->lists[0] = 0;
    puppet_hello(p);
    p->lists[0] = sim_last(p->to, OW_HELLO, NULL).router;
    puppet_hello(p);
}

void puppet_describe(puppet *p, const sim_lsa *lsas, size_t count)
{
    puppet_dd(p, OW_DD_INIT | OW_DD_MORE | OW_DD_MASTER, ++p->dd_sequence, NULL, 0);
    puppet_dd(p, OW_DD_MASTER, ++p->dd_sequence, lsas, count);
}

void puppet_synchronise(puppet *p, const sim_lsa *lsas, size_t count)
{
    puppet_greet(p);
    puppet_describe(p, lsas, count);
    puppet_update(p, lsas, count);
}

void puppet_idle(puppet *p, timestamp duration)
{
    for (timestamp step; duration > 0; duration -= step) {
        step = MIN(duration, MAX(p->hello.hello_interval, 1) * SECOND);
        sim_run(p->to->sim, step);
        puppet_hello(p);
    }
}
