#include "db/ingest/dump/scan.h"

#include "db/ingest/dump/bird.h"
#include "db/ingest/dump/command.h"
#include "db/ingest/dump/mistaken.h"
#include "db/ingest/lines.h"

#define BODY_OPENERS (BIT(F_MASK) | BIT(F_COUNT))

/* What headings have said of the LSAs that follow. */
typedef struct place {
    record values;
    label names[F_INTERFACE + 1];
} place;

typedef struct scanner {
    contents *found;
    const notifier *notices;
    const char *file;
    line_reader lines;
    const vendor *vendor;
    command typed;
    bool refused;       /* the command failed, or gave no details */
    bool has_output;    /* from that command */
    kind_set headed[2]; /* its sections, for OSPFv2 and OSPFv3 */
    place place;
    bool saw_heading;
    const char *seems; /* what the text is, should it hold no database */

    draft lsa;
    uint32_t first_line; /* 0 between LSAs */
    uint32_t last_line;
    stray stray; /* the first within it, which matters only if it turns out badly */
    uint32_t verdicts[VERDICT_COUNT];

    bird_listing bird;

    uint8_t buffer[OW_MAX_LSA_SIZE];
} scanner;

/* Where an LSA belongs */

static label name_in_force(const scanner *s, field which, const label *typed)
{
    label name = record_has(&s->place.values, which) ? s->place.names[which] : *typed;
    bool is_default =
        which == F_VRF && patterns_skip(PATTERNS("default$", "base$", "master$"), name.s);
    return is_default ? (label){0} : name;
}

static uint32_t view_in_force(scanner *s, instance_id instance, uint32_t viewer)
{
    view like = {
        .session = contents_session(s->found, s->file, &s->typed.host),
        .vendor = s->vendor,
        .instance = instance,
        .viewer = viewer,
        .process = name_in_force(s, F_PROCESS, &s->typed.process),
        .vrf = name_in_force(s, F_VRF, &s->typed.vrf),
    };
    return contents_view(s->found, &like);
}

static instance_id instance_in_force(const scanner *s)
{
    instance_id headed = (instance_id)record_get(&s->place.values, F_INSTANCE);
    uint8_t version = draft_version(&s->lsa);
    if (version ? version == 2 : headed ? headed == INSTANCE_V2 : !s->typed.v3)
        return INSTANCE_V2;
    return headed == INSTANCE_V3_IPV4 || s->typed.ipv4 ? INSTANCE_V3_IPV4 : INSTANCE_V3;
}

/* Several vendors call type 7 LSAs external and type 4 ones summaries, but for the heading. */
static void settle_kind(scanner *s)
{
    ow_lsa_kind printed = draft_kind(&s->lsa), section = record_get(&s->place.values, F_SECTION);
    if ((!record_has(&s->lsa.head, F_KIND) && section) || (!printed && section == OW_LSA_OPAQUE) ||
        (printed == OW_LSA_EXTERNAL && section == OW_LSA_NSSA) ||
        (printed == OW_LSA_SUMMARY && section == OW_LSA_ASBR_SUMMARY))
        record_set(&s->lsa.head, F_KIND, section);
}

static entry entry_in_place(scanner *s)
{
    const record *here = &s->place.values;
    instance_id instance = instance_in_force(s);
    field_set naming = BIT(F_ID) | BIT(F_ROUTER);
    entry item = {
        .view = view_in_force(s, instance, record_get(here, F_VIEWER)),
        .line = s->first_line,
        .area = record_get(here, F_AREA),
        .link = NONE,
        .header = draft_header(&s->lsa, instance_dialect(instance)),
        .kind = draft_kind(&s->lsa),
        .has_area = record_has(here, F_AREA) && draft_kind(&s->lsa) != OW_LSA_EXTERNAL,
        .filtered = s->typed.filtered,
    };
    item.named = (s->lsa.head.has & naming) == naming && item.header.type;
    if (item.kind == OW_LSA_LINK && record_has(here, F_INTERFACE))
        item.link = key_set_add(&s->found->links, &s->place.names[F_INTERFACE]);
    return item;
}

/* Ends */

/* A number on a last line without its end may have lost digits. */
static bool may_be_cut(const scanner *s, verdict found)
{
    bool is_odd = found == LSA_SHORTENED ||
                  (found == LSA_UNPROVED && s->verdicts[LSA_PROVED] > s->verdicts[LSA_UNPROVED]);
    return is_odd && s->lines.unended && s->last_line == s->lines.number;
}

static char *fault_of(const scanner *s, const entry *item, const char *cause)
{
    string text = {0};
    string_add(&text, "this LSA %s", cause);
    if (item->named)
        string_add(&text, " (ID %s from %s)", ow_id_text(item->header.id).s,
                   ow_id_text(item->header.advertising_router).s);
    if (s->stray.line)
        string_add(&text, "; line %u is not understood: \"%s\"", s->stray.line, s->stray.text.s);
    return text.at;
}

