#include "speaker/linux/tap.h"

#include "speaker/linux/privileges.h"

#include <pcap/pcap.h>

enum {
    BUFFER_SIZE = 16 << 20,
    BUFFER_DELAY_MILLISECONDS = 100,
    FRAMES_PER_TURN = 1024,
};

/* OSPF and its fragments; and IPsec's authentication header, which may hold it (RFC 4552). */
static const char filter[] = "proto 89 or ip6 proto 51";

struct tap {
    char *interface;
    tap_output output;
    pcap_t *pcap;
    loop_hook *input;
    loop_hook *check;
    frame_decoder *decoder;
    uint32_t decoder_interface;
};

static void on_frame(u_char *context, const struct pcap_pkthdr *header, const u_char *bytes)
{
    tap *t = (tap *)context;
    frame captured = {
        .number = tap_counts(t)->frames + 1,
        .time = clock_now(),
        .link_type = (uint32_t)pcap_datalink(t->pcap),
        .interface = t->decoder_interface,
        .wire_size = header->len,
        .bytes = {bytes, header->caplen},
    };
    captured_packet packet;
    if (frame_decode(t->decoder, &captured, &packet))
        t->output.heard(t->output.context, &packet);
}

static bool explain(const tap *t, const char *cause, problem *why)
{
    return fail(why, "cannot capture on %s: %s.", t->interface, cause);
}

static void read_frames(void *context)
{
    tap *t = context;
    if (pcap_dispatch(t->pcap, FRAMES_PER_TURN, on_frame, (u_char *)t) != PCAP_ERROR)
        return;
    problem why;
    explain(t, pcap_geterr(t->pcap), &why);
    t->output.ended(t->output.context, &why);
}

static bool set_filter(pcap_t *pcap)
{
    struct bpf_program program;
    if (pcap_compile(pcap, &program, filter, true, PCAP_NETMASK_UNKNOWN) != 0)
        return false;
    bool set = pcap_setfilter(pcap, &program) == 0;
    pcap_freecode(&program);
    return set;
}

static bool activate(tap *t, problem *why)
{
    char error[PCAP_ERRBUF_SIZE];
    t->pcap = pcap_create(t->interface, error);
    if (!t->pcap)
        return explain(t, error, why);
    pcap_set_promisc(t->pcap, true);
    pcap_set_buffer_size(t->pcap, BUFFER_SIZE);
    pcap_set_timeout(t->pcap, BUFFER_DELAY_MILLISECONDS);
    int status = pcap_activate(t->pcap);
    if (status == PCAP_ERROR_PERM_DENIED)
        return privileges_lacking(why);
    if (status < 0 && status != PCAP_ERROR)
        return explain(t, pcap_statustostr(status), why);
    if (status < 0 || !set_filter(t->pcap))
        return explain(t, pcap_geterr(t->pcap), why);
    if (!frame_link_type_known((uint32_t)pcap_datalink(t->pcap)))
        return explain(t, "its kind of link is not understood", why);
    return pcap_setnonblock(t->pcap, true, error) == 0 || explain(t, error, why);
}

tap *tap_open(event_loop *loop, const char *interface, tap_output output, problem *why)
{
    tap *t = mem_zeroed(1, sizeof *t);
    *t = (tap){mem_string(interface), output, .decoder = frame_decoder_new()};
    t->decoder_interface = frame_decoder_interface(t->decoder, interface);
    if (!activate(t, why)) {
        tap_close(t);
        return NULL;
    }
    t->input = loop_on_input(loop, pcap_get_selectable_fd(t->pcap), read_frames, t);
    /* libpcap finds that an interface has been deleted only when it is asked. */
    t->check = loop_every(loop, SECOND, read_frames, t);
    return t;
}

void tap_close(tap *t)
{
    loop_unhook(t->input);
    loop_unhook(t->check);
    if (t->pcap)
        pcap_close(t->pcap);
    frame_decoder_free(t->decoder);
    free(t->interface);
    free(t);
}

const frame_counts *tap_counts(const tap *t)
{
    return frame_decoder_counts(t->decoder);
}

uint64_t tap_overruns(const tap *t)
{
    struct pcap_stat counts;
    return pcap_stats(t->pcap, &counts) == 0 ? counts.ps_drop : 0;
}
