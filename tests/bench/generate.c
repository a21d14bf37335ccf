/* Writes a capture of a generated network: an adjacency in each area, then refreshes and events. */
#include "db/base/hash.h"
#include "tests/bench/tap.h"
#include "tests/support/random.h"
#include "tools/common/cli.h"

#include <inttypes.h>

enum { LSAS_PER_REFRESH = 6, SECONDS_BETWEEN_EVENTS = 450, OUTAGE_SECONDS = 60 };

static const timestamp START = 1767607200 * SECOND; /* 2026-01-05 10:00 UTC */

typedef struct lsa_key {
    uint32_t area, type, id, router;
} lsa_key;

typedef struct held_lsa {
    ow_lsa lsa; /* at MaxAge once flushed */
    uint8_t *storage;
    uint32_t area;
    bool wanted;
    timestamp sent;
} held_lsa;

typedef struct history {
    model net;
    uint64_t seed;
    recording file;
    VEC(tap) taps; /* by area */
    key_set keys;
    VEC(held_lsa) held; /* by key */
    u32_vec due;        /* of `held`, to be sent */
    bool *outage;       /* the `down` flag that is set, if any */
} history;

/* The next instance, with these contents. */
static void renew(history *h, uint32_t number, const ow_lsa *contents, uint16_t age)
{
    held_lsa *held = &h->held.at[number];
    ow_lsa_header header = contents->header;
    header.age = age;
    if (held->storage)
        header.sequence = held->lsa.header.sequence + (age != OW_MAX_AGE);
    size_t size = contents->bytes.size;
    ow_builder out = ow_builder_over(mem_resize(NULL, size, 1), size);
    ow_begin_lsa(&out, contents->dialect, &header);
    ow_write_bytes(
        &out, (ow_bytes){contents->bytes.data + OW_LSA_HEADER_SIZE, size - OW_LSA_HEADER_SIZE});
    ow_finish_lsa(&out, 0);
    held->lsa = ow_lsa_view(ow_built(&out), contents->dialect);
    free(held->storage);
    held->storage = out.data;
    held->sent = h->file.now;
    vec_push(&h->due, number);
}

static bool is_live(const held_lsa *held)
{
    return held->storage && held->lsa.header.age != OW_MAX_AGE;
}

static void take_lsa(void *context, uint32_t area, const ow_lsa *lsa)
{
    history *h = context;
    lsa_key key = {area, lsa->header.type, lsa->header.id, lsa->header.advertising_router};
    uint32_t number = key_set_add(&h->keys, &key);
    if (number == h->held.count)
        vec_push(&h->held, (held_lsa){.area = area});
    held_lsa *held = &h->held.at[number];
    held->wanted = true;
    if (!is_live(held) || !ow_lsa_same_contents(&held->lsa, lsa))
        renew(h, number, lsa, 1);
}

/* Makes due what the model now says differently. */
static void originate(history *h)
{
    model_originate(&h->net, h->file.dialect, take_lsa, h);
    for (uint32_t number = 0; number < h->held.count; number++) {
        held_lsa *held = &h->held.at[number];
        if (!held->wanted && is_live(held))
            renew(h, number, &held->lsa, OW_MAX_AGE);
        held->wanted = false;
    }
}

static void send_due(history *h, void (*send)(const tap *, const ow_lsa *, size_t))
{
    VEC(ow_lsa) lsas = {0};
    for_each (const tap, at, &h->taps) {
        lsas.count = 0;
        for_each (const uint32_t, number, &h->due) {
            const held_lsa *held = &h->held.at[*number];
            if (held->lsa.kind == OW_LSA_EXTERNAL ? model_carries_externals(at->area)
                                                  : held->area == at->area)
                vec_push(&lsas, held->lsa);
        }
        send(at, lsas.at, lsas.count);
    }
    vec_free(&lsas);
    h->due.count = 0;
}

static bool is_tapped(const history *h, const model_port *port)
{
    const model_link *link = &h->net.links.at[port->link];
    return link->first_port == h->taps.at[link->area].ports[0];
}

/* A cost changes for good, or a link or an external route goes away for a minute. */
static void begin_event(history *h)
{
    model *net = &h->net;
    model_port *port = &net->ports.at[random_below(&h->seed, net->ports.count)];
    uint32_t kind = random_below(&h->seed, 4);
    if (kind == 0 && net->externals.count)
        h->outage = &net->externals.at[random_below(&h->seed, net->externals.count)].down;
    else if (kind == 1 || is_tapped(h, port))
        port->cost += 10;
    else
        h->outage = &net->links.at[port->link].down;
    if (h->outage)
        *h->outage = true;
}

static void play_events(history *h, uint32_t second)
{
    uint32_t phase = (second + SECONDS_BETWEEN_EVENTS / 2) % SECONDS_BETWEEN_EVENTS;
    if (phase == 0) {
        begin_event(h);
    } else if (phase == OUTAGE_SECONDS && h->outage) {
        *h->outage = false;
        h->outage = NULL;
    } else {
        return;
    }
    originate(h);
    send_due(h, tap_flood);
}

