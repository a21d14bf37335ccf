#include "tools/speaker/service.h"

#include "speaker/linux/privileges.h"
#include "tools/speaker/metrics.h"
#include "tools/speaker/peering_words.h"

#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#define TICK_INTERVAL (250 * MILLISECOND)

static void on_send(void *context, const datagram *packet)
{
    const service *s = context;
    driver_send(s->driver, packet);
}

/* The gap that leaving opens is not recorded: the next start does that, as after a crash. */
static void on_observation(void *context, const observation *seen)
{
    service *s = context;
    if (!s->leaving || seen->kind != OBSERVED_GAP)
        history_add(&s->history, seen);
}

static void on_neighbor(void *context, const neighbor_view *neighbor, neighbor_state before,
                        const char *reason)
{
    const service *s = context;
    if (!s->leaving)
        report_neighbor(&s->notices, neighbor, before, reason, s->verbose);
}

static void on_diagnosis(void *context, const diagnosis *found)
{
    const service *s = context;
    report_diagnosis(&s->notices, found);
}

static void write_metrics(void *context, string *page)
{
    metrics_write(context, page);
}

/* The settings that can change while it runs. */
static void apply(service *s, const config *settings)
{
    s->verbose = settings->service.verbose;
    recorder_set_retention(s->history.recorder, settings->service.retention);
    if (!s->driver)
        return;
    for (uint32_t link = 0; link < driver_link_count(s->driver); link++)
        if (!config_interface(settings, driver_link_name(s->driver, link)))
            driver_leave_link(s->driver, link);
    for_each (const interface_config, interface, &settings->interfaces)
        driver_set_link(s->driver, interface->name, &interface->options.settings);
}

/* In a thread of its own, since files may be slow to read. */
static void read_settings_again(void *context, ow_bytes requests)
{
    (void)requests;
    service *s = context;
    problem why;
    config *next = config_load(s->settings->path, s->settings->flags, &why);
    if (next && config_interfaces_exist(next, &why))
        next = atomic_exchange(&s->reloaded, next);
    else
        notify(&s->notices, NOTICE_WARNING, "the settings stay as they were: %s", why.message);
    config_free(next);
}

static void on_hangup(void *context)
{
    const service *s = context;
    worker_post(s->reloader, (ow_bytes){(const uint8_t *)"", 1}, (ow_bytes){0});
}

static void apply_reloaded(service *s)
{
    config *next = atomic_exchange(&s->reloaded, NULL);
    if (!next)
        return;
    config_report_fixed_changes(s->settings, next, &s->notices);
    apply(s, next);
    notify(&s->notices, NOTICE_NOTE, "the settings are reloaded.");
    config_free(next);
}

static bool once_is_over(const service *s, timestamp now)
{
    const service_options *options = &s->settings->service;
    return options->once &&
           (machine_synchronised(s->machine) || now >= s->started + options->timeout * SECOND);
}

static void on_tick(void *context)
{
    service *s = context;
    timestamp now = clock_now();
    apply_reloaded(s);
    if (s->machine)
        recorder_set_sequence(s->history.recorder, machine_sequence(s->machine));
    overhearing_tick(&s->overhearing, now);
    history_tick(&s->history, now);
    if (once_is_over(s, now) || recorder_has_failed(s->history.recorder))
        loop_stop(s->loop);
}

static bool open_sockets(service *s, problem *why)
{
    const service_options *options = &s->settings->service;
    if (!config_interfaces_exist(s->settings, why))
        return false;
    if (options->listen_only
            ? !overhearing_open(&s->overhearing, s->loop, s->settings, &s->history, why)
            : !(s->driver = driver_open(s->loop, &s->notices, why)))
        return false;
    if (options->metrics.port == 0)
        return true;
    s->metrics = http_open(s->loop, options->metrics, write_metrics, s, why);
    return s->metrics;
}

/* SQLite keeps files beside a store. Root is used to writing anywhere, and no longer can. */
static bool may_write_beside(const char *path, problem *why)
{
    char *copy = mem_string(path);
    const char *folder = dirname(copy);
    bool refused = access(folder, W_OK) != 0 && errno == EACCES;
    if (refused)
        fail(why,
             "having given up its privileges, user %u may not write in %s.\n"
             "Keep the store in a folder of that user's, or name its owner with --user.",
             geteuid(), folder);
    free(copy);
    return !refused;
}

