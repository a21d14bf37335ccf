#include "db/ingest/capture/filter.h"

#include "db/ingest/capture/layers.h"

#include <pcap/pcap.h>

typedef struct program {
    uint32_t link_type;
    struct bpf_program code; /* empty if it did not compile */
} program;

struct frame_filter {
    const char *expression;
    const notifier *notices;
    VEC(program) programs;
};

static int dlt_of(uint32_t link_type)
{
    return link_type == LINKTYPE_RAW || link_type == LINKTYPE_OPENBSD_RAW ? DLT_RAW
                                                                          : (int)link_type;
}

ow_text link_type_text(uint32_t link_type)
{
    const char *name = pcap_datalink_val_to_name(dlt_of(link_type));
    ow_text text;
    snprintf(text.s, sizeof text.s, "%s (%u)", name ? name : "unnamed", link_type);
    return text;
}

static bool compile(const char *expression, program *made, problem *why)
{
    pcap_t *compiler = pcap_open_dead(dlt_of(made->link_type), INT32_MAX);
    if (!compiler)
        return fail(why, "out of memory");
    bool valid = pcap_compile(compiler, &made->code, expression, 1, PCAP_NETMASK_UNKNOWN) == 0 ||
                 fail(why, "%s", pcap_geterr(compiler));
    pcap_close(compiler);
    return valid;
}

frame_filter *filter_new(const char *expression, const notifier *notices, problem *why)
{
    /* Between them, these two know nearly every word of the language. */
    program trial = {DLT_LINUX_SLL2};
    if (!compile(expression, &trial, why)) {
        trial.link_type = DLT_EN10MB;
        if (!compile(expression, &trial, why)) {
            fail(why,
                 "The filter \"%s\" is not valid: %s.\nWrite it as for tcpdump (man pcap-filter), "
                 "such as \"net 10.1.0.0/16\".",
                 expression, why->message);
            return NULL;
        }
    }
    frame_filter *filter = mem_zeroed(1, sizeof *filter);
    filter->expression = expression;
    filter->notices = notices;
    vec_push(&filter->programs, trial);
    return filter;
}

void filter_free(frame_filter *filter)
{
    if (!filter)
        return;
    for_each (program, each, &filter->programs)
        pcap_freecode(&each->code);
    vec_free(&filter->programs);
    free(filter);
}

static const program *program_for(frame_filter *filter, uint32_t link_type)
{
    for_each (const program, each, &filter->programs)
        if (each->link_type == link_type)
            return each;
    program made = {link_type};
    problem why;
    if (!compile(filter->expression, &made, &why))
        notify(filter->notices, NOTICE_WARNING,
               "The filter passes no frame of link type %s, for which it has no meaning: %s.",
               link_type_text(link_type).s, why.message);
    vec_push(&filter->programs, made);
    return vec_last(&filter->programs);
}

bool filter_passes(frame_filter *filter, const frame *in)
{
    if (!frame_link_type_known(in->link_type))
        return true; /* to be counted as such */
    const struct bpf_program *code = &program_for(filter, in->link_type)->code;
    struct pcap_pkthdr header = {.caplen = (uint32_t)in->bytes.size, .len = in->wire_size};
    return code->bf_insns && pcap_offline_filter(code, &header, in->bytes.data);
}
