/* Juniper Junos. An LSA's header is a row of a table; "detail" and "extensive" add its body. */
#include "db/ingest/dump/vendor.h"

static const rule layout[] = {
    {"bits %", {F_FLAGS}},
    {"link count %", {F_COUNT}},
    {"id %, data %, type % (@)", {F_LINK_ID, F_LINK_DATA, F_LINK_TYPE}},
    {"topology count: @, default metric: %", {F_METRIC}},
    {"tos count @, tos 0 metric %", {F_METRIC}},
    {"mask %", {F_MASK}},
    {"attached router %", {F_ATTACHED}},
    {"topology default (id 0) -> metric: %", {F_METRIC}},
    {"topology *(id %) -> metric: %", {F_TOS, F_TOS_METRIC}},
    {"tos 0x0, metric %", {F_METRIC}},
    {"type: %, metric: %", {F_METRIC_TYPE, F_METRIC}},
    {"type %, tos 0x0, metric %", {F_METRIC_TYPE, F_METRIC}},
    {"fwd addr: %", {F_FORWARDING}},
    {"fwd addr %", {F_FORWARDING}},
    {"tag: %", {F_TAG}},
    {"tag %", {F_TAG}},

    /* OSPFv3 */
    {"options %", {F_OPTIONS}},
    {"type % (@), metric %", {F_LINK_TYPE, F_METRIC}},
    {"loc-if-id %, nbr-if-id %, nbr-rtr-id %", {F_LINK_DATA, F_NEIGHBOR_INTERFACE, F_LINK_ID}},
    {"ref-lsa-type %, ref-lsa-id %", {F_REFERENCED_KIND, F_REFERENCED_ID}},
    {"ref-router-id %", {F_REFERENCED_ROUTER}},
    {"dest-router-id %", {F_DESTINATION}},
    {"prefix-count %", {F_COUNT}},
    {"prefix-options %", {F_PREFIX_OPTIONS}},
    {"prefix %", {F_PREFIX}},
    {"metric %", {F_METRIC}},
    {"type %", {F_METRIC_TYPE}},
    {"priority %", {F_PRIORITY}},
    {"%$", {F_LINK_LOCAL}},

    /* The router's own bookkeeping, and the links as its SPF sees them */
    {"topology *(id @)$"},
    {"type: *, node id: *$"},
    {"metric: @, *$"},
    {"aging timer*$"},
    {"gen timer*$"},
    {"installed*$"},
    {"last changed*$"},

    {"ospf database, area %", {F_AREA}, HEADS, IMPLIES_V2},
    {"ospf link state database, area %", {F_AREA}, HEADS, IMPLIES_V2},
    {"ospf link-local database, interface % area %", {F_INTERFACE, F_AREA}, HEADS, IMPLIES_V2},
    {"ospf as scope link state database", {0}, HEADS, IMPLIES_V2},
    {"ospf3 database, area %", {F_AREA}, HEADS, IMPLIES_V3},
    {"ospf3 link state database, area %", {F_AREA}, HEADS, IMPLIES_V3},
    {"ospf3 link-local database, interface % area %", {F_INTERFACE, F_AREA}, HEADS, IMPLIES_V3},
    {"ospf3 as scope link state database", {0}, HEADS, IMPLIES_V3},
    {"logical-system: %$", {F_PROCESS}, PRECEDES},
    {"instance: %$", {F_VRF}, PRECEDES},
    {"type id adv rtr seq age*$"},

    {"% % % % % % % %$",
     {F_KIND, F_ID, F_ROUTER, F_SEQUENCE, F_AGE, F_OPTIONS, F_CHECKSUM, F_LENGTH},
     BEGINS},
    {"% % % % % % %$", {F_KIND, F_ID, F_ROUTER, F_SEQUENCE, F_AGE, F_CHECKSUM, F_LENGTH}, BEGINS},
    {0}};

const vendor vendor_junos = {
    .name = "Junos",
    .signs = PATTERNS("type id adv rtr seq age"),
    .layout = layout,
    .commands = {"show ospf database detail | no-more", "show ospf3 database detail | no-more"},
};
