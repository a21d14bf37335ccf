#include "db/ingest/dump/mistaken.h"

#include "db/ingest/dump/vendor.h"

const char *mistaken_for_database(const char *line)
{
    static const struct {
        const char *pattern;
        const char *text;
    } signs[] = {
        {"router ospf*", "a router's configuration"},
        {"set protocols ospf*", "a router's configuration"},
        {"protocol ospf", "a router's configuration"},
        {"neighbor id", "a table of neighbors"},
        {"address interface state id", "a table of neighbors"},
        {"codes:", "a routing table"},
        {"*destinations, @ routes", "a routing table"},
        {"*ospf network routing table", "a routing table"},
        {"is-is", "an IS-IS database"},
        {"lspid", "an IS-IS database"},
        {"*ospfv@, *length @", "packets as tcpdump prints them (save them with -w)"},
        {"open shortest path first", "packets as Wireshark prints them (save them as pcapng)"},
        {"<?xml", "XML (paste the plain output)"},
        {"<rpc-reply", "XML (paste the plain output)"},
        {"<!doctype html", "a web page"},
        {"<html", "a web page"},
        {"{\\rtf*", "rich text (save it as plain text)"},
        {"%pdf-", "a PDF document"},
        {"{$", "JSON (paste the plain output)"},
    };
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (pattern_skip(signs[i].pattern, line))
            return signs[i].text;
    return NULL;
}

bool explain_mistake(const char *file, const char *seems, problem *why)
{
    return fail(
        why,
        "%s is text, but holds no OSPF database%s%s.\n"
        "A source is a capture (pcap or pcapng), a store, a JSON snapshot, or what a router "
        "prints for commands such as:\n"
        "    show ip ospf database router      Cisco IOS, FRR (and network, summary, ...)\n"
        "    show ip ospf database detail      NX-OS, Arista\n"
        "    show ospf database detail         Junos\n"
        "    show router ospf database detail  Nokia\n"
        "    display ospf lsdb router          Huawei (and network, summary, ...)\n"
        "    show ospf state all               BIRD",
        file, seems ? ": it seems to be " : "", seems ? seems : "");
}
