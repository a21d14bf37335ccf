#include "tools/pcap/summary.h"

#include "db/ingest/capture/rebuilder.h"
#include "tools/common/terminal.h"

static key_check check_key(const keyring *keys, const captured_packet *packet)
{
    static const key_check checks[] = {[OW_VERIFIED] = KEY_FITS,
                                       [OW_VERIFIED_SWAPPED] = KEY_FITS_SWAPPED,
                                       [OW_NOT_VERIFIED] = KEY_FAILS};
    ow_verdict verdict;
    return keys->count && keys_verify(keys, &packet->ospf, &packet->source, &verdict)
               ? checks[verdict]
               : KEY_UNTRIED;
}

static bool is_wanted(const input *in, const ow_packet *ospf)
{
    return input_wants_instance(in, instance_of(ospf->version, ospf->instance)) &&
           input_wants_area(in, ospf->area);
}

static void take_packet(summary *sum, const captured_packet *packet, const keyring *keys,
                        rebuilder *database)
{
    if ((captured_intact(packet) || packet->cut_short) && !is_wanted(sum->in, &packet->ospf))
        return;
    if (captured_intact(packet)) {
        key_check check = check_key(keys, packet);
        sum->keys_tried |= check != KEY_UNTRIED;
        peering_see(sum->peers, packet, check);
    }
    rebuilder_take(database, packet);
}

static bool show_progress(stream_progress progress)
{
    progress_show(progress.total ? "Reading" : "Bytes read", progress.done, progress.total);
    return !interrupt_asked();
}

static void read_capture(summary *sum, capture *cap, const keyring *keys)
{
    timestamp start = capture_start(cap);
    timestamp at = time_choice_resolve(sum->in->at, start);
    if (at < start)
        cli_fail("%s is before the capture begins, at %s.", timestamp_text(at).s,
                 timestamp_text(start).s);
    capture_ignore_after(cap, at);
    capture_set_pulse(cap, show_progress);
    interrupt_catch();

    rebuilder *database = rebuilder_new(sum->watch, sum->in->db);
    captured_packet packet;
    problem why;
    read_result result;
    while ((result = capture_next(cap, &packet, &why)) == READ_ONE && !interrupt_asked())
        take_packet(sum, &packet, keys, database);
    sum->lsas_read = rebuilder_finish(database);
    progress_clear();
    if (result == READ_FAILED)
        cli_fail("%s", why.message);
    lsdb_advance(sum->in->db, capture_counts(cap)->last);
    lsdb_host_names(sum->in->db, &sum->in->names);
}

static int compare_areas(const void *left, const void *right)
{
    const area_summary *a = left, *b = right;
    return a->instance != b->instance ? COMPARE(a->instance, b->instance) : COMPARE(a->id, b->id);
}

static area_summary *find_area(const summary *sum, instance_id instance, uint32_t id)
{
    area_summary key = {.instance = instance, .id = id};
    return sum->areas.count
               ? bsearch(&key, sum->areas.at, sum->areas.count, sizeof key, compare_areas)
               : NULL;
}

static void list_areas(summary *sum)
{
    key_set known = KEY_SET(uint64_t);
    for_each (const port, each, &sum->peers->ports) {
        uint64_t key = (uint64_t)each->key.instance << 32 | each->key.area;
        uint32_t at = key_set_add(&known, &key);
        if (at == sum->areas.count)
            vec_push(&sum->areas,
                     (area_summary){.instance = each->key.instance, .id = each->key.area});
        area_summary *area = &sum->areas.at[at];
        vec_push(&area->heard, each->key.router);
        vec_push(&sum->routers, each->key.router);
        const char *type = port_area_type(each);
        if (port_has_hello(each) && !each->superseded)
            area->type = !area->type || strcmp(area->type, type) == 0 ? type : "disputed";
    }
    key_set_free(&known);
    vec_sort(&sum->areas, compare_areas);
    u32_vec_make_set(&sum->routers);
}

static void count_lsas(summary *sum)
{
    const lsdb *db = sum->in->db;
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));) {
        area_summary *area = find_area(sum, entry->key.instance, entry->key.area);
        if (ow_lsa_scope(entry->lsa.dialect, entry->key.type) == OW_SCOPE_AS) {
            sum->as_scope_lsas++;
        } else if (area) {
            area->lsas++;
            if (entry->lsa.kind == OW_LSA_ROUTER)
                vec_push(&area->known, entry->key.advertising_router);
        }
    }
    for_each (area_summary, area, &sum->areas) {
        u32_vec_make_set(&area->heard);
        u32_vec_make_set(&area->known);
    }
}

