/* Nokia SR OS: two fields to a line, with the number of each link or router in brackets. */
#include "db/ingest/dump/vendor.h"

static const rule layout[] = {
    {"area id: % adv router id: %", {F_AREA, F_ROUTER}, BEGINS},
    {"area id: n/a adv router id: %", {F_ROUTER}, BEGINS},
    {"link state id: %", {F_ID}},
    {"lsa type: %$", {F_KIND}},
    {"sequence no: %", {F_SEQUENCE}},
    {"checksum: %", {F_CHECKSUM}},
    {"age: %", {F_AGE}},
    {"length: %", {F_LENGTH}},
    {"options: %", {F_OPTIONS}},
    {"flags: %", {F_FLAGS}},
    {"link count: %", {F_COUNT}},
    {"link type (@): %$", {F_LINK_TYPE}},
    {"network (@): %", {F_LINK_ID}},
    {"dr rtr id (@): %", {F_LINK_ID}},
    {"nbr rtr id (@): %", {F_LINK_ID}},
    {"mask (@): %", {F_LINK_DATA}},
    {"i/f *(@): %", {F_LINK_DATA}},
    {"no of tos (@): @"},
    {"metric-0 (@): %", {F_METRIC}},
    {"network mask: %", {F_MASK}},
    {"network mask: n/a"},
    {"no of adj rtrs: %", {F_COUNT}},
    {"router id (@): %", {F_ATTACHED}},
    {"metric-0: %", {F_METRIC}},
    {"metric type: type %", {F_METRIC_TYPE}},
    {"fwding address: %", {F_FORWARDING}},
    {"ext route tag: %", {F_TAG}},
    {"----*$"},
    {"====*$"},

    {"ospfv2 (%) link state database", {F_PROCESS}, HEADS, IMPLIES_V2},
    {"ospfv3 (%) link state database", {F_PROCESS}, HEADS, IMPLIES_V3},
    {"rtr % ospfv2 instance % link state database", {F_VRF, F_PROCESS}, HEADS, IMPLIES_V2},
    {"rtr % ospfv3 instance % link state database", {F_VRF, F_PROCESS}, HEADS, IMPLIES_V3},
    {"ospf link state database (type", {0}, HEADS, IMPLIES_V2},
    {"% lsa for area %", {F_SECTION, F_AREA}, HEADS},
    {"% lsa for network", {F_SECTION}, HEADS},

    {"% n/a % % % %", {F_KIND, F_ID, F_ROUTER, F_AGE, F_SEQUENCE}, LISTS},
    {"% % % % % %", {F_KIND, F_AREA, F_ID, F_ROUTER, F_AGE, F_SEQUENCE}, LISTS},
    {0}};

const vendor vendor_nokia = {
    .name = "Nokia SR OS",
    .signs = PATTERNS("area id: * adv router id:"),
    .layout = layout,
    .commands = {"show router ospf database detail", "show router ospf3 database detail"},
};
