#include "db/ingest/capture.h"

#include "db/base/hash.h"
#include "db/ingest/capture/container.h"
#include "db/ingest/capture/filter.h"
#include "db/ingest/capture/links.h"
#include "db/ingest/capture/losses.h"

enum { FRAMES_PER_PULSE = 4096 };

/* A link with OSPF is not quiet for longer: the slowest usual Hello interval is 30 seconds. */
#define LONGEST_PAUSE (35 * SECOND)

typedef struct capture_file {
    stream *in;
    container *frames;
    frame head; /* its next frame */
    /*
     * Files that overlap in time are taken in different lanes. One that begins as another
     * ends takes over its lane, and so continues its links, as the files of `tcpdump -C` do.
     */
    uint32_t lane;
} capture_file;

typedef struct free_lane {
    uint32_t lane;
    timestamp since;
} free_lane;

typedef struct interface_key {
    uint64_t name_hash;
    uint32_t lane;
    uint32_t number;
} interface_key;

struct capture {
    notifier notices;
    frame_decoder *decoder;
    frame_filter *filter;
    capture_pulse *pulse;
    uint64_t steps;
    timestamp end;
    string name;
    VEC(capture_file) files;
    u32_vec queue;             /* the files that have a head, the earliest last */
    bool head_taken;           /* of that last file */
    VEC(free_lane) free_lanes; /* the latest last */
    uint32_t lane_count;
    key_set interface_keys;
    u32_vec interfaces; /* what the decoder calls each */
};

bool capture_recognise(ow_bytes head)
{
    return pcap_recognise(head) || pcapng_recognise(head);
}

capture *capture_new(const reader_options *options, problem *why)
{
    capture *cap = mem_zeroed(1, sizeof *cap);
    cap->notices = options->notices;
    cap->end = TIME_NEVER;
    cap->decoder = frame_decoder_new();
    cap->interface_keys = KEY_SET(interface_key);
    bool valid = frame_decoder_select(cap->decoder, options->interface, options->vlan) ||
                 fail(why,
                      "\"%s\" is not a VLAN.\nGive a number up to 4095, OUTER.INNER for two tags, "
                      "or none.",
                      options->vlan);
    if (valid && options->filter) {
        cap->filter = filter_new(options->filter, &cap->notices, why);
        valid = cap->filter != NULL;
    }
    if (valid)
        return cap;
    capture_free(cap);
    return NULL;
}

void capture_free(capture *cap)
{
    if (!cap)
        return;
    for_each (capture_file, file, &cap->files) {
        container_free(file->frames);
        stream_close(file->in);
    }
    vec_free(&cap->files);
    vec_free(&cap->queue);
    vec_free(&cap->free_lanes);
    vec_free(&cap->interfaces);
    vec_free(&cap->name);
    key_set_free(&cap->interface_keys);
    filter_free(cap->filter);
    frame_decoder_free(cap->decoder);
    free(cap);
}

/* Moves the last file of the queue to its place. Of two frames at one time, the first file's leads.
 */
static void requeue(capture *cap)
{
    uint32_t *queue = cap->queue.at;
    uint32_t at = cap->queue.count - 1;
    uint32_t moved = queue[at];
    for (timestamp time = cap->files.at[moved].head.time; at > 0; at--) {
        timestamp other = cap->files.at[queue[at - 1]].head.time;
        if (other > time || (other == time && queue[at - 1] > moved))
            break;
        queue[at] = queue[at - 1];
    }
    queue[at] = moved;
}

static bool refuse_other_kind(stream *in, ow_bytes head, problem *why)
{
    if (stream_error(in))
        return fail(why, "Cannot read %s: %s.", stream_name(in), stream_error(in));
    if (head.size == 0)
        return fail(why, "%s is empty.\nCapture with: " HOW_TO_CAPTURE, stream_name(in));
    return fail(why,
                "%s is not a pcap or pcapng capture.\nospf-lsdb and ospf-spf read stores, "
                "snapshots and routers' text; editcap converts other capture formats.",
                stream_name(in));
}

static void report_damage(const capture *cap, const capture_file *file)
{
    if (file->frames->damaged)
        notify(&cap->notices, NOTICE_WARNING, "%s: %s.%s", stream_name(file->in),
               file->frames->damage.message,
               file->frames->frames ? "\nThe frames that could be read are used." : "");
}

bool capture_add(capture *cap, stream *in, problem *why)
{
    ow_bytes head = stream_peek(in, CAPTURE_MAGIC_SIZE);
    if (!capture_recognise(head)) {
        refuse_other_kind(in, head, why);
        stream_close(in);
        return false;
    }
    container *frames = pcap_recognise(head) ? pcap_container(in) : pcapng_container(in);
    vec_push(&cap->files, (capture_file){.in = in, .frames = frames, .lane = NONE});
    cap->name.count = 0;
    string_add(&cap->name, "%s", stream_name(cap->files.at[0].in));
    if (cap->files.count > 1)
        string_add(&cap->name, " (with %u more file%s)", cap->files.count - 1,
                   plural(cap->files.count - 1));

    if (frames->next(frames, &vec_last(&cap->files)->head)) {
        vec_push(&cap->queue, cap->files.count - 1);
        requeue(cap);
    } else {
        report_damage(cap, vec_last(&cap->files));
    }
    return true;
}

