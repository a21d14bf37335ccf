#include "db/ingest/dump/report.h"

#include "db/ingest/dump/process.h"

enum { MAX_FAULTS_SHOWN = 10, MAX_LINES_SHOWN = 5 };

/* What one file holds. */
typedef struct tally {
    uint32_t counts[VERDICT_COUNT];
    const entry *first[VERDICT_COUNT];
    const entry *first_homeless; /* under no area's heading */
    string vendors;
    string processes;
    string unproved_lines;
} tally;

static const char *file_of(const contents *found, const entry *item)
{
    return view_session(found, entry_view(found, item))->file;
}

static void add_once(string *list, const char *name)
{
    char *padded = mem_format(", %s,", string_text(list)), *wanted = mem_format(", %s,", name);
    if (!strstr(padded, wanted) && list->count < 2 * sizeof(process_name)) {
        string_separate(list, ", ");
        string_add(list, "%s", name);
    }
    free(padded);
    free(wanted);
}

static void count_entry(tally *sum, const entry *item)
{
    uint32_t before = sum->counts[item->verdict]++;
    if (before == 0)
        sum->first[item->verdict] = item;
    if (item->verdict == LSA_UNPROVED && before <= MAX_LINES_SHOWN) {
        string_separate(&sum->unproved_lines, ", ");
        string_add(&sum->unproved_lines, before < MAX_LINES_SHOWN ? "%u" : "...", item->line);
    }
    if (!sum->first_homeless && verdict_has_bytes(item->verdict) && !item->has_area &&
        item->kind != OW_LSA_EXTERNAL && item->kind != OW_LSA_LINK)
        sum->first_homeless = item;
}

static tally tally_file(const contents *found, const char *file)
{
    tally sum = {0};
    for_each (const entry, item, &found->entries)
        if (file_of(found, item) == file)
            count_entry(&sum, item);
    for_each (const view, seen, &found->views) {
        if (!seen->chosen || view_session(found, seen)->file != file)
            continue;
        add_once(&sum.vendors, seen->vendor->name);
        if (*seen->process.s || *seen->vrf.s)
            add_once(&sum.processes, process_name_of(seen).s);
    }
    return sum;
}

static void report_totals(const char *file, const tally *sum, const notifier *notices)
{
    const uint32_t *counts = sum->counts;
    uint32_t read =
        counts[LSA_PROVED] + counts[LSA_UNPROVED] + counts[LSA_SHORTENED] + counts[LSA_PARTIAL];
    string text = {0};
    string_add(&text, "%s: %s", file, string_text(&sum->vendors));
    if (sum->processes.count)
        string_add(&text, " (process %s)", sum->processes.at);
    string_add(&text, ": %u LSA%s read", read, plural(read));
    if (read > counts[LSA_PARTIAL])
        string_add(&text, ", %u proved by checksum", counts[LSA_PROVED]);
    if (counts[LSA_SHORTENED])
        string_add(&text, ", %u used though cut short", counts[LSA_SHORTENED]);
    if (counts[LSA_UNREADABLE])
        string_add(&text, ", %u unreadable", counts[LSA_UNREADABLE]);
    if (counts[LSA_SKIPPED])
        string_add(&text, ", %u opaque skipped", counts[LSA_SKIPPED]);
    if (counts[LSA_PARTIAL])
        string_add(&text, "; BIRD prints no checksums or interface addresses");
    notify(notices, NOTICE_NOTE, "%s.", text.at);
    vec_free(&text);
}

/* The caller frees it. */
static char *commands_for(const view *seen)
{
    string text = {0};
    string_add(&text, "On %s, turn paging off and save the output of:",
               seen->vendor == &vendor_classic ? vendor_ios.name : seen->vendor->name);
    vendor_add_commands(seen->vendor, instance_dialect(seen->instance), &text);
    return text.at;
}

static void explain_short_listing(const contents *found, const entry *first, uint32_t count,
                                  problem *why)
{
    char *commands = commands_for(entry_view(found, first));
    fail(why, "%s:%u: %u LSA%s listed on one line%s, without links, masks or metrics.\n%s",
         file_of(found, first), first->line, count, count == 1 ? " is" : "s are",
         count == 1 ? "" : " each", commands);
    free(commands);
}

