#include "tools/common/network.h"

#include "tools/common/terminal.h"

cli_group settings_group(settings_options *options)
{
    static const cli_option table[] = {
        {"rfc1583", 0, CLI_LIST, offsetof(settings_options, rfc1583), "[ROUTER=]on|off",
         "RFC1583Compatibility: on in IOS and Junos, off in NX-OS, FRR and BIRD (default: off)"},
        {"strict-nssa", 0, CLI_LIST, offsetof(settings_options, strict_nssa), "[ROUTER=]on|off",
         "pass over a type 5 LSA whose forwarding address is reached through an NSSA: on in FRR, "
         "off in BIRD (default: off)"},
        {"border", 0, CLI_LIST, offsetof(settings_options, border), "[ROUTER=]cisco|standard",
         "without a backbone neighbor, a border router reads the summaries of all its areas "
         "(cisco, the default) or none (standard)"},
        {"max-paths", 0, CLI_LIST, offsetof(settings_options, max_paths), "[ROUTER=]N",
         "keep at most N equal-cost next hops (default: all)"},
        {0},
    };
    return (cli_group){"What no LSA tells, for all routers or for one", table, options};
}

static bool is_second_of(const char *option, const char *value, const char *first,
                         const char *second)
{
    if (strcmp(value, first) != 0 && strcmp(value, second) != 0)
        cli_bad_usage("%s takes %s or %s, or ROUTER= before either; not '%s'.", option, first,
                      second, value);
    return strcmp(value, second) == 0;
}

typedef void setter(router_settings *settings, const char *value);

static void set_rfc1583(router_settings *settings, const char *value)
{
    settings->rfc1583_compatible = is_second_of("--rfc1583", value, "off", "on");
}

static void set_strict_nssa(router_settings *settings, const char *value)
{
    settings->strict_nssa = is_second_of("--strict-nssa", value, "off", "on");
}

static void set_border(router_settings *settings, const char *value)
{
    settings->border =
        is_second_of("--border", value, "cisco", "standard") ? BORDER_STANDARD : BORDER_CISCO;
}

static void set_max_paths(router_settings *settings, const char *value)
{
    settings->max_paths = (uint32_t)cli_number("--max-paths", value, 1, UINT32_MAX);
}

/* What is said of one router beats what is said of all, in whichever order they were given. */
static void apply_list(const cli_list *list, setter *set, const input *in, route_domain *domain)
{
    for_each (const char *const, word, list)
        if (!strchr(*word, '='))
            for_each (domain_router, router, &domain->routers)
                set(&router->settings, *word);
    for_each (const char *const, word, list) {
        const char *equals = strrchr(*word, '=');
        if (!equals)
            continue;
        char *name = mem_format("%.*s", (int)(equals - *word), *word);
        uint32_t router = domain_find_router(domain, input_router_id(in, name));
        router_settings unused;
        set(router == NONE ? &unused : &domain->routers.at[router].settings, equals + 1);
        free(name);
    }
}

void settings_apply(const settings_options *settings, const input *in, route_domain *domain)
{
    apply_list(&settings->rfc1583, set_rfc1583, in, domain);
    apply_list(&settings->strict_nssa, set_strict_nssa, in, domain);
    apply_list(&settings->border, set_border, in, domain);
    apply_list(&settings->max_paths, set_max_paths, in, domain);
}

void settings_check(const settings_options *settings, const network *net)
{
    const cli_list *lists[] = {&settings->rfc1583, &settings->strict_nssa, &settings->border,
                               &settings->max_paths};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for_each (const char *const, word, lists[i]) {
            const char *equals = strrchr(*word, '=');
            char *name = equals ? mem_format("%.*s", (int)(equals - *word), *word) : NULL;
            if (name)
                network_router_id(net, name);
            free(name);
        }
}

network network_build(const input *in, const settings_options *settings)
{
    network net = {.in = in};
    u32_vec instances = input_instances(in);
    for_each (const uint32_t, instance, &instances) {
        route_domain *domain = domain_build(in->db, (instance_id)*instance);
        settings_apply(settings, in, domain);
        vec_push(&net.instances,
                 (network_instance){domain, completeness_judge(in->db, domain, &in->names)});
    }
    vec_free(&instances);
    return net;
}

