#include "tools/speaker/metrics.h"

#define PREFIX "ospf_speaker_"

typedef struct page {
    string *text;
    const char *family; /* being written */
} page;

static void begin(page *out, const char *family, const char *help)
{
    const char *suffix = strrchr(family, '_');
    bool counts = suffix && strcmp(suffix, "_total") == 0;
    string_add(out->text, "# HELP " PREFIX "%s %s\n# TYPE " PREFIX "%s %s\n", family, help, family,
               counts ? "counter" : "gauge");
    out->family = family;
}

static void add_label(string *text, const char *name, const char *value)
{
    string printable = {0};
    string_add_printable(&printable, value, strlen(value));
    string_add(text, "%s=\"", name);
    for_each (const char, c, &printable)
        string_add(text, "%s%c", *c == '"' || *c == '\\' ? "\\" : "", *c);
    string_add(text, "\"");
    vec_free(&printable);
}

/* `labels` holds names and values in turn, and ends with a null. */
static void add_sample(page *out, uint64_t value, const char *const *labels)
{
    string_add(out->text, PREFIX "%s", out->family);
    for (size_t i = 0; labels[i]; i += 2) {
        string_add(out->text, "%c", i == 0 ? '{' : ',');
        add_label(out->text, labels[i], labels[i + 1]);
    }
    string_add(out->text, "%s %ju\n", labels[0] ? "}" : "", (uintmax_t)value);
}

#define SAMPLE(out, value, ...) add_sample(out, value, (const char *const[]){__VA_ARGS__, NULL})

static void add_lone(page *out, const char *family, uint64_t value, const char *help)
{
    begin(out, family, help);
    SAMPLE(out, value, NULL);
}

/* The label is ospf_instance, because Prometheus puts its target in the one called instance. */
static void add_database(page *out, const history *h)
{
    static const char *const changes[] = {
        [LSDB_ADDED] = "added",     [LSDB_CHANGED] = "changed", [LSDB_REFRESHED] = "refreshed",
        [LSDB_FLUSHED] = "flushed", [LSDB_EXPIRED] = "expired", [LSDB_RETIRED] = "retired",
    };
    static const char *const scopes[] = {
        [OW_SCOPE_LINK] = "link", [OW_SCOPE_AREA] = "area", [OW_SCOPE_AS] = "as"};

    begin(out, "area_synchronised",
          "Whether the area's database is known to be whole and current.");
    for_each (const lsdb_area, area, lsdb_areas_of(h->db))
        SAMPLE(out, area->synchronised, "ospf_instance", instance_text(area->instance).s, "area",
               ow_id_text(area->id).s);
    begin(out, "lsas", "LSAs in the database.");
    for_each (const census_row, row, &h->census.rows)
        SAMPLE(out, row->count, "ospf_instance", instance_text(row->instance).s, "area",
               row->scope == OW_SCOPE_AS ? "" : ow_id_text(row->area).s, "scope",
               scopes[row->scope], "type", row->type);
    begin(out, "lsa_changes_total", "Changes to the database.");
    for (lsdb_outcome change = LSDB_ADDED; change < COUNT_OF(changes); change++)
        SAMPLE(out, h->census.changes[change], "change", changes[change]);
    begin(out, "events_total", "Events in the network, as printed.");
    for (event_kind kind = 0; h->announcer && kind < EVENT_KIND_COUNT; kind++)
        SAMPLE(out, announcer_count(h->announcer, kind), "kind", event_kind_name(kind));
}

static void add_store(page *out, const history *h)
{
    feed_state queue = feed_state_of(h->to_store);
    add_lone(out, "store_writable", recorder_is_writing(h->recorder),
             "Whether the last write to the store succeeded.");
    add_lone(out, "store_queue_bytes", queue.backlog, "History that waits for the disk.");
    add_lone(out, "store_dropped_total", queue.dropped,
             "Observations that were dropped because the queue was full.");
}

