#include "db/ingest/capture/losses.h"

#include "db/ingest/capture/filter.h"

#include <inttypes.h>

#define SNAP_ADVICE "Capture whole packets: " HOW_TO_CAPTURE
#define ESP_ADVICE                                                                              \
    "Capture on the tunnel's inner interface, or use the router's own listing of its database " \
    "as the source."
#define LINK_TYPE_ADVICE "Capture on an Ethernet or IP interface, or with tcpdump -i any."
#define DATABASE_ADVICE                                                                         \
    "Routers send their whole database only while an adjacency forms. Capture while one does, " \
    "or for 30 minutes, or use a router's listing of its database as the source."

void losses_report(const char *name, const frame_counts *counts, const notifier *to)
{
    uint64_t cut = counts->cut_short;
    if (cut)
        notify(to, NOTICE_WARNING,
               "%s: the snap length of %u bytes cut %" PRIu64 " OSPF packet%s short.\n" SNAP_ADVICE,
               name, counts->snap_length, cut, plural(cut));
    if (counts->lost_fragments)
        notify(to, NOTICE_WARNING,
               "%s: %" PRIu64 " IP fragment%s of OSPF packets could not be reassembled.\n"
               "The other fragments were lost on the link, or dropped or cut by the capture.",
               name, counts->lost_fragments, plural(counts->lost_fragments));
    if (counts->packets && counts->ospf_esp)
        notify(to, NOTICE_WARNING,
               "%s: IPsec ESP hides %" PRIu64 " packet%s addressed as OSPF is.\n" ESP_ADVICE, name,
               counts->ospf_esp, plural(counts->ospf_esp));
    if (counts->packets && counts->unknown_frames)
        notify(to, NOTICE_WARNING,
               "%s: left out %" PRIu64 " frame%s of link type %s, which is not supported.", name,
               counts->unknown_frames, plural(counts->unknown_frames),
               link_type_text(counts->unknown_link_type).s);
}

static bool explain_selection(const char *name, const frame_decoder *decoder, problem *why)
{
    string links = {0};
    frame_decoder_list_links(decoder, &links);
    if (links.count)
        fail(why,
             "No OSPF packet in %s matches the selection.\nIt has OSPF on %s; give one of these "
             "to --interface, or its VLAN to --vlan.",
             name, links.at);
    else
        fail(why,
             "No OSPF packet in %s passes the filter.\nTry without --filter. On tagged frames an "
             "expression must begin with \"vlan and\".",
             name);
    vec_free(&links);
    return false;
}

static bool explain_no_packets(const char *name, const frame_decoder *decoder, problem *why)
{
    const frame_counts *counts = frame_decoder_counts(decoder);
    if (counts->frames == 0)
        return fail(why,
                    "%s is a capture without any frames.\nCapture for longer than the Hello "
                    "interval: " HOW_TO_CAPTURE,
                    name);
    if (counts->unselected)
        return explain_selection(name, decoder, why);
    if (counts->esp)
        return fail(why,
                    "%s shows no OSPF, but has %" PRIu64 " packet%s under IPsec ESP, which %s "
                    "it.\n" ESP_ADVICE,
                    name, counts->esp, plural(counts->esp),
                    counts->ospf_esp ? "by their addresses hides" : "may hide");
    if (counts->unknown_frames)
        return fail(why,
                    "%s has frames of link type %s, which is not supported.\n" LINK_TYPE_ADVICE,
                    name, link_type_text(counts->unknown_link_type).s);
    if (counts->cut_frames)
        return fail(why,
                    "%s shows no OSPF: the snap length of %u bytes cut its frames within their "
                    "headers.\n" SNAP_ADVICE,
                    name, counts->snap_length);
    if (counts->lost_fragments)
        return fail(why, "%s has fragments of OSPF packets, but no whole one.\n" SNAP_ADVICE, name);
    return fail(why,
                "%s has %" PRIu64 " frame%s, and no OSPF.\nCapture on a link where OSPF runs and "
                "is not passive: " HOW_TO_CAPTURE,
                name, counts->frames, plural(counts->frames));
}

static bool explain_no_lsas(const char *name, const frame_counts *counts, problem *why)
{
    if (counts->cut_short)
        return fail(why,
                    "%s has no whole LSA: the snap length of %u bytes cut %" PRIu64
                    " of its %" PRIu64 " OSPF packets short.\n" SNAP_ADVICE,
                    name, counts->snap_length, counts->cut_short, counts->packets);
    if (counts->by_type[OW_LS_UPDATE] || counts->malformed)
        return fail(why,
                    "%s has %" PRIu64 " OSPF packet%s, but no undamaged LSA in an undamaged "
                    "packet.\nospf-pcap --packets -v shows what is wrong with each.",
                    name, counts->packets, plural(counts->packets));
    if (counts->by_type[OW_HELLO] == counts->packets)
        return fail(why, "%s has only Hellos (%" PRIu64 "), and so no LSAs.\n" DATABASE_ADVICE,
                    name, counts->packets);
    return fail(why,
                "%s has %" PRIu64 " OSPF packet%s, but no Link State Update, and so no LSAs.\n"
                "If an adjacency is stuck, ospf-pcap says why. " DATABASE_ADVICE,
                name, counts->packets, plural(counts->packets));
}

void losses_explain_emptiness(const char *name, const frame_decoder *decoder, problem *why)
{
    const frame_counts *counts = frame_decoder_counts(decoder);
    if (counts->packets)
        explain_no_lsas(name, counts, why);
    else
        explain_no_packets(name, decoder, why);
}
