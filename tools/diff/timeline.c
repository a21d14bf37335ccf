#include "tools/diff/timeline.h"

#include "db/route/history.h"
#include "tools/common/terminal.h"
#include "tools/diff/changes.h"

/* The first database is whole when nothing has changed for this long, or at the latest after that.
 */
#define SYNC_QUIET (OW_MIN_LS_ARRIVAL * SECOND)
#define LONGEST_SYNC (60 * SECOND)

enum { MOST_CAUSES_SHOWN = 3 };

typedef struct followed {
    instance_id instance;
    route_history *history;
    bool shown;         /* its first table was */
    route_change match; /* with a target: `prefix` and `after` are the route that carries it */
} followed;

typedef struct timeline {
    const timeline_request *request;
    input *in;
    bool knows_root;
    uint32_t root;
    ow_prefix target;
    time_choice from;
    VEC(followed) instances;
    bool started;
    bool pending; /* the database changed at `changed`, and the routes have not followed */
    timestamp first_change;
    timestamp changed;
    uint64_t changes;
    json_writer json;
} timeline;

static const char *outcome_word(lsdb_outcome outcome)
{
    static const char *const words[] = {
        [LSDB_ADDED] = "added",     [LSDB_CHANGED] = "changed", [LSDB_FLUSHED] = "flushed",
        [LSDB_EXPIRED] = "expired", [LSDB_RETIRED] = "retired",
    };
    return words[outcome];
}

static void print_step(const timeline *line, const followed *of, const history_step *step,
                       const route_changes *changes)
{
    progress_clear();
    printf("%s%s%s  %s  ", style_code(stdout, STYLE_BOLD), timestamp_column(line->changed).s,
           style_code(stdout, STYLE_PLAIN), instance_text(of->instance).s);
    if (!step && !line->request->to) {
        printf("to begin with, %u route%s\n", changes->count, plural(changes->count));
        return;
    }
    for (uint32_t i = 0; step && i < MIN(step->causes.count, MOST_CAUSES_SHOWN); i++) {
        const ow_lsa_header *lsa = &step->causes.at[i].header;
        printf("%s%s-LSA %s of %s %s", i ? "; " : "",
               ow_lsa_type_name(instance_dialect(of->instance), lsa->type), ow_id_text(lsa->id).s,
               names_short(&line->in->names, lsa->advertising_router).s,
               outcome_word(step->causes.at[i].outcome));
    }
    if (step && step->causes.count > MOST_CAUSES_SHOWN)
        printf("; and %u more", step->causes.count - MOST_CAUSES_SHOWN);
    puts(step ? "" : "to begin with");
    changes_print(changes, &line->in->names, 2);
}

static void put_step(timeline *line, const followed *of, const history_step *step,
                     const route_changes *changes)
{
    json_writer *json = &line->json;
    json_open_object(json, NULL);
    json_put_uint(json, "schema", JSON_SCHEMA);
    json_put_time(json, "time", line->changed);
    json_put_string(json, "instance", instance_text(of->instance).s);
    json_put_router(json, &line->in->names, line->root);
    json_put_bool(json, "initial", !step);
    json_open_array(json, "causes");
    for (uint32_t i = 0; step && i < step->causes.count; i++) {
        const ow_lsa_header *lsa = &step->causes.at[i].header;
        json_open_object(json, NULL);
        json_put_uint(json, "type", lsa->type);
        json_put_id(json, "id", lsa->id);
        json_put_id(json, "advertising_router", lsa->advertising_router);
        json_put_string(json, "change", outcome_word(step->causes.at[i].outcome));
        json_close_object(json);
    }
    json_close_array(json);
    json_open_array(json, "routes");
    for_each (const route_change, change, changes) {
        json_open_object(json, NULL);
        change_json(json, change, &line->in->names);
        json_close_object(json);
    }
    json_close_array(json);
    json_close_object(json);
    json_flush(json);
}

/* How the route that carries the target has changed: in itself, or for one to another prefix. */
static void follow_target(const timeline *line, followed *of, route_changes *changes)
{
    const route_table *table = route_history_table(of->history);
    uint32_t prefix = table ? route_lookup_prefix(table, &line->target) : NONE;
    route_change *match = &of->match;
    route_record none = {.type = ROUTE_NONE};
    route_record now = {0};
    record_take_prefix(&now, table, prefix);
    if (prefix == NONE ||
        ow_prefix_compare(&match->prefix, domain_prefix(table->domain, prefix)) != 0) {
        route_changes_add(changes, &match->prefix, &match->after, &none);
        match->after.type = ROUTE_NONE;
        match->prefix = prefix == NONE ? (ow_prefix){0} : *domain_prefix(table->domain, prefix);
    }
    route_changes_add(changes, &match->prefix,
                      match->after.type == ROUTE_NONE ? &none : &match->after, &now);
    vec_free(&match->after.hops);
    match->after = now;
}

