/*
 * The protocol machine, with and without its sending half. The first byte sets the scene, and the
 * rest is a series of steps. Most steps are well formed around the input, so that they get past
 * checksums and digests. tests/support/sim.c checks what the machine does in return.
 */
#include "tests/support/scene.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MAX_STEPS = 200, PUPPETS = 3 };

static const ow_key keys[] = {{1, OW_HMAC_SHA256, {(const uint8_t *)"one", 3}},
                              {2, OW_HMAC_SHA256, {(const uint8_t *)"two", 3}}};

typedef struct play {
    scene scene;
    puppet puppets[PUPPETS];
    ow_cursor in;
} play;

static uint8_t draw(play *p, unsigned limit)
{
    return (uint8_t)(ow_read_u8(&p->in) % limit);
}

static ow_bytes draw_bytes(play *p)
{
    ow_cursor taken = ow_take(&p->in, ow_read_u8(&p->in));
    return ow_rest(&taken);
}

static uint32_t draw_router(play *p)
{
    static const uint32_t routers[] = {0xC0000201, 0xC0000202, SCENE_HOST_ID, 0x01010101, 0};
    return routers[draw(p, COUNT_OF(routers))];
}

static sim_lsa draw_lsa(play *p, const puppet *from)
{
    static const uint32_t sequences[] = {OW_INITIAL_SEQUENCE, OW_INITIAL_SEQUENCE + 1,
                                         OW_MAX_SEQUENCE, OW_INITIAL_SEQUENCE - 1};
    static const uint16_t ages[] = {1, 1000, 3599, OW_MAX_AGE, OW_DO_NOT_AGE | 5};
    ow_dialect dialect = instance_dialect(from->instance);
    uint32_t router = draw_router(p), number = draw(p, 4), sequence = sequences[draw(p, 4)];
    sim_lsa lsa = sim_external(dialect, router, number, sequence, ages[draw(p, COUNT_OF(ages))]);
    if (draw(p, 2) == 0)
        return lsa;
    ow_builder out = ow_builder_over(lsa.bytes, sizeof lsa.bytes);
    lsa.header.type = ow_read_u16(&p->in);
    ow_begin_lsa(&out, dialect, &lsa.header);
    ow_cursor body = ow_take(&p->in, draw(p, sizeof lsa.bytes - OW_LSA_HEADER_SIZE));
    ow_write_bytes(&out, ow_rest(&body));
    ow_finish_lsa(&out, 0);
    lsa.header.length = (uint16_t)out.size;
    return lsa;
}

static void send_anything(play *p, puppet *from)
{
    uint8_t version = (uint8_t)(from->instance >> 8);
    datagram packet = {0, sim_address(version, 1), sim_all_spf_routers(version), draw_bytes(p)};
    machine_receive(p->scene.host->machine, &packet, p->scene.sim.now);
}

static void send_any_body(play *p, puppet *from)
{
    ow_packet_type type = OW_HELLO + draw(p, OW_LS_ACK);
    puppet_send(from, type, draw_bytes(p));
}

static void send_hello(play *p, puppet *from)
{
    from->lists[0] = draw_router(p);
    from->lists[1] = draw_router(p);
    from->hello.designated_router = draw(p, 2) ? puppet_name(&p->puppets[draw(p, PUPPETS)]) : 0;
    from->hello.backup_designated_router = draw(p, 2) ? puppet_name(from) : 0;
    puppet_hello(from);
}

static void send_dd(play *p, puppet *from)
{
    ow_packet last = sim_last(from->to, OW_DD, NULL);
    uint32_t sequence = (last.type ? ow_dd_body(&last).sequence : 0) + draw(p, 2);
    sim_lsa lsa = draw_lsa(p, from);
    uint8_t flags = draw(p, 8);
    puppet_dd(from, flags, sequence, &lsa, draw(p, 2));
}

