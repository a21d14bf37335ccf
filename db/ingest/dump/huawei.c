/* Huawei VRP and H3C Comware. Their OSPFv3 has the classic layout. */
#include "db/ingest/dump/vendor.h"

static const rule layout[] = {
    {"type: % ls id: %", {F_KIND, F_ID}, BEGINS}, /* from a page that lost its line ends */
    {"type: %$", {F_KIND}, BEGINS},
    {"ls id: %", {F_ID}},
    {"adv rtr: %", {F_ROUTER}},
    {"ls age: %", {F_AGE}},
    {"len: %", {F_LENGTH}},
    {"options: %", {F_OPTIONS}},
    {"seq#: %", {F_SEQUENCE}},
    {"chksum: %", {F_CHECKSUM}},
    {"checksum: %", {F_CHECKSUM}},
    {"link count: %", {F_COUNT}},
    {"link id: %", {F_LINK_ID}},
    {"data: %", {F_LINK_DATA}},
    {"link type: %$", {F_LINK_TYPE}},
    {"metric: %", {F_METRIC}},
    {"net mask: %", {F_MASK}},
    {"attached router: %", {F_ATTACHED}},
    {"attached router %", {F_ATTACHED}},
    {"tos 0 metric: %", {F_METRIC}},
    {"mtid 0 metric: %", {F_METRIC}},
    {"e type: %", {F_METRIC_TYPE}},
    {"forwarding address: %", {F_FORWARDING}},
    {"tag: %", {F_TAG}},
    {"priority: *$"},
    {"link state database$"},

    {"ospf process % with router id %", {F_PROCESS, F_VIEWER}, HEADS, IMPLIES_V2},
    {"area: %$", {F_AREA}, HEADS},
    {"% % % % @ %", {F_KIND, F_ID, F_ROUTER, F_AGE, F_SEQUENCE}, LISTS},
    {0}};

#define COMMANDS                                                                        \
    "display ospf lsdb KIND: router, network, summary, asbr, ase, nssa",                \
        "display ospfv3 lsdb KIND: router, network, intra-prefix, link, inter-prefix, " \
        "inter-router, external, nssa"

const vendor vendor_huawei = {
    .name = "Huawei VRP",
    .signs = PATTERNS("type: router$"),
    .layout = layout,
    .commands = {COMMANDS},
};

const vendor vendor_huawei_v3 = {
    .name = "Huawei VRP",
    .signs = PATTERNS("originating router:", "link state id origin router"),
    .layout = classic_layout,
    .quirks =
        (const rule[]){
            {"originating router: %", {F_ROUTER}}, {"retransmit count: @"}, {"hostname: *$"}, {0}},
    .commands = {COMMANDS},
};
