#include "tools/common/columns.h"
#include "tools/common/terminal.h"
#include "tools/pcap/summary.h"

#include <inttypes.h>

enum { INDENT = 2, MAX_ROWS = 200 };

static void print_table(const char *title, columns *grid, uint32_t rows, FILE *out)
{
    if (rows)
        fprintf(out, "%s%s%s\n", style_code(out, STYLE_BOLD), title, style_code(out, STYLE_PLAIN));
    columns_print(grid, out, INDENT);
    if (rows > MAX_ROWS)
        fprintf(out, "  ... and %u more; --json lists them.\n", rows - MAX_ROWS);
    if (rows)
        fputc('\n', out);
}

static void add_count(string *list, uint64_t count, const char *what)
{
    if (count == 0)
        return;
    string_separate(list, ", ");
    string_add(list, "%" PRIu64 " %s", count, what);
}

static void print_frames(const summary *sum, FILE *out)
{
    const frame_counts *counts = capture_counts(sum->cap);
    string line = {0};
    string_add_printable(&line, capture_name(sum->cap), strlen(capture_name(sum->cap)));
    string_add(&line, ": %" PRIu64 " frame%s", counts->frames, plural(counts->frames));
    if (counts->frames)
        string_add(&line, " in %s, from %s UTC", duration_text(counts->last - counts->first).s,
                   timestamp_column(counts->first).s);
    if (counts->unselected)
        string_add(&line, "; %" PRIu64 " not selected", counts->unselected);
    if (counts->esp)
        string_add(&line, "; %" PRIu64 " encrypted (ESP)", counts->esp);
    fprintf(out, "%s\n", line.at);
    vec_free(&line);
}

static void print_packets(const frame_counts *counts, FILE *out)
{
    string kinds = {0};
    for (ow_packet_type type = OW_HELLO; type <= OW_LS_ACK; type++)
        add_count(&kinds, counts->by_type[type], ow_packet_type_name(type));
    add_count(&kinds, counts->malformed - counts->cut_short, "malformed");
    add_count(&kinds, counts->cut_short, "cut short");
    fprintf(out, "%" PRIu64 " OSPF packet%s%s%s", counts->packets, plural(counts->packets),
            kinds.count ? ": " : "", string_text(&kinds));
    if (counts->bad_checksums)
        fprintf(out, "; %" PRIu64 " with a bad checksum", counts->bad_checksums);
    fputc('\n', out);
    vec_free(&kinds);
}

static void print_database(const summary *sum, FILE *out)
{
    uint32_t held = lsdb_count(sum->in->db);
    const frame_counts *counts = capture_counts(sum->cap);
    if (sum->lsas_read == 0) {
        fputs(counts->malformed || counts->by_type[OW_LS_UPDATE]
                  ? "No undamaged LSAs\n"
                  : "No LSAs: routers send them while an adjacency forms, on a change, and every "
                    "30 minutes\n",
              out);
        return;
    }
    fprintf(out, "%u LSA%s in the rebuilt database", held, plural(held));
    if (sum->as_scope_lsas)
        fprintf(out, " (%u of AS scope)", sum->as_scope_lsas);
    fprintf(out, ", from %" PRIu64 " in updates\n", sum->lsas_read);
}

static void print_areas(const summary *sum, FILE *out)
{
    columns grid = columns_new("Instance|Area|Type|>Routers heard|>Routers known|>LSAs|Database");
    for (uint32_t i = 0; i < MIN(sum->areas.count, MAX_ROWS); i++) {
        const area_summary *area = &sum->areas.at[i];
        columns_add(&grid, "%s", instance_text(area->instance).s);
        columns_add(&grid, "%s", ow_id_text(area->id).s);
        columns_add(&grid, "%s", area->type ? area->type : "");
        columns_add(&grid, "%u", area->heard.count);
        columns_add(&grid, "%u", area->known.count);
        columns_add(&grid, "%u", area->lsas);
        if (area->missing)
            columns_add(&grid, "lacks %u LSA%s", area->missing, plural(area->missing));
        else
            columns_add(&grid,
                        area->synchronised ? "described in full" : "never described in full");
    }
    print_table("Areas", &grid, sum->areas.count, out);
}

