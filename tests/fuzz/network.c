/*
 * A network's history, through all that reasons about one: the log, a router's routes over time,
 * the audit, paths, what-if and the sweep. Each LSA follows a byte with its dialect, area and
 * delay.
 */
#include "db/audit/topology/topology.h"
#include "db/route/history.h"
#include "db/route/journal.h"
#include "db/route/rivals.h"
#include "db/route/sweep.h"
#include "db/route/trace.h"
#include "db/route/whatif.h"
#include "tests/support/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { FOLLOWED_ROUTER = 0x0AFF0004 };

/* A fuzzer cannot hit on a checksum, so a bad one is let pass. */
static bool next_observation(ow_cursor *in, observation *seen)
{
    static const uint8_t instances[][2] = {{2, 0}, {3, 0}, {3, 64}, {2, 0}};
    while (in->left) {
        uint8_t place = ow_read_u8(in);
        seen->instance = instance_of(instances[place & 3][0], instances[place & 3][1]);
        seen->area = place >> 2 & 7;
        seen->time += place >> 5 ? SECOND << (place >> 5) * 3 / 2 : 0;
        ow_error error;
        ow_lsa_read(ow_rest(in), instance_dialect(seen->instance), &seen->lsa, &error);
        ow_skip(in, seen->lsa.bytes.size);
        if (error.code == OW_OK || error.code == OW_BAD_LSA_CHECKSUM)
            return true;
    }
    return false;
}

static void ignore_event(void *context, const network_event *event)
{
    (void)context;
    (void)event;
}

static void audit(const lsdb *db, const route_domain *domain, const lsa_history *past)
{
    shortfalls missing = completeness_judge(db, domain, NULL);
    findings found = {0};
    topology_audit(&(topology_evidence){domain, &missing, NULL, past}, &found);
    findings_free(&found);
    shortfalls_free(&missing);
}

static void follow(const route_domain *domain, uint32_t root, const ow_prefix *target)
{
    trace paths = trace_follow(domain, root, target);
    trace_free(&paths);
    route_table *table = route_table_new(domain);
    route_compute(table, root);
    rivals others = rivals_for(table, target);
    rivals_free(&others);
    route_table_free(table);
}

static void predict(const lsdb *db, const route_domain *domain, size_t pick)
{
    uint32_t routers = domain->routers.count;
    const ow_prefix *subnet = domain_prefix(domain, (uint32_t)(pick % domain->prefixes.count));
    uint32_t near = domain->routers.at[pick % routers].id;
    uint32_t far = domain->routers.at[(pick + 1) % routers].id;
    const whatif_change changes[] = {
        {WHATIF_FAIL_LINK, .link.subnet = *subnet},
        {WHATIF_FAIL_ROUTER, domain->routers.at[pick / 7 % routers].id},
        {WHATIF_SET_COST, near, {.ends = {near, far}}, 1},
    };
    bool matched[COUNT_OF(changes)] = {0};
    assumptions assumed = {0};
    route_domain *future =
        whatif_predict(domain, changes, COUNT_OF(changes), matched, NULL, &assumed);
    network_events events = events_between(domain, future, NULL);
    audit(db, future, NULL);
    events_free(&events);
    assumptions_free(&assumed);
    domain_free(future);

    follow(domain, (uint32_t)(pick % routers), subnet);
    failure_impacts impacts;
    sweep_run(domain, NULL, &impacts);
    failure_impacts_free(&impacts);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ow_cursor in = ow_cursor_over((ow_bytes){data, size});
    observation seen = {OBSERVED_LSA, .link = "link"};
    if (!next_observation(&in, &seen))
        return 0;
    instance_id instance = seen.instance;
    lsdb *db = lsdb_new();
    journal *log = journal_new(db, NULL, ignore_event, NULL);
    lsa_history *past = history_new(db);
    route_history *routes = route_history_new(db, instance, FOLLOWED_ROUTER, NULL, NULL);
    do {
        if (seen.time > lsdb_now(db))
            route_history_catch_up(routes);
        lsdb_observe(db, &seen);
    } while (next_observation(&in, &seen));
    journal_settle(log);

    exercise_database(db);
    route_domain *domain = domain_build(db, instance);
    audit(db, domain, past);
    if (domain->routers.count && domain->prefixes.count)
        predict(db, domain, size);
    domain_free(domain);
    route_history_free(routes);
    history_free(past);
    journal_free(log);
    lsdb_free(db);
    return 0;
}
