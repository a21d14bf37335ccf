/* The kinds of finding, and raising one about ports. */
#include "db/audit/adjacency/internal.h"

#include <stdio.h>

#define FIND_THE_DAMAGE "Routers drop these too. ospf-pcap --packets -v shows each; "

const finding_kind adjacency_finding_kinds[FINDING_CODES + 1] = {
    [HELLO_INTERVAL_MISMATCH] = {"hello-interval-mismatch", SEVERITY_ERROR,
                                 "Set the same Hello interval on both interfaces. Its default "
                                 "depends on the network type, so compare that too."},
    [DEAD_INTERVAL_MISMATCH] = {"dead-interval-mismatch", SEVERITY_ERROR,
                                "Set the same dead interval on both interfaces."},
    [AREA_MISMATCH] = {"area-mismatch", SEVERITY_ERROR, "Put both interfaces in the same area."},
    [AREA_TYPE_MISMATCH] =
        {"area-type-mismatch", SEVERITY_ERROR,
         "Configure the area as normal, stub or NSSA alike on all of its routers."},
    [MASK_MISMATCH] = {"mask-mismatch", SEVERITY_ERROR,
                       "Give both interfaces the same prefix length."},
    [AUTH_MISMATCH] = {"auth-mismatch", SEVERITY_ERROR,
                       "Configure the same kind of authentication, key ID and key on both "
                       "interfaces. ospf-pcap --key tells whose packets a key fits."},
    [SUBNET_MISMATCH] = {"subnet-mismatch", SEVERITY_WARNING,
                         "If they are meant to peer, give them primary addresses in one subnet, "
                         "and check the cabling and the VLAN."},
    [INSTANCE_MISMATCH] = {"instance-mismatch", SEVERITY_WARNING,
                           "If they are meant to peer, set the same instance ID and address family "
                           "on both interfaces."},
    [MTU_MISMATCH] = {"mtu-mismatch", SEVERITY_ERROR, "Set the same MTU on both interfaces."},
    [NETWORK_TYPE_MISMATCH] =
        {"network-type-mismatch", SEVERITY_ERROR,
         "Set the same network type, broadcast or point-to-point, on both interfaces."},
    [DUPLICATE_ROUTER_ID] = {"duplicate-router-id", SEVERITY_ERROR,
                             "Give one of them another router ID, and restart its OSPF process."},
    [DUPLICATE_ADDRESS] = {"duplicate-address", SEVERITY_ERROR,
                           "Give one of the interfaces another address."},
    [ONE_WAY_HELLO] =
        {"one-way-hello", SEVERITY_ERROR,
         "Look for what drops Hellos on their way in: an access list or firewall (IP protocol 89), "
         "multicast filtering in a switch, or a link that works one way."},
    [HELLOS_IGNORED] =
        {"hellos-ignored", SEVERITY_ERROR,
         "Look for an access list or firewall (IP protocol 89) on both, multicast filtering in a "
         "switch, or a network type that wants configured neighbors."},
    [NO_ELIGIBLE_DR] = {"no-eligible-dr", SEVERITY_ERROR,
                        "Give one router a priority above 0, or make the link point-to-point."},
    [STUCK_ADJACENCY] =
        {"stuck-adjacency", SEVERITY_ERROR,
         "Hellos pass and other packets do not. Ping between the two addresses at the full MTU "
         "without fragmenting, and check that filters let unicast OSPF through."},
    [FLAPPING_ADJACENCY] = {"flapping-adjacency", SEVERITY_WARNING,
                            "Look for packet loss, a flapping interface or BFD session, a busy CPU "
                            "or control-plane policing."},
    [RETRANSMISSION_STORM] =
        {"retransmission-storm", SEVERITY_WARNING,
         "Updates or their acknowledgments are being lost. Check the link for loss and for an MTU "
         "smaller than the interfaces', and the neighbor for load."},
    [MALFORMED_PACKETS] = {"malformed-packet", SEVERITY_WARNING,
                           FIND_THE_DAMAGE "suspect the sender's software, or the capture."},
    [BAD_CHECKSUMS] = {"bad-checksum", SEVERITY_WARNING,
                       FIND_THE_DAMAGE
                       "suspect the link, the sender, or a tool that rewrote the capture."},
    [MALFORMED_LSAS] = {"malformed-lsa", SEVERITY_WARNING,
                        FIND_THE_DAMAGE "suspect the software of the advertising router."},
    [BAD_LSA_CHECKSUMS] =
        {"bad-lsa-checksum", SEVERITY_WARNING,
         FIND_THE_DAMAGE "suspect the memory or software of the sender or the advertising router."},
    [KEY_FAILED] =
        {"key-failed", SEVERITY_WARNING,
         "Either the key given here is not the router's, or the packets were forged or altered."},
    [SWAPPED_PROTOCOL_ID] =
        {"swapped-protocol-id", SEVERITY_WARNING,
         "Some FRR releases do this, and peer only with one another. Upgrade them together."},
    [CLEARTEXT_PASSWORD] =
        {"cleartext-password", SEVERITY_WARNING,
         "Anyone on the link can read it. Use HMAC-SHA (RFC 5709), or at least MD5."},
    [NO_AUTHENTICATION] = {"no-authentication", SEVERITY_INFO,
                           "Any host on the link can become a neighbor and change routes. Use "
                           "HMAC-SHA (RFC 5709, RFC 7166)."},
    [TRACKING_LIMIT] = {"tracking-limit", SEVERITY_WARNING,
                        "Narrow the capture with --interface, --vlan or --filter."},
};