/* Where a row is: left blank while it is the same as in the row above. */
static void add_place(columns *grid, const port *self, const port *above)
{
    if (above && above->key.link == self->key.link)
        columns_skip(grid, 1);
    else
        columns_add(grid, "%s%s%s", self->file ? self->file : "", self->file ? " " : "",
                    self->link_name);
    if (above && port_compare_networks(above, self) == 0)
        columns_skip(grid, 1);
    else
        columns_add(grid, "%s %s", instance_text(self->key.instance).s,
                    ow_id_text(self->key.area).s);
}

static void add_hello(columns *grid, const port *self)
{
    static const char *const roles[] = {[ROLE_NONE] = "",
                                        [ROLE_OTHER] = "DROther",
                                        [ROLE_BACKUP] = "BDR",
                                        [ROLE_DESIGNATED] = "DR"};
    if (!port_has_hello(self)) {
        columns_skip(grid, 4);
        return;
    }
    columns_add(grid, "%s", roles[port_role_of(self)]);
    columns_add(grid, "%u", self->hello.priority);
    columns_add(grid, "%u/%u", self->hello.hello_interval, self->hello.dead_interval);
    columns_add(grid, "%u", self->heard.count);
}

static void add_port(columns *grid, const summary *sum, const port *self)
{
    ow_prefix subnet = port_subnet(self);
    columns_add(grid, "%s", names_full(&sum->in->names, self->key.router).s);
    columns_add(grid, subnet.address.family ? "%s/%u" : "%s", ow_address_text(&self->key.address).s,
                subnet.length);
    add_hello(grid, self);
    columns_add(grid, "%s%s", credentials_name(&self->auth),
                self->auth.check == KEY_FITS ? ", verified" : "");
    if (self->superseded || self->silent)
        columns_add(grid, "%s after +%s", self->superseded ? "replaced" : "silent",
                    duration_text(self->last_heard - capture_counts(sum->cap)->first).s);
    else if (self->unseen_neighbor)
        columns_add(grid, "%s was not captured on this link",
                    names_short(&sum->in->names, self->unseen_neighbor).s);
    else
        columns_skip(grid, 1);
}

static void print_links(const summary *sum, FILE *out)
{
    columns grid = columns_new("Link|Area|Router|Address|Role|>Pri|Timers|>Hears|Auth|Note");
    for (uint32_t i = 0; i < MIN(sum->ports.count, MAX_ROWS); i++) {
        add_place(&grid, sum->ports.at[i], i ? sum->ports.at[i - 1] : NULL);
        add_port(&grid, sum, sum->ports.at[i]);
    }
    print_table("Links", &grid, sum->ports.count, out);
}

static void add_progress(columns *grid, const adjacency *pair)
{
    if (pair->obstacle)
        columns_add(grid, "%s", pair->obstacle->code);
    else if (pair->state == ADJACENCY_UP)
        columns_add(grid, "no exchange was captured");
    else if (pair->formed.count > 1)
        columns_add(grid, "exchanged %u times, last in frame %" PRIu64, pair->formed.count,
                    pair->formed.latest[0].frame);
    else if (pair->formed.count)
        columns_add(grid, "exchanged in frame %" PRIu64, pair->formed.latest[0].frame);
    else
        columns_skip(grid, 1);
}

static void print_adjacencies(const summary *sum, FILE *out)
{
    columns grid = columns_new("Link|Area|Router|Neighbor|State|Note");
    for (uint32_t i = 0; i < MIN(sum->adjacencies.count, MAX_ROWS); i++) {
        const adjacency_summary *row = &sum->adjacencies.at[i];
        add_place(&grid, row->ends[0], i ? row[-1].ends[0] : NULL);
        columns_add(&grid, "%s", names_short(&sum->in->names, row->ends[0]->key.router).s);
        columns_add(&grid, "%s", names_short(&sum->in->names, row->ends[1]->key.router).s);
        columns_add(&grid, "%s", adjacency_state_title(row->pair->state));
        add_progress(&grid, row->pair);
    }
    print_table("Adjacencies", &grid, sum->adjacencies.count, out);
}

void summary_print_text(const summary *sum, const findings_options *review, FILE *out)
{
    print_frames(sum, out);
    print_packets(capture_counts(sum->cap), out);
    if (capture_counts(sum->cap)->packets == 0)
        return;
    print_database(sum, out);
    fputc('\n', out);
    print_areas(sum, out);
    print_links(sum, out);
    print_adjacencies(sum, out);
    findings_print(&sum->found, review, out);
}
