#include "speaker/record/feed.h"

#include "speaker/linux/worker.h"

/* What the LSAs of one packet have in common. Has no padding, and a byte can tell its size. */
typedef struct circumstances {
    timestamp time;
    uint32_t area;
    uint32_t sender;
    instance_id instance;
    uint8_t kind;
    uint8_t cause;
    char link[228];
} circumstances;

/* An LSA as the consumer last heard of it. */
typedef struct told_lsa {
    lsdb_key key;
    ow_lsa_header header;
    timestamp seen;
} told_lsa;

struct feed {
    const lsdb *db;
    size_t limit;
    size_t allowance; /* beyond the limit, for what catch_up has queued */
    feed_consumer consumer;
    worker *worker;
    circumstances posted;
    circumstances delivered;  /* the thread's */
    timestamp dropping_since; /* TIME_NEVER unless it is dropping */
    VEC(told_lsa) told;       /* the database at that time */
    uint64_t dropped;
};

static circumstances circumstances_of(const observation *seen)
{
    circumstances found = {seen->time,     seen->area,          seen->sender,
                           seen->instance, (uint8_t)seen->kind, (uint8_t)seen->cause};
    if (seen->link)
        memcpy(found.link, seen->link, strnlen(seen->link, sizeof found.link - 1));
    return found;
}

/*
 * A record is a size, that much of its circumstances unless they are as before, and the LSA. The
 * header comes from its fields, so that the age may differ from that in its bytes.
 */
static void post(feed *f, const observation *seen)
{
    uint8_t buffer[1 + sizeof(circumstances) + OW_LSA_HEADER_SIZE];
    ow_builder head = ow_builder_over(buffer, sizeof buffer);
    circumstances present = circumstances_of(seen);
    size_t size = offsetof(circumstances, link) + strlen(present.link) + 1;
    if (memcmp(&present, &f->posted, size) == 0)
        size = 0;
    memcpy(&f->posted, &present, size);
    ow_write_u8(&head, (uint8_t)size);
    ow_write_bytes(&head, (ow_bytes){(const uint8_t *)&present, size});
    ow_write_lsa_header(&head, instance_dialect(seen->instance), &seen->lsa.header);

    ow_cursor body = ow_cursor_over(seen->kind == OBSERVED_LSA ? seen->lsa.bytes : (ow_bytes){0});
    ow_skip(&body, OW_LSA_HEADER_SIZE);
    worker_post(f->worker, ow_built(&head), ow_rest(&body));
}

static observation read_record(ow_cursor *in, circumstances *present)
{
    size_t size = ow_read_u8(in);
    memcpy(present, ow_take(in, size).next, size);
    observation seen = {.kind = present->kind,
                        .time = present->time,
                        .instance = present->instance,
                        .area = present->area,
                        .link = *present->link ? present->link : NULL,
                        .sender = present->sender,
                        .cause = present->cause};
    ow_dialect dialect = instance_dialect(seen.instance);
    const uint8_t *start = in->next;
    ow_next_lsa_header(in, dialect, &seen.lsa.header);
    if (seen.kind == OBSERVED_LSA) {
        seen.lsa = ow_lsa_view((ow_bytes){start, seen.lsa.header.length}, dialect);
        ow_skip(in, seen.lsa.bytes.size - OW_LSA_HEADER_SIZE);
    }
    return seen;
}

static void deliver(void *context, ow_bytes records)
{
    feed *f = context;
    for (ow_cursor in = ow_cursor_over(records); in.left > 0;) {
        observation seen = read_record(&in, &f->delivered);
        f->consumer.take(f->consumer.context, &seen);
    }
    f->consumer.batch_ended(f->consumer.context);
}

feed *feed_start(const lsdb *db, size_t limit, feed_consumer consumer, problem *why)
{
    feed *f = mem_zeroed(1, sizeof *f);
    *f = (feed){.db = db, .limit = limit, .consumer = consumer, .dropping_since = TIME_NEVER};
    f->worker = worker_start(deliver, f, why);
    if (f->worker)
        return f;
    free(f);
    return NULL;
}

