#include "db/ingest/source.h"

#include "db/base/text.h"
#include "db/ingest/capture.h"
#include "db/ingest/dump.h"
#include "db/ingest/snapshot.h"
#include "db/store/store.h"

enum { HEAD_SIZE = 4096, HEAD_SHOWN = 8 };

#define SOURCE_KINDS \
    "A source is a capture (pcap or pcapng), a store, a JSON snapshot or a router's text dump."

static void explain_unknown(const stream *in, ow_bytes head, problem *why)
{
    string start = {0};
    for (size_t i = 0; i < MIN(head.size, HEAD_SHOWN); i++)
        string_add(&start, " %02x", head.data[i]);
    if (stream_error(in))
        fail(why, "cannot read %s: %s.", stream_name(in), stream_error(in));
    else if (head.size == 0)
        fail(why, "%s is empty.\n" SOURCE_KINDS, stream_name(in));
    else
        fail(why, "%s is a file of another kind: it starts with the bytes%s.\n" SOURCE_KINDS,
             stream_name(in), start.at);
    vec_free(&start);
}

/* All texts go to one reader, `*texts`, which judges them together. */
static reader *text_open(stream *in, const reader_options *options, reader **texts, problem *why)
{
    if (*texts)
        return dump_reader_add(*texts, in, why) ? *texts : NULL;
    return *texts = dump_reader_open(in, options, why);
}

static reader *source_open(const char *path, const reader_options *options, reader **texts,
                           problem *why)
{
    stream *in = stream_open(path, why);
    if (!in)
        return NULL;
    /* A capture may be a live pipe, so it is told before waiting for more bytes. */
    if (capture_recognise(stream_peek(in, CAPTURE_MAGIC_SIZE)))
        return capture_reader_open(in, options, why);

    ow_bytes head = stream_peek(in, HEAD_SIZE);
    bool is_store = store_recognise(head);
    if (!is_store && snapshot_recognise(head))
        return snapshot_reader_open(in, options, why);
    if (!is_store && head.size && dump_recognise(head))
        return text_open(in, options, texts, why);

    reader *opened = NULL;
    if (!is_store)
        explain_unknown(in, head, why);
    else if (stream_is_plain_file(in) && strcmp(path, "-") != 0)
        opened = store_reader_open(path, options, why);
    else
        fail(why,
             "%s is an SQLite file, which cannot be read compressed or from a pipe.\n"
             "Save it uncompressed, and name that file.",
             stream_name(in));
    stream_close(in);
    return opened;
}

typedef struct strand {
    reader *source;
    enum { STRAND_SPENT, STRAND_READY, STRAND_ENDED } state;
    observation head; /* when ready */
} strand;

typedef struct merger {
    reader base;
    VEC(strand) strands;
} merger;

static read_result merged_next(reader *self, observation *seen, problem *why)
{
    strand *earliest = NULL;
    for_each (strand, each, &((merger *)self)->strands) {
        if (each->state == STRAND_SPENT) {
            read_result result = each->source->next(each->source, &each->head, why);
            if (result == READ_FAILED)
                return READ_FAILED;
            each->state = result == READ_ONE ? STRAND_READY : STRAND_ENDED;
        }
        if (each->state == STRAND_READY && (!earliest || each->head.time < earliest->head.time))
            earliest = each;
    }
    if (!earliest)
        return READ_END;
    *seen = earliest->head;
    earliest->state = STRAND_SPENT;
    return READ_ONE;
}

static void merged_explain_emptiness(reader *self, problem *why)
{
    fail(why, "no source holds an LSA.");
    for_each (strand, each, &((merger *)self)->strands) {
        problem part;
        each->source->explain_emptiness(each->source, &part);
        fail(why, "%s\n%s", why->message, part.message);
    }
}

static void merged_close(reader *self)
{
    merger *merged = (merger *)self;
    for_each (strand, each, &merged->strands)
        each->source->close(each->source);
    vec_free(&merged->strands);
    free(merged);
}

reader *source_open_all(const char *const *paths, size_t count, const reader_options *options,
                        problem *why)
{
    reader *texts = NULL;
    if (count == 1)
        return source_open(paths[0], options, &texts, why);

    /* No skip_to: a flush in one source's history may bear on an LSA in another. */
    merger *merged = mem_zeroed(1, sizeof *merged);
    merged->base = (reader){merged_next, NULL, merged_explain_emptiness, merged_close};
    for (size_t i = 0; i < count; i++) {
        const reader *open_already = texts;
        reader *source = source_open(paths[i], options, &texts, why);
        if (!source) {
            merged_close(&merged->base);
            return NULL;
        }
        if (source != open_already)
            vec_push(&merged->strands, (strand){.source = source});
    }
    return &merged->base;
}
