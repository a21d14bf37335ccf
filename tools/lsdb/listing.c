#include "tools/lsdb/listing.h"

#include "tools/common/columns.h"
#include "tools/common/fields.h"
#include "tools/common/terminal.h"
#include "tools/lsdb/snapshot.h"

enum { INDENT = 2, GAPS_SHOWN = 5 };

cli_group listing_group(listing_options *options)
{
    static const cli_option table[] = {
        {"verbose", 'v', CLI_FLAG, offsetof(listing_options, verbose), NULL,
         "every field of each LSA, every gap, and the LSAs that were named but never seen"},
        {"type", 0, CLI_LIST, offsetof(listing_options, types), "TYPE",
         "only this type of LSA: a number, or router, network, summary, asbr-summary, external, "
         "nssa, link, intra-area-prefix or opaque"},
        {"router", 0, CLI_LIST, offsetof(listing_options, routers), "ROUTER",
         "only the LSAs that this router originates"},
        {"id", 0, CLI_LIST, offsetof(listing_options, ids), "ID",
         "only the LSAs with this Link State ID"},
        {"prefix", 0, CLI_LIST, offsetof(listing_options, prefixes), "PREFIX",
         "only the LSAs that announce a prefix within this one; given an address, a prefix that "
         "holds it"},
        {0},
    };
    return (cli_group){"Listing (each filter can be repeated)", table, options};
}

/* A run of the selection's entries: those of one area, or of one instance's AS scope. */
typedef struct section {
    const selection *chosen;
    bool verbose;
    uint32_t first;
    uint32_t count;
} section;

static const char *type_name(const lsdb_key *key)
{
    return ow_lsa_type_name(instance_dialect(key->instance), key->type);
}

static void add_key_cells(columns *grid, const input *in, const lsdb_key *key, bool hides_id)
{
    const char *link = lsdb_link_name(in->db, key->link);
    if (ow_lsa_kind_of(instance_dialect(key->instance), key->type) == OW_LSA_UNKNOWN)
        columns_add(grid, "0x%04x", key->type);
    else
        columns_add(grid, "%s", type_name(key));
    columns_add(grid, "%s", hides_id ? "" : ow_id_text(key->id).s);
    columns_add(grid, "%s", names_full(&in->names, key->advertising_router).s);
    columns_add(grid, "%s", link ? link : "");
}

static void print_table(const section *part)
{
    const input *in = part->chosen->in;
    columns grid = columns_new("Type|ID|Router|Link|>Age|Sequence|Checksum|Contents");
    string summary = {0};
    for (uint32_t i = 0; i < part->count; i++) {
        const lsdb_entry *entry = part->chosen->entries.at[part->first + i];
        ow_lsa_header header = lsdb_header(in->db, entry);
        add_key_cells(&grid, in, &entry->key, selection_hides_id(entry));
        if (entry->partial) {
            columns_skip(&grid, 3);
        } else {
            columns_add(&grid, "%s%u", header.age & OW_DO_NOT_AGE ? "DNA " : "",
                        ow_lsa_age(&header));
            columns_add(&grid, "0x%08x", header.sequence);
            columns_add(&grid, "0x%04x", header.checksum);
        }
        summary.count = 0;
        fields_lsa_summary(&summary, &entry->lsa);
        columns_add(&grid, "%s", string_text(&summary));
    }
    columns_print(&grid, stdout, INDENT);
    vec_free(&summary);
}

static void print_in_full(const input *in, const lsdb_entry *entry)
{
    const char *link = lsdb_link_name(in->db, entry->key.link);
    ow_lsa_header header = lsdb_header(in->db, entry);
    string line = {0};
    string_add(&line, "%s-LSA", type_name(&entry->key));
    if (!selection_hides_id(entry))
        string_add(&line, " %s", ow_id_text(header.id).s);
    string_add(&line, " from %s", names_full(&in->names, header.advertising_router).s);
    if (link) {
        string_add(&line, " on ");
        string_add_printable(&line, link, strlen(link));
    }
    printf("\n  %s%s%s\n", style_code(stdout, STYLE_BOLD), line.at,
           style_code(stdout, STYLE_PLAIN));
    vec_free(&line);

    if (!entry->partial) {
        printf("    type 0x%04x, age %u%s, sequence 0x%08x, checksum 0x%04x, length %u",
               header.type, ow_lsa_age(&header), header.age & OW_DO_NOT_AGE ? " (DoNotAge)" : "",
               header.sequence, header.checksum, header.length);
        printf(entry->lsa.dialect == OW_V2 ? ", options 0x%02x\n" : "\n", header.options);
    }
    if (entry->seen != TIME_UNKNOWN)
        printf("    seen %s%s%s\n", timestamp_text(entry->seen).s,
               entry->sender ? ", sent by " : "",
               entry->sender ? names_full(&in->names, entry->sender).s : "");
    fields_lsa_body_text(stdout, &entry->lsa, entry->partial, 2 * INDENT);
}

