#include "tests/support/overhear.h"

#include "tests/support/exercise.h"

overhearer overhear_begin(void)
{
    return (overhearer){observer_new(), peering_new(), lsdb_new()};
}

/* A fuzzer cannot make checksums fit, so the packet's is taken as good. */
void overhear(overhearer *listener, const captured_packet *packet)
{
    captured_packet mended = *packet;
    mended.checksum = OW_CHECKSUM_GOOD;
    if (captured_intact(&mended))
        peering_see(listener->peers, &mended, (key_check)(mended.ttl % KEY_CHECKS));
    observer_take(listener->watch, &mended);
    for (observation seen; observer_next(listener->watch, &seen);)
        lsdb_observe(listener->db, &seen);
}

void overhear_end(overhearer *listener)
{
    findings found = {0};
    peering_conclude(listener->peers, NULL, &found);
    peering_report_damage(listener->watch, &found);
    observer_report_mixed_domains(listener->watch, NULL);
    exercise_database(listener->db);
    findings_free(&found);
    peering_free(listener->peers);
    observer_free(listener->watch);
    lsdb_free(listener->db);
}
