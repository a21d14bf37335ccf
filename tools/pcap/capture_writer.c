#include "tools/pcap/capture_writer.h"

#include <errno.h>
#include <net/ethernet.h>
#include <netinet/ip.h>
#include <ospfwire/packet.h>
#include <pcap/pcap.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SNAP_LENGTH = 262144, IPV4_HEADER_SIZE = 20, IPV4_CHECKSUM_AT = 10, ROOM_FOR_HEADERS = 64 };

struct capture_writer {
    const char *name;
    char *draft; /* null when writing in place, as to a pipe */
    char *path;  /* what the draft is to become */
    pcap_t *pcap;
    pcap_dumper_t *dumper;
    uint8_t frame[ROOM_FOR_HEADERS + MAX_IPV6_PAYLOAD];
};

static bool cannot_write(const capture_writer *writer, problem *why)
{
    return fail(why, "cannot write %s: %s.", writer->name, strerror(errno));
}

static FILE *open_output(capture_writer *writer, const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (strcmp(path, "-") == 0)
        return fdopen(dup(STDOUT_FILENO), "wb");
    if (exists && !S_ISREG(old.st_mode))
        return fopen(path, "wb");

    writer->path = exists ? realpath(path, NULL) : mem_string(path);
    if (!writer->path || (exists && access(path, W_OK) != 0))
        return NULL;
    writer->draft = mem_format("%s.%d.part", writer->path, (int)getpid());
    FILE *file = fopen(writer->draft, "wbx");
    if (file && exists)
        fchmod(fileno(file), old.st_mode & ACCESSPERMS);
    return file;
}

capture_writer *capture_writer_open(const char *path, problem *why)
{
    capture_writer *writer = mem_zeroed(1, sizeof *writer);
    writer->name = strcmp(path, "-") == 0 ? "standard output" : path;
    FILE *file = open_output(writer, path);
    writer->pcap = file ? pcap_open_dead(DLT_EN10MB, SNAP_LENGTH) : NULL;
    writer->dumper = writer->pcap ? pcap_dump_fopen(writer->pcap, file) : NULL;
    if (writer->dumper)
        return writer;
    cannot_write(writer, why);
    capture_writer_close(writer);
    return NULL;
}

static ow_bytes bytes_of(const ow_address *address)
{
    return (ow_bytes){address->bytes, ow_address_bits(address) / 8};
}

/* A group's is that of RFC 1112 6.4 or RFC 2464 7; a host's is local, and ends as its address. */
static void write_mac(ow_builder *out, const ow_address *address)
{
    ow_cursor in = ow_cursor_over(bytes_of(address));
    ow_skip(&in, in.left - 4);
    uint32_t end = ow_read_u32(&in);
    if (address->family == OW_IPV4 && IN_MULTICAST(end)) {
        ow_write_u24(out, 0x01005E);
        ow_write_u24(out, end & 0x7FFFFF);
    } else {
        ow_write_u16(out,
                     address->family == OW_IPV6 && address->bytes[0] == 0xFF ? 0x3333 : 0x0200);
        ow_write_u32(out, end);
    }
}

static void write_ethernet(ow_builder *out, const envelope *around)
{
    write_mac(out, &around->destination);
    write_mac(out, &around->source);
    if (around->vlan) {
        ow_write_u16(out, ETHERTYPE_VLAN);
        ow_write_u16(out, around->vlan);
    }
    ow_write_u16(out, around->source.family == OW_IPV4 ? ETHERTYPE_IP : ETHERTYPE_IPV6);
}

static void write_ipv4(ow_builder *out, const envelope *around, size_t payload_size)
{
    size_t start = out->size;
    ow_write_u8(out, 4 << 4 | IPV4_HEADER_SIZE / 4);
    ow_write_u8(out, IPTOS_PREC_INTERNETCONTROL);
    ow_write_u16(out, (uint16_t)(IPV4_HEADER_SIZE + payload_size));
    ow_write_u32(out, 0); /* not a fragment */
    ow_write_u8(out, around->ttl);
    ow_write_u8(out, OW_IP_PROTOCOL);
    ow_write_u16(out, 0);
    ow_write_bytes(out, bytes_of(&around->source));
    ow_write_bytes(out, bytes_of(&around->destination));
    ow_patch_u16(out, start + IPV4_CHECKSUM_AT,
                 ow_internet_checksum((ow_bytes){out->data + start, IPV4_HEADER_SIZE}));
}

static void write_ipv6(ow_builder *out, const envelope *around, size_t payload_size)
{
    ow_write_u32(out, 6U << 28 | IPTOS_PREC_INTERNETCONTROL << 20);
    ow_write_u16(out, (uint16_t)payload_size);
    ow_write_u8(out, OW_IP_PROTOCOL);
    ow_write_u8(out, around->ttl);
    ow_write_bytes(out, bytes_of(&around->source));
    ow_write_bytes(out, bytes_of(&around->destination));
}

bool capture_writer_add(capture_writer *writer, const envelope *around, ow_bytes payload,
                        problem *why)
{
    ow_builder out = ow_builder_over(writer->frame, sizeof writer->frame);
    write_ethernet(&out, around);
    (around->source.family == OW_IPV4 ? write_ipv4 : write_ipv6)(&out, around, payload.size);
    ow_write_bytes(&out, payload);
    struct pcap_pkthdr record = {
        {around->time / SECOND, around->time % SECOND}, (uint32_t)out.size, (uint32_t)out.size};
    pcap_dump((u_char *)writer->dumper, &record, out.data);
    return !ferror(pcap_dump_file(writer->dumper)) || cannot_write(writer, why);
}

bool capture_writer_commit(capture_writer *writer, problem *why)
{
    if (pcap_dump_flush(writer->dumper) != 0 ||
        (writer->draft && rename(writer->draft, writer->path) != 0))
        return cannot_write(writer, why);
    free(writer->draft);
    writer->draft = NULL;
    return true;
}

void capture_writer_close(capture_writer *writer)
{
    if (writer->dumper)
        pcap_dump_close(writer->dumper);
    if (writer->pcap)
        pcap_close(writer->pcap);
    if (writer->draft)
        unlink(writer->draft);
    free(writer->draft);
    free(writer->path);
    free(writer);
}
