/* A capture in the shape of every source. */
#include "db/ingest/capture.h"
#include "db/ingest/capture/observer.h"

typedef enum stage { NOT_BEGUN, READING, LAST_TIME_DUE, ENDED } stage;

typedef struct capture_reader {
    reader base;
    capture *packets;
    observer *watch;
    notifier notices;
    captured_packet packet;
    stage stage;
} capture_reader;

static bool take_packet(capture_reader *self, problem *why)
{
    read_result result = capture_next(self->packets, &self->packet, why);
    if (result == READ_ONE) {
        observer_take(self->watch, &self->packet);
        self->stage = READING;
    } else if (result == READ_END) {
        capture_report_losses(self->packets);
        observer_report_damage(self->watch, &self->notices);
        observer_report_mixed_domains(self->watch, &self->notices);
        self->stage = LAST_TIME_DUE;
    }
    return result != READ_FAILED;
}

static read_result give_time(timestamp time, observation *seen)
{
    *seen = (observation){.kind = OBSERVED_TIME, .time = time};
    return time == TIME_UNKNOWN ? READ_END : READ_ONE;
}

static read_result next_observation(reader *base, observation *seen, problem *why)
{
    capture_reader *self = (capture_reader *)base;
    if (self->stage == NOT_BEGUN)
        return take_packet(self, why) ? give_time(capture_counts(self->packets)->first, seen)
                                      : READ_FAILED;
    while (self->stage == READING) {
        if (observer_next(self->watch, seen))
            return READ_ONE;
        if (!take_packet(self, why))
            return READ_FAILED;
    }
    if (self->stage == ENDED)
        return READ_END;
    self->stage = ENDED;
    return give_time(capture_counts(self->packets)->last, seen);
}

static void explain_emptiness(reader *base, problem *why)
{
    capture_explain_emptiness(((capture_reader *)base)->packets, why);
}

static void close_reader(reader *base)
{
    capture_reader *self = (capture_reader *)base;
    capture_free(self->packets);
    observer_free(self->watch);
    free(self);
}

reader *capture_reader_open(stream *in, const reader_options *options, problem *why)
{
    capture *packets = capture_new(options, why);
    if (!packets) {
        stream_close(in);
        return NULL;
    }
    if (!capture_add(packets, in, why)) {
        capture_free(packets);
        return NULL;
    }
    capture_reader *self = mem_zeroed(1, sizeof *self);
    self->base = (reader){
        .next = next_observation, .explain_emptiness = explain_emptiness, .close = close_reader};
    self->packets = packets;
    self->watch = observer_new();
    self->notices = options->notices;
    return &self->base;
}
