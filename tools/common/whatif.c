#include "tools/common/whatif.h"

#include "db/base/text.h"

enum { MOST_PARTS = 3, ASSUMPTIONS_SHOWN = 12 };

static const cli_option OPTIONS[] = {
    {"fail-link", 0, CLI_LIST, offsetof(whatif_options, fail_link), "LINK",
     "as if this link were down. A LINK is a subnet on it, ROUTER,ROUTER for all links between "
     "two routers, or ROUTER,SUBNET for one router's interface"},
    {"fail-router", 0, CLI_LIST, offsetof(whatif_options, fail_router), "ROUTER",
     "as if this router were dead, with its neighbors' interfaces still up"},
    {"set-cost", 0, CLI_LIST, offsetof(whatif_options, set_cost), "ROUTER,LINK=COST",
     "as if this router had this cost on this link; its neighbor alone also names the link"},
    {0},
};

cli_group whatif_group(whatif_options *options)
{
    return (cli_group){"What if (each can be repeated)", OPTIONS, options};
}

bool whatif_wanted(const whatif_options *options)
{
    return options->fail_link.count || options->fail_router.count || options->set_cost.count;
}

/* The changes, and for each the words that asked for it. */
typedef struct request {
    const network *net;
    VEC(whatif_change) changes;
    cli_list words;
} request;

typedef struct parts {
    char *at[MOST_PARTS];
    uint32_t count; /* 0 if there are too many, or one is empty */
} parts;

static parts split_at_commas(char *text)
{
    parts found = {0};
    for (char *part; (part = strsep(&text, ","));) {
        if (found.count == MOST_PARTS || *part == '\0')
            return (parts){0};
        found.at[found.count++] = part;
    }
    return found;
}

/* An address alone is a host route, and if there is none the error suggests its subnet. */
static bool parse_subnet(const char *text, ow_prefix *subnet)
{
    ow_address address;
    if (!ow_parse_address(text, &address))
        return ow_parse_prefix(text, subnet);
    *subnet = ow_prefix_of(address, ow_address_bits(&address));
    return true;
}

/* SUBNET, ROUTER,SUBNET or ROUTER,ROUTER. */
static bool parse_link(const network *net, char *const *words, uint32_t count, link_name *link)
{
    if (count == 1)
        return parse_subnet(words[0], &link->subnet);
    if (count != 2)
        return false;
    link->ends[0] = network_router_id(net, words[0]);
    if (!ow_parse_prefix(words[1], &link->subnet)) {
        link->subnet = (ow_prefix){0};
        link->ends[1] = network_router_id(net, words[1]);
    }
    return true;
}

static whatif_change parse_failed_link(const network *net, const char *text)
{
    whatif_change change = {WHATIF_FAIL_LINK};
    char *copy = mem_string(text);
    parts words = split_at_commas(copy);
    if (!parse_link(net, words.at, words.count, &change.link))
        cli_bad_usage("--fail-link takes a subnet such as 10.0.1.0/30, or ROUTER,ROUTER, or "
                      "ROUTER,SUBNET; not \"%s\".",
                      text);
    free(copy);
    return change;
}

static whatif_change parse_failed_router(const network *net, const char *text)
{
    return (whatif_change){WHATIF_FAIL_ROUTER, network_router_id(net, text)};
}

static whatif_change parse_cost(const network *net, const char *text)
{
    char *copy = mem_string(text);
    char *cost = strrchr(copy, '=');
    if (cost)
        *cost++ = '\0';
    parts words = split_at_commas(copy);
    if (!cost || words.count < 2)
        cli_bad_usage("--set-cost takes ROUTER,LINK=COST, such as 10.255.0.1,10.0.1.0/30=100; "
                      "not \"%s\".",
                      text);
    whatif_change change = {WHATIF_SET_COST, network_router_id(net, words.at[0])};
    change.cost = (uint32_t)cli_number("--set-cost", cost, 1, OW_MAX_LINK_METRIC);
    link_name *link = &change.link;
    parse_link(net, words.at + words.count - 2, 2, link);
    if (link->ends[1] == change.router)
        *link = (link_name){.ends = {link->ends[1], link->ends[0]}};
    if (link->ends[0] != change.router)
        cli_bad_usage("--set-cost %s: %s is not at an end of that link.", text, words.at[0]);
    free(copy);
    return change;
}

static void add_changes(request *asked, const cli_list *words,
                        whatif_change (*parse)(const network *, const char *))
{
    for_each (const char *, word, words) {
        vec_push(&asked->changes, parse(asked->net, *word));
        vec_push(&asked->words, *word);
    }
}

static char *describe(const whatif_change *change, const name_table *names)
{
    if (change->kind == WHATIF_FAIL_ROUTER)
        return mem_format("router %s fails", names_full(names, change->router).s);
    const link_name *link = &change->link;
    bool by_subnet = link->subnet.address.family != OW_NO_FAMILY;
    ow_text subnet = ow_prefix_text(&link->subnet);
    router_label near = names_short(names, link->ends[0]);
    router_label far = names_short(names, link->ends[1]);
    if (change->kind == WHATIF_SET_COST)
        return mem_format("the cost from %s to %s becomes %u", near.s, by_subnet ? subnet.s : far.s,
                          change->cost);
    if (!by_subnet)
        return mem_format("the link between %s and %s fails", near.s, far.s);
    if (link->ends[0])
        return mem_format("the interface of %s on %s fails", near.s, subnet.s);
    return mem_format("link %s fails", subnet.s);
}

