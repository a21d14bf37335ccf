/* Classic pcap files, through libpcap. */
#include "db/ingest/capture/container.h"

#include <inttypes.h>
#include <pcap/pcap.h>
#include <stdio_ext.h>

typedef struct pcap_reader {
    container base;
    pcap_t *pcap;
    bool drained;
    char buffer[32 << 10];
} pcap_reader;

bool pcap_recognise(ow_bytes head)
{
    /* Microseconds, nanoseconds, and the longer records of some old Linux systems. */
    static const uint32_t magics[] = {0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34};
    ow_cursor in = ow_cursor_over(head);
    uint32_t magic = ow_read_u32(&in);
    for (size_t i = 0; i < COUNT_OF(magics); i++)
        if (magic == magics[i] || magic == __builtin_bswap32(magics[i]))
            return true;
    return false;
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
