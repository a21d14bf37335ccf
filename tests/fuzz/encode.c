/* JSON for --encode: what it gives is signed, must survive another trip, and goes on to SPF. */
#include "db/ingest/json_stream.h"
#include "db/ingest/wire_json.h"
#include "tests/support/exercise.h"
#include "tests/support/wire.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void encode(json_t *object)
{
    static uint8_t buffer[UINT16_MAX];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    char *stray = NULL;
    problem why;
    if (wire_json_packet(object, &wire_source, &wire_destination, &out, &stray, &why)) {
        ow_seal_packet(&out, &(ow_key){.secret = {(const uint8_t *)"key", 3}}, &wire_source);
        if (!wire_round_trips(ow_built(&out)))
            abort();
        exercise_payload(ow_built(&out));
    }
    free(stray);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    json_stream from = {stream_over("fuzz", (ow_bytes){data, size}), 1};
    problem why;
    for (json_t *value; (value = json_stream_value(&from, &why)); json_decref(value))
        encode(value);
    stream_close(from.in);
    return 0;
}
