#include "tools/pcap/ingest.h"

#include "db/base/parallel.h"
#include "db/base/text.h"
#include "db/store/store.h"
#include "tools/common/json.h"
#include "tools/common/terminal.h"

#include <signal.h>
#include <time.h>

/* Larger transactions are faster, up to about this size. */
enum { BATCH_SIZE = 96 << 20 };

/* A source that adds less than this in a second is live, or has paused. */
enum { TRICKLE_SIZE = 1 << 20 };

#define LOCK_PATIENCE (60 * SECOND)

/* A source may be a live pipe, so a second thread commits what arrived while the first waits. */
typedef struct ingestion {
    store *writer;
    pthread_t timer;
    pthread_mutex_t lock; /* over the writer and all that follows */
    pthread_cond_t ended;
    bool has_lsa; /* until then there is no reason to think that the source is the right one */
    bool is_dirty;
    bool is_over;
} ingestion;

static void commit(ingestion *job)
{
    problem why;
    if (job->has_lsa && job->is_dirty && store_commit(job->writer, &why) != STORE_OK) {
        store_close(job->writer);
        cli_fail("%s", why.message);
    }
    job->is_dirty = false;
}

static void *commit_now_and_then(void *context)
{
    ingestion *job = context;
    pthread_mutex_lock(&job->lock);
    for (size_t before = 0; !job->is_over; before = store_backlog(job->writer)) {
        struct timespec due;
        clock_gettime(CLOCK_REALTIME, &due);
        due.tv_sec++;
        pthread_cond_timedwait(&job->ended, &job->lock, &due);
        if (store_backlog(job->writer) - before < TRICKLE_SIZE)
            commit(job);
    }
    pthread_mutex_unlock(&job->lock);
    return NULL;
}

static void start_timer(ingestion *job)
{
    int error = parallel_start(&job->timer, commit_now_and_then, job);
    if (error)
        cli_fail("cannot start a thread: %s.", strerror(error));
}

static void stop_timer(ingestion *job)
{
    pthread_mutex_lock(&job->lock);
    job->is_over = true;
    pthread_cond_signal(&job->ended);
    pthread_mutex_unlock(&job->lock);
    pthread_join(job->timer, NULL);
}

static void add(ingestion *job, lsdb *db, const observation *seen)
{
    pthread_mutex_lock(&job->lock);
    store_observe(job->writer, db, seen);
    job->has_lsa |= seen->kind == OBSERVED_LSA;
    job->is_dirty = true;
    if (store_backlog(job->writer) >= BATCH_SIZE) {
        job->has_lsa = true;
        commit(job);
    }
    pthread_mutex_unlock(&job->lock);
}

static void print_totals(const char *path, store_totals totals, bool as_json)
{
    if (as_json) {
        json_writer json;
        json_start(&json, stdout);
        json_open_object(&json, NULL);
        json_put_uint(&json, "schema", JSON_SCHEMA);
        json_put_string(&json, "store", path);
        json_put_uint(&json, "added", totals.added);
        json_put_uint(&json, "known", totals.known);
        json_close_object(&json);
        json_flush(&json);
        return;
    }
    string name = {0};
    string_add_printable(&name, path, strlen(path));
    printf("%s: added %ju LSA instance%s", string_text(&name), (uintmax_t)totals.added,
           plural(totals.added));
    if (totals.known)
        printf("; it already held %ju", (uintmax_t)totals.known);
    puts(".");
    vec_free(&name);
}

static store *open_store(const char *path)
{
    problem why;
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is reported like a full disk */
    store *writer = store_open(path, &why);
    if (!writer)
        cli_fail("%s", why.message);
    store_set_patience(writer, LOCK_PATIENCE);
    return writer;
}

void ingest_sources(const char *path, const input_options *options, const cli_list *sources)
{
    if (strcmp(path, "-") == 0 || *path == '\0')
        cli_bad_usage("--db needs the name of a file.");
    input *in = input_new(options);
    input_open(in, sources);
    ingestion job = {open_store(path), .lock = PTHREAD_MUTEX_INITIALIZER,
                     .ended = PTHREAD_COND_INITIALIZER};
    interrupt_catch();
    start_timer(&job);
    for (observation seen; !interrupt_asked() && input_next(in, &seen);) {
        if (seen.kind == OBSERVED_TIME || input_wants_area(in, seen.area))
            add(&job, in->db, &seen);
        else /* so that input_finish can say which areas there are */
            lsdb_observe(in->db,
                         &(observation){OBSERVED_SYNC, seen.time, seen.instance, seen.area});
    }
    stop_timer(&job);
    commit(&job);
    store_totals totals = store_written(job.writer);
    store_close(job.writer);

    if (interrupt_asked())
        cli_warn("stopped early. What was read is stored; the same command adds the rest.");
    else
        input_finish(in);
    print_totals(path, totals, options->json);
    input_free(in);
    interrupt_obey();
}
