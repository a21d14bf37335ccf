#include "db/ingest/capture/frame.h"

#include "db/ingest/capture/layers.h"

#include <pcap/dlt.h>

struct frame_decoder {
    link_table links;
    frame_counts counts;
    descent down;
};

frame_decoder *frame_decoder_new(void)
{
    frame_decoder *decoder = mem_zeroed(1, sizeof *decoder);
    decoder->links = links_new();
    decoder->down.fragments = reassembly_new();
    decoder->counts.first = decoder->counts.last = TIME_UNKNOWN;
    return decoder;
}

void frame_decoder_free(frame_decoder *decoder)
{
    if (!decoder)
        return;
    links_free(&decoder->links);
    reassembly_free(decoder->down.fragments);
    free(decoder);
}

bool frame_decoder_select(frame_decoder *decoder, const char *interface, const char *vlan)
{
    return links_select(&decoder->links, interface, vlan);
}

uint32_t frame_decoder_interface(frame_decoder *decoder, const char *name)
{
    return frame_decoder_numbered_interface(decoder, name, NONE);
}

uint32_t frame_decoder_numbered_interface(frame_decoder *decoder, const char *name, uint32_t number)
{
    return links_add_interface(&decoder->links, name, number);
}

static void count_frame(frame_counts *counts, const frame *in)
{
    counts->first = counts->frames++ ? MIN(counts->first, in->time) : in->time;
    counts->last = MAX(counts->last, in->time);
}

void frame_pass_over(frame_decoder *decoder, const frame *in)
{
    count_frame(&decoder->counts, in);
    decoder->counts.unselected++;
}

/* To AllSPFRouters or AllDRouters of either version, or from an IPv6 link-local address. */
static bool addressed_as_ospf(const ip_header *ip)
{
    static const ow_prefix link_local = {{OW_IPV6, {0xFE, 0x80}}, 10};
    static const ow_address groups[] = {
        {OW_IPV4, {224, 0, 0, 5}},
        {OW_IPV4, {224, 0, 0, 6}},
        {OW_IPV6, {0xFF, 0x02, [15] = 5}},
        {OW_IPV6, {0xFF, 0x02, [15] = 6}},
    };
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (ow_address_compare(&ip->destination, &groups[i]) == 0)
            return true;
    return ow_prefix_contains(&link_local, &ip->source) &&
           ow_prefix_contains(&link_local, &ip->destination);
}

static cargo unwrap(frame_decoder *decoder, const frame *in)
{
    frame_counts *counts = &decoder->counts;
    layer_reader *read = link_layer_reader(in->link_type);
    if (!read) {
        counts->unknown_frames++;
        counts->unknown_link_type = in->link_type;
        return CARGO_OTHER;
    }
    descent *down = &decoder->down;
    down->in = ow_cursor_over(in->bytes);
    down->time = in->time;
    down->layers = down->path.depth = 0;
    down->path.interface = in->interface;
    cargo found = read(down);

    counts->lost_fragments = reassembly_unused(down->fragments);
    if (found == CARGO_ESP) {
        counts->esp++;
        counts->ospf_esp += addressed_as_ospf(&down->ip);
    }
    if (in->wire_size > in->bytes.size) {
        counts->snap_length = (uint32_t)in->bytes.size;
        counts->cut_frames += found == CARGO_OTHER && !ow_cursor_ok(&down->in);
    }
    return found;
}

static void read_ospf(captured_packet *packet, uint32_t missing)
{
    uint32_t size = (uint32_t)packet->payload.size;
    packet->error = (ow_error){OW_OK};
    packet->checksum = OW_CHECKSUM_UNUSED;
    bool sound = ow_packet_read(packet->payload, &packet->ospf, &packet->error);
    if (missing)
        packet->error = (ow_error){OW_TRUNCATED, size, size + missing};
    else if (sound)
        packet->checksum = ow_packet_checksum(&packet->ospf, &packet->source, &packet->destination);
}

static void count_packet(frame_counts *counts, const captured_packet *packet)
{
    counts->packets++;
    counts->cut_short += packet->cut_short;
    counts->bad_checksums += packet->checksum == OW_CHECKSUM_BAD;
    if (packet->error.code == OW_OK)
        counts->by_type[packet->ospf.type]++;
    else
        counts->malformed++;
}

bool frame_decode(frame_decoder *decoder, const frame *in, captured_packet *packet)
{
    count_frame(&decoder->counts, in);
    if (unwrap(decoder, in) != CARGO_OSPF)
        return false;
    const descent *down = &decoder->down;
    packet->link = links_find(&decoder->links, &down->path);
    known_link *link = &decoder->links.links.at[packet->link];
    link->carries_ospf = true;
    if (!link_is_selected(&decoder->links, link)) {
        decoder->counts.unselected++;
        return false;
    }
    packet->file = NULL;
    packet->frame = in->number;
    packet->time = in->time;
    packet->link_name = link->name;
    packet->any_interface = in->link_type == DLT_LINUX_SLL && down->path.depth == 0;
    packet->source = down->ip.source;
    packet->destination = down->ip.destination;
    packet->ttl = down->ip.ttl;
    packet->under_ah = down->ip.under_ah;
    packet->cut_short = down->ip.missing && in->wire_size > in->bytes.size;
    packet->ip_size = down->ip.size;
    packet->payload = ow_rest(&down->in);
    read_ospf(packet, down->ip.missing);
    count_packet(&decoder->counts, packet);
    return true;
}

const frame_counts *frame_decoder_counts(const frame_decoder *decoder)
{
    return &decoder->counts;
}

void frame_decoder_list_links(const frame_decoder *decoder, string *list)
{
    enum { MOST = 8 };
    uint32_t count = 0;
    for_each (const known_link, link, &decoder->links.links)
        if (link->carries_ospf && count++ < MOST)
            string_add(list, "%s\"%s\"", count > 1 ? ", " : "", link->name);
    if (count > MOST)
        string_add(list, " and %u more", count - MOST);
}

bool frame_link_type_known(uint32_t link_type)
{
    return link_layer_reader(link_type) != NULL;
}
