/* JSON for --encode: what it gives is signed, must survive another trip, and goes on to SPF. */
#include "db/ingest/json_values.h"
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
    json_values values = {stream_over("fuzz", (ow_bytes){data, size})};
    problem why;
    for (json_t *value; json_values_next(&values, &value, &why) == READ_ONE; json_decref(value))
        encode(value);
    stream_close(values.in);
    return 0;
}
