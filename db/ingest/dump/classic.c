/* The layout that began with Cisco IOS: a heading for each type and area, a line to a field. */
#include "db/ingest/dump/vendor.h"

const rule classic_layout[] = {
    {"ls age: maxage(*)", .role = BEGINS, .implies = {F_AGE, OW_MAX_AGE}},
    {"ls age: %", {F_AGE}, BEGINS},
    {"(donotage)", .implies = {F_DO_NOT_AGE, true}},
    {"(dna)", .implies = {F_DO_NOT_AGE, true}},
    {"options: %", {F_OPTIONS}},
    {"ls type: link-lsa (interface: %)", {F_INTERFACE}, .implies = {F_KIND, OW_LSA_LINK}},
    {"ls type: %$", {F_KIND}},
    {"link state id: %", {F_ID}},
    {"advertising router: %", {F_ROUTER}},
    {"ls seq number: %", {F_SEQUENCE}},
    {"ls sequence number: %", {F_SEQUENCE}},
    {"checksum: %", {F_CHECKSUM}},
    {"length: %", {F_LENGTH}},

    /* Router-LSAs */
    {"flags: %", {F_FLAGS}},
    {"area border router$", .implies = {F_FLAGS, OW_ROUTER_B}},
    {"as boundary router$", .implies = {F_FLAGS, OW_ROUTER_E}},
    {"as border router$", .implies = {F_FLAGS, OW_ROUTER_E}},
    {"virtual link endpoint$", .implies = {F_FLAGS, OW_ROUTER_V}},
    {"unconditional nssa translator$", .implies = {F_FLAGS, OW_ROUTER_NT}},
    {"number of links: %", {F_COUNT}},
    {"link connected to: %$", {F_LINK_TYPE}},
    {"(link id)*: %", {F_LINK_ID}},
    {"(link id) %", {F_LINK_ID}},
    {"(link data)*: %", {F_LINK_DATA}},
    {"(link data) %", {F_LINK_DATA}},
    {"tos 0 metric*: %", {F_METRIC}},
    {"tos % metric*: %", {F_TOS, F_TOS_METRIC}},
    {"mtid % metric*: %", {F_TOS, F_TOS_METRIC}},
    {"link metric: %", {F_METRIC}},
    {"local interface id: %", {F_LINK_DATA}},
    {"interface id: %", {F_LINK_DATA}},
    {"neighbor*interface id: %", {F_NEIGHBOR_INTERFACE}},
    {"neighbor*router id: %", {F_LINK_ID}},

    /* Network-LSAs, summaries and externals */
    {"network mask: %", {F_MASK}},
    {"attached router: %", {F_ATTACHED}},
    {"metric: %", {F_METRIC}},
    {"metrics: %", {F_METRIC}},
    {"metric*type: %", {F_METRIC_TYPE}},
    {"forward*address: %", {F_FORWARDING}},
    {"external route tag: %", {F_TAG}},
    {"tag: %", {F_TAG}},
    {"destination router id: %", {F_DESTINATION}},

    /* OSPFv3's prefixes */
    {"router priority: %", {F_PRIORITY}},
    {"priority: %", {F_PRIORITY}},
    {"link*local address: %", {F_LINK_LOCAL}},
    {"referenced ls*type: %$", {F_REFERENCED_KIND}},
    {"referenced link state id: %", {F_REFERENCED_ID}},
    {"referenced*router: %", {F_REFERENCED_ROUTER}},
    {"number of prefix*: %", {F_COUNT}},
    {"prefix address: %", {F_PREFIX}},
    {"prefix length: %, options: %", {F_PREFIX_LENGTH, F_PREFIX_OPTIONS}},
    {"prefix length: %", {F_PREFIX_LENGTH}},
    {"prefix options: %", {F_PREFIX_OPTIONS}},
    {"prefix: % options: %", {F_PREFIX, F_PREFIX_OPTIONS}},
    {"prefix: %", {F_PREFIX}},

    /* What is not in the LSA, or follows from the rest */
    {"number of *: @"},
    {"tos: @"},
    {"mtid: @"},
    {"ls flags: *$"},
    {"priority: *$"},
    {"routing bit set*$"},
    {"adv router is not*$"},
    {"delete flag is set*$"},

    /* Processes */
    {"ospf router with id (%) (* id %) (vrf %)", {F_VIEWER, F_PROCESS, F_VRF}, HEADS, IMPLIES_V2},
    {"ospf router with id (%) (* id %, vrf %)", {F_VIEWER, F_PROCESS, F_VRF}, HEADS, IMPLIES_V2},
    {"ospf router with id (%) (* id % vrf %)", {F_VIEWER, F_PROCESS, F_VRF}, HEADS, IMPLIES_V2},
    {"ospf router with id (%) (* id %)", {F_VIEWER, F_PROCESS}, HEADS, IMPLIES_V2},
    {"ospf router with id (%)", {F_VIEWER}, HEADS, IMPLIES_V2},
    {"ospf router process % with id (%)", {F_PROCESS, F_VIEWER}, HEADS, IMPLIES_V2},
    {"ospfv3 router with id (%) (* id %) (vrf %)", {F_VIEWER, F_PROCESS, F_VRF}, HEADS, IMPLIES_V3},
    {"ospfv3 router with id (%) (* id %, vrf %)", {F_VIEWER, F_PROCESS, F_VRF}, HEADS, IMPLIES_V3},
    {"ospfv3 router with id (%) (* id % vrf %)", {F_VIEWER, F_PROCESS, F_VRF}, HEADS, IMPLIES_V3},
    {"ospfv3 router with id (%) (* id %)", {F_VIEWER, F_PROCESS}, HEADS, IMPLIES_V3},
    {"ospfv3 router with id (%) (process %)", {F_VIEWER, F_PROCESS}, HEADS, IMPLIES_V3},
    {"ospfv3 % *ipv4 vrf % (router-id %)", {F_PROCESS, F_VRF, F_VIEWER}, HEADS, IMPLIES_V3_IPV4},
    {"ospfv3 % *ipv6 vrf % (router-id %)", {F_PROCESS, F_VRF, F_VIEWER}, HEADS, IMPLIES_V3},
    {"ospfv3 % *ipv4 (router-id %)", {F_PROCESS, F_VIEWER}, HEADS, IMPLIES_V3_IPV4},
    {"ospfv3 % *ipv6 (router-id %)", {F_PROCESS, F_VIEWER}, HEADS, IMPLIES_V3},
    {"vrf name: %$", {F_VRF}, PRECEDES},
    {"ospf instance: %$", {F_PROCESS}, PRECEDES},

    /* Sections */
    {"% link states (area % interface %)", {F_SECTION, F_AREA, F_INTERFACE}, HEADS},
    {"% link states (area %", {F_SECTION, F_AREA}, HEADS},
    {"% link states*$", {F_SECTION}, HEADS},
    {"% (area %)$", {F_SECTION, F_AREA}, HEADS},
    {"% (area % [*])$", {F_SECTION, F_AREA}, HEADS},
    {"%-lsa (interface %)$", {F_SECTION, F_INTERFACE}, HEADS},

    /* A line to an LSA */
    {"% % % (dna) %", {F_ID, F_ROUTER, F_AGE, F_SEQUENCE}, LISTS},
    {"% % % %", {F_ID, F_ROUTER, F_AGE, F_SEQUENCE}, LISTS},
    {"% % %", {F_ROUTER, F_AGE, F_SEQUENCE}, LISTS},
    {"% % % % %", {F_KIND, F_ID, F_ROUTER, F_AGE, F_SEQUENCE}, LISTS},
    {0}};