static void add_neighbors(page *out, const machine *m)
{
    begin(out, "neighbor_state",
          "0 down, 1 init, 2 2-way, 3 exstart, 4 exchange, 5 loading, 6 full.");
    neighbor_views neighbors = machine_neighbors(m);
    for_each (const neighbor_view, each, &neighbors)
        SAMPLE(out, each->state, "interface", each->link, "ospf_instance",
               instance_text(each->instance).s, "area", ow_id_text(each->area).s, "router",
               ow_id_text(each->router).s, "address", ow_address_text(&each->address).s);
    vec_free(&neighbors);
}

static const char *packet_label(unsigned type)
{
    return type >= OW_HELLO ? ow_packet_type_name(type) : NULL;
}

static const char *drop_label(unsigned reason)
{
    return drop_reason_name(reason);
}

static const char *diagnosis_label(unsigned code)
{
    return diagnosis_name(code);
}

#define COUNTER(member) offsetof(link_counters, member)

/* A counter that is an array has a label, whose value for each index is given unless it is unused.
 */
static const struct link_family {
    const char *name;
    const char *help;
    size_t offset;
    unsigned count;
    const char *label;
    const char *(*label_value)(unsigned index);
} link_families[] = {
    {"packets_received_total", "OSPF packets received.", COUNTER(received), OW_LS_ACK + 1, "type",
     packet_label},
    {"packets_sent_total", "OSPF packets sent.", COUNTER(sent), OW_LS_ACK + 1, "type",
     packet_label},
    {"dropped_total", "Packets and LSAs that were refused.", COUNTER(dropped), DROP_REASONS,
     "reason", drop_label},
    {"diagnoses_total", "Warnings of why it cannot peer.", COUNTER(diagnoses), DIAGNOSIS_CODES,
     "code", diagnosis_label},
    {"lsas_received_total", "LSAs received, copies too.", COUNTER(lsas_received), 1},
    {"retransmissions_total", "Packets that had to be sent again.", COUNTER(retransmissions), 1},
    {"adjacencies_lost_total", "Adjacencies that ended.", COUNTER(adjacencies_lost), 1},
};

static void add_link_counter(page *out, const struct link_family *family, const char *interface,
                             const link_counters *counters)
{
    const uint64_t *values = (const uint64_t *)((const char *)counters + family->offset);
    for (unsigned i = 0; i < family->count; i++) {
        const char *value = family->label ? family->label_value(i) : "";
        if (value)
            SAMPLE(out, values[i], "interface", interface, family->label, value);
    }
}

static void add_links(page *out, const driver *d, const machine *m)
{
    begin(out, "interface_up", "Whether the interface is up.");
    for (uint32_t link = 0; link < driver_link_count(d); link++)
        if (driver_link_wanted(d, link))
            SAMPLE(out, driver_link_up(d, link), "interface", driver_link_name(d, link));
    for (size_t i = 0; i < COUNT_OF(link_families); i++) {
        begin(out, link_families[i].name, link_families[i].help);
        for (uint32_t link = 0; link < driver_link_count(d); link++)
            add_link_counter(out, &link_families[i], driver_link_name(d, link),
                             machine_counters(m, link));
    }
}

static void add_overheard(page *out, const overhearing *o)
{
    begin(out, link_families[0].name, link_families[0].help);
    for_each (const overheard_link, link, &o->links) {
        link_counters counters;
        memcpy(counters.received, tap_counts(link->tap)->by_type, sizeof counters.received);
        add_link_counter(out, &link_families[0], link->interface->name, &counters);
    }
    begin(out, "packets_missed_total", "Packets that came too fast to be captured.");
    for_each (const overheard_link, link, &o->links)
        SAMPLE(out, link->overruns, "interface", link->interface->name);
}

void metrics_write(const service *s, string *text)
{
    page out = {text};
    begin(&out, "build_info", "The version of ospfkit.");
    SAMPLE(&out, 1, "version", OSPFKIT_VERSION);
    add_lone(&out, "start_time_seconds", (uint64_t)(s->started / SECOND),
             "When it started, in Unix time.");
    add_database(&out, &s->history);
    add_store(&out, &s->history);
    if (s->machine) {
        add_neighbors(&out, s->machine);
        add_links(&out, s->driver, s->machine);
    } else {
        add_overheard(&out, &s->overhearing);
    }
}