void network_free(network *net)
{
    for_each (network_instance, each, &net->instances) {
        domain_free(each->domain);
        shortfalls_free(&each->missing);
    }
    vec_free(&net->instances);
}

u32_vec network_routers(const network *net)
{
    u32_vec ids = {0};
    for_each (const network_instance, each, &net->instances)
        for_each (const domain_router, router, &each->domain->routers)
            if (router->areas.count)
                vec_push(&ids, router->id);
    u32_vec_make_set(&ids);
    return ids;
}

static bool find_owner(const route_domain *domain, const ow_address *address, uint32_t *id)
{
    ow_prefix host = ow_prefix_of(*address, ow_address_bits(address));
    uint32_t loopback = domain_find_prefix(domain, &host);
    const domain_vertex *owner = NULL;
    for_each (const domain_area, area, &domain->areas)
        for_each (const domain_edge, edge, &area->edges)
            if (!owner && ow_address_compare(&edge->address, address) == 0)
                owner = &area->vertices.at[edge->from];
    for_each (const domain_area, area, &domain->areas)
        for_each (const domain_stub, stub, &area->stubs)
            if (!owner && stub->prefix == loopback)
                owner = &area->vertices.at[stub->vertex];
    if (owner)
        *id = owner->lsa.advertising_router;
    return owner != NULL;
}

bool network_find_router(const network *net, const char *text, uint32_t *id)
{
    u32_vec ids = network_routers(net);
    bool found = input_find_router(net->in, text, id) && u32_vec_has(&ids, *id);
    vec_free(&ids);
    ow_address address;
    if (!found && ow_parse_address(text, &address))
        for_each (const network_instance, each, &net->instances)
            found = found || find_owner(each->domain, &address, id);
    return found;
}

uint32_t network_router_id(const network *net, const char *text)
{
    uint32_t id;
    if (network_find_router(net, text, &id))
        return id;
    u32_vec ids = network_routers(net);
    if (ids.count == 0)
        cli_fail("there is no router %s: the source holds no router-LSA at that time.\n"
                 "See what it does hold with ospf-lsdb.",
                 text);
    string known = {0};
    string_add_routers(&known, &net->in->names, &ids);
    cli_fail("there is no router-LSA from %s in the source.\nIt has %u router%s: %s.\n"
             "Name one by its ID, by one of its addresses, or by a name from --names.",
             text, ids.count, plural(ids.count), known.at);
}

void network_json_begin(json_writer *json, const network *net)
{
    json_start(json, stdout);
    json_open_object(json, NULL);
    json_put_uint(json, "schema", JSON_SCHEMA);
    json_put_time(json, "at", lsdb_now(net->in->db));
}

bool is_complete_for(const network_instance *instance, uint32_t root)
{
    for_each (const shortfall, lack, &instance->missing)
        if (shortfall_affects(lack, instance->domain, root))
            return false;
    return true;
}

void shortfalls_json(json_writer *json, const network_instance *instance, uint32_t root)
{
    const route_domain *domain = instance->domain;
    json_put_bool(json, "complete", is_complete_for(instance, root));
    json_open_array(json, "missing");
    for_each (const shortfall, lack, &instance->missing) {
        if (!shortfall_affects(lack, domain, root))
            continue;
        json_open_object(json, NULL);
        json_put_string(json, "code", lack->code);
        json_put_string(json, "area",
                        lack->area == NONE ? NULL : ow_id_text(domain->areas.at[lack->area].id).s);
        json_put_string(json, "message", lack->message);
        json_put_string(json, "advice", lack->advice);
        json_close_object(json);
    }
    json_close_array(json);
}

bool shortfalls_print(FILE *out, const network_instance *instance, uint32_t root)
{
    const char *advice = NULL;
    for_each (const shortfall, lack, &instance->missing) {
        if (!shortfall_affects(lack, instance->domain, root))
            continue;
        if (advice && strcmp(advice, lack->advice) != 0)
            fprintf(out, "              %s\n", advice);
        fprintf(out, "  %sIncomplete:%s %s\n", style_code(out, STYLE_YELLOW),
                style_code(out, STYLE_PLAIN), lack->message);
        advice = lack->advice;
    }
    if (advice)
        fprintf(out, "              %s\n", advice);
    return advice != NULL;
}
