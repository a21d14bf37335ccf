#include "tools/replay/player.h"

#include "speaker/linux/driver.h"
#include "speaker/linux/privileges.h"
#include "speaker/replay/replay.h"
#include "tools/common/json.h"
#include "tools/speaker/peering_words.h"

#include <signal.h>

/* How often the history and the flush are looked at. */
#define BEAT (20 * MILLISECOND)
/* Long enough for a lost adjacency to form again on the usual timers. */
#define FLUSH_PATIENCE (30 * SECOND)

typedef struct player {
    const script *script;
    const player_options *options;
    event_loop *loop;
    driver *driver;
    replay *replay;
    bool refused;
    problem *why;
    uint32_t next_cue;
    timestamp history_began; /* 0 until then */
    bool history_ended;
    uint32_t backlog;
    timestamp flush_deadline;
} player;

/* Milestones go to standard output at once, so that a script can wait for them. */
static void print_event(const player *p, const char *event, const neighbor_view *neighbor,
                        const char *message)
{
    if (p->options->json) {
        json_writer json;
        json_start(&json, stdout);
        json_open_object(&json, NULL);
        json_put_uint(&json, "schema", JSON_SCHEMA);
        json_put_time(&json, "time", clock_now());
        json_put_string(&json, "event", event);
        if (neighbor) {
            json_put_string(&json, "interface", neighbor->link);
            json_put_string(&json, "instance", instance_text(neighbor->instance).s);
            json_put_id(&json, "router", neighbor->router);
        }
        json_put_string(&json, "message", message);
        json_close_object(&json);
        json_flush(&json);
    } else {
        puts(message);
    }
    fflush(stdout);
}

static void send_packet(void *context, const datagram *packet)
{
    const player *p = context;
    driver_send(p->driver, packet);
}

static void neighbor_changed(void *context, const neighbor_view *neighbor, neighbor_state before,
                             const char *reason)
{
    const player *p = context;
    if (p->replay)
        report_neighbor(&cli_notifier, neighbor, before, reason, p->options->verbose);
}

static void refused(void *context, const problem *why)
{
    player *p = context;
    if (p->refused || p->flush_deadline)
        return;
    p->refused = true;
    *p->why = *why;
    loop_stop(p->loop);
}

static void diagnosed(void *context, const diagnosis *found)
{
    if (found->code != DIAGNOSIS_ID_IN_USE) {
        report_diagnosis(&cli_notifier, found);
        return;
    }
    problem why;
    fail(&why, "%s: %s\nThe router under test needs an ID of its own, and a link to us alone.",
         found->link, found->cause);
    refused(context, &why);
}

static void loaded(void *context, const neighbor_view *neighbor, uint32_t withheld)
{
    char *message = mem_format("%s %s: %s has taken the database.", neighbor->link,
                               instance_text(neighbor->instance).s, ow_id_text(neighbor->router).s);
    if (withheld)
        cli_warn("%s: %u LSA%s cannot be sent to %s, whose area is of type %s.\n"
                 "Give it the area type of the source and, for opaque LSAs, that capability.",
                 instance_text(neighbor->instance).s, withheld, plural(withheld),
                 ow_id_text(neighbor->router).s, area_type_name(neighbor->area_type));
    print_event(context, "loaded", neighbor, message);
    free(message);
}

static void play_until(player *p, timestamp time)
{
    const script *s = p->script;
    for (; p->next_cue < s->cues.count && s->cues.at[p->next_cue].time <= time; p->next_cue++) {
        const cue *next = &s->cues.at[p->next_cue];
        if (cue_removes(next))
            replay_remove(p->replay, next->instance, &next->lsa.header);
        else
            replay_put(p->replay, next->instance, &next->lsa);
    }
    driver_reschedule(p->driver);
}

static void follow_history(void *context)
{
    player *p = context;
    const script *s = p->script;
    if (p->history_ended || (!p->history_began && !replay_is_loaded(p->replay)))
        return;
    if (!p->history_began) {
        p->history_began = clock_now();
        print_event(p, "history-began", NULL, "Playing the history.");
    }
    double elapsed = (double)(clock_now() - p->history_began) * p->options->speed;
    play_until(p, s->start + (timestamp)MIN(elapsed, (double)TIME_LIMIT));
    p->history_ended = p->next_cue == s->cues.count && replay_backlog(p->replay) == 0;
    if (p->history_ended)
        print_event(p, "history-ended", NULL, "The history has been played.");
}