/* The longest subnet that holds the address, for one who mistyped the length. */
static const ow_prefix *subnet_holding(const network *net, const ow_address *address)
{
    const ow_prefix *best = NULL;
    for_each (const network_instance, instance, &net->instances)
        for_each (const domain_area, area, &instance->domain->areas)
            for_each (const domain_stub, stub, &area->stubs) {
                const ow_prefix *prefix = domain_prefix(instance->domain, stub->prefix);
                if (ow_prefix_contains(prefix, address) && (!best || prefix->length > best->length))
                    best = prefix;
            }
    return best;
}

static _Noreturn void refuse_unmatched(const network *net, const whatif_change *change,
                                       const char *words)
{
    const char *option = OPTIONS[change->kind].name;
    const ow_prefix *near = subnet_holding(net, &change->link.subnet.address);
    if (near && ow_prefix_compare(near, &change->link.subnet) != 0)
        cli_fail("--%s %s matches no link.\nDid you mean %s?", option, words,
                 ow_prefix_text(near).s);
    router_label end = names_short(&net->in->names, change->link.ends[0]);
    if (near && change->link.ends[0])
        cli_fail("--%s %s matches no link: %s has no interface on that subnet.\n"
                 "ospf-spf SOURCE lists the links.",
                 option, words, end.s);
    cli_fail("--%s %s matches no link in the areas that the source shows.\n"
             "ospf-spf SOURCE lists the links.",
             option, words);
}

static shortfalls shortfalls_copy(const shortfalls *list)
{
    shortfalls copy = *list;
    vec_unshare(&copy);
    for_each (shortfall, lack, &copy)
        lack->message = mem_string(lack->message);
    return copy;
}

network whatif_network(const whatif_options *options, const network *present, whatif_report *report)
{
    request asked = {present};
    add_changes(&asked, &options->fail_link, parse_failed_link);
    add_changes(&asked, &options->fail_router, parse_failed_router);
    add_changes(&asked, &options->set_cost, parse_cost);
    const name_table *names = &present->in->names;
    bool *matched = mem_zeroed(asked.changes.count, sizeof *matched);
    network future = {present->in};
    *report = (whatif_report){0};
    for_each (const network_instance, now, &present->instances) {
        instance_assumptions assumed = {now->domain->instance};
        route_domain *domain = whatif_predict(now->domain, asked.changes.at, asked.changes.count,
                                              matched, names, &assumed.list);
        vec_push(&future.instances, (network_instance){domain, shortfalls_copy(&now->missing)});
        vec_push(&report->assumed, assumed);
    }
    for (uint32_t i = 0; i < asked.changes.count; i++) {
        if (!matched[i])
            refuse_unmatched(present, &asked.changes.at[i], asked.words.at[i]);
        vec_push(&report->changes, describe(&asked.changes.at[i], names));
    }
    free(matched);
    vec_free(&asked.changes);
    vec_free(&asked.words);
    return future;
}

void whatif_report_free(whatif_report *report)
{
    for_each (char *, change, &report->changes)
        free(*change);
    for_each (instance_assumptions, assumed, &report->assumed)
        assumptions_free(&assumed->list);
    vec_free(&report->changes);
    vec_free(&report->assumed);
}

void assumptions_print(const instance_assumptions *assumed, FILE *out)
{
    const assumptions *list = &assumed->list;
    if (list->count)
        fprintf(out, "Assumed for %s:\n", instance_text(assumed->instance).s);
    for (uint32_t i = 0; i < MIN(list->count, ASSUMPTIONS_SHOWN); i++)
        fprintf(out, "  %s\n", list->at[i].message);
    if (list->count > ASSUMPTIONS_SHOWN)
        fprintf(out, "  And %u more, which --json lists.\n", list->count - ASSUMPTIONS_SHOWN);
}

void assumptions_json(const instance_assumptions *assumed, json_writer *json)
{
    for_each (const assumption, item, &assumed->list) {
        json_break(json);
        json_open_object(json, NULL);
        json_put_string(json, "instance", instance_text(assumed->instance).s);
        json_put_string(json, "code", item->code);
        json_put_string(json, "message", item->message);
        json_close_object(json);
    }
}

void whatif_report_print(const whatif_report *report, FILE *out)
{
    if (report->changes.count == 0)
        return;
    for_each (char *const, change, &report->changes)
        fprintf(out, "%s %s\n", change == report->changes.at ? "What if" : "    and", *change);
    for_each (const instance_assumptions, assumed, &report->assumed)
        assumptions_print(assumed, out);
    fputc('\n', out);
}

void whatif_report_json(const whatif_report *report, json_writer *json)
{
    if (report->changes.count == 0)
        return;
    json_open_object(json, "what_if");
    json_open_array(json, "changes");
    for_each (char *const, change, &report->changes)
        json_put_string(json, NULL, *change);
    json_close_array(json);
    json_open_array(json, "assumptions");
    for_each (const instance_assumptions, assumed, &report->assumed)
        assumptions_json(assumed, json);
    json_close_array(json);
    json_close_object(json);
}
