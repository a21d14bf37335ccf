#include "tools/pcap/encode.h"

#include "db/base/hash.h"
#include "db/ingest/json_stream.h"
#include "db/ingest/wire_json.h"
#include "tools/common/terminal.h"
#include "tools/pcap/capture_writer.h"

#include <inttypes.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#define ADVICE "\n--encode takes what `ospf-pcap --packets --json` writes."

cli_group encode_group(encode_options *options)
{
    static const cli_option table[] = {
        {"encode", 0, CLI_FLAG, offsetof(encode_options, wanted), NULL,
         "make a capture from what --packets --json wrote, with lengths, checksums and (given "
         "--key) digests worked out anew"},
        {"output", 'o', CLI_TEXT, offsetof(encode_options, output), "FILE",
         "the pcap file to write; - for standard output"},
        {0},
    };
    return (cli_group){"Encoding", table, options};
}

typedef struct encoder {
    const keyring *keys;
    capture_writer *writer;
    json_stream from;
    uint64_t line;  /* on which the packet began */
    key_set links;  /* of the hashes of their names */
    timestamp time; /* of the last packet */
    char *stray;
    uint64_t packets;
    uint64_t copied_digests;
    uint8_t payload[MAX_IPV6_PAYLOAD];
} encoder;

static const char *text_of(json_t *packet, const char *name)
{
    const char *text = json_string_value(json_object_get(packet, name));
    return text ? text : "";
}

static bool has(json_t *object, const char *name)
{
    json_t *member = json_object_get(object, name);
    return member && !json_is_null(member);
}

/* Without one, a packet comes a millisecond after the last. */
static bool read_time(encoder *e, json_t *packet, problem *why)
{
    json_t *time = json_object_get(packet, "time");
    double seconds = json_number_value(time);
    if (!has(packet, "time"))
        e->time += MILLISECOND;
    else if (json_is_number(time))
        e->time = seconds >= 0 && seconds < 1e10 ? llround(seconds * 1e6) : TIME_UNKNOWN;
    else if (!timestamp_parse(text_of(packet, "time"), &e->time))
        e->time = TIME_UNKNOWN;
    return (e->time >= 0 && e->time <= MAX_PCAP_TIME) ||
           fail(why, ".time must be RFC 3339 or Unix seconds, from 1970 to 2105.");
}

static bool read_addresses(json_t *packet, envelope *around, problem *why)
{
    if (!ow_parse_address(text_of(packet, "source"), &around->source))
        return fail(why, ".source must be the sender's IP address." ADVICE);
    bool ipv4 = around->source.family == OW_IPV4;
    const char *all_spf_routers = ipv4 ? "224.0.0.5" : "ff02::5";
    const char *text =
        has(packet, "destination") ? text_of(packet, "destination") : all_spf_routers;
    return (ow_parse_address(text, &around->destination) &&
            around->destination.family == around->source.family) ||
           fail(why, ".destination must be an IPv%d address, as .source is.", ipv4 ? 4 : 6);
}

static bool read_ttl(json_t *packet, envelope *around, problem *why)
{
    json_t *member = json_object_get(packet, "ttl");
    double ttl = has(packet, "ttl") ? (json_is_number(member) ? json_number_value(member) : -1) : 1;
    if (ttl < 0 || ttl > UINT8_MAX || ttl != floor(ttl))
        return fail(why, ".ttl must be a number from 0 to 255.");
    around->ttl = (uint8_t)ttl;
    return true;
}

/* A pcap file has one interface, so links after the first are kept apart as VLANs. */
static bool read_link(encoder *e, json_t *packet, envelope *around, problem *why)
{
    const char *name = text_of(packet, "link");
    uint64_t hash = hash_bytes(name, strlen(name));
    uint32_t link = key_set_add(&e->links, &hash);
    around->vlan = (uint16_t)link;
    return link <= MAX_VLAN || fail(why, "there are more than %d links.", MAX_VLAN + 1);
}

/* Takes out of the object the members that are not OSPF's. */
static bool read_envelope(encoder *e, json_t *packet, envelope *around, problem *why)
{
    static const char *const names[] = {"file",        "frame", "time",     "link",     "source",
                                        "destination", "ttl",   "ipsec_ah", "cut_short"};
    if (!json_is_object(packet))
        return fail(why, "a packet must be an object." ADVICE);
    if (!read_addresses(packet, around, why) || !read_ttl(packet, around, why) ||
        !read_time(e, packet, why) || !read_link(e, packet, around, why))
        return false;
    around->time = e->time;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        json_object_del(packet, names[i]);
    return true;
}

static bool sign(encoder *e, json_t *auth, const ow_packet *packet, ow_builder *out,
                 const ow_address *source, problem *why)
{
    uint32_t id = packet->auth.key_id;
    ow_verdict verdict;
    if (!keys_verify(e->keys, packet, source, &verdict)) {
        e->copied_digests++;
        return !ow_all_zeros(packet->auth.data) ||
               fail(why, "the digest needs key %u.\nAdd --key %u:SECRET.", id, id);
    }
    ow_key key = *keys_find(e->keys, id);
    key.swapped_protocol_id = json_is_true(json_object_get(auth, "swapped_protocol_id"));
    key.short_md5_block = key.swapped_protocol_id; /* both are FRR's */
    ow_match_key(packet, &key, source); /* an unchanged packet keeps its sender's habits */
    return ow_seal_packet(out, &key, source) ||
           fail(why, "key %u cannot make this packet's digest of %zu bytes.\nSet .auth.algorithm.",
                id, packet->auth.data.size);
}

