#include "tests/bench/tap.h"

enum { MTU = 1500, FRAME_ROOM = 1 << 17, HEADERS_PER_DD = 70, PACKET_GAP = 20 };

typedef struct packet {
    const tap *at;
    int end;
    ow_builder out;
} packet;

tap tap_new(recording *to, const model *net, uint32_t area)
{
    const model_link *link = net->links.at;
    while (link->area != area)
        link++;
    tap at = {to, area};
    for (uint32_t end = 0; end < 2; end++) {
        at.ports[end] = link->first_port + end;
        at.routers[end] = model_router_id(net->ports.at[at.ports[end]].router);
        at.addresses[end] = model_port_address(net, at.ports[end]);
    }
    return at;
}

static uint16_t ip_checksum(ow_bytes header)
{
    uint32_t sum = 0;
    for (ow_cursor in = ow_cursor_over(header); in.left;)
        sum += ow_read_u16(&in);
    return (uint16_t)(0xFFFF - sum % 0xFFFF);
}

static void write_ipv4(ow_builder *frame, const ow_address ends[2], size_t payload)
{
    ow_write_u16(frame, 0x0800);
    size_t start = frame->size;
    ow_write_u16(frame, 0x45C0);
    ow_write_u16(frame, (uint16_t)(20 + payload));
    ow_write_u32(frame, 0);
    ow_write_u32(frame, 1U << 24 | OW_IP_PROTOCOL << 16);
    ow_write_u32(frame, ow_ipv4_number(&ends[0]));
    ow_write_u32(frame, ow_ipv4_number(&ends[1]));
    ow_patch_u16(frame, start + 10, ip_checksum((ow_bytes){frame->data + start, 20}));
}

static void write_ipv6(ow_builder *frame, const ow_address ends[2], size_t payload)
{
    ow_write_u16(frame, 0x86DD);
    ow_write_u32(frame, 0x6C000000);
    ow_write_u16(frame, (uint16_t)payload);
    ow_write_u16(frame, OW_IP_PROTOCOL << 8 | 1);
    ow_write_bytes(frame, (ow_bytes){ends[0].bytes, 16});
    ow_write_bytes(frame, (ow_bytes){ends[1].bytes, 16});
}

static packet begin(const tap *at, int end, ow_packet_type type)
{
    static uint8_t payload[FRAME_ROOM];
    packet p = {at, end, ow_builder_over(payload, sizeof payload)};
    ow_dialect dialect = at->to->dialect;
    ow_packet header = {dialect == OW_V2 ? 2 : 3, 0, type, dialect, .router = at->routers[end],
                        .area = at->area};
    ow_begin_packet(&p.out, &header);
    return p;
}

/* To AllSPFRouters. */
static void send_packet(packet *p)
{
    static uint8_t bytes[FRAME_ROOM];
    recording *to = p->at->to;
    bool is_v2 = to->dialect == OW_V2;
    ow_address ends[2] = {ow_ipv4(p->at->addresses[p->end]), ow_ipv4(0xE0000005)};
    if (!is_v2) {
        uint8_t link_local[16] = {0xFE, 0x80};
        memcpy(link_local + 12, ends[0].bytes, 4);
        ends[0] = ow_ipv6(link_local);
        ends[1] = ow_ipv6((const uint8_t[16]){0xFF, 0x02, [15] = 5});
    }
    ow_finish_packet(&p->out, &ends[0], &ends[1]);

    ow_builder frame = ow_builder_over(bytes, sizeof bytes);
    ow_write_u64(&frame, is_v2 ? 0x01005E0000050200 : 0x3333000000050200);
    ow_write_u32(&frame, p->at->addresses[p->end]);
    if (to->tagged)
        ow_write_u32(&frame, 0x81000064 + p->at->area);
    (is_v2 ? write_ipv4 : write_ipv6)(&frame, ends, p->out.size);
    ow_write_bytes(&frame, ow_built(&p->out));

    to->now += PACKET_GAP;
    to->packets++;
    struct pcap_pkthdr record = {
        {to->now / SECOND, to->now % SECOND}, (uint32_t)frame.size, (uint32_t)frame.size};
    pcap_dump((u_char *)to->file, &record, bytes);
}

static void send_hello(const tap *at, int end, bool hears_neighbor)
{
    ow_hello hello = {0xFFFFFFFC, at->ports[end] + 1, model_options(at->to->dialect, at->area),
                      1,          TAP_HELLO_INTERVAL, 4 * TAP_HELLO_INTERVAL};
    packet p = begin(at, end, OW_HELLO);
    ow_write_hello(&p.out, at->to->dialect, &hello);
    if (hears_neighbor)
        ow_write_u32(&p.out, at->routers[!end]);
    send_packet(&p);
}

void tap_hellos(const tap *at)
{
    send_hello(at, 0, true);
    send_hello(at, 1, true);
}

static void send_headers(packet *p, const ow_lsa *lsas, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ow_write_bytes(&p->out, (ow_bytes){lsas[i].bytes.data, OW_LSA_HEADER_SIZE});
    send_packet(p);
}

static void send_dd(const tap *at, int end, ow_dd dd, const ow_lsa *lsas, size_t count)
{
    dd.mtu = MTU;
    dd.options = model_options(at->to->dialect, at->area);
    packet p = begin(at, end, OW_DD);
    ow_write_dd(&p.out, at->to->dialect, &dd);
    send_headers(&p, lsas, count);
}

static void send_request(const tap *at, const ow_lsa *lsas, size_t count)
{
    packet p = begin(at, 1, OW_LS_REQUEST);
    for (const ow_lsa *lsa = lsas; lsa < lsas + count; lsa++)
        ow_write_request(&p.out, &(ow_request){lsa->header.type, lsa->header.id,
                                               lsa->header.advertising_router});
    send_packet(&p);
}

void tap_synchronise(const tap *at, const ow_lsa *lsas, size_t count)
{
    send_hello(at, 1, false);
    tap_hellos(at);
    ow_dd dd = {.flags = OW_DD_INIT | OW_DD_MORE | OW_DD_MASTER, .sequence = 1000};
    send_dd(at, 1, dd, NULL, 0);
    dd.sequence = 2000;
    send_dd(at, 0, dd, NULL, 0);
    send_dd(at, 1, (ow_dd){.sequence = dd.sequence}, NULL, 0);
    for (size_t done = 0; done < count; done += HEADERS_PER_DD) {
        size_t batch = MIN(count - done, HEADERS_PER_DD);
        dd.flags = OW_DD_MASTER | (done + batch < count ? OW_DD_MORE : 0);
        dd.sequence++;
        send_dd(at, 0, dd, lsas + done, batch);
        send_dd(at, 1, (ow_dd){.sequence = dd.sequence}, NULL, 0);
        send_request(at, lsas + done, batch);
        tap_flood(at, lsas + done, batch);
    }
}

void tap_flood(const tap *at, const ow_lsa *lsas, size_t count)
{
    while (count > 0) {
        packet update = begin(at, 0, OW_LS_UPDATE);
        size_t count_at = update.out.size;
        ow_write_u32(&update.out, 0);
        uint32_t taken = 0;
        do
            ow_write_bytes(&update.out, lsas[taken++].bytes);
        while (taken < count && update.out.size + lsas[taken].bytes.size <= TAP_PAYLOAD);
        ow_patch_u32(&update.out, count_at, taken);
        send_packet(&update);

        packet acknowledgment = begin(at, 1, OW_LS_ACK);
        send_headers(&acknowledgment, lsas, taken);
        at->to->lsas += taken;
        lsas += taken;
        count -= taken;
    }
}