static void prepare(void *context, route_domain *domain)
{
    const timeline *line = context;
    settings_apply(line->request->settings, line->in, domain);
}

static void follow_new_instances(timeline *line)
{
    u32_vec ids = input_instances(line->in);
    for_each (const uint32_t, id, &ids) {
        bool known = false;
        for_each (const followed, of, &line->instances)
            known |= of->instance == *id;
        if (!known)
            vec_push(&line->instances, (followed){(instance_id)*id,
                                                  route_history_new(line->in->db, (instance_id)*id,
                                                                    line->root, prepare, line),
                                                  .match.after.type = ROUTE_NONE});
    }
    vec_free(&ids);
}

/* The root may be named by an address, or by a name that only an LSA brings. */
static bool find_root(timeline *line)
{
    if (!line->knows_root) {
        network net = network_build(line->in, &(settings_options){0});
        line->knows_root = network_find_router(&net, line->request->root, &line->root);
        network_free(&net);
    }
    return line->knows_root;
}

static void catch_up(timeline *line)
{
    line->pending = false;
    line->started = true;
    if (!find_root(line))
        return;
    follow_new_instances(line);
    for_each (followed, of, &line->instances) {
        const history_step *step = route_history_catch_up(of->history);
        route_changes own = {0};
        if (line->request->to)
            follow_target(line, of, &own);
        const route_changes *changes = line->request->to ? &own : &step->changes;
        if (changes->count && line->request->json)
            put_step(line, of, of->shown ? step : NULL, changes);
        else if (changes->count)
            print_step(line, of, of->shown ? step : NULL, changes);
        line->changes += of->shown ? changes->count : 0;
        of->shown |= step->changes.count > 0;
        route_changes_clear(&own);
        vec_free(&own);
    }
    fflush(stdout);
}

static void hear(void *context, const lsdb_change *change)
{
    timeline *line = context;
    if (change->outcome == LSDB_REFRESHED)
        return;
    if (!line->pending)
        line->first_change = change->time;
    line->pending = true;
    line->changed = change->time;
}

/* The LSAs of one packet are one step. So is the first synchronisation, and all before --from. */
static void step_before(timeline *line, timestamp time)
{
    timestamp from = time_choice_resolve(line->from, line->in->start);
    bool due = line->started         ? time != line->changed
               : line->request->from ? time > from
                                     : time - line->changed >= SYNC_QUIET ||
                                           time - line->first_change >= LONGEST_SYNC;
    if (line->pending && due)
        catch_up(line);
}

static void age_until(timeline *line, timestamp time)
{
    for (timestamp alarm; (alarm = lsdb_next_alarm(line->in->db)) <= time;) {
        step_before(line, alarm);
        lsdb_advance(line->in->db, alarm);
    }
}

/* Fails if the root was never there, and warns of what its last table lacks. */
static void check_outcome(const timeline *line)
{
    network net = network_build(line->in, line->request->settings);
    if (!line->knows_root)
        network_router_id(&net, line->request->root);
    bool complete = true;
    for_each (const network_instance, each, &net.instances) {
        uint32_t root = domain_find_router(each->domain, line->root);
        complete &= root == NONE || is_complete_for(each, root);
    }
    if (!complete)
        cli_warn("the router's last table is incomplete, so changes may be missing or false.\n"
                 "ospf-spf --root ROUTER says what is lacking.");
    network_free(&net);
}

bool timeline_show(const timeline_request *request, input *in, const cli_list *sources)
{
    timeline line = {request, in, .from = time_choice_parse("--from", request->from)};
    if (request->to)
        line.target = input_prefix("--to", request->to);
    json_start(&line.json, stdout);
    lsdb_listen(in->db, hear, &line);
    input_open(in, sources);
    for (observation seen; input_next(in, &seen);) {
        age_until(&line, seen.time);
        step_before(&line, seen.time);
        input_observe(in, &seen);
    }
    if (in->at.time != TIME_NEVER)
        age_until(&line, time_choice_resolve(in->at, in->start));
    input_finish(in);
    catch_up(&line);

    check_outcome(&line);
    if (line.changes == 0)
        cli_note("no route changed.");
    for_each (followed, of, &line.instances) {
        route_history_free(of->history);
        vec_free(&of->match.after.hops);
    }
    vec_free(&line.instances);
    return line.changes > 0;
}