static bool drop_privileges(const service_options *options, problem *why)
{
    identity who = identity_for_file(options->db);
    return (!options->user || identity_of_user(options->user, &who, why)) &&
           privileges_drop(who, why) && may_write_beside(options->db, why);
}

static bool start_threads(service *s, problem *why)
{
    s->console = console_start(why);
    if (!s->console)
        return false;
    s->notices = console_notifier(s->console);
    s->reloader = worker_start(read_settings_again, s, why);
    return s->reloader;
}

static void start_peering(service *s)
{
    s->machine = machine_new(&(machine_options){
        .db = s->history.db,
        .output = {s, on_send, on_observation, on_neighbor, on_diagnosis},
        .max_neighbors = s->settings->service.max_neighbors,
        .max_lsas = s->settings->service.max_lsas,
        .sequence = recorder_sequence(s->history.recorder),
    });
    driver_attach(s->driver, s->machine);
}

/* From within the loop, where a signal leads to a proper goodbye. */
static void on_first_turn(void *context)
{
    service *s = context;
    string names = {0};
    for_each (const interface_config, interface, &s->settings->interfaces) {
        string_separate(&names, ", ");
        string_add(&names, "%s", interface->name);
    }
    notify(&s->notices, NOTICE_NOTE, "listening on %s, and recording to %s.", string_text(&names),
           s->settings->service.db);
    vec_free(&names);
    apply(s, s->settings);
}

static void start(service *s)
{
    const service_options *options = &s->settings->service;
    problem why;
    if (!open_sockets(s, &why) || !drop_privileges(options, &why) || !start_threads(s, &why))
        cli_fail("%s", why.message);
    history_open(&s->history, options, &s->notices);
    if (s->driver)
        start_peering(s);
    s->started = clock_now();
}

/* False if the job was not done. */
static bool judge(const service *s, bool stopped_itself, problem *why)
{
    const service_options *options = &s->settings->service;
    if (s->overhearing.failed)
        return fail(why, "%s", s->overhearing.trouble.message);
    if (!options->once || machine_synchronised(s->machine))
        return true;
    if (!stopped_itself)
        return fail(why, "interrupted before the database was synchronised.");
    return fail(why,
                "the database was not synchronised within %u s.\n"
                "See the warnings above, or allow more time with --timeout.",
                options->timeout);
}

/* The routers are told first, since the disk may take its time. */
static bool stop(service *s, problem *why)
{
    s->leaving = true;
    if (s->driver) {
        driver_close(s->driver);
        machine_free(s->machine);
    }
    overhearing_close(&s->overhearing);
    http_close(s->metrics);
    lsdb_advance(s->history.db, clock_now());
    uint32_t count = lsdb_count(s->history.db);
    bool saved = history_close(&s->history, why);
    if (saved)
        notify(&s->notices, NOTICE_NOTE, "%s holds %u LSA%s.", s->settings->service.db, count,
               plural(count));
    worker_stop(s->reloader, TIME_NEVER);
    config_free(s->reloaded);
    console_stop(s->console);
    return saved;
}

void service_run(const config *settings)
{
    /* A closed output and a limit on the file's size are errors to report, and no cause to die. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    /* Static, because a thread that is stuck on its output may outlive this call. */
    static service s;
    s = (service){settings, loop_new(), .notices = cli_notifier};
    loop_hook *hangup = loop_on_signal(s.loop, SIGHUP, on_hangup, &s);
    start(&s);
    loop_hook *first_turn = loop_timer(s.loop, on_first_turn, &s);
    loop_set_timer(first_turn, s.started);
    loop_hook *tick = loop_every(s.loop, TICK_INTERVAL, on_tick, &s);
    problem why;
    bool done = judge(&s, loop_run(s.loop), &why);
    if (!stop(&s, &why) || !done)
        cli_fail("%s", why.message);
    loop_unhook(tick);
    loop_unhook(first_turn);
    loop_unhook(hangup);
    loop_free(s.loop);
}
