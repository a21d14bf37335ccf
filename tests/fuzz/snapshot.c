/* A JSON snapshot, on to the database and SPF. */
#include "db/ingest/snapshot.h"
#include "tests/support/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ow_bytes file = {data, size};
    name_table names = {0};
    problem why;
    if (snapshot_recognise(file))
        exercise_reader(snapshot_reader_open(stream_over("snapshot", file),
                                             &(reader_options){.names = &names}, &why));
    names_free(&names);
    return 0;
}
