/* An IP payload: shown, verified, taken through JSON and back, and on to the database and SPF. */
#include "tests/support/exercise.h"
#include "tests/support/wire.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ow_bytes payload = {data, size};
    ow_key key = {.secret = {(const uint8_t *)"key", 3}};
    ow_packet packet;
    if (ow_packet_read(payload, &packet, NULL) &&
        ow_verify_packet(&packet, &key, &wire_source) == OW_NOT_VERIFIED &&
        ow_verify_lls(&packet, &key, &wire_source))
        abort();
    if (!wire_round_trips(payload))
        abort();
    ow_password_field(payload);
    exercise_payload(payload);
    return 0;
}
