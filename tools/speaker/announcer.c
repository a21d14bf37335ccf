#include "tools/speaker/announcer.h"

#include "db/base/text.h"
#include "db/ingest/hosts.h"
#include "speaker/linux/worker.h"
#include "tools/common/journal.h"

#include <errno.h>
#include <unistd.h>

/* For a reader that has stopped reading. */
#define PATIENCE (5 * SECOND)

struct announcer {
    announcer_options options;
    name_table names;
    journal *log;
    uint64_t counts[EVENT_KIND_COUNT];
    uint64_t skipped; /* since the reader last caught up */
    json_writer json;
    worker *printer;
    bool output_lost; /* the thread's */
};

/* Not through stdout, whose lock would keep the program from ending while its reader sleeps. */
static void print(void *context, ow_bytes lines)
{
    announcer *a = context;
    ssize_t written = 0;
    for (size_t at = 0; at < lines.size && written >= 0; at += (size_t)written)
        written = write(STDOUT_FILENO, lines.data + at, lines.size - at);
    if (written < 0 && !a->output_lost)
        notify(a->options.notices, NOTICE_WARNING, "cannot print events: %s.\nRecording goes on.",
               strerror(errno));
    a->output_lost = written < 0;
}

static void post(announcer *a, const network_event *event)
{
    char *text;
    size_t size;
    FILE *line = open_memstream(&text, &size);
    if (!line)
        return;
    if (a->options.json) {
        json_start(&a->json, line);
        event_json(&a->json, event);
        json_flush(&a->json);
    } else {
        event_print(line, event);
    }
    fclose(line);
    worker_post(a->printer, (ow_bytes){(const uint8_t *)text, size}, (ow_bytes){0});
    free(text);
}

static void on_event(void *context, const network_event *event)
{
    announcer *a = context;
    a->counts[event->kind]++;
    if (a->skipped == 0 && worker_backlog(a->printer) < a->options.limit)
        post(a, event);
    else if (a->skipped++ == 0)
        notify(a->options.notices, NOTICE_WARNING,
               "standard output does not keep up, so events are being skipped.\n"
               "ospf-lsdb --log shows them from the store.");
}

announcer *announcer_start(lsdb *db, announcer_options options, problem *why)
{
    announcer *a = mem_zeroed(1, sizeof *a);
    a->options = options;
    if (!options.names_path || hosts_read(options.names_path, &a->names, options.notices, why))
        a->printer = worker_start(print, a, why);
    if (a->printer) {
        a->log = journal_new(db, &a->names, on_event, a);
        return a;
    }
    names_free(&a->names);
    free(a);
    return NULL;
}

void announcer_stop(announcer *a)
{
    journal_settle(a->log);
    journal_free(a->log);
    names_free(&a->names);
    if (worker_stop(a->printer, PATIENCE))
        free(a);
    else
        notify(a->options.notices, NOTICE_WARNING, "standard output did not take the last events.");
}

void announcer_note(announcer *a, const observation *seen)
{
    journal_note(a->log, seen);
    if (seen->kind == OBSERVED_SYNC)
        journal_settle(a->log);
}

void announcer_tick(announcer *a, timestamp now)
{
    if (a->skipped > 0 && worker_backlog(a->printer) == 0) {
        notify(a->options.notices, NOTICE_NOTE, "printing goes on, after %ju skipped event%s.",
               (uintmax_t)a->skipped, plural(a->skipped));
        a->skipped = 0;
    }
    if (now >= journal_deadline(a->log))
        journal_tick(a->log, now);
}

uint64_t announcer_count(const announcer *a, event_kind kind)
{
    return a->counts[kind];
}
