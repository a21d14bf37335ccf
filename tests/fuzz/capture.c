/* A capture file, compressed or not: as a source, and merged with itself into the audit. */
#include "db/ingest/capture.h"
#include "tests/support/exercise.h"
#include "tests/support/overhear.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ow_bytes file = {data, size};
    reader_options options = {0};
    problem why;
    exercise_reader(capture_reader_open(stream_over("whole", file), &options, &why));

    capture *cap = capture_new(&options, &why);
    capture_add(cap, stream_over("whole", file), &why);
    capture_add(cap, stream_over("half", (ow_bytes){data, size / 2}), &why);
    overhearer listener = overhear_begin();
    for (captured_packet packet; capture_next(cap, &packet, &why) == READ_ONE;)
        overhear(&listener, &packet);
    overhear_end(&listener);
    capture_explain_emptiness(cap, &why);
    capture_free(cap);
    return 0;
}