#define V2_KINDS ": router, network, summary, asbr-summary, external, nssa-external"
#define IOS_V3_KINDS                                                                    \
    ": router, network, prefix, link, inter-area prefix, inter-area router, external, " \
    "nssa-external"

/* Options in words leave these out. */
enum { IOS_UNPRINTED = OW_OPTION_E | OW_OPTION_N | OW_OPTION_O };

const vendor vendor_classic = {
    .name = "Cisco-style text",
    .signs = PATTERNS("ospf*router with id (*) (process id *, vrf"), /* unlike NX-OS */
    .layout = classic_layout,
    .unprinted_options = IOS_UNPRINTED,
    .commands = {"show ip ospf database KIND" V2_KINDS, "show ospfv3 database KIND" IOS_V3_KINDS},
};

const vendor vendor_ios = {
    .name = "Cisco IOS",
    .signs = PATTERNS("ospf*router with id (*) (process id @)", "ospfv3 @ address-family"),
    .layout = classic_layout,
    .unprinted_options = IOS_UNPRINTED,
    .commands = {"show ip ospf database KIND" V2_KINDS, "show ospfv3 database KIND" IOS_V3_KINDS},
};

const vendor vendor_ios_xr = {
    .name = "Cisco IOS XR",
    /* It prints the time before the output of every command. */
    .signs = PATTERNS("rp/@/*#", "??? ??? @ @:@:@.@", "ospf*router with id (*) (process id"),
    .layout = classic_layout,
    .unprinted_options = IOS_UNPRINTED,
    .commands = {"show ospf database KIND" V2_KINDS, "show ospfv3 database KIND" IOS_V3_KINDS},
};