static void send_lsa(play *p, puppet *from)
{
    sim_lsa lsa = draw_lsa(p, from);
    uint8_t how = draw(p, 4), request[12];
    ow_builder out = ow_builder_over(request, sizeof request);
    ow_write_request(&out,
                     &(ow_request){lsa.header.type, lsa.header.id, lsa.header.advertising_router});
    if (how == 0)
        puppet_update(from, &lsa, 1);
    else if (how == 1)
        puppet_synchronise(from, &lsa, 1);
    else if (how == 2)
        puppet_send(from, OW_LS_ACK, (ow_bytes){lsa.bytes, OW_LSA_HEADER_SIZE});
    else
        puppet_send(from, OW_LS_REQUEST, ow_built(&out));
}

static void change_router(play *p, puppet *from)
{
    from->router = draw_router(p);
    from->number = 1 + draw(p, PUPPETS);
    from->unicast = draw(p, 2);
    from->mtu = (uint16_t)(draw(p, 4) * 600);
    from->key = keys[draw(p, COUNT_OF(keys))];
}

static void pass_time(play *p, puppet *from)
{
    timestamp duration = draw(p, 256) * (250 * MILLISECOND);
    if (draw(p, 2))
        puppet_idle(from, duration);
    else
        sim_run(&p->scene.sim, duration);
}

static void change_link(play *p, puppet *from)
{
    ow_address called = sim_address((uint8_t)(from->instance >> 8), 1);
    link_settings settings = {.neighbors = &called, .keys = &keys[draw(p, 2)]};
    settings.router_id = draw(p, 2) || from->to->replay ? SCENE_HOST_ID : 0;
    settings.network = draw(p, NETWORK_POINT_TO_MULTIPOINT + 1);
    settings.neighbor_count = draw(p, 2);
    settings.key_count = draw(p, 2);
    settings.allow_unauthenticated = draw(p, 2);
    machine_configure(from->to->machine, 0, &settings, p->scene.sim.now);
    if (draw(p, 4) == 0)
        machine_leave(from->to->machine, 0, p->scene.sim.now);
    sim_set_link(from->to, draw(p, 4) != 0);
}

static void change_what_is_played(play *p, puppet *from)
{
    replay *r = from->to->replay;
    sim_lsa drawn = draw_lsa(p, from);
    ow_lsa lsa;
    ow_error error;
    if (!r ||
        !ow_lsa_read((ow_bytes){drawn.bytes, drawn.header.length}, instance_dialect(from->instance),
                     &lsa, &error) ||
        !replay_can_play(&lsa))
        return;
    uint8_t how = draw(p, 8);
    if (how == 0)
        replay_flush(r);
    else if (how < 3)
        replay_remove(r, from->instance, &lsa.header);
    else
        replay_put(r, from->instance, &lsa);
}

static void set_scene(play *p)
{
    static const instance_id instances[] = {V2, V2, V3, V3_IPV4};
    uint8_t choice = ow_read_u8(&p->in);
    instance_id instance = instances[choice & 3];
    bool keyed = choice & 4, playing = choice & 8;
    link_settings settings = {playing ? SCENE_HOST_ID : 0, .keys = keys,
                              .key_count = keyed ? 2 : 0};
    scene_set(&p->scene, instance, &settings,
              &(machine_options){.max_neighbors = 3, .max_lsas = 8});
    if (playing)
        sim_add_replay(p->scene.host, SCENE_HOST_ID, choice & 16);
    for (int i = 0; i < PUPPETS; i++) {
        p->puppets[i] = puppet_new(p->scene.host, instance, (uint8_t)(i + 1));
        p->puppets[i].key = keys[0];
        if (keyed)
            p->puppets[i].auth.type = instance == V2 ? OW_AUTH_CRYPTOGRAPHIC : OW_AUTH_TRAILER;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static void (*const steps[])(play *, puppet *) = {
        send_anything, send_any_body, send_hello,
        send_dd,       send_lsa,      change_router,
        pass_time,     change_link,   change_what_is_played,
    };
    play p = {.in = ow_cursor_over((ow_bytes){data, size})};
    set_scene(&p);
    for (int step = 0; step < MAX_STEPS && p.in.left > 0; step++) {
        puppet *from = &p.puppets[draw(&p, PUPPETS)];
        steps[draw(&p, COUNT_OF(steps))](&p, from);
        sim_run(&p.scene.sim, 0);
    }
    sim_free(&p.scene.sim);
    return 0;
}