static bool is_dropping(const feed *f)
{
    return f->dropping_since != TIME_NEVER;
}

static void post_coverage(feed *f, const lsdb_area *area, observation_kind kind, gap_cause cause)
{
    post(f, &(observation){.kind = kind,
                           .time = lsdb_now(f->db),
                           .instance = area->instance,
                           .area = area->id,
                           .cause = cause});
}

static void start_dropping(feed *f)
{
    f->dropping_since = lsdb_now(f->db);
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(f->db, &position));)
        vec_push(&f->told, (told_lsa){entry->key, entry->lsa.header, entry->seen});
    for_each (const lsdb_area, area, lsdb_areas_of(f->db))
        post_coverage(f, area, OBSERVED_GAP, GAP_HISTORY_DROPPED);
}

/* An LSA of AS scope belongs to no area, but has to be seen in one. */
static uint32_t area_showing(const lsdb *db, const lsdb_key *key)
{
    if (ow_lsa_scope(instance_dialect(key->instance), key->type) == OW_SCOPE_AS)
        for_each (const lsdb_area, area, lsdb_areas_of(db))
            if (area->instance == key->instance)
                return area->id;
    return key->area;
}

static observation observation_at(const lsdb *db, observation_kind kind, const lsdb_key *key)
{
    return (observation){.kind = kind,
                         .time = lsdb_now(db),
                         .instance = key->instance,
                         .area = area_showing(db, key),
                         .link = lsdb_link_name(db, key->link)};
}

/* What was flushed and came back need not look newer than it was (RFC 2328 12.1.6). */
static bool follows(const lsdb_entry *held, const told_lsa *told)
{
    int order = COMPARE((int32_t)held->lsa.header.sequence, (int32_t)told->header.sequence);
    return order > 0 || (order == 0 && held->seen == told->seen);
}

static void post_absences(feed *f)
{
    for_each (const told_lsa, told, &f->told) {
        const lsdb_entry *held = lsdb_find(f->db, &told->key);
        if (held && follows(held, told))
            continue;
        observation seen = observation_at(f->db, OBSERVED_ABSENCE, &told->key);
        seen.lsa.header = told->header;
        post(f, &seen);
    }
}

static void post_arrivals(feed *f)
{
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(f->db, &position));) {
        if (entry->seen < f->dropping_since)
            continue;
        observation seen = observation_at(f->db, OBSERVED_LSA, &entry->key);
        seen.sender = entry->sender;
        seen.lsa = entry->lsa;
        seen.lsa.header = lsdb_header(f->db, entry);
        post(f, &seen);
    }
}

/* This may pass the limit, by no more than the size of the database. */
static void catch_up(feed *f)
{
    post_absences(f);
    post_arrivals(f);
    for_each (const lsdb_area, area, lsdb_areas_of(f->db)) {
        const lsdb_gap *gap = lsdb_open_gap(area);
        if (gap)
            post_coverage(f, area, OBSERVED_GAP, gap->cause);
        else if (area->synchronised)
            post_coverage(f, area, OBSERVED_SYNC, 0);
    }
    vec_free(&f->told);
    f->dropping_since = TIME_NEVER;
}

void feed_put(feed *f, const observation *seen)
{
    if (is_dropping(f)) {
        f->dropped += seen->kind != OBSERVED_TIME;
        return;
    }
    post(f, seen);
    if (worker_backlog(f->worker) > f->limit + f->allowance)
        start_dropping(f);
}

void feed_tick(feed *f)
{
    if (worker_backlog(f->worker) == 0) {
        if (is_dropping(f))
            catch_up(f);
        f->allowance = worker_backlog(f->worker);
    }
    feed_put(f, &(observation){.kind = OBSERVED_TIME, .time = lsdb_now(f->db)});
}

feed_state feed_state_of(const feed *f)
{
    return (feed_state){worker_backlog(f->worker), is_dropping(f), f->dropped};
}

void feed_stop(feed *f)
{
    if (is_dropping(f))
        catch_up(f);
    post(f, &(observation){.kind = OBSERVED_TIME, .time = lsdb_now(f->db)});
    worker_stop(f->worker, TIME_NEVER);
    free(f);
}
