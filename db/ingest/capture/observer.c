#include "db/ingest/capture/observer.h"

#include "db/ingest/capture/mixing.h"

#include <inttypes.h>

/* Beyond this many, descriptions under way are forgotten, which at worst loses an OBSERVED_SYNC. */
enum { MAX_AWAITED = 1 << 18 };

/* A DD packet that would carry on a description of which nothing was missed (RFC 2328 10.8). */
typedef struct awaited_dd {
    uint32_t link;
    uint32_t area;
    uint32_t router; /* 0 for the slave's first packet, which anyone may send */
    uint32_t sequence;
    instance_id instance;
    bool from_master;
    bool after_headers;
} awaited_dd;

struct observer {
    const captured_packet *packet;
    observation seen; /* what all of the packet's observations share */
    bool in_update;
    ow_update update;
    ow_packet remnant; /* of an update that was cut short */
    ow_cursor headers;
    bool sync_due;
    key_set awaited;
    mixing domains;
    damage damage[DAMAGE_KINDS];
};

observer *observer_new(void)
{
    observer *watch = mem_zeroed(1, sizeof *watch);
    watch->awaited = KEY_SET(awaited_dd);
    watch->domains = mixing_new();
    return watch;
}

void observer_free(observer *watch)
{
    if (!watch)
        return;
    key_set_free(&watch->awaited);
    mixing_free(&watch->domains);
    free(watch);
}

static void await(observer *watch, awaited_dd next)
{
    if (watch->awaited.count >= MAX_AWAITED)
        key_set_clear(&watch->awaited);
    key_set_add(&watch->awaited, &next);
}

/* If so, sets `this->after_headers`. */
static bool was_awaited(const observer *watch, awaited_dd *this)
{
    awaited_dd first_answer = *this;
    first_answer.router = 0;
    if (key_set_find(&watch->awaited, this) != NONE ||
        key_set_find(&watch->awaited, &first_answer) != NONE)
        return true;
    this->after_headers = true;
    return key_set_find(&watch->awaited, this) != NONE;
}

/* True if this ends a whole description of a database that is not empty. */
static bool follow_description(observer *watch, const ow_dd *dd)
{
    const observation *seen = &watch->seen;
    awaited_dd this = {
        .link = watch->packet->link,
        .area = seen->area,
        .router = seen->sender,
        .sequence = dd->sequence,
        .instance = seen->instance,
        .from_master = dd->flags & OW_DD_MASTER,
    };
    if (dd->flags & OW_DD_INIT) {
        awaited_dd answer = this;
        answer.router = 0;
        answer.from_master = false;
        await(watch, answer);
    } else if (!was_awaited(watch, &this)) {
        return false;
    }
    this.after_headers |= dd->headers.left > 0;
    if (!(dd->flags & OW_DD_MORE))
        return this.after_headers;
    this.sequence++;
    await(watch, this);
    return false;
}

static void note_damage(observer *watch, damage_kind kind, ow_lsa_header header, ow_error error)
{
    const captured_packet *packet = watch->packet;
    damage *found = &watch->damage[kind];
    if (found->count == 0)
        *found = (damage){
            .file = packet->file, .source = packet->source, .header = header, .error = error};
    if (found->count < DAMAGE_FRAMES)
        found->frames[found->count] = packet->frame;
    found->count++;
}

/* Its LSAs have checksums of their own, so those before the cut are as good as any. */
static const ow_packet *remnant_of_update(observer *watch, const captured_packet *packet)
{
    ow_cursor in = ow_cursor_over(packet->payload);
    ow_skip(&in, packet->ospf.version == 2 ? OW_V2_HEADER_SIZE : OW_V3_HEADER_SIZE);
    if (!packet->cut_short || packet->ospf.type != OW_LS_UPDATE || !ow_cursor_ok(&in))
        return NULL;
    watch->remnant = packet->ospf;
    watch->remnant.body = ow_rest(&in);
    return &watch->remnant;
}

