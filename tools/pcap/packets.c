#include "tools/pcap/packets.h"

#include "tools/common/fields.h"
#include "tools/pcap/packet_line.h"

#include <inttypes.h>

enum { DETAIL_INDENT = 7 };

/* The first row is --packets itself. */
static const cli_option packets_table[] = {
    {"packets", 0, CLI_FLAG, offsetof(packets_options, wanted), NULL,
     "a line for each packet; with -v or --json, every field"},
    {"verbose", 'v', CLI_FLAG, offsetof(packets_options, verbose), NULL, "show every field"},
    {"type", 0, CLI_LIST, offsetof(packets_options, types), "TYPE",
     "only hello, dd, ls-request, ls-update or ls-ack; repeatable, or with commas"},
    {"router", 0, CLI_LIST, offsetof(packets_options, routers), "ROUTER",
     "only what this router sent; repeatable"},
    {"from", 0, CLI_TEXT, offsetof(packets_options, from), "TIME", "only from this time on"},
    {"to", 0, CLI_TEXT, offsetof(packets_options, to), "TIME", "only up to this time"},
    {"show-passwords", 0, CLI_FLAG, offsetof(packets_options, show_passwords), NULL,
     "show simple passwords in text, which otherwise masks them"},
    {"mask-passwords", 0, CLI_FLAG, offsetof(packets_options, mask_passwords), NULL,
     "mask them in JSON too, which otherwise keeps them for --encode"},
    {0},
};

cli_group packets_group(packets_options *options)
{
    return (cli_group){"Packets", packets_table, options};
}

static bool was_given(const cli_option *option, const packets_options *options)
{
    const void *variable = (const char *)options + option->offset;
    if (option->kind == CLI_FLAG)
        return *(const bool *)variable;
    if (option->kind == CLI_LIST)
        return ((const cli_list *)variable)->count > 0;
    return *(const char *const *)variable != NULL;
}

const char *packets_stray_option(const packets_options *options)
{
    for (const cli_option *option = packets_table + 1; !options->wanted && option->name; option++)
        if (was_given(option, options))
            return option->name;
    return NULL;
}

typedef struct packet_filter {
    input *in;
    u32_vec types;
    u32_vec routers;
    time_choice from;
    time_choice to;
} packet_filter;

static ow_packet_type parse_type(const char *word)
{
    for (ow_packet_type type = OW_HELLO; type <= OW_LS_ACK; type++)
        if (strcasecmp(word, ow_packet_type_name(type)) == 0)
            return type;
    cli_bad_usage("--type: '%s' is not a packet type.\n"
                  "Write hello, dd, ls-request, ls-update or ls-ack.",
                  word);
}

static packet_filter filter_new(const packets_options *options, const input_options *common)
{
    packet_filter filter = {.in = input_new(common)};
    filter.from = time_choice_parse("--from", options->from ? options->from : "0");
    filter.to = time_choice_parse("--to", options->to);
    for_each (const char *, text, &options->types) {
        char *words = mem_string(*text);
        for (char *rest = words; rest;)
            vec_push(&filter.types, parse_type(strsep(&rest, ",")));
        free(words);
    }
    for_each (const char *, text, &options->routers)
        vec_push(&filter.routers, input_router_id(filter.in, *text));
    return filter;
}

static void filter_free(packet_filter *filter)
{
    input_free(filter->in);
    vec_free(&filter->types);
    vec_free(&filter->routers);
}

static bool filter_passes(const packet_filter *filter, const captured_packet *packet,
                          timestamp start)
{
    const input *in = filter->in;
    const ow_packet *ospf = &packet->ospf;
    if (packet->time < time_choice_resolve(filter->from, start) ||
        packet->time > time_choice_resolve(filter->to, start) ||
        packet->time > time_choice_resolve(in->at, start))
        return false;
    if (ospf->version == 0) /* it has no header to match */
        return !filter->types.count && !filter->routers.count && !in->one_instance && !in->one_area;
    return (!filter->types.count || u32_vec_has(&filter->types, ospf->type)) &&
           (!filter->routers.count || u32_vec_has(&filter->routers, ospf->router)) &&
           input_wants_instance(in, instance_of(ospf->version, ospf->instance)) &&
           input_wants_area(in, ospf->area);
}

typedef struct printer {
    const name_table *names;
    const keyring *keys;
    json_writer *json; /* null for text */
    bool verbose;
    bool masks;
    string line;
    string masked;
    uint64_t shown;
    uint64_t verdicts[OW_NOT_VERIFIED + 1];
    uint64_t keyless; /* packets with a digest whose key ID no key has */
    uint32_t keyless_id;
} printer;

static ow_packet_checks check_packet(printer *p, const captured_packet *packet)
{
    ow_packet_checks checks = {packet->checksum};
    if (packet->error.code != OW_OK)
        return checks;
    const ow_packet *ospf = &packet->ospf;
    const ow_key *key = keys_verify(p->keys, ospf, &packet->source, &checks.verdict);
    if (key) {
        checks.has_key = true;
        checks.lls_verified = ow_verify_lls(ospf, key, &packet->source);
        p->verdicts[checks.verdict]++;
    } else if (p->keys->count > 0 && ow_auth_has_digest(&ospf->auth)) {
        p->keyless++;
        p->keyless_id = ospf->auth.key_id;
    }
    return checks;
}