/* A packet that is given in hex, or that is no packet, stays as it is. */
static bool authenticate(encoder *e, json_t *object, ow_builder *out, const ow_address *source,
                         problem *why)
{
    json_t *auth = json_object_get(object, "auth");
    ow_packet packet;
    if (has(object, "hex") || !ow_packet_read(ow_built(out), &packet, NULL))
        return true;
    if (ow_auth_has_digest(&packet.auth))
        return sign(e, auth, &packet, out, source, why);
    if (packet.auth.type != OW_AUTH_SIMPLE || has(auth, "password") || has(auth, "password_hex"))
        return true;
    return (e->keys->count > 0 && ow_seal_packet(out, &e->keys->at[0], source)) ||
           fail(why, ".auth.password is missing.\nSet it, or add --key 0:PASSWORD.");
}

static bool encode_packet(encoder *e, json_t *object, problem *why)
{
    envelope around = {0};
    if (!read_envelope(e, object, &around, why))
        return false;
    bool had_stray = e->stray != NULL;
    ow_builder out = ow_builder_over(
        e->payload, around.source.family == OW_IPV4 ? MAX_IPV4_PAYLOAD : MAX_IPV6_PAYLOAD);
    if (!wire_json_packet(object, &around.source, &around.destination, &out, &e->stray, why) ||
        !authenticate(e, object, &out, &around.source, why))
        return false;
    if (e->stray && !had_stray)
        cli_warn("%s, line %" PRIu64 ": %s is not a field there, and was left out.\n"
                 "Others like it are not reported.",
                 stream_name(e->from.in), e->line, e->stray);
    e->packets++;
    return capture_writer_add(e->writer, &around, ow_built(&out), why);
}

static bool encode_next(encoder *e, problem *why)
{
    problem cause;
    json_stream_at_end(&e->from); /* to pass the blank lines before it */
    e->line = e->from.line;
    json_t *object = json_stream_value(&e->from, &cause);
    if (!object)
        return fail(why, "%s" ADVICE, cause.message);
    bool done = encode_packet(e, object, &cause);
    json_decref(object);
    return (done && !interrupt_asked()) ||
           fail(why, "line %" PRIu64 ": %s", e->line, done ? "interrupted." : cause.message);
}

/* What `jq -s` makes, after its opening bracket. */
static bool encode_list(encoder *e, problem *why)
{
    if (json_stream_accept(&e->from, ']'))
        return true;
    do {
        if (!encode_next(e, why))
            return false;
    } while (json_stream_accept(&e->from, ','));
    return json_stream_expect(&e->from, ']', why);
}

static bool encode_file(encoder *e, const char *path, problem *why)
{
    e->from = (json_stream){stream_open(path, why), 1};
    if (!e->from.in)
        return false;
    problem cause;
    bool done = true;
    while (done && !json_stream_at_end(&e->from))
        done = json_stream_accept(&e->from, '[') ? encode_list(e, &cause) : encode_next(e, &cause);
    done = (done && json_stream_expect_end(&e->from, &cause)) ||
           fail(why, "%s, %s", stream_name(e->from.in), cause.message);
    stream_close(e->from.in);
    return done;
}

static bool encode_all(encoder *e, const cli_list *files, problem *why)
{
    for_each (const char *, path, files)
        if (!encode_file(e, *path, why))
            return false;
    if (e->packets == 0)
        return fail(why, "the input holds no packet." ADVICE);
    return !interrupt_asked() && capture_writer_commit(e->writer, why);
}

static void check_usage(const encode_options *options, const cli_list *files)
{
    if (!options->output)
        cli_bad_usage("--encode needs -o FILE, the capture to write.");
    if (strcmp(options->output, "-") == 0 && isatty(STDOUT_FILENO))
        cli_bad_usage("a capture is not for a terminal.\nGive -o FILE, or pipe the output.");
    if (files->count == 0)
        cli_bad_usage("--encode needs a file of JSON, or - for standard input.");
    struct stat out, in;
    for_each (const char *, path, files)
        if (stat(options->output, &out) == 0 && stat(*path, &in) == 0 && S_ISREG(in.st_mode) &&
            in.st_dev == out.st_dev && in.st_ino == out.st_ino)
            cli_bad_usage("%s is both the input and the output.", *path);
}

void encode_files(const encode_options *options, const keyring *keys, const cli_list *files)
{
    check_usage(options, files);
    interrupt_catch();
    problem why;
    encoder e = {keys, capture_writer_open(options->output, &why), .links = KEY_SET(uint64_t)};
    bool done = e.writer && encode_all(&e, files, &why);
    if (e.writer)
        capture_writer_close(e.writer);
    interrupt_obey();
    if (!done)
        cli_fail("%s", why.message);
    if (e.copied_digests)
        cli_note("%" PRIu64 " digest%s copied for want of a key, and will not verify if the packet "
                 "was edited.\nAdd --key ID:SECRET to compute digests.",
                 e.copied_digests, e.copied_digests == 1 ? " was" : "s were");
    key_set_free(&e.links);
    free(e.stray);
}
