#include "tests/support/exercise.h"

#include "db/route/table.h"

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

void exercise_observations(const observation *seen, size_t count)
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