port_label who(const inquiry *ask, const port *self)
{
    port_label label;
    snprintf(label.s, sizeof label.s, "%s at %s", names_short(ask->names, self->key.router).s,
             ow_address_text(&self->key.address).s);
    return label;
}

static void describe_ports(finding *found, const raised_key *key)
{
    found->instance = key->ports[0].instance;
    const port_key *last = &key->ports[key->ports[1].instance != 0];
    if (key->ports[0].area == last->area)
        finding_set_area(found, last->area);
    for (const port_key *end = key->ports; end <= last; end++) {
        finding_name_router(found, end->router);
        finding_subject(found, "%s", ow_address_text(&end->address).s);
        /* Link-local addresses repeat from link to link. */
        if (end->address.family == OW_IPV6)
            finding_subject(found, "%s", ow_id_text(end->router).s);
    }
}

static raised_key key_of(finding_code code, const port *a, const port *b)
{
    raised_key key = {.code = code, .ports = {a->key}};
    if (b) {
        int order = ow_address_compare(&a->key.address, &b->key.address);
        bool swap = order ? order > 0 : a->key.router > b->key.router;
        key.ports[swap] = a->key;
        key.ports[!swap] = b->key;
    }
    key.ports[0].link = key.ports[1].link = 0;
    return key;
}

finding *raise_about(inquiry *ask, finding_code code, const port *a, const port *b,
                     const char *format, ...)
{

    raised_key key = key_of(code, a, b);
    uint32_t known = ask->raised.count;
    findings *list = key_set_add(&ask->raised, &key) == known ? ask->list : &ask->repeats;

    va_list arguments;
    va_start(arguments, format);
    finding *found = finding_add(list, &adjacency_finding_kinds[code], "%s", "");
    if (a->file)
        string_add(&found->message, "In %s: ", a->file);
    string_add_list(&found->message, format, arguments);
    va_end(arguments);
    describe_ports(found, &key);

    return found;
}

void cite(finding *found, moment when)
{
    if (when.frame == 0)
        return;
    finding_cite_frame(found, when.frame);
    uint64_t *frames = found->frames.at;
    for (uint32_t at = found->frames.count - 1; at > 0 && frames[at] < frames[at - 1]; at--) {
        frames[at] = frames[at - 1];
        frames[at - 1] = when.frame;
    }
}

void blame(inquiry *ask, finding *found, port *a, port *b)
{
    adjacency *pair = adjacency_between(ask->peers, a, b);
    if (pair && !pair->obstacle)
        pair->obstacle = found->kind;
    if (a->silent || b->silent) {
        found->severity = MAX(found->severity, SEVERITY_WARNING);
        string_add(&found->message, " Since then, %s has fallen silent.",
                   who(ask, a->silent ? a : b).s);
    }
}

void blame_hellos(inquiry *ask, finding *found, port *a, port *b)
{
    cite(found, a->greeted);
    cite(found, b->greeted);
    blame(ask, found, a, b);
    b->explained = true;
}

void peering_report_damage(const observer *watch, findings *list)
{
    static const finding_code codes[DAMAGE_KINDS] = {
        [MALFORMED_PACKET] = MALFORMED_PACKETS,
        [BAD_PACKET_CHECKSUM] = BAD_CHECKSUMS,
        [MALFORMED_LSA] = MALFORMED_LSAS,
        [BAD_LSA_CHECKSUM] = BAD_LSA_CHECKSUMS,
    };
    for (damage_kind kind = 0; kind < DAMAGE_KINDS; kind++) {
        const damage *seen = observer_damage(watch, kind);
        if (seen->count == 0)
            continue;
        finding *found = finding_add(list, &adjacency_finding_kinds[codes[kind]], "%s", "");
        damage_describe(seen, kind, &found->message);
        finding_subject(found, "%s", ow_address_text(&seen->source).s);
        for (uint64_t i = 0; i < MIN(seen->count, DAMAGE_FRAMES); i++)
            finding_cite_frame(found, seen->frames[i]);
    }
}