/* Each LSA has its own second in each refresh period. */
static void refresh(history *h, uint32_t second, uint32_t population)
{
    uint64_t phase = second % OW_LS_REFRESH_TIME;
    uint32_t from = (uint32_t)(phase * population / OW_LS_REFRESH_TIME);
    uint32_t to = (uint32_t)((phase + 1) * population / OW_LS_REFRESH_TIME);
    for (uint32_t slot = from; slot < to; slot++) {
        for (uint32_t number = slot; number < h->held.count; number += population) {
            held_lsa *held = &h->held.at[number];
            if (is_live(held) && h->file.now - held->sent >= OW_MIN_LS_INTERVAL * SECOND)
                renew(h, number, &held->lsa, 1);
        }
        if (h->due.count >= LSAS_PER_REFRESH)
            send_due(h, tap_flood);
    }
}

static void record(history *h, uint32_t periods)
{
    for (uint32_t area = 0; area < h->net.area_count; area++)
        vec_push(&h->taps, tap_new(&h->file, &h->net, area));
    originate(h);
    send_due(h, tap_synchronise);
    uint32_t population = h->held.count;
    for (uint32_t second = 0; second < periods * OW_LS_REFRESH_TIME; second++) {
        h->file.now = MAX(h->file.now, START + (second + 1) * SECOND);
        if (second % TAP_HELLO_INTERVAL == 0)
            for_each (const tap, at, &h->taps)
                tap_hellos(at);
        play_events(h, second);
        refresh(h, second, population);
    }
    send_due(h, tap_flood);
}

static void history_free(history *h)
{
    for_each (held_lsa, held, &h->held)
        free(held->storage);
    vec_free(&h->held);
    vec_free(&h->due);
    vec_free(&h->taps);
    key_set_free(&h->keys);
    model_free(&h->net);
}

typedef struct options {
    const char *routers, *links, *lans, *areas, *externals, *periods, *seed;
    bool v3;
} options;

static const cli_option OPTIONS[] = {
    {"routers", 0, CLI_TEXT, offsetof(options, routers), "N", "default 2000"},
    {"links", 0, CLI_TEXT, offsetof(options, links), "N", "default three for each router"},
    {"lans", 0, CLI_TEXT, offsetof(options, lans), "N", "default 0"},
    {"areas", 0, CLI_TEXT, offsetof(options, areas), "N", "besides the backbone; default 0"},
    {"externals", 0, CLI_TEXT, offsetof(options, externals), "N", "default 0"},
    {"periods", 0, CLI_TEXT, offsetof(options, periods), "N", "half hours of history; default 0"},
    {"seed", 0, CLI_TEXT, offsetof(options, seed), "N", "default 1"},
    {"v3", 0, CLI_FLAG, offsetof(options, v3), NULL, "OSPFv3 in place of OSPFv2"},
    {0},
};

static const cli_command COMMAND = {
    "generate", "[OPTION]... OUT.pcap",
    "Write a capture of a generated network; - is standard output.",
    "generate --externals 20000 --periods 40 day.pcap\n  Twenty hours of 2,000 routers.\n"};

static uint32_t number_or(const char *option, const char *text, uint32_t least, uint32_t most,
                          uint32_t otherwise)
{
    return text ? (uint32_t)cli_number(option, text, least, most) : otherwise;
}

static model_shape shape_of(const options *given)
{
    model_shape shape = {number_or("seed", given->seed, 0, UINT32_MAX, 1)};
    shape.areas = number_or("areas", given->areas, 0, 127, 0);
    shape.routers = number_or("routers", given->routers, 4 * (shape.areas + 1), 100000, 2000);
    shape.links = number_or("links", given->links, 0, 400000, 3 * shape.routers);
    shape.lans = number_or("lans", given->lans, 0, 100000, 0);
    shape.externals = number_or("externals", given->externals, 0, 1 << 18, 0);
    return shape;
}

int main(int argc, char **argv)
{
    options given = {0};
    cli_list out = cli_parse(&COMMAND, &(cli_group){"Options", OPTIONS, &given}, 1, argc, argv);
    if (out.count != 1)
        cli_bad_usage("Name one file to write.");
    model_shape shape = shape_of(&given);
    pcap_t *ethernet = pcap_open_dead(DLT_EN10MB, 1 << 17);
    history h = {model_generate(&shape), shape.seed, .keys = KEY_SET(lsa_key)};
    h.file = (recording){pcap_dump_open(ethernet, out.at[0]), given.v3 ? OW_V3 : OW_V2,
                         shape.areas > 0, START};
    if (!h.file.file)
        cli_fail("%s", pcap_geterr(ethernet));
    record(&h, number_or("periods", given.periods, 0, 10000, 0));
    if (pcap_dump_flush(h.file.file) != 0)
        cli_fail("Cannot write %s.", out.at[0]);
    cli_note("%" PRIu64 " packets, %" PRIu64 " instances of %u LSAs", h.file.packets, h.file.lsas,
             h.held.count);
    pcap_dump_close(h.file.file);
    pcap_close(ethernet);
    history_free(&h);
    vec_free(&out);
    return EXIT_DONE;
}
