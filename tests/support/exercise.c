#include "tests/support/exercise.h"

#include "db/route/table.h"
#include "tools/common/fields.h"

enum { MAX_ROOTS = 8 };

static void exercise_table(route_table *table, uint32_t root)
{
    next_hops hops = {0};
    route_compute(table, root);
    for (uint32_t prefix = 0; prefix < table->routes.count; prefix++) {
        if (table->routes.at[prefix].type == ROUTE_NONE)
            continue;
        route_list_hops(table, table->routes.at[prefix].hops, &hops);
        route_lookup(table, &domain_prefix(table->domain, prefix)->address);
    }
    vec_free(&hops);
}

static void exercise_instance(const lsdb *db, instance_id instance)
{
    route_domain *domain = domain_build(db, instance);
    route_table *table = route_table_new(domain);
    for (uint32_t root = 0; root < MIN(domain->routers.count, MAX_ROOTS); root++)
        exercise_table(table, root);
    route_table_free(table);
    domain_free(domain);
}

void exercise_database(const lsdb *db)
{
    lsdb_entries entries = lsdb_sorted(db);
    for (uint32_t i = 0; i < entries.count; i++)
        if (i == 0 || entries.at[i]->key.instance != entries.at[i - 1]->key.instance)
            exercise_instance(db, entries.at[i]->key.instance);
    vec_free(&entries);

    name_table names = {0};
    lsdb_host_names(db, &names);
    names_free(&names);
}

static void exercise_observations(const observation *seen, size_t count)
{
    lsdb *db = lsdb_new();
    for (size_t i = 0; i < count; i++)
        lsdb_observe(db, &seen[i]);
    exercise_database(db);
    lsdb_free(db);
}

void exercise_reader(reader *source)
{
    if (!source)
        return;
    lsdb *db = lsdb_new();
    problem why;
    for (observation seen; source->next(source, &seen, &why) == READ_ONE;)
        lsdb_observe(db, &seen);
    source->close(source);
    exercise_database(db);
    lsdb_free(db);
}

/* A fuzzer cannot hit on a checksum, so an LSA with no other fault goes on as if it were good. */
static void exercise_update(const ow_packet *packet, FILE *sink)
{
    VEC(observation) seen = {0};
    string summary = {0};
    ow_update update = ow_update_body(packet);
    ow_error error;
    for (ow_lsa lsa; ow_next_lsa(&update, &lsa, &error);) {
        if (error.code != OW_OK && error.code != OW_BAD_LSA_CHECKSUM)
            continue;
        fields_lsa_summary(&summary, &lsa);
        fields_lsa_body_text(sink, &lsa, true, 0);
        instance_id instance = instance_of(packet->version, packet->instance);
        vec_push(&seen, (observation){OBSERVED_LSA, 0, instance, lsa.header.sequence & 1, "link",
                                      packet->router, lsa});
    }
    exercise_observations(seen.at, seen.count);
    vec_free(&summary);
    vec_free(&seen);
}

void exercise_payload(ow_bytes payload)
{
    FILE *sink = fopencookie(NULL, "w", (cookie_io_functions_t){0});
    fields_packet_text(sink, payload, &(ow_packet_checks){OW_CHECKSUM_GOOD}, 0);
    ow_packet packet;
    if (ow_packet_read(payload, &packet, NULL) && packet.type == OW_LS_UPDATE)
        exercise_update(&packet, sink);
    fclose(sink);
}
