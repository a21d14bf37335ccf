#include "db/ingest/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

enum { CHUNK_SIZE = 128 << 10, MAGIC_SIZE = 4, GZIP_WINDOW_BITS = 16 + MAX_WBITS };

/* The bytes from `start` to `end` are waiting to be consumed. */
typedef struct buffer {
    uint8_t *data;
    size_t start;
    size_t end;
    size_t capacity;
} buffer;

struct stream {
    char *name;
    ow_cursor memory;
    stream_progress progress;
    buffer stored;
    int fd; /* -1 for memory */
    bool regular;
    bool stored_ended;

    bool failed;
    bool inside_member;         /* of gzip, or a frame of zstd */
    void (*expand)(stream *in); /* moves some of `stored` to `expanded`; null if not compressed */
    buffer expanded;
    uint64_t expanded_size;
    z_stream gzip;
    ZSTD_DStream *zstd;
    problem error;
};

static ow_bytes waiting(const buffer *held)
{
    return (ow_bytes){held->data + held->start, held->end - held->start};
}

static buffer buffer_new(void)
{
    return (buffer){.data = mem_resize(NULL, CHUNK_SIZE, 1), .capacity = CHUNK_SIZE};
}

/* Leaves at least half a chunk free at the end. */
static void make_room(buffer *held)
{
    if (held->start > 0) {
        memmove(held->data, held->data + held->start, held->end - held->start);
        held->end -= held->start;
        held->start = 0;
    }
    if (held->capacity - held->end < CHUNK_SIZE / 2) {
        held->capacity *= 2;
        held->data = mem_resize(held->data, held->capacity, 1);
    }
}

static void give_up(stream *in, const char *what, const char *detail)
{
    if (!in->failed)
        fail(&in->error, "%s (%s)", what, detail);
    in->failed = true;
}

static ssize_t read_memory(ow_cursor *memory, uint8_t *to, size_t room)
{
    ow_cursor part = ow_take(memory, MIN(room, memory->left));
    if (part.left)
        memcpy(to, part.next, part.left);
    return (ssize_t)part.left;
}

/* A signal that interrupts the wait is someone's wish to stop, so it is not retried. */
static bool read_more(stream *in)
{
    if (in->stored_ended)
        return false;
    buffer *held = &in->stored;
    make_room(held);
    uint8_t *to = held->data + held->end;
    size_t room = held->capacity - held->end;
    ssize_t size = in->fd < 0 ? read_memory(&in->memory, to, room) : read(in->fd, to, room);
    if (size < 0)
        give_up(in, "reading stopped", errno == EINTR ? "by a signal" : strerror(errno));
    in->stored_ended = size <= 0;
    held->end += (size_t)MAX(size, 0);
    in->progress.done += (uint64_t)MAX(size, 0);
    return size > 0;
}

static void expand_gzip(stream *in)
{
    z_stream *gzip = &in->gzip;
    ow_bytes input = waiting(&in->stored);
    gzip->next_in = input.data;
    gzip->avail_in = (uInt)input.size;
    gzip->next_out = in->expanded.data + in->expanded.end;
    gzip->avail_out = (uInt)MIN(in->expanded.capacity - in->expanded.end, CHUNK_SIZE);
    int status = inflate(gzip, Z_NO_FLUSH);
    in->stored.start += input.size - gzip->avail_in;
    in->expanded.end = (size_t)(gzip->next_out - in->expanded.data);
    if (status == Z_STREAM_END)
        inflateReset(gzip);
    else if (status != Z_OK && status != Z_BUF_ERROR)
        give_up(in, "its gzip data is damaged", gzip->msg ? gzip->msg : zError(status));
    in->inside_member = gzip->total_in > 0;
}

static void expand_zstd(stream *in)
{
    ow_bytes bytes = waiting(&in->stored);
    ZSTD_inBuffer input = {bytes.data, bytes.size, 0};
    ZSTD_outBuffer output = {in->expanded.data, in->expanded.capacity, in->expanded.end};
    size_t status = ZSTD_decompressStream(in->zstd, &output, &input);
    if (ZSTD_isError(status))
        give_up(in, "its zstd data cannot be read", ZSTD_getErrorName(status));
    if (input.pos > 0 || output.pos > in->expanded.end)
        in->inside_member = status != 0;
    in->stored.start += input.pos;
    in->expanded.end = output.pos;
}

static void check_expansion(stream *in)
{
    uint64_t used = in->progress.done - waiting(&in->stored).size;
    if (in->expanded_size <= EXPANSION_ALLOWANCE || in->expanded_size / MAX_EXPANSION <= used)
        return;
    in->failed = true;
    fail(&in->error,
         "it expands to more than %d times its size, which is the limit (if it is genuine, "
         "decompress it into a pipe and read -)",
         MAX_EXPANSION);
}

