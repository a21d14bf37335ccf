#include "tools/pcap/packet_line.h"

#include "db/base/problem.h"
#include "db/lsdb/observation.h"

#include <inttypes.h>

enum { LSAS_NAMED = 3 };

static void add_count(string *to, size_t count, const char *what)
{
    string_add(to, "%zu %s%s", count, what, plural(count));
}

static void add_fault(string *to, const ow_error *error)
{
    string_add(to, " [%s: offset %u, value %u]", ow_error_text(error->code), error->offset,
               error->value);
}

static void describe_hello(string *to, const ow_packet *packet)
{
    ow_hello hello = ow_hello_body(packet);
    add_count(to, hello.neighbors.left / 4, "neighbor");
    if (hello.designated_router)
        string_add(to, ", DR %s", ow_id_text(hello.designated_router).s);
    if (hello.backup_designated_router)
        string_add(to, ", BDR %s", ow_id_text(hello.backup_designated_router).s);
    string_add(to, ", timers %u/%u", hello.hello_interval, hello.dead_interval);
}

static void describe_dd(string *to, const ow_packet *packet)
{
    ow_dd dd = ow_dd_body(packet);
    add_count(to, dd.headers.left / OW_LSA_HEADER_SIZE, "header");
    string_add(to, ", %s%s%s, sequence %u, MTU %u", dd.flags & OW_DD_MASTER ? "master" : "slave",
               dd.flags & OW_DD_INIT ? " init" : "", dd.flags & OW_DD_MORE ? " more" : "",
               dd.sequence, dd.mtu);
}

/* Names the first few LSAs of a list. */
static void name_lsa(string *to, size_t place, ow_dialect dialect, const ow_lsa_header *header)
{
    if (place >= LSAS_NAMED) {
        string_add(to, "%s", place == LSAS_NAMED ? ", ..." : "");
        return;
    }
    string_add(to, "%s%s %s", place ? ", " : ": ", ow_lsa_type_name(dialect, header->type),
               ow_id_text(header->id).s);
    if (header->id != header->advertising_router)
        string_add(to, " of %s", ow_id_text(header->advertising_router).s);
    if (ow_lsa_age(header) == OW_MAX_AGE)
        string_add(to, " (flush)");
}

static void describe_request(string *to, const ow_packet *packet)
{
    ow_cursor in = ow_cursor_over(packet->body);
    add_count(to, in.left / OW_REQUEST_SIZE, "LSA");
    ow_request wanted;
    for (size_t i = 0; i <= LSAS_NAMED && ow_next_request(&in, packet->dialect, &wanted); i++) {
        ow_lsa_header header = {0, (uint16_t)wanted.type, wanted.id, wanted.advertising_router};
        name_lsa(to, i, packet->dialect, &header);
    }
}

static void describe_update(string *to, const ow_packet *packet)
{
    ow_update update = ow_update_body(packet);
    add_count(to, update.count, "LSA");
    ow_error error, first = {OW_OK};
    ow_lsa lsa;
    for (size_t i = 0; ow_next_lsa(&update, &lsa, &error); i++) {
        if (lsa.bytes.size > 0)
            name_lsa(to, i, packet->dialect, &lsa.header);
        if (first.code == OW_OK)
            first = error;
    }
    if (first.code != OW_OK)
        add_fault(to, &first);
}

static void describe_ack(string *to, const ow_packet *packet)
{
    ow_cursor in = ow_cursor_over(packet->body);
    add_count(to, in.left / OW_LSA_HEADER_SIZE, "LSA");
    ow_lsa_header header;
    for (size_t i = 0; i <= LSAS_NAMED && ow_next_lsa_header(&in, packet->dialect, &header); i++)
        name_lsa(to, i, packet->dialect, &header);
}

static void describe_auth(string *to, const ow_auth *auth, const ow_packet_checks *checks)
{
    static const char *const verdicts[] = {
        [OW_VERIFIED] = ", verified",
        [OW_VERIFIED_SWAPPED] = ", verified only with the protocol ID swapped",
        [OW_NOT_VERIFIED] = ", NOT VERIFIED",
    };
    const char *verdict = checks->has_key ? verdicts[checks->verdict] : "";
    if (auth->type == OW_AUTH_SIMPLE)
        string_add(to, " [password%s]", verdict);
    else if (auth->type == OW_AUTH_UNKNOWN)
        string_add(to, " [unknown authentication]");
    else if (ow_auth_has_digest(auth))
        string_add(to, " [%s key %u%s]", ow_algorithm_name(ow_algorithm_of_size(auth->data.size)),
                   auth->key_id, verdict);
}

static void describe_sound(string *to, const ow_packet *packet, const ow_packet_checks *checks)
{
    static void (*const describers[])(string *, const ow_packet *) = {
        [OW_HELLO] = describe_hello,        [OW_DD] = describe_dd,
        [OW_LS_REQUEST] = describe_request, [OW_LS_UPDATE] = describe_update,
        [OW_LS_ACK] = describe_ack,
    };
    describers[packet->type](to, packet);
    describe_auth(to, &packet->auth, checks);
    if (checks->checksum == OW_CHECKSUM_BAD)
        string_add(to, " [bad checksum]");
    if (packet->lls_error.code != OW_OK)
        add_fault(to, &packet->lls_error);
}

void packet_line(string *to, const captured_packet *packet, const ow_packet_checks *checks,
                 const name_table *names)
{
    const ow_packet *ospf = &packet->ospf;
    if (packet->file) {
        string_add_printable(to, packet->file, strlen(packet->file));
        string_add(to, ":");
    }
    string_add(to, "%5" PRIu64 "  %s  ", packet->frame, timestamp_column(packet->time).s);
    if (ospf->version)
        string_add(to, "%s %-10s  %s area %s  ",
                   instance_text(instance_of(ospf->version, ospf->instance)).s,
                   ow_packet_type_name(ospf->type), names_short(names, ospf->router).s,
                   ow_id_text(ospf->area).s);
    string_add(to, "%s > %s  ", ow_address_text(&packet->source).s,
               ow_address_text(&packet->destination).s);

    if (packet->error.code == OW_OK) {
        describe_sound(to, ospf, checks);
    } else if (packet->cut_short) {
        string_add(to, "cut short by the capture's snap length");
    } else {
        string_add(to, "malformed");
        add_fault(to, &packet->error);
    }
}