static void keep_lsa(scanner *s, bool listed)
{
    settle_kind(s);
    entry item = entry_in_place(s);
    ow_dialect dialect = instance_dialect(entry_view(s->found, &item)->instance);
    ow_builder out = ow_builder_over(s->buffer, sizeof s->buffer);
    problem why;
    item.verdict = listed && item.kind != OW_LSA_OPAQUE
                       ? LSA_LISTED
                       : draft_prove(&s->lsa, dialect, s->vendor, &out, &why);
    if (may_be_cut(s, item.verdict)) {
        item.verdict = LSA_UNREADABLE;
        fail(&why, "is cut off in its last line");
    }
    if (item.verdict == LSA_UNREADABLE || item.verdict == LSA_SHORTENED)
        item.fault = fault_of(s, &item, why.message);
    else if (item.verdict == LSA_UNPROVED && s->stray.line && s->stray.line < s->last_line)
        item.fault = fault_of(s, &item, "is used, but its checksum differs");
    s->refused |= item.verdict == LSA_LISTED;
    s->verdicts[item.verdict]++;
    contents_add(s->found, item, ow_built(&out));
}

static void end_lsa(scanner *s, bool listed)
{
    /* A type alone may be from any other command. */
    if (s->first_line && (s->lsa.head.has & (FIELDS_FROM(F_ID, F_AGE) | BODY_OPENERS)))
        keep_lsa(s, listed);
    draft_clear(&s->lsa);
    s->first_line = 0;
    s->stray.line = 0;
}

/* In Junos a row of a table is all there is of an LSA, unless details were asked for. */
static void end_open_lsa(scanner *s)
{
    end_lsa(s, s->first_line == s->last_line && record_has(&s->lsa.head, F_LENGTH) &&
                   !s->lsa.items.count && !s->stray.line);
}

static void end_bird_listing(scanner *s)
{
    if (bird_has_facts(&s->bird, s->found))
        bird_keep(&s->bird, s->found, view_in_force(s, bird_instance(&s->bird), s->bird.viewer));
    bird_forget(&s->bird);
}

static void end_section(scanner *s)
{
    end_open_lsa(s);
    end_bird_listing(s);
}

static void credit_session(scanner *s, const label *host)
{
    if (!s->headed[0] && !s->headed[1])
        return;
    uint32_t at = contents_session(s->found, s->file, host);
    s->found->sessions.at[at].asked[0] |= s->headed[0];
    s->found->sessions.at[at].asked[1] |= s->headed[1];
}

static void end_command(scanner *s)
{
    end_section(s);
    s->headed[s->typed.v3] |= s->typed.kinds;
    if (!s->refused && !s->typed.filtered) {
        credit_session(s, &s->typed.host);
        credit_session(s, &(label){0}); /* a paste often lacks its first prompt */
    }
    s->headed[0] = s->headed[1] = 0;
    s->refused = s->has_output = false;
    s->place = (place){0};
}

/* Phrases */

static void change_vendor(scanner *s, const vendor *next)
{
    if (next->layout != s->vendor->layout && s->has_output) {
        end_command(s);
        s->typed = (command){0};
    }
    s->vendor = next;
}

static void take_place(scanner *s, const phrase *said)
{
    record_copy(&s->place.values, &said->values, FIELDS_FROM(F_PROCESS, F_SECTION));
    for (field name = F_PROCESS; name <= F_INTERFACE; name++)
        if (record_has(&said->values, name))
            s->place.names[name] = label_of(said->names[name]);
}

static void take_heading(scanner *s, const phrase *said)
{
    end_open_lsa(s);
    bool of_process = said->values.has & (BIT(F_VIEWER) | BIT(F_PROCESS));
    s->place.values.has &= of_process ? 0 : ~(BIT(F_AREA) | BIT(F_SECTION) | BIT(F_INTERFACE));
    take_place(s, said);
    if (record_get(&said->values, F_SECTION))
        s->headed[instance_in_force(s) != INSTANCE_V2] |= BIT(said->values.number[F_SECTION]);
    s->saw_heading |=
        of_process || record_get(&said->values, F_SECTION) || record_has(&said->values, F_INSTANCE);
}

static void take_preamble(scanner *s, const phrase *said)
{
    end_open_lsa(s);
    field which = said->rule->fields[0];
    *(which == F_VRF ? &s->typed.vrf : &s->typed.process) = label_of(said->names[which]);
}

static void take_fields(scanner *s, const phrase *said)
{
    /* A second one of these shows that the start of a further LSA was lost. */
    field_set once = IDENTITY_FIELDS | (draft_kind(&s->lsa) == OW_LSA_OPAQUE ? 0 : BODY_OPENERS);
    bool begins = said->rule->role != ADDS || (said->values.has & once & s->lsa.head.has);
    if (begins)
        end_open_lsa(s);
    if (!s->first_line && (begins || (said->values.has & IDENTITY_FIELDS)))
        s->first_line = s->lines.number;
    if (!s->first_line || !said->values.has)
        return;
    take_place(s, said);
    draft_add(&s->lsa, &said->values);
    s->last_line = s->lines.number;
    s->has_output = true;
}