const vendor vendor_nx_os = {
    .name = "Cisco NX-OS",
    .signs = PATTERNS("ospf*router with id (*) (process id * vrf"),
    .layout = classic_layout,
    .commands = {"show ip ospf database detail", "show ospfv3 database detail"},
};

const vendor vendor_arista = {
    .name = "Arista EOS",
    .signs = PATTERNS("ospf*router with id(*) (instance id", "options: (e)", "options: (e dc",
                      "options: (e o", "options: ((null))",
                      "link connected to: a point-to-point network"),
    .layout = classic_layout,
    .unprinted_flags = OW_ROUTER_B | OW_ROUTER_E | OW_ROUTER_V | OW_ROUTER_NT,
    .commands = {"show ip ospf database detail", "show ipv6 ospf database detail"},
};

const vendor vendor_frr = {
    .name = "FRR or Quagga",
    .signs = PATTERNS("ospf router with id (@.@.@.@)$", "ls flags:", "age: @ type:",
                      "area scoped link", "i/f scoped link", "as scoped link"),
    .layout = classic_layout,
    .quirks =
        (const rule[]){
            {"nssa: forward address: %", {F_FORWARDING}},
            {"age: % type: %$", {F_AGE, F_KIND}, BEGINS},
            {"bits: %", {F_FLAGS}},
            {"type: % metric: %", {F_LINK_TYPE, F_METRIC}},
            {"reference: % id: % adv: %",
             {F_REFERENCED_KIND, F_REFERENCED_ID, F_REFERENCED_ROUTER}},
            {"duration: *$"},
            {"area scoped link state database (area %)", {F_AREA}, HEADS, IMPLIES_V3},
            {"i/f scoped link*(i/f % in area %)", {F_INTERFACE, F_AREA}, HEADS, IMPLIES_V3},
            {"as scoped link state database", {0}, HEADS, IMPLIES_V3},
            {0}},
    .commands = {"show ip ospf database KIND" V2_KINDS, "show ipv6 ospf6 database detail"},
};

const vendor vendor_openbsd = {
    .name = "OpenBSD",
    .signs = PATTERNS("options: ?|?|", "flags: ?|?|?|?|?|", "ls type: intra area (prefix)",
                      "ospfctl", "ospf6ctl"),
    .layout = classic_layout,
    .quirks = (const rule[]){{"link id (*): %", {F_LINK_ID}},
                             {"link data (*): %", {F_LINK_DATA}},
                             {"link (interface id %) connected to: %$", {F_LINK_DATA, F_LINK_TYPE}},
                             {"router id: %", {F_LINK_ID}},
                             {"interface id: %", {F_NEIGHBOR_INTERFACE}},
                             {"designated router id: %", {F_LINK_ID}},
                             {"dr interface id: %", {F_NEIGHBOR_INTERFACE}},
                             {"metric: % type: %", {F_METRIC, F_METRIC_TYPE}},
                             {0}},
    .unprinted_options = OW_OPTION_O | OW_OPTION_DN,
    .has_no_nssa = true,
    .commands = {"ospfctl show database KIND: router, network, summary, asbr, external",
                 "ospf6ctl show database KIND: router, network, intra, link, external"},
};
