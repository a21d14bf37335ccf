#include "speaker/record/feed.h"

#include "speaker/linux/worker.h"

enum { MAX_LINK_NAME_SIZE = 255, RECORD_HEAD_SIZE = 64 + MAX_LINK_NAME_SIZE };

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
    timestamp dropping_since; /* TIME_NEVER unless it is dropping */
    VEC(told_lsa) told;       /* the database at that time */
    uint64_t dropped;
};

/* The LSA's header comes from its fields, so that the age may differ from that in its bytes. */
static void post(feed *f, const observation *seen)
{
    uint8_t buffer[RECORD_HEAD_SIZE];
    ow_builder head = ow_builder_over(buffer, sizeof buffer);
    size_t link_size = seen->link ? strnlen(seen->link, MAX_LINK_NAME_SIZE) : 0;
    ow_write_u8(&head, (uint8_t)seen->kind);
    ow_write_u8(&head, (uint8_t)seen->cause);
    ow_write_u64(&head, (uint64_t)seen->time);
    ow_write_u16(&head, seen->instance);
    ow_write_u32(&head, seen->area);
    ow_write_u32(&head, seen->sender);
    ow_write_u8(&head, (uint8_t)link_size);
    ow_write_bytes(&head, (ow_bytes){(const uint8_t *)seen->link, link_size});
    ow_write_u8(&head, 0);
    ow_write_lsa_header(&head, instance_dialect(seen->instance), &seen->lsa.header);

    ow_cursor body = ow_cursor_over(seen->kind == OBSERVED_LSA ? seen->lsa.bytes : (ow_bytes){0});
    ow_skip(&body, OW_LSA_HEADER_SIZE);
    worker_post(f->worker, ow_built(&head), ow_rest(&body));
}

static observation read_record(ow_cursor *in)
{
    observation seen = {0};
    seen.kind = ow_read_u8(in);
    seen.cause = ow_read_u8(in);
    seen.time = (timestamp)ow_read_u64(in);
    seen.instance = ow_read_u16(in);
    seen.area = ow_read_u32(in);
    seen.sender = ow_read_u32(in);
    size_t link_size = ow_read_u8(in);
    const char *link = (const char *)ow_take(in, link_size + 1).next;
    seen.link = link_size ? link : NULL;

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
    const feed_consumer *consumer = context;
    for (ow_cursor in = ow_cursor_over(records); in.left > 0;) {
        observation seen = read_record(&in);
        consumer->take(consumer->context, &seen);
    }
    consumer->batch_ended(consumer->context);
}

feed *feed_start(const lsdb *db, size_t limit, feed_consumer consumer, problem *why)
{
    feed *f = mem_zeroed(1, sizeof *f);
    *f = (feed){.db = db, .limit = limit, .consumer = consumer, .dropping_since = TIME_NEVER};
    f->worker = worker_start(deliver, &f->consumer, why);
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
    if (f->consumer.wants_gaps)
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

bool feed_stop(feed *f, timestamp patience)
{
    if (is_dropping(f))
        catch_up(f);
    post(f, &(observation){.kind = OBSERVED_TIME, .time = lsdb_now(f->db)});
    if (!worker_stop(f->worker, patience))
        return false;
    free(f);
    return true;
}