void observer_take(observer *watch, const captured_packet *packet)
{
    watch->in_update = watch->sync_due = false;
    watch->headers = (ow_cursor){0};
    watch->packet = packet;
    watch->domains.lossy |= packet->cut_short;
    const ow_packet *ospf =
        captured_intact(packet) ? &packet->ospf : remnant_of_update(watch, packet);
    if (!ospf) {
        if (!packet->cut_short)
            note_damage(watch, packet->error.code ? MALFORMED_PACKET : BAD_PACKET_CHECKSUM,
                        (ow_lsa_header){0}, packet->error);
        return;
    }
    watch->seen.time = packet->time;
    watch->seen.instance = instance_of(ospf->version, ospf->instance);
    watch->seen.area = ospf->area;
    watch->seen.link = packet->link_name;
    watch->seen.sender = ospf->router;
    mixing_see_packet(&watch->domains, packet);

    if (ospf->type == OW_LS_UPDATE) {
        watch->in_update = true;
        watch->update = ow_update_body(ospf);
    } else if (ospf->type == OW_LS_ACK) {
        watch->headers = ow_cursor_over(ospf->body);
    } else if (ospf->type == OW_DD) {
        ow_dd dd = ow_dd_body(ospf);
        watch->headers = dd.headers;
        watch->sync_due = follow_description(watch, &dd);
    }
}

/* Of the LSA in which a packet was cut, the header tells that the database lacks something. */
static bool next_lsa(observer *watch, observation *seen)
{
    ow_error error;
    ow_lsa *lsa = &seen->lsa;
    while (ow_next_lsa(&watch->update, lsa, &error)) {
        seen->kind = error.code == OW_OK ? OBSERVED_LSA : OBSERVED_HEADER;
        if (error.code == OW_OK)
            return true;
        if (watch->packet->cut_short && lsa->bytes.size == 0)
            return lsa->header.length >= OW_LSA_HEADER_SIZE;
        note_damage(watch, error.code == OW_BAD_LSA_CHECKSUM ? BAD_LSA_CHECKSUM : MALFORMED_LSA,
                    lsa->header, error);
    }
    return false;
}

static bool next_header(observer *watch, observation *seen)
{
    ow_lsa *lsa = &seen->lsa;
    seen->kind = OBSERVED_HEADER;
    lsa->dialect = watch->packet->ospf.dialect;
    lsa->bytes = (ow_bytes){0};
    if (!ow_next_lsa_header(&watch->headers, lsa->dialect, &lsa->header))
        return false;
    lsa->kind = ow_lsa_kind_of(lsa->dialect, lsa->header.type);
    return true;
}

bool observer_next(observer *watch, observation *seen)
{
    *seen = watch->seen;
    if (watch->in_update ? next_lsa(watch, seen)
                         : watch->headers.left && next_header(watch, seen)) {
        if (seen->lsa.kind == OW_LSA_ROUTER)
            mixing_see_router_lsa(&watch->domains, &seen->lsa.header);
        return true;
    }
    if (!watch->sync_due)
        return false;
    watch->sync_due = false;
    seen->kind = OBSERVED_SYNC;
    mixing_see_sync(&watch->domains);
    return true;
}

const damage *observer_damage(const observer *watch, damage_kind kind)
{
    return &watch->damage[kind];
}

void damage_describe(const damage *found, damage_kind kind, string *text)
{
    bool of_lsa = kind == MALFORMED_LSA || kind == BAD_LSA_CHECKSUM;
    bool malformed = kind == MALFORMED_LSA || kind == MALFORMED_PACKET;
    string_add(text, "Left out %" PRIu64 " %s%s%s%s, %sfrom %s in frame %" PRIu64, found->count,
               malformed ? "malformed " : "", of_lsa ? "LSA" : "packet", plural(found->count),
               malformed ? "" : " with a bad checksum", found->count > 1 ? "the first " : "",
               ow_address_text(&found->source).s, found->frames[0]);
    if (found->file)
        string_add(text, " of %s", found->file);
    if (found->header.length)
        string_add(text, " (type %u, ID %s, advertised by %s)", found->header.type,
                   ow_id_text(found->header.id).s, ow_id_text(found->header.advertising_router).s);
    if (malformed)
        string_add(text, ": %s (%u, at byte %u)", ow_error_text(found->error.code),
                   found->error.value, found->error.offset);
    string_add(text, ".");
}

void observer_report_damage(const observer *watch, const notifier *to)
{
    for (damage_kind kind = 0; kind < DAMAGE_KINDS; kind++) {
        if (watch->damage[kind].count == 0)
            continue;
        string text = {0};
        damage_describe(&watch->damage[kind], kind, &text);
        notify(to, NOTICE_WARNING, "%s\nospf-pcap --packets -v shows each.", text.at);
        vec_free(&text);
    }
}

void observer_report_mixed_domains(const observer *watch, const notifier *to)
{
    mixing_report(&watch->domains, to);
}