static bool expand_more(stream *in)
{
    make_room(&in->expanded);
    size_t before = in->expanded.end;
    while (!in->failed) {
        in->expand(in);
        if (in->expanded.end > before)
            break;
        if (waiting(&in->stored).size == 0 && !read_more(in)) {
            if (in->inside_member)
                give_up(in, "it is cut off", "the compressed data has no end");
            break;
        }
    }
    in->expanded_size += in->expanded.end - before;
    check_expansion(in);
    return in->expanded.end > before;
}

static bool starts_with(ow_bytes bytes, const char *magic)
{
    return bytes.size >= strlen(magic) && memcmp(bytes.data, magic, strlen(magic)) == 0;
}

/* RFC 8878 3.1. A skippable frame may come first. */
static bool is_zstd(ow_bytes head)
{
    return starts_with(head, "\x28\xB5\x2F\xFD") ||
           (head.size >= MAGIC_SIZE && head.data[0] >> 4 == 5 &&
            starts_with((ow_bytes){head.data + 1, head.size - 1}, "\x2A\x4D\x18"));
}

static void detect_compression(stream *in)
{
    ow_bytes head = stream_peek(in, MAGIC_SIZE);
    bool ready = true;
    if (starts_with(head, "\x1F\x8B")) {
        in->expand = expand_gzip;
        ready = inflateInit2(&in->gzip, GZIP_WINDOW_BITS) == Z_OK;
    } else if (is_zstd(head)) {
        in->expand = expand_zstd;
        in->zstd = ZSTD_createDStream();
        ready = in->zstd != NULL;
    }
    if (in->expand)
        in->expanded = buffer_new();
    if (!ready)
        give_up(in, "it cannot be decompressed", strerror(ENOMEM));
}

static bool refuse_other_packing(stream *in, problem *why)
{
    static const struct {
        const char *magic, *format, *command;
    } packings[] = {
        {"\xFD\x37zX", "xz", "xz -dc"},
        {"BZh", "bzip2", "bzip2 -dc"},
        {"\x04\x22\x4D\x18", "lz4", "lz4 -dc"},
        {"PK\x03\x04", "zip", "unzip -p"},
    };
    for (size_t i = 0; i < COUNT_OF(packings) && !in->expand; i++)
        if (starts_with(waiting(&in->stored), packings[i].magic))
            return fail(why,
                        "%s is packed with %s; only gzip and zstd are read directly.\n"
                        "Unpack it first, or pipe `%s FILE` into this command and name - as "
                        "the source.",
                        in->name, packings[i].format, packings[i].command);
    return true;
}

static stream *stream_new(const char *name, int fd)
{
    stream *in = mem_zeroed(1, sizeof *in);
    in->name = mem_string(name);
    in->fd = fd;
    in->stored = buffer_new();
    return in;
}

static bool start_file(stream *in, problem *why)
{
    struct stat status;
    if (in->fd < 0 || fstat(in->fd, &status) != 0)
        return fail(why, "Cannot open %s: %s.\nCheck the file's name and permissions.", in->name,
                    strerror(errno));
    if (S_ISDIR(status.st_mode))
        return fail(why, "%s is a directory.\nName the files in it.", in->name);
    in->regular = S_ISREG(status.st_mode);
    in->progress.total = in->regular ? (uint64_t)status.st_size : 0;
    detect_compression(in);
    return refuse_other_packing(in, why);
}

stream *stream_open(const char *path, problem *why)
{
    bool standard = strcmp(path, "-") == 0;
    stream *in = stream_new(standard ? "standard input" : path, -1);
    in->fd = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (!start_file(in, why)) {
        stream_close(in);
        return NULL;
    }
    in->regular &= !standard;
    return in;
}

stream *stream_over(const char *name, ow_bytes bytes)
{
    stream *in = stream_new(name, -1);
    in->memory = ow_cursor_over(bytes);
    in->progress.total = bytes.size;
    detect_compression(in);
    return in;
}

void stream_close(stream *in)
{
    if (!in)
        return;
    if (in->fd >= 0)
        close(in->fd);
    if (in->expand == expand_gzip)
        inflateEnd(&in->gzip);
    ZSTD_freeDStream(in->zstd);
    free(in->stored.data);
    free(in->expanded.data);
    free(in->name);
    free(in);
}

const char *stream_name(const stream *in)
{
    return in->name;
}

bool stream_is_plain_file(const stream *in)
{
    return in->regular && !in->expand;
}

ow_bytes stream_peek(stream *in, size_t size)
{
    const buffer *held = in->expand ? &in->expanded : &in->stored;
    while (waiting(held).size < size && (in->expand ? expand_more(in) : read_more(in)))
        continue;
    return waiting(held);
}

void stream_consume(stream *in, size_t size)
{
    buffer *held = in->expand ? &in->expanded : &in->stored;
    held->start += MIN(size, waiting(held).size);
}

stream_progress stream_progress_of(const stream *in)
{
    return in->progress;
}

const char *stream_error(const stream *in)
{
    return in->failed ? in->error.message : NULL;
}