static void print_entries(const section *part)
{
    if (part->verbose)
        for (uint32_t i = 0; i < part->count; i++)
            print_in_full(part->chosen->in, part->chosen->entries.at[part->first + i]);
    else if (part->count)
        print_table(part);
}

static void print_gaps(const lsdb_area *area, bool verbose)
{
    uint32_t first = verbose ? 0 : area->gaps.count - MIN(area->gaps.count, GAPS_SHOWN);
    if (first)
        printf("  %u earlier gap%s; -v lists them all.\n", first, plural(first));
    for (uint32_t i = first; i < area->gaps.count; i++) {
        const lsdb_gap *gap = &area->gaps.at[i];
        if (gap->from == TIME_UNKNOWN) /* of a text that leaves LSAs out, as was said above */
            continue;
        if (gap->to == TIME_NEVER)
            printf("  Gap since %s", timestamp_text(gap->from).s);
        else
            printf("  Gap of %s from %s", duration_text(gap->to - gap->from).s,
                   timestamp_text(gap->from).s);
        printf(": %s.\n", gap_cause_text(gap->cause));
    }
}

static void print_lacks(const selection *chosen, const lsdb_area *area)
{
    columns grid = columns_new("Never seen|ID|Router|Link|Sequence|Named at");
    for_each (const lsdb_lack, lack, &chosen->lacks) {
        if (lack->key.instance != area->instance || lack->area != area->id)
            continue;
        add_key_cells(&grid, chosen->in, &lack->key, false);
        columns_add(&grid, "0x%08x", lack->header.sequence);
        columns_add(&grid, "%s", lack->seen == TIME_UNKNOWN ? "" : timestamp_text(lack->seen).s);
    }
    columns_print(&grid, stdout, INDENT);
}

static void print_heading(instance_id instance, const char *place, uint32_t count)
{
    printf("\n%s%s, %s%s: %u LSA%s", style_code(stdout, STYLE_BOLD), instance_text(instance).s,
           place, style_code(stdout, STYLE_PLAIN), count, plural(count));
}

static void print_area(const section *part, const lsdb_area *area)
{
    shortfall_list missing = selection_missing(part->chosen, area);
    char *place = mem_format("area %s", ow_id_text(area->id).s);
    print_heading(area->instance, place, part->count);
    printf("; the database is %s%s%s\n",
           style_code(stdout, missing.count ? STYLE_YELLOW : STYLE_GREEN),
           missing.count ? "incomplete" : "complete", style_code(stdout, STYLE_PLAIN));
    for_each (const shortfall *const, lack, &missing)
        printf("  %s\n    %s\n", (*lack)->message, (*lack)->advice);
    print_gaps(area, part->verbose);
    if (part->verbose)
        print_lacks(part->chosen, area);
    print_entries(part);
    free(place);
    vec_free(&missing);
}

/* Moves on to the entries of that area, or of its instance's AS scope. */
static void next_section(section *part, const lsdb_area *area, bool global)
{
    const lsdb_entries *all = &part->chosen->entries;
    part->first += part->count;
    for (part->count = 0; part->first + part->count < all->count; part->count++) {
        const lsdb_key *key = &all->at[part->first + part->count]->key;
        if (key->instance != area->instance || selection_is_global(key) != global ||
            (!global && key->area != area->id))
            break;
    }
}

static void print_listing(const selection *chosen, bool verbose)
{
    const input *in = chosen->in;
    const lsdb_areas *areas = lsdb_areas_of(in->db);
    uint32_t total = lsdb_count(in->db);
    if (chosen->entries.count < total)
        printf("%u of ", chosen->entries.count);
    printf("%u LSA%s", total, plural(total));
    printf(lsdb_now(in->db) == TIME_UNKNOWN ? "\n" : " as of %s\n",
           timestamp_text(lsdb_now(in->db)).s);

    section part = {chosen, verbose};
    for_each (const lsdb_area, area, areas) {
        next_section(&part, area, false);
        if (input_wants_area(in, area->id) && (part.count || !chosen->filtered))
            print_area(&part, area);
        if (area != vec_last(areas) && area[1].instance == area->instance)
            continue;
        next_section(&part, area, true);
        if (part.count) {
            print_heading(area->instance, "all areas", part.count);
            putchar('\n');
            print_entries(&part);
        }
    }
}

void listing_print(const input *in, const listing_options *options, bool json)
{
    selection chosen = selection_make(in, options);
    if (json)
        snapshot_print(&chosen);
    else
        print_listing(&chosen, options->verbose);
    if (chosen.filtered && chosen.entries.count == 0)
        cli_note("no LSA passes the filters.");
    selection_free(&chosen);
}