static void judge_coverage(summary *sum)
{
    area_summary *area;
    for_each (const lsdb_area, held, lsdb_areas_of(sum->in->db))
        if ((area = find_area(sum, held->instance, held->id)))
            area->synchronised = held->synchronised;
    lsdb_lacks lacks = lsdb_lacking(sum->in->db);
    for_each (const lsdb_lack, lack, &lacks)
        if ((area = find_area(sum, lack->key.instance, lack->area)))
            area->missing++;
    vec_free(&lacks);
}

static void list_links(summary *sum)
{
    sum->ports = peering_sorted_ports(sum->peers);
    for_each (port *, each, &sum->ports) {
        const port *self = *each;
        if (each == sum->ports.at || port_compare_networks(each[-1], self) != 0)
            vec_push(&sum->links, (link_summary){.ports.at = each});
        link_summary *link = vec_last(&sum->links);
        link->ports.count++;
        port_role role = self->silent || self->superseded ? ROLE_NONE : port_role_of(self);
        if (role == ROLE_DESIGNATED)
            link->designated = self;
        else if (role == ROLE_BACKUP)
            link->backup = self;
    }
}

static int compare_adjacencies(const void *left, const void *right)
{
    const adjacency_summary *a = left, *b = right;
    int order = port_compare(a->ends[0], b->ends[0]);
    return order ? order : port_compare(a->ends[1], b->ends[1]);
}

static void list_adjacencies(summary *sum)
{
    for_each (const adjacency, pair, &sum->peers->adjacencies) {
        const port *a = &sum->peers->ports.at[pair->ports[0]];
        const port *b = &sum->peers->ports.at[pair->ports[1]];
        bool ascending = port_compare(a, b) < 0;
        vec_push(&sum->adjacencies,
                 (adjacency_summary){pair, {ascending ? a : b, ascending ? b : a}});
    }
    vec_sort(&sum->adjacencies, compare_adjacencies);
}

/* A check that had nothing to look at must not pass. */
static void tell_what_lacks(const summary *sum, const keyring *keys, bool checking)
{
    capture_report_losses(sum->cap);
    observer_report_mixed_domains(sum->watch, &cli_notifier);
    problem why;
    if (capture_counts(sum->cap)->packets == 0) {
        capture_explain_emptiness(sum->cap, &why);
    } else if (sum->ports.count == 0 && (sum->in->one_instance || sum->in->one_area)) {
        cli_fail("no intact packet is of that instance and area.\n"
                 "Without --instance and --area, the summary lists those that there are.");
    } else if (sum->ports.count == 0) {
        fail(&why, "no OSPF packet is intact, so no adjacency could be checked.");
    } else {
        if (keys->count && !sum->keys_tried)
            cli_warn("no packet was verified: none has the ID of a given key.\n"
                     "ospf-pcap --packets -v shows each packet's key ID.");
        return;
    }
    if (checking)
        cli_fail("%s", why.message);
    cli_warn("%s", why.message);
}

static void summary_free(summary *sum)
{
    for_each (area_summary, area, &sum->areas) {
        vec_free(&area->heard);
        vec_free(&area->known);
    }
    vec_free(&sum->areas);
    vec_free(&sum->links);
    vec_free(&sum->adjacencies);
    vec_free(&sum->routers);
    vec_free(&sum->ports);
    findings_free(&sum->found);
    peering_free(sum->peers);
    observer_free(sum->watch);
    input_free(sum->in);
}

int summary_run(capture *cap, const input_options *common, findings_options *review,
                const keyring *keys)
{
    summary sum = {
        .cap = cap, .in = input_new(common), .watch = observer_new(), .peers = peering_new()};
    read_capture(&sum, cap, keys);
    peering_conclude(sum.peers, &sum.in->names, &sum.found);
    peering_report_damage(sum.watch, &sum.found);
    findings_review(&sum.found, review);
    list_areas(&sum);
    count_lsas(&sum);
    judge_coverage(&sum);
    list_links(&sum);
    list_adjacencies(&sum);

    tell_what_lacks(&sum, keys, review->check);
    if (common->json)
        summary_print_json(&sum, stdout);
    else
        summary_print_text(&sum, review, stdout);
    int status = findings_status(&sum.found, review);
    summary_free(&sum);
    interrupt_obey();
    return status;
}