static const char *skip_punctuation(const char *text)
{
    return text + strspn(text, " ,*");
}

/* What follows the last phrase that is understood is a remark, such as "(Network address)". */
static void take_phrases(scanner *s, phrase *said)
{
    const char *rest;
    do {
        take_fields(s, said);
        rest = skip_punctuation(said->end);
    } while (*rest && vendor_match(s->vendor, rest, said) && said->rule->role == ADDS);
}

/* Lines */

static void note_stray(scanner *s, const char *line)
{
    stray bad = {s->lines.number, label_of((span){line, strlen(line)})};
    if (s->first_line && !s->stray.line)
        s->stray = bad;
    bird_note_stray(&s->bird, &bad);
    if (!s->seems)
        s->seems = mistaken_for_database(line);
    s->refused |= command_was_refused(line);
}

static void take_bird_line(scanner *s, const phrase *said, const char *line)
{
    if (bird_starts_anew(&s->bird, said))
        end_bird_listing(s);

    if (!bird_take(&s->bird, s->found, said, s->lines.number))
        note_stray(s, line);
    else if (s->lines.unended && strstr(line, "metric"))
        notify(s->notices, NOTICE_WARNING,
               "%s:%u: the text ends within this line, so its last number may have lost digits.",
               s->file, s->lines.number);
    s->has_output |= bird_has_facts(&s->bird, s->found);
}

static void take_line(scanner *s, phrase *said, const char *line)
{
    if (said->rule->role == LISTS) {
        take_fields(s, said);
        end_lsa(s, true);
    } else if (s->vendor == &vendor_bird) {
        take_bird_line(s, said, line);
    } else if (said->rule->role == HEADS) {
        take_heading(s, said);
    } else if (said->rule->role == PRECEDES) {
        take_preamble(s, said);
    } else {
        take_phrases(s, said);
    }
}

static void take_command(scanner *s, const command *typed, const char *line)
{
    if (!typed->about_ospf) {
        end_section(s);
        return;
    }
    end_command(s);
    if (!label_is(&typed->host, &s->typed.host))
        s->vendor = &vendor_classic;
    s->typed = *typed;
    s->vendor = vendor_by_sign(vendor_by_sign(s->vendor, line), typed->text);
}

/* What terminal programs, loggers, RANCID, mail and BIRD's socket put before each line. */
static const char *skip_margin(const char *line)
{
    const char *const *margins =
        PATTERNS("[*@:@:@*]", "@-@-@?@:@:@.@z", "@-@-@?@:@:@z", "@-@-@?@:@:@.@", "@-@-@?@:@:@",
                 "@:@:@.@", "@:@:@", "??? @ @:@:@", ">", "!", "1016-");
    bool may_have = strspn(line, "[>!0123456789") || pattern_skip("??? @", line);
    for (const char *end; may_have && (end = patterns_skip(margins, line));)
        line = end + strspn(end, ":|$ ");
    return line + strspn(line, "* ");
}

static void scan_line(scanner *s, const char *line)
{
    phrase said;
    command typed;
    const vendor *other;
    if (strlen(line) > MAX_MATCHED_LINE) {
        note_stray(s, line);
        return;
    }
    line = skip_margin(line);
    if (!*line)
        return;
    change_vendor(s, vendor_by_sign(s->vendor, line));
    if (vendor_match(s->vendor, line, &said)) {
        take_line(s, &said, line);
    } else if (command_read(line, &typed)) {
        take_command(s, &typed, line);
    } else if ((other = vendor_by_heading(s->vendor, line, &said))) {
        change_vendor(s, other);
        take_line(s, &said, line);
    } else {
        note_stray(s, line);
    }
}

static bool scan_lines(scanner *s, stream *in, problem *why)
{
    contents *found = s->found;
    size_t before = (size_t)found->entries.count + found->facts.count;
    s->lines = lines_over(in);
    for (char *line; !found->too_much && (line = lines_next(&s->lines));)
        scan_line(s, line_tidy(line));
    end_command(s);
    if (!lines_finish(&s->lines, why))
        return false;
    if (found->too_much)
        return fail(why,
                    "%s:%u: this passes the limit for text: %d LSAs from %d routers and processes."
                    "\nOne router's database from each area is enough.",
                    s->file, s->lines.number, MAX_DUMP_ENTRIES, MAX_DUMP_VIEWS);
    return s->saw_heading || (size_t)found->entries.count + found->facts.count > before ||
           explain_mistake(s->file, s->seems, why);
}

bool scan_text(stream *in, contents *found, const notifier *notices, problem *why)
{
    vec_push(&found->files, mem_string(stream_name(in)));
    scanner *s = mem_zeroed(1, sizeof *s);
    s->found = found;
    s->notices = notices;
    s->file = *vec_last(&found->files);
    s->vendor = &vendor_classic;
    bool ok = scan_lines(s, in, why);
    draft_free(&s->lsa);

    free(s);
    return ok;
}
