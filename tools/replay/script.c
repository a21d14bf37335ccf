#include "tools/replay/script.h"

#include "speaker/replay/replay.h"

/* In a capture, the LSAs that an exchange has named follow it. */
#define LOADING_TIME SECOND

static void add_cue(script *s, const lsdb_entry *entry, timestamp time, lsdb_outcome outcome)
{
    if (!replay_can_play(&entry->lsa))
        return;
    cue made = {time,
                outcome,
                entry->key.instance,
                entry->key.area,
                entry->lsa,
                mem_copy(entry->lsa.bytes.data, entry->lsa.bytes.size)};
    made.lsa.bytes.data = made.bytes;
    vec_push(&s->cues, made);
}

static void note_change(void *context, const lsdb_change *change)
{
    script *s = context;
    timestamp time = s->cues.count ? MAX(change->time, vec_last(&s->cues)->time) : change->time;
    if (change->outcome != LSDB_REFRESHED)
        add_cue(s, change->after ? change->after : change->before, time, change->outcome);
}

/* By default the history starts once the source has seen a whole database. */
static input *read_history(script *s, const script_options *options, const input_options *reading,
                           const cli_list *sources)
{
    time_choice from = time_choice_parse("--from", options->from);
    input *in = input_new(reading);
    lsdb_listen(in->db, note_change, s);
    input_open(in, sources);
    timestamp synchronised = TIME_NEVER;
    for (observation seen; input_next(in, &seen);) {
        lsdb_observe(in->db, &seen);
        if (seen.kind == OBSERVED_SYNC && input_wants_area(in, seen.area))
            synchronised = MIN(synchronised, seen.time + LOADING_TIME);
    }
    input_finish(in);
    if (options->from)
        s->start = MAX(time_choice_resolve(from, in->start), in->start);
    else
        s->start = synchronised == TIME_NEVER ? in->start : synchronised;
    return in;
}

static input *read_database(script *s, const input_options *reading, const cli_list *sources)
{
    input *in = input_load(reading, sources);
    s->start = lsdb_now(in->db);
    lsdb_entries entries = lsdb_sorted(in->db);
    for_each (const lsdb_entry *, entry, &entries)
        add_cue(s, *entry, s->start, LSDB_ADDED);
    vec_free(&entries);
    return in;
}

/* Those that our links can be added to, by instance and then area. */
static lsdb_entries router_lsas(const input *in)
{
    lsdb_entries found = {0};
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(in->db, &position));)
        if (entry->key.type == ow_lsa_type_of(entry->lsa.dialect, OW_LSA_ROUTER) &&
            input_wants_area(in, entry->key.area))
            vec_push(&found, entry);
    lsdb_entries_sort(&found);
    if (found.count == 0)
        cli_fail("the source has no router-LSA, so there is no router to stand in for.\n"
                 "See what it holds with ospf-lsdb.");
    return found;
}

/* The one with the most links in the first area, which is the backbone if the source has that. */
static uint32_t best_connected(const lsdb_entries *routers)
{
    const lsdb_entry *best = routers->at[0];
    for_each (const lsdb_entry *const, each, routers)
        if ((*each)->key.instance == best->key.instance && (*each)->key.area == best->key.area &&
            (*each)->lsa.bytes.size > best->lsa.bytes.size)
            best = *each;
    return best->key.advertising_router;
}

static const script_part *part_for(const script *s, instance_id instance)
{
    for_each (const script_part, part, &s->parts)
        if (part->instance == instance)
            return part;
    return NULL;
}

static _Noreturn void fail_for_router(const script *s, const input *in, const lsdb_entries *routers)
{
    u32_vec ids = {0};
    for_each (const lsdb_entry *const, each, routers)
        vec_push(&ids, (*each)->key.advertising_router);
    u32_vec_make_set(&ids);
    string list = {0};
    string_add_routers(&list, &in->names, &ids);
    cli_fail("--as: %s has no router-LSA in %s.\nChoose one of: %s.",
             names_full(&in->names, s->router).s, in->one_area ? "that area" : "the source",
             string_text(&list));
}

