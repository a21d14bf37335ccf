#include "tests/support/sim.h"

#include "tests/support/random.h"

#include <stdio.h>

#define LATENCY MILLISECOND

static void require(bool condition, const char *rule)
{
    if (condition)
        return;
    fprintf(stderr, "the machine broke a rule: %s\n", rule);
    abort();
}

ow_address sim_address(uint8_t version, uint8_t number)
{
    return version == 2 ? ow_ipv4(0x0A000000U + number)
                        : ow_ipv6((const uint8_t[16]){0xFE, 0x80, [15] = number});
}

ow_address sim_all_spf_routers(uint8_t version)
{
    return version == 2 ? ow_ipv4(0xE0000005) : ow_ipv6((const uint8_t[16]){0xFF, 2, [15] = 5});
}

static void check_packet(const sim_host *host, const datagram *sent)
{
    ow_packet packet;
    ow_error error;
    require(ow_packet_read(sent->payload, &packet, &error), "packets are well formed");
    require(ow_packet_checksum(&packet, &sent->source, &sent->destination) != OW_CHECKSUM_BAD,
            "checksums are right");
    require(packet.type != OW_HELLO || ow_hello_body(&packet).priority == 0, "the priority is 0");
    require(packet.type == OW_HELLO || packet.type == OW_LS_UPDATE ||
                sent->payload.size + (packet.version == 2 ? 20 : 40) <= SIM_MTU,
            "packets fit the MTU");
    if (host->replay)
        return;
    require(packet.type != OW_LS_UPDATE, "a listener sends no update");
    require(packet.type != OW_DD || ow_dd_body(&packet).headers.left == 0,
            "a listener describes nothing");
}

static sim_packet packet_of(const datagram *sent, timestamp time, uint32_t host)
{
    void *bytes = mem_copy(sent->payload.data, sent->payload.size);
    return (sim_packet){time, host, sent->source, sent->destination, bytes, sent->payload.size};
}

static void send_packet(void *context, const datagram *sent)
{
    sim_host *host = context;
    sim *s = host->sim;
    check_packet(host, sent);
    vec_push(&host->sent, packet_of(sent, s->now, 0));
    for (uint32_t to = 0; to < s->host_count; to++) {
        if (&s->hosts[to] == host || random_below(&s->seed, 100) < s->loss)
            continue;
        for (int copies = 1 + (random_below(&s->seed, 100) < s->duplication); copies > 0;
             copies--) {
            timestamp delay = LATENCY + random_below(&s->seed, (uint32_t)s->jitter + 1);
            vec_push(&s->in_flight, packet_of(sent, s->now + delay, to));
        }
    }
}

static void observed(void *context, const observation *seen)
{
    ((sim_host *)context)->observed[seen->kind]++;
}

static void diagnosed(void *context, const diagnosis *found)
{
    sim_host *host = context;
    require(*found->cause && *found->advice, "a diagnosis has a cause and advice");
    snprintf(host->cause, sizeof host->cause, "%s", found->cause);
}

sim_host *sim_add_host(sim *s, uint8_t number, const link_settings *settings,
                       const machine_options *options)
{
    sim_host *host = &s->hosts[s->host_count++];
    machine_options own = options ? *options : (machine_options){0};
    own.db = lsdb_new();
    own.output = (machine_output){host, send_packet, observed, NULL, diagnosed};
    *host = (sim_host){s, number, own.db, machine_new(&own)};
    machine_add_link(host->machine, "eth0", settings);
    sim_set_link(host, true);
    return host;
}

static void loaded(void *context, const neighbor_view *neighbor, uint32_t withheld)
{
    (void)context, (void)neighbor, (void)withheld;
}

static void refused(void *context, const problem *why)
{
    sim_host *host = context;
    snprintf(host->refusal, sizeof host->refusal, "%s", why->message);
}

void sim_add_replay(sim_host *host, uint32_t router, bool allow_other_routers)
{
    replay_options options = {router, 10, allow_other_routers, host, loaded, refused};
    host->replay = replay_new(host->machine, &options);
}

void sim_set_link(sim_host *host, bool up)
{
    link_address addresses[] = {{sim_address(2, host->number), 24},
                                {sim_address(3, host->number), 64}};
    link_status status = {up, false, host->number, SIM_MTU, addresses, COUNT_OF(addresses)};
    machine_set_status(host->machine, 0, &status, host->sim->now);
}

