/* A router's text: alone, and as two files cut from it with a process chosen. */
#include "db/ingest/dump.h"
#include "tests/support/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    reader_options options = {.process = size % 8 == 0 ? "1,ov2" : NULL};
    size_t cut = size % 4 == 0 ? size / 2 : size;
    problem why;
    dump_recognise((ow_bytes){data, size});
    reader *texts = dump_reader_open(stream_over("first", (ow_bytes){data, cut}), &options, &why);
    if (texts && cut < size)
        dump_reader_add(texts, stream_over("second", (ow_bytes){data + cut, size - cut}), &why);
    exercise_reader(texts);
    return 0;
}
