/* Classic pcap files, through libpcap. */
#include "db/ingest/capture/container.h"

#include <inttypes.h>
#include <pcap/pcap.h>
#include <stdio_ext.h>

typedef struct pcap_reader {
    container base;
    pcap_t *pcap;
    bool drained;
    bool may_be_blank; /* a file that was made up can begin with an empty frame at time 0 */
    char buffer[32 << 10];
} pcap_reader;

static bool is_magic(uint32_t word)
{
    /* Microseconds, nanoseconds, and the longer records of some old Linux systems. */
    static const uint32_t magics[] = {0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34};
    for (size_t i = 0; i < COUNT_OF(magics); i++)
        if (word == magics[i] || word == __builtin_bswap32(magics[i]))
            return true;
    return false;
}

bool pcap_recognise(ow_bytes head)
{
    ow_cursor in = ow_cursor_over(head);
    return is_magic(ow_read_u32(&in));
}

/* Gives what has arrived without waiting for more. */
static ssize_t read_stream(void *cookie, char *to, size_t room)
{
    pcap_reader *self = cookie;
    ow_bytes bytes = stream_peek(self->base.in, 1);
    size_t size = MIN(bytes.size, room);
    memcpy(to, bytes.data, size);
    stream_consume(self->base.in, size);
    self->drained = size == 0;
    return (ssize_t)size;
}

/* libpcap takes these for empty frames, whose times would stretch the capture by decades. */
static bool is_genuine(pcap_reader *self, const struct pcap_pkthdr *header)
{
    container *base = &self->base;
    bool blank = header->len == 0 && header->ts.tv_sec == 0 && header->ts.tv_usec == 0;
    if (header->len == 0 && is_magic((uint32_t)header->ts.tv_sec))
        return container_damage(base,
                                "after frame %" PRIu64
                                ", another file begins (join files with mergecap, not cat)",
                                base->frames);
    if (blank && !self->may_be_blank)
        return container_damage(base, "after frame %" PRIu64 ", it is filled with zeros",
                                base->frames);
    self->may_be_blank = !blank && header->ts.tv_sec == 0;
    return true;
}

static bool next_frame(container *base, frame *out)
{
    pcap_reader *self = (pcap_reader *)base;
    if (!self->pcap)
        return false;
    struct pcap_pkthdr *header;
    const u_char *data;
    int status = pcap_next_ex(self->pcap, &header, &data);
    if (status == PCAP_ERROR_BREAK && !stream_error(base->in))
        return false;
    if (status != 1 && self->drained)
        return container_cut_off(base);
    if (status != 1)
        return container_damage(base, "frame %" PRIu64 " has a damaged header (%s)",
                                base->frames + 1, pcap_geterr(self->pcap));
    if (!is_genuine(self, header))
        return false;
    *out = (frame){
        .number = ++base->frames,
        /* The file's seconds are unsigned, and so last beyond 2038; libpcap's are not. */
        .time = container_time((uint32_t)header->ts.tv_sec, header->ts.tv_usec),
        .link_type = base->interfaces.at[0].link_type,
        .wire_size = header->len,
        .bytes = {data, header->caplen},
    };
    return true;
}

static void close_reader(container *base)
{
    pcap_reader *self = (pcap_reader *)base;
    if (self->pcap)
        pcap_close(self->pcap);
    free(self);
}

container *pcap_container(stream *in)
{
    pcap_reader *self = mem_zeroed(1, sizeof *self);
    self->base = (container){.next = next_frame, .close = close_reader, .in = in};
    self->may_be_blank = true;
    char error[PCAP_ERRBUF_SIZE] = "out of memory";
    FILE *file = fopencookie(self, "r", (cookie_io_functions_t){.read = read_stream});
    if (file) {
        setvbuf(file, self->buffer, _IOFBF, sizeof self->buffer);
        __fsetlocking(file, FSETLOCKING_BYCALLER);
        self->pcap = pcap_fopen_offline(file, error);
        if (!self->pcap)
            fclose(file);
    }
    if (self->pcap)
        container_add_interface(&self->base, (ow_bytes){0}, (uint32_t)pcap_datalink(self->pcap));
    else if (self->drained)
        container_cut_off(&self->base);
    else
        container_damage(&self->base, "its header is not usable (%s)", error);
    return &self->base;
}
