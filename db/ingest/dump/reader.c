/* The reader: scans every text, judges them together, then gives out what they hold. */
#include "db/ingest/dump.h"

#include "db/ingest/dump/bird.h"
#include "db/ingest/dump/process.h"
#include "db/ingest/dump/report.h"
#include "db/ingest/dump/scan.h"
#include "db/ingest/lines.h"

typedef struct dump_reader {
    reader base;
    reader_options options;
    contents found;
    bool judged;
    covered_areas areas;
    uint32_t next_entry;
    uint32_t next_area;
} dump_reader;

bool dump_recognise(ow_bytes head)
{
    return looks_like_text(head);
}

static bool has_only_opaque_lsas(const contents *found)
{
    for_each (const entry, item, &found->entries)
        if (item->verdict != LSA_SKIPPED)
            return false;
    return found->entries.count > 0;
}

static bool judge(dump_reader *dump, problem *why)
{
    const notifier *notices = &dump->options.notices;
    if (!processes_choose(&dump->found, dump->options.process, notices, why))
        return false;
    bird_make_lsas(&dump->found, notices);
    if (dump->found.too_much)
        return fail(why, "BIRD's text passes the limit of %d LSAs or %d vlink lines.",
                    MAX_DUMP_ENTRIES, MAX_BIRD_VLINKS);
    dump->areas = coverage_judge(&dump->found);
    report_reading(&dump->found, &dump->areas, notices);
    dump->base.skipped_lsas = has_only_opaque_lsas(&dump->found);
    dump->judged = true;
    return true;
}

static bool observe_entry(const contents *found, const entry *item, observation *seen)
{
    const view *from = entry_view(found, item);
    *seen = (observation){
        .kind = OBSERVED_HEADER,
        .time = TIME_UNKNOWN,
        .instance = from->instance,
        .area = item->area,
        .sender = from->viewer,
        .lsa = {item->header, instance_dialect(from->instance), item->kind},
        /* A shortened LSA must yield to the whole one, whatever their headers say. */
        .partial = item->verdict == LSA_PARTIAL || item->verdict == LSA_SHORTENED,
    };
    if (item->link != NONE)
        seen->link = ((const label *)key_set_key(&found->links, item->link))->s;
    if (verdict_has_bytes(item->verdict)) {
        seen->kind = OBSERVED_LSA;
        seen->lsa = entry_lsa(found, item);
    }
    return item->named && item->verdict != LSA_SKIPPED;
}

static read_result dump_next(reader *self, observation *seen, problem *why)
{
    dump_reader *dump = (dump_reader *)self;
    if (!dump->judged && !judge(dump, why))
        return READ_FAILED;
    while (dump->next_entry < dump->found.entries.count)
        if (observe_entry(&dump->found, &dump->found.entries.at[dump->next_entry++], seen))
            return READ_ONE;
    while (dump->next_area < dump->areas.count) {
        const covered_area *area = &dump->areas.at[dump->next_area++];
        *seen = (observation){area_has_gap(area) ? OBSERVED_GAP : OBSERVED_SYNC, TIME_UNKNOWN,
                              area->instance, area->id, .cause = GAP_NOT_PRINTED};
        if (area_has_gap(area) || !area->has_holes)
            return READ_ONE;
    }
    return READ_END;
}

static void dump_explain_emptiness(reader *self, problem *why)
{
    report_emptiness(&((dump_reader *)self)->found, why);
}

static void dump_close(reader *self)
{
    dump_reader *dump = (dump_reader *)self;
    contents_free(&dump->found);
    vec_free(&dump->areas);
    free(dump);
}

bool dump_reader_add(reader *self, stream *in, problem *why)
{
    dump_reader *dump = (dump_reader *)self;
    bool ok = scan_text(in, &dump->found, &dump->options.notices, why);
    stream_close(in);
    return ok;
}

reader *dump_reader_open(stream *in, const reader_options *options, problem *why)
{
    dump_reader *dump = mem_zeroed(1, sizeof *dump);
    dump->base = (reader){dump_next, NULL, dump_explain_emptiness, dump_close};
    dump->options = *options;
    dump->found = contents_empty();
    if (dump_reader_add(&dump->base, in, why))
        return &dump->base;
    dump_close(&dump->base);
    return NULL;
}