static bool is_clean(const player *p)
{
    return replay_backlog(p->replay) == 0 && !replay_lost_a_neighbor(p->replay);
}

static void follow_flush(void *context)
{
    player *p = context;
    uint32_t backlog = replay_backlog(p->replay);
    if (backlog < p->backlog)
        p->flush_deadline = clock_now() + FLUSH_PATIENCE;
    p->backlog = backlog;
    if (is_clean(p) || clock_now() > p->flush_deadline)
        loop_stop(p->loop);
}

static void run_with(player *p, loop_callback *beat)
{
    loop_hook *hook = beat ? loop_every(p->loop, BEAT, beat, p) : NULL;
    loop_run(p->loop);
    loop_unhook(hook);
}

static void stop(void *loop)
{
    loop_stop(loop);
}

/* A terminal or a pipe that goes away must not prevent the flush. Under nohup, play goes on. */
static void play_until_stopped(player *p)
{
    signal(SIGPIPE, SIG_IGN);
    bool detached = signal(SIGHUP, SIG_IGN) == SIG_IGN;
    loop_hook *hangup = detached ? NULL : loop_on_signal(p->loop, SIGHUP, stop, p->loop);
    run_with(p, p->script->opening < p->script->cues.count ? follow_history : NULL);
    loop_unhook(hangup);
}

/* RFC 2328 14.1. A second signal cuts it short. */
static bool flush(player *p)
{
    p->flush_deadline = clock_now() + FLUSH_PATIENCE;
    replay_flush(p->replay);
    driver_reschedule(p->driver);
    if (is_clean(p))
        return true;
    cli_note("flushing what was played; interrupt again to leave it.");
    run_with(p, follow_flush);
    if (!is_clean(p))
        return false;
    print_event(p, "flushed", NULL, "Everything that was played has been flushed.");
    return true;
}

static bool perform(player *p)
{
    const script *s = p->script;
    VEC(instance_id) instances = {0};
    for_each (const script_part, part, &s->parts)
        vec_push(&instances, part->instance);
    link_settings settings = p->options->link;
    settings.router_id = s->router;
    settings.instances = instances.at;
    settings.instance_count = instances.count;

    play_until(p, s->start);
    for_each (const char *const, name, &p->options->interfaces)
        driver_set_link(p->driver, *name, &settings);
    vec_free(&instances);
    play_until_stopped(p);

    if (flush(p))
        return !p->refused;
    if (p->refused)
        cli_warn("%s", p->why->message);
    return fail(p->why, "a router did not acknowledge the flush, and may still hold played LSAs.\n"
                        "They lead nowhere now, and age out within an hour. Restarting OSPF on "
                        "the router removes them at once.");
}

static bool run_machine(player *p)
{
    const player_options *options = p->options;
    lsdb *db = lsdb_new();
    machine *m = machine_new(&(machine_options){
        .db = db,
        .output = {p, send_packet, NULL, neighbor_changed, diagnosed},
    });
    replay *r = replay_new(m, &(replay_options){p->script->router, options->cost,
                                                options->allow_other_routers, p, loaded, refused});
    p->replay = r;
    driver_attach(p->driver, m);
    bool done = perform(p);
    p->replay = NULL; /* the goodbye is not news */
    driver_close(p->driver);
    replay_free(r);
    machine_free(m);
    lsdb_free(db);
    return done;
}

bool player_run(const script *s, const player_options *options, problem *why)
{
    player p = {.script = s, .options = options, .loop = loop_new(), .why = why};
    p.driver = driver_open(p.loop, &cli_notifier, why);
    bool ready = p.driver && privileges_drop(identity_current(), why);
    if (p.driver && !ready)
        driver_close(p.driver);
    bool done = ready && run_machine(&p);
    loop_free(p.loop);
    return done;
}
