#include "tools/common/fields.h"

#include "db/base/names.h"
#include "db/base/problem.h"

enum { PREFIXES_SHOWN = 2 };

static void add_prefix(string *to, const ow_prefix *prefix)
{
    string_add(to, "%s", prefix->address.family ? ow_prefix_text(prefix).s : "invalid prefix");
}

static void add_metric(string *to, uint32_t metric)
{
    if (metric == OW_LS_INFINITY)
        string_add(to, " unreachable");
    else
        string_add(to, " metric %u", metric);
}

static void add_prefixes(string *to, ow_list prefixes)
{
    uint32_t count = 0;
    for (ow_listed_prefix listed; ow_next_prefix(&prefixes, &listed); count++)
        if (count < PREFIXES_SHOWN)
            string_add(to, "%s%s", count ? ", " : "", ow_prefix_text(&listed.prefix).s);
    if (count == 0)
        string_add(to, "no prefixes");
    if (count > PREFIXES_SHOWN)
        string_add(to, " and %u more", count - PREFIXES_SHOWN);
}

static void describe_router(string *to, const ow_lsa *lsa)
{
    static const struct {
        uint8_t flag;
        const char *role;
    } roles[] = {{OW_ROUTER_B, "ABR"},
                 {OW_ROUTER_E, "ASBR"},
                 {OW_ROUTER_V, "virtual link end"},
                 {OW_ROUTER_NT, "NSSA translator"}};
    ow_router_lsa body = ow_router_body(lsa);
    uint32_t count = 0;
    for (ow_router_link link; ow_next_router_link(&body, &link);)
        count++;
    string_add(to, "%u link%s", count, plural(count));
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (body.flags & roles[i].flag)
            string_add(to, ", %s", roles[i].role);
}

static void describe_network(string *to, const ow_lsa *lsa)
{
    ow_network_lsa body = ow_network_body(lsa);
    if (lsa->dialect == OW_V2) {
        ow_prefix prefix = ow_prefix_of_mask(lsa->header.id, body.mask);
        add_prefix(to, &prefix);
        string_add(to, ", ");
    }
    uint32_t count = 0;
    for (uint32_t router; ow_next_attached_router(&body, &router);)
        count++;
    string_add(to, "%u router%s", count, plural(count));
}

static void describe_summary(string *to, const ow_lsa *lsa)
{
    ow_summary_lsa body = ow_summary_body(lsa);
    add_prefix(to, &body.prefix);
    add_metric(to, body.metric);
}

static void describe_asbr_summary(string *to, const ow_lsa *lsa)
{
    ow_asbr_summary_lsa body = ow_asbr_summary_body(lsa);
    string_add(to, "ASBR %s", ow_id_text(body.router).s);
    add_metric(to, body.metric);
}

static void describe_external(string *to, const ow_lsa *lsa)
{
    ow_external_lsa body = ow_external_body(lsa);
    add_prefix(to, &body.prefix);
    string_add(to, " type %d", body.type2 ? 2 : 1);
    add_metric(to, body.metric);
    if (body.forwarding.family)
        string_add(to, " via %s", ow_address_text(&body.forwarding).s);
    if (body.tag)
        string_add(to, " tag %u", body.tag);
}

static void describe_link(string *to, const ow_lsa *lsa)
{
    ow_link_lsa body = ow_link_body(lsa);
    string_add(to, "%s: ", ow_address_text(&body.address).s);
    add_prefixes(to, body.prefixes);
}

static void describe_intra_area_prefix(string *to, const ow_lsa *lsa)
{
    add_prefixes(to, ow_intra_area_prefix_body(lsa).prefixes);
}

static void describe_size(string *to, const ow_lsa *lsa)
{
    size_t size = lsa->bytes.size - OW_LSA_HEADER_SIZE;
    string_add(to, "%zu byte%s", size, plural(size));
}

static void describe_opaque(string *to, const ow_lsa *lsa)
{
    ow_bytes name = ow_lsa_host_name(lsa);
    string_add(to, "%s, %s", ow_opaque_name(lsa), name.size ? "host name " : "");
    if (name.size)
        string_add_printable(to, name.data, MIN(name.size, MAX_NAME_SIZE));
    else
        describe_size(to, lsa);
}

void fields_lsa_summary(string *to, const ow_lsa *lsa)
{
    static void (*const describers[])(string *, const ow_lsa *) = {
        [OW_LSA_UNKNOWN] = describe_size,
        [OW_LSA_ROUTER] = describe_router,
        [OW_LSA_NETWORK] = describe_network,
        [OW_LSA_SUMMARY] = describe_summary,
        [OW_LSA_ASBR_SUMMARY] = describe_asbr_summary,
        [OW_LSA_EXTERNAL] = describe_external,
        [OW_LSA_GROUP_MEMBERSHIP] = describe_size,
        [OW_LSA_NSSA] = describe_external,
        [OW_LSA_LINK] = describe_link,
        [OW_LSA_INTRA_AREA_PREFIX] = describe_intra_area_prefix,
        [OW_LSA_OPAQUE] = describe_opaque,
    };
    describers[lsa->kind](to, lsa);
}
