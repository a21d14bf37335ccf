#include "tools/speaker/announcer.h"

#include "db/ingest/hosts.h"
#include "tools/common/journal.h"

#include <errno.h>
#include <stdatomic.h>
#include <unistd.h>

struct announcer {
    lsdb *db;
    name_table names;
    journal *log;
    const notifier *notices;
    bool json;
    bool output_lost;
    atomic_bool hurried;
    _Atomic uint64_t counts[EVENT_KIND_COUNT];
    json_writer writer;
};

/* Not through stdout, whose lock would keep the program from ending while its reader sleeps. */
static bool write_out(const char *text, size_t size)
{
    for (ssize_t written = 0; size > 0; text += written, size -= (size_t)written)
        if ((written = write(STDOUT_FILENO, text, size)) < 0)
            return false;
    return true;
}

static void print_event(void *context, const network_event *event)
{
    announcer *a = context;
    a->counts[event->kind]++;
    char *text;
    size_t size;
    FILE *line = open_memstream(&text, &size);
    if (!line)
        return;
    if (a->json) {
        json_start(&a->writer, line);
        event_json(&a->writer, event);
        json_flush(&a->writer);
    } else {
        event_print(line, event);
    }
    fclose(line);
    bool written = write_out(text, size);
    if (!written && !a->output_lost)
        notify(a->notices, NOTICE_WARNING, "cannot print events: %s.\nRecording goes on.",
               strerror(errno));
    a->output_lost = !written;
    free(text);
}

announcer *announcer_new(const char *names_path, bool json, const notifier *notices, problem *why)
{
    announcer *a = mem_zeroed(1, sizeof *a);
    a->db = lsdb_new();
    a->notices = notices;
    a->json = json;
    if (!names_path || hosts_read(names_path, &a->names, notices, why))
        return a;
    announcer_free(a);
    return NULL;
}

void announcer_free(announcer *a)
{
    if (a->log)
        journal_free(a->log);
    lsdb_free(a->db);
    names_free(&a->names);
    free(a);
}

void announcer_recall(announcer *a, const observation *seen)
{
    lsdb_observe(a->db, seen);
}

static void take(void *context, const observation *seen)
{
    announcer *a = context;
    if (lsdb_observe(a->db, seen) == LSDB_NOTED)
        journal_note(a->log, seen);
    if (seen->kind == OBSERVED_SYNC)
        journal_settle(a->log);
    if (seen->time >= journal_deadline(a->log))
        journal_tick(a->log, seen->time);
}

static void batch_ended(void *context)
{
    announcer *a = context;
    if (a->hurried)
        journal_settle(a->log);
}

feed_consumer announcer_consumer(announcer *a)
{
    a->log = journal_new(a->db, &a->names, print_event, a);
    return (feed_consumer){a, take, batch_ended};
}

void announcer_hurry(announcer *a)
{
    a->hurried = true;
}

uint64_t announcer_count(const announcer *a, event_kind kind)
{
    return a->counts[kind];
}