static void free_packets(sim_packets *packets)
{
    for_each (sim_packet, packet, packets)
        free(packet->bytes);
    vec_free(packets);
}

void sim_free(sim *s)
{
    for (sim_host *host = s->hosts; host < s->hosts + s->host_count; host++) {
        if (host->replay)
            replay_free(host->replay);
        machine_free(host->machine);
        lsdb_free(host->db);
        free_packets(&host->sent);
    }
    free_packets(&s->in_flight);
}

static void deliver(sim *s, sim_packet *first)
{
    sim_packet packet = *first;
    s->in_flight.count--;
    memmove(first, first + 1,
            (size_t)(s->in_flight.at + s->in_flight.count - first) * sizeof packet);
    datagram arrived = {0, packet.source, packet.destination, {packet.bytes, packet.size}};
    machine_receive(s->hosts[packet.host].machine, &arrived, s->now);
    free(packet.bytes);
}

static void tick(const sim_host *host)
{
    timestamp now = host->sim->now;
    for (int ticks = 0; machine_deadline(host->machine) <= now; ticks++) {
        require(ticks < 3, "ticks do what is due");
        machine_tick(host->machine, now);
    }
}

void sim_run(sim *s, timestamp duration)
{
    for (timestamp end = s->now + duration;;) {
        timestamp next = end;
        for (sim_host *host = s->hosts; host < s->hosts + s->host_count; host++) {
            tick(host);
            timestamp due = machine_deadline(host->machine);
            next = MIN(next, due);
        }
        sim_packet *first = NULL;
        for_each (sim_packet, packet, &s->in_flight)
            if (packet->time <= next && (!first || packet->time < first->time))
                first = packet;
        if (!first && s->now == end)
            return;
        s->now = first ? first->time : next;
        if (first)
            deliver(s, first);
    }
}

neighbor_state sim_state(const sim_host *host, uint32_t router)
{
    neighbor_views views = machine_neighbors(host->machine);
    neighbor_state state = NEIGHBOR_DOWN;
    for_each (const neighbor_view, view, &views)
        if (view->router == router)
            state = view->state;
    vec_free(&views);
    return state;
}

uint64_t sim_diagnoses(const sim_host *host, diagnosis_code code)
{
    return machine_counters(host->machine, 0)->diagnoses[code];
}

uint64_t sim_sent(const sim_host *host, ow_packet_type type)
{
    return machine_counters(host->machine, 0)->sent[type];
}

ow_packet sim_last(const sim_host *host, ow_packet_type type, ow_address *destination)
{
    for (uint32_t i = host->sent.count; i-- > 0;) {
        const sim_packet *sent = &host->sent.at[i];
        ow_packet packet;
        ow_error error;
        if (!ow_packet_read((ow_bytes){sent->bytes, sent->size}, &packet, &error) ||
            packet.type != type)
            continue;
        if (destination)
            *destination = sent->destination;
        return packet;
    }
    return (ow_packet){0};
}

sim_lsa sim_external(ow_dialect dialect, uint32_t router, uint32_t number, uint32_t sequence,
                     uint16_t age)
{
    sim_lsa lsa;
    uint32_t id = 0xAC100000 + number;
    ow_address address = ow_ipv4(id);
    address.family = dialect == OW_V3 ? OW_IPV6 : OW_IPV4;
    ow_external_lsa body = {.prefix = ow_prefix_of(address, 32), .metric = 20};
    ow_builder out = ow_builder_over(lsa.bytes, sizeof lsa.bytes);
    ow_lsa_header header = {age, ow_lsa_type_of(dialect, OW_LSA_EXTERNAL), id, router, sequence};
    ow_begin_lsa(&out, dialect, &header);
    ow_write_external_body(&out, dialect, &body);
    ow_finish_lsa(&out, 0);
    lsa.header = ow_lsa_view(ow_built(&out), dialect).header;
    return lsa;
}

ow_lsa sim_lsa_view(const sim_lsa *lsa, ow_dialect dialect)
{
    return ow_lsa_view((ow_bytes){lsa->bytes, lsa->header.length}, dialect);
}

const lsdb_entry *sim_held(const sim_host *host, instance_id instance, const sim_lsa *lsa)
{
    lsdb_key key = lsdb_key_of(host->db, instance, 0, "eth0", &lsa->header);
    return lsdb_find(host->db, &key);
}