/* In a copy, before anything is decoded, so that no hex of a damaged packet can give one away. */
static ow_bytes shown_payload(printer *p, ow_bytes payload)
{
    ow_bytes password = ow_password_field(payload);
    if (!p->masks || password.size == 0)
        return payload;
    p->masked.count = 0;
    string_add_bytes(&p->masked, payload.data, payload.size);
    memset(p->masked.at + (password.data - payload.data), '*', password.size);
    return (ow_bytes){(const uint8_t *)p->masked.at, payload.size};
}

static void print_json(printer *p, const captured_packet *packet, const ow_packet_checks *checks)
{
    json_writer *json = p->json;
    json_open_object(json, NULL);
    if (packet->file)
        json_put_string(json, "file", packet->file);
    json_put_uint(json, "frame", packet->frame);
    json_put_time(json, "time", packet->time);
    json_put_string(json, "link", packet->link_name);
    json_put_address(json, "source", &packet->source);
    json_put_address(json, "destination", &packet->destination);
    json_put_uint(json, "ttl", packet->ttl);
    if (packet->under_ah)
        json_put_bool(json, "ipsec_ah", true);
    if (packet->cut_short)
        json_put_bool(json, "cut_short", true);
    fields_packet_json(json, shown_payload(p, packet->payload), checks);
    json_close_object(json);
}

static void print_text(printer *p, const captured_packet *packet, const ow_packet_checks *checks)
{
    p->line.count = 0;
    packet_line(&p->line, packet, checks, p->names);
    puts(p->line.at);
    if (!p->verbose)
        return;
    printf("%*slink %s, ttl %u%s\n", DETAIL_INDENT, "", packet->link_name, packet->ttl,
           packet->under_ah ? ", under IPsec AH" : "");
    fields_packet_text(stdout, shown_payload(p, packet->payload), checks, DETAIL_INDENT);
    putchar('\n');
}

static void print_packet(printer *p, const captured_packet *packet)
{
    ow_packet_checks checks = check_packet(p, packet);
    (p->json ? print_json : print_text)(p, packet, &checks);
    p->shown++;
}

static void flush(printer *p)
{
    if (p->json)
        json_flush(p->json);
    fflush(stdout);
}

static void report_keys(const printer *p)
{
    uint64_t swapped = p->verdicts[OW_VERIFIED_SWAPPED], failed = p->verdicts[OW_NOT_VERIFIED];
    uint64_t tried = p->verdicts[OW_VERIFIED] + swapped + failed;
    if (failed)
        cli_warn("%" PRIu64 " of %" PRIu64 " authenticated packet%s did not verify.\n"
                 "Check the key against the routers' configuration.",
                 failed, tried, plural(tried));
    if (swapped)
        cli_warn("%" PRIu64 " packet%s verified only with the protocol ID in the wrong byte order, "
                 "as some releases of FRR send it.\nA router that follows RFC 7166 drops these.",
                 swapped, plural(swapped));
    if (p->keyless)
        cli_warn("no key was given for %" PRIu64 " packet%s with key ID %u.\nAdd --key %u:SECRET.",
                 p->keyless, plural(p->keyless), p->keyless_id, p->keyless_id);
    if (p->keys->count > 0 && p->shown > 0 && tried + p->keyless == 0)
        cli_note("no packet has a password or a digest, so the keys were not used.");
}

static void report(const printer *p, const capture *cap)
{
    uint64_t packets = capture_counts(cap)->packets;
    if (packets == 0) {
        problem why;
        capture_explain_emptiness(cap, &why);
        cli_warn("%s", why.message);
        return;
    }
    capture_report_losses(cap);
    if (p->shown == 0)
        cli_note("the filters let through none of %" PRIu64 " OSPF packet%s.", packets,
                 plural(packets));
    report_keys(p);
}

void packets_print(capture *cap, const packets_options *options, const input_options *common,
                   const keyring *keys)
{
    if (options->show_passwords && options->mask_passwords)
        cli_bad_usage("--show-passwords and --mask-passwords contradict each other.");
    packet_filter filter = filter_new(options, common);
    json_writer json;
    json_start(&json, stdout);
    printer p = {&filter.in->names, keys, common->json ? &json : NULL, options->verbose,
                 common->json ? options->mask_passwords : !options->show_passwords};

    bool live = capture_is_live(cap);
    captured_packet packet;
    problem why;
    read_result result;
    while ((result = capture_next(cap, &packet, &why)) == READ_ONE && !ferror(stdout)) {
        if (filter_passes(&filter, &packet, capture_counts(cap)->first))
            print_packet(&p, &packet);
        if (live)
            flush(&p);
    }
    flush(&p);
    if (result == READ_FAILED)
        cli_fail("%s", why.message);
    report(&p, cap);
    vec_free(&p.line);
    vec_free(&p.masked);
    filter_free(&filter);
}