static void report_file(const contents *found, const char *file, bool any_read,
                        const notifier *notices)
{
    tally sum = tally_file(found, file);
    uint32_t unproved = sum.counts[LSA_UNPROVED];
    if (sum.vendors.count && (any_read || !sum.counts[LSA_LISTED]))
        report_totals(file, &sum, notices);
    if (unproved)
        notify(notices, NOTICE_WARNING,
               "%s: %u LSA%s used as printed, though the checksum does not fit (line%s %s).\n"
               "That is harmless if addresses were replaced; otherwise compare with the router.",
               file, unproved, unproved == 1 ? " is" : "s are", plural(unproved),
               sum.unproved_lines.at);
    if (sum.first_homeless)
        notify(notices, NOTICE_WARNING,
               "%s:%u: no heading names the area of this LSA, so it is taken to be %s.\n"
               "Paste the output from the command on.",
               file, sum.first_homeless->line, ow_id_text(sum.first_homeless->area).s);
    if (sum.counts[LSA_LISTED] && any_read) {
        problem text;
        explain_short_listing(found, sum.first[LSA_LISTED], sum.counts[LSA_LISTED], &text);
        notify(notices, NOTICE_WARNING, "%s", text.message);
    }
    vec_free(&sum.vendors);
    vec_free(&sum.processes);
    vec_free(&sum.unproved_lines);
}

static void report_faults(const contents *found, const notifier *notices)
{
    uint32_t count = 0;
    for_each (const entry, item, &found->entries)
        if (item->fault && count++ < MAX_FAULTS_SHOWN)
            notify(notices, NOTICE_WARNING, "%s:%u: %s.", file_of(found, item), item->line,
                   item->fault);
    if (count > MAX_FAULTS_SHOWN)
        notify(notices, NOTICE_WARNING, "%u more such faults are not shown.",
               count - MAX_FAULTS_SHOWN);
}

/* One warning for a dialect, however many of its processes and areas lack something. */
static void report_lacks(const contents *found, const covered_areas *areas, ow_dialect dialect,
                         const notifier *notices)
{
    const covered_area *first = NULL;
    kind_set lacking = 0;
    for_each (const covered_area, area, areas) {
        if (instance_dialect(area->instance) == dialect && area_lacks(area)) {
            first = first ? first : area;
            lacking |= area_lacks(area);
        }
    }
    if (!first)
        return;
    string kinds = {0};
    for (ow_lsa_kind kind = OW_LSA_ROUTER; kind < OW_LSA_OPAQUE; kind++) {
        if (lacking & BIT(kind)) {
            string_separate(&kinds, lacking >> (kind + 1) ? ", " : " and ");
            string_add(&kinds, "%s", ow_lsa_type_name(dialect, ow_lsa_type_of(dialect, kind)));
        }
    }
    const view *seen = &found->views.at[first->view];
    char *commands = commands_for(seen);
    notify(notices, NOTICE_WARNING,
           "%s lacks a full listing of %s LSAs, so routes may be missing.\n%s",
           found->files.count == 1 ? found->files.at[0] : "the text", kinds.at, commands);
    free(commands);
    vec_free(&kinds);
}

void report_reading(const contents *found, const covered_areas *areas, const notifier *notices)
{
    bool any_read = false, any_listed = false;
    for_each (const entry, item, &found->entries) {
        any_read |= verdict_has_bytes(item->verdict);
        any_listed |= item->verdict == LSA_LISTED;
    }
    for_each (char *const, file, &found->files)
        report_file(found, *file, any_read, notices);
    report_faults(found, notices);
    for (size_t i = 0; i < COUNT_OF(dump_instances) && any_read && !any_listed; i++)
        report_lacks(found, areas, instance_dialect(dump_instances[i]), notices);
}

void report_emptiness(const contents *found, problem *why)
{
    const entry *first_listed = NULL;
    uint32_t listed = 0;
    for_each (const entry, item, &found->entries)
        if (item->verdict == LSA_LISTED && listed++ == 0)
            first_listed = item;
    if (first_listed) {
        explain_short_listing(found, first_listed, listed, why);
        return;
    }
    view any = {.vendor = &vendor_classic, .instance = INSTANCE_V2};
    const view *seen = found->entries.count ? entry_view(found, found->entries.at) : &any;
    char *commands = commands_for(seen);
    fail(why, "%s holds no whole LSA that bears on routes.\n%s",
         found->files.count == 1 ? found->files.at[0] : "the text",
         found->entries.count ? commands
                              : "It has only the headings of a database, or its lines are wrapped "
                                "in something else.");
    free(commands);
}