static void choose_parts(script *s, const input *in, const char *as)
{
    lsdb_entries routers = router_lsas(in);
    s->router = as ? input_router_id(in, as) : best_connected(&routers);
    for_each (const lsdb_entry *const, each, &routers) {
        const lsdb_key *key = &(*each)->key;
        if (key->advertising_router == s->router && !part_for(s, key->instance))
            vec_push(&s->parts, (script_part){key->instance, key->area});
    }
    if (s->parts.count == 0)
        fail_for_router(s, in, &routers);
    vec_free(&routers);

    u32_vec instances = input_instances(in);
    for_each (const uint32_t, instance, &instances)
        if (!part_for(s, (instance_id)*instance))
            cli_warn("%s is left out, since %s is not in it.",
                     instance_text((instance_id)*instance).s, names_full(&in->names, s->router).s);
    vec_free(&instances);
}

static bool belongs(const script *s, const cue *c)
{
    const script_part *part = part_for(s, c->instance);
    return part && (c->area == part->area ||
                    ow_lsa_scope(c->lsa.dialect, c->lsa.header.type) == OW_SCOPE_AS);
}

static void keep_chosen_cues(script *s)
{
    uint32_t kept = 0;
    for_each (cue, each, &s->cues) {
        if (!belongs(s, each)) {
            free(each->bytes);
            continue;
        }
        s->opening += each->time <= s->start;
        s->cues.at[kept++] = *each;
    }
    s->cues.count = kept;
}

static void warn_of_omissions(const script *s, const lsdb *db)
{
    uint32_t position = 0, partial = 0, oversized = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));) {
        if (!part_for(s, entry->key.instance))
            continue;
        partial += entry->partial;
        oversized += !replay_can_play(&entry->lsa) &&
                     ow_lsa_scope(entry->lsa.dialect, entry->key.type) != OW_SCOPE_LINK;
    }
    if (partial)
        cli_warn("the source leaves out fields of %u LSA%s, which are played with made-up values.",
                 partial, plural(partial));
    if (oversized)
        cli_warn("leaving out %u LSA%s that no packet could hold.", oversized, plural(oversized));
}

script script_read(const script_options *options, const input_options *reading,
                   const cli_list *sources)
{
    script s = {0};
    input *in = options->history ? read_history(&s, options, reading, sources)
                                 : read_database(&s, reading, sources);
    choose_parts(&s, in, options->as);
    keep_chosen_cues(&s);
    warn_of_omissions(&s, in->db);
    if (options->history && s.opening == s.cues.count)
        cli_warn("the source records no change after the database that is played first.");
    s.names = in->names;
    in->names = (name_table){0};
    input_free(in);
    return s;
}

void script_free(script *s)
{
    for_each (cue, each, &s->cues)
        free(each->bytes);
    vec_free(&s->cues);
    vec_free(&s->parts);
    names_free(&s->names);
}

void script_announce(const script *s)
{
    for_each (const script_part, part, &s->parts) {
        uint32_t lsas = 0, changes = 0;
        for_each (const cue, each, &s->cues) {
            if (each->instance == part->instance && each->time > s->start)
                changes++;
            else if (each->instance == part->instance)
                lsas = lsas + (each->outcome == LSDB_ADDED) - cue_removes(each);
        }
        string words = {0};
        string_add(&words, "%s: standing in for %s in area %s, with %u LSA%s",
                   instance_text(part->instance).s, names_full(&s->names, s->router).s,
                   ow_id_text(part->area).s, lsas, plural(lsas));
        if (changes)
            string_add(&words, " and then %u change%s over %s", changes, plural(changes),
                       duration_text(vec_last(&s->cues)->time - s->start).s);
        cli_note("%s.", words.at);
        vec_free(&words);
    }
}