timestamp capture_start(const capture *cap)
{
    return cap->queue.count ? cap->files.at[*vec_last(&cap->queue)].head.time : TIME_UNKNOWN;
}

void capture_ignore_after(capture *cap, timestamp end)
{
    cap->end = end;
}

static void advance(capture *cap)
{
    capture_file *file = &cap->files.at[*vec_last(&cap->queue)];
    timestamp last = file->head.time;
    if (file->frames->next(file->frames, &file->head)) {
        requeue(cap);
        return;
    }
    cap->queue.count--;
    if (file->lane != NONE)
        vec_push(&cap->free_lanes, (free_lane){file->lane, last});
    report_damage(cap, file);
}

static uint32_t take_lane(capture *cap, timestamp now)
{
    bool continues =
        cap->free_lanes.count && now - vec_last(&cap->free_lanes)->since <= LONGEST_PAUSE;
    return continues ? cap->free_lanes.at[--cap->free_lanes.count].lane : cap->lane_count++;
}

/* Past the limit, new interfaces count as the last one. */
static uint32_t decoder_interface(capture *cap, capture_file *file, uint32_t number)
{
    file_interface *interface = &file->frames->interfaces.at[number];
    if (interface->decoded_as != NONE)
        return interface->decoded_as;
    if (file->lane == NONE)
        file->lane = take_lane(cap, file->head.time);
    interface_key key = {hash_bytes(interface->name, strlen(interface->name)), file->lane, number};
    uint32_t at = cap->interfaces.count < MAX_LINKS
                      ? key_set_add(&cap->interface_keys, &key)
                      : MIN(key_set_find(&cap->interface_keys, &key), MAX_LINKS - 1);
    if (at == cap->interfaces.count)
        vec_push(&cap->interfaces,
                 frame_decoder_numbered_interface(cap->decoder, interface->name, number));
    return interface->decoded_as = cap->interfaces.at[at];
}

bool capture_is_live(const capture *cap)
{
    for_each (const capture_file, file, &cap->files)
        if (stream_progress_of(file->in).total == 0)
            return true;
    return false;
}

static bool may_go_on(capture *cap)
{
    if (!cap->pulse || ++cap->steps % FRAMES_PER_PULSE != 0)
        return true;
    stream_progress all = {0};
    for_each (const capture_file, file, &cap->files) {
        all.done += stream_progress_of(file->in).done;
        all.total += stream_progress_of(file->in).total;
    }
    return cap->pulse((stream_progress){all.done, capture_is_live(cap) ? 0 : all.total});
}

read_result capture_next(capture *cap, captured_packet *packet, problem *why)
{
    while (may_go_on(cap)) {
        if (cap->head_taken)
            advance(cap);
        cap->head_taken = cap->queue.count > 0;
        if (!cap->head_taken)
            break;
        capture_file *file = &cap->files.at[*vec_last(&cap->queue)];
        if (file->head.time > cap->end)
            continue;
        file->head.interface = decoder_interface(cap, file, file->head.interface);
        if (cap->filter && !filter_passes(cap->filter, &file->head)) {
            frame_pass_over(cap->decoder, &file->head);
        } else if (frame_decode(cap->decoder, &file->head, packet)) {
            packet->file = cap->files.count > 1 ? stream_name(file->in) : NULL;
            return READ_ONE;
        }
    }
    if (capture_counts(cap)->frames > 0 || capture_damaged_files(cap) == 0)
        return READ_END;
    fail(why,
         "No frame could be read from %s.\nCopy the file again (in binary mode), or make a "
         "new capture.",
         cap->name.at);
    return READ_FAILED;
}

const char *capture_name(const capture *cap)
{
    return string_text(&cap->name);
}

const frame_counts *capture_counts(const capture *cap)
{
    return frame_decoder_counts(cap->decoder);
}

uint32_t capture_damaged_files(const capture *cap)
{
    uint32_t count = 0;
    for_each (const capture_file, file, &cap->files)
        count += file->frames->damaged;
    return count;
}

void capture_set_pulse(capture *cap, capture_pulse *pulse)
{
    cap->pulse = pulse;
}

void capture_report_losses(const capture *cap)
{
    losses_report(capture_name(cap), capture_counts(cap), &cap->notices);
}

void capture_explain_emptiness(const capture *cap, problem *why)
{
    losses_explain_emptiness(capture_name(cap), cap->decoder, why);
}
