/* The frames of one capture file, whichever its format. */
#pragma once

#include "db/ingest/capture/frame.h"
#include "db/ingest/stream.h"

typedef struct file_interface {
    char *name;
    uint32_t link_type;
    uint32_t decoded_as; /* for the caller; NONE at first */
} file_interface;

/* The first member of each format's own state. */
typedef struct container container;
struct container {
    /* False at the end. `out->interface` is a position in `interfaces`. */
    bool (*next)(container *self, frame *out);
    void (*close)(container *self);
    stream *in;
    uint64_t frames;
    VEC(file_interface) interfaces;
    bool damaged;
    problem damage; /* the first that was met, as a clause: "it is cut off in frame 7" */
};

/* Neither takes over the stream. If the file's header is unusable, the container is `damaged`. */
container *pcap_container(stream *in);
container *pcapng_container(stream *in);

bool pcap_recognise(ow_bytes head);
bool pcapng_recognise(ow_bytes head);

void container_free(container *file);

/* For the formats. `name` may be empty. */
void container_add_interface(container *file, ow_bytes name, uint32_t link_type);
void container_drop_interfaces(container *file);
/* Notes damage, unless some was noted before, and returns false. */
bool container_damage(container *file, const char *format, ...) PRINTF_LIKE(2, 3);
/* The bytes ended in the midst of something. */
bool container_cut_off(container *file);
/* Keeps a time within the bounds of a timestamp. */
timestamp container_time(int64_t seconds, int64_t microseconds);
