/* The sweep updates trees and routes in place; here it is held to computing everything again. */
#include "db/base/text.h"
#include "db/route/record.h"
#include "db/route/sweep.h"
#include "db/route/walk.h"
#include "db/route/whatif.h"
#include "tests/support/lab.h"
#include "tests/support/model.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

static whatif_change change_for(const route_domain *domain, failure failed)
{
    if (failed.kind == FAILURE_ROUTER)
        return (whatif_change){WHATIF_FAIL_ROUTER, domain->routers.at[failed.index].id};
    const domain_area *area = &domain->areas.at[failed.area];
    whatif_change change = {WHATIF_FAIL_LINK};
    if (failed.kind == FAILURE_NETWORK) {
        change.link.subnet = *domain_prefix(domain, area->vertices.at[failed.index].prefix);
        return change;
    }
    const domain_edge *edge = &area->edges.at[failed.index];
    change.link.ends[0] = domain->routers.at[area->vertices.at[edge->from].router].id;
    if (edge->prefix == NONE)
        change.link.ends[1] = domain->routers.at[area->vertices.at[edge->to].router].id;
    else
        change.link.subnet = *domain_prefix(domain, edge->prefix);
    return change;
}

static bool is_attached_to_failure(const route_domain *after, uint32_t prefix)
{
    for_each (const domain_area, area, &after->areas)
        for_each (const domain_stub, stub, &area->stubs)
            if (stub->prefix == prefix && (stub->down || area->vertices.at[stub->vertex].down))
                return true;
    return false;
}

static bool has_moved(const route_table *before, const route_table *after, uint32_t prefix)
{
    route_record a = {0};
    route_record b = {0};
    record_take(&a, before, &before->routes.at[prefix]);
    record_take(&b, after, &after->routes.at[prefix]);
    bool moved = record_differences(&a, &b) != 0;
    vec_free(&a.hops);
    vec_free(&b.hops);
    return moved;
}

static bool is_listed_as_lost(const failure_impact *impact, uint32_t root, uint32_t prefix)
{
    for_each (const loss, lost, &impact->losses)
        if (u32_vec_has(&lost->routers, root))
            for_each (const uint32_t, listed, &lost->prefixes)
                if (*listed == prefix)
                    return true;
    return false;
}

static void compare_tables(const route_table *before, const route_table *after,
                           const failure_impact *claimed, failure_impact *found)
{
    for_each (const uint32_t, prefix, &before->domain->prefix_order) {
        const route *a = &before->routes.at[*prefix];
        const route *b = &after->routes.at[*prefix];
        if (a->type == ROUTE_NONE || a->discard)
            continue;
        if (b->type == ROUTE_NONE || b->discard) {
            if (!is_attached_to_failure(after->domain, *prefix))
                found->routes_lost += is_listed_as_lost(claimed, before->root, *prefix) ? 1 : NONE;
            continue;
        }
        found->routes_moved += has_moved(before, after, *prefix);
        if (b->cost > a->cost + found->worst_rise) {
            found->worst_rise = b->cost - a->cost;
            found->worst_router = before->root;
            found->worst_prefix = *prefix;
        }
    }
}

static void check_impact(const route_domain *domain, route_table **tables,
                         const failure_impact *claimed, const char *name)
{
    whatif_change change = change_for(domain, claimed->failed);
    bool matched = false;
    route_domain *future = whatif_predict(domain, &change, 1, &matched, NULL, NULL);
    assert_true(matched);
    route_table *after = route_table_new(future);
    failure_impact found = {0};
    for (uint32_t root = 0; root < domain->routers.count; root++) {
        route_compute(after, root);
        if (!router_is_down(future, root))
            compare_tables(tables[root], after, claimed, &found);
    }
    if (found.routes_lost != claimed->routes_lost || found.routes_moved != claimed->routes_moved ||
        found.worst_rise != claimed->worst_rise || found.worst_router != claimed->worst_router ||
        found.worst_prefix != claimed->worst_prefix)
        fail_msg("%s, failure %d of %u in area %d: lost, moved and rise are %u %u %u, not %u %u %u",
                 name, claimed->failed.kind, claimed->failed.index, (int)claimed->failed.area,
                 (unsigned)claimed->routes_lost, (unsigned)claimed->routes_moved,
                 (unsigned)claimed->worst_rise, (unsigned)found.routes_lost,
                 (unsigned)found.routes_moved, (unsigned)found.worst_rise);
    route_table_free(after);
    domain_free(future);
}

/* Frees the domain. */
static void check_sweep(route_domain *domain, const char *name)
{
    route_table **tables = mem_zeroed(domain->routers.count, sizeof *tables);
    for (uint32_t root = 0; root < domain->routers.count; root++)
        route_compute(tables[root] = route_table_new(domain), root);
    failure_impacts impacts;
    assert_true(sweep_run(domain, NULL, &impacts));
    assert_true(impacts.count >= domain->routers.count);
    for_each (const failure_impact, impact, &impacts)
        check_impact(domain, tables, impact, name);
    failure_impacts_free(&impacts);
    for (uint32_t root = 0; root < domain->routers.count; root++)
        route_table_free(tables[root]);
    free(tables);
    domain_free(domain);
}

static route_domain *generated(model_shape shape, ow_dialect dialect)
{
    model net = model_generate(&shape);
    lsdb *db = model_database(&net, dialect);
    route_domain *domain = domain_build(db, lab_instance(dialect));
    lsdb_free(db);
    model_free(&net);
    return domain;
}

/* What a well-run network lacks: free links, routers that refuse transit, filters, odd settings. */
static void roughen(route_domain *domain, uint64_t seed)
{
    for_each (domain_router, router, &domain->routers)
        router->settings = (router_settings){random_below(&seed, 3) == 0, random_below(&seed, 2),
                                             random_below(&seed, 4)};
    for_each (domain_area, area, &domain->areas) {
        area->vertices.at[random_below(&seed, area->router_count)].no_transit = true;
        for_each (domain_edge, edge, &area->edges)
            if (edge->kind != EDGE_MEMBER)
                edge->cost = random_below(&seed, 60) ? 1 + random_below(&seed, 3) : 0;
        for_each (domain_summary, summary, &area->summaries)
            if (random_below(&seed, 20) == 0)
                *summary = area->summaries.at[--area->summaries.count];
    }
    domain_index(domain);
}

/* The first two routers border on area 1: their first link becomes a virtual one through it. */
static void add_virtual_link(route_domain *domain)
{
    domain_edge *edges = domain->areas.at[0].edges.at;
    assert_true(edges[0].to == 1 && edges[0].kind == EDGE_POINT_TO_POINT);
    edges[0].kind = edges[edges[0].back].kind = EDGE_VIRTUAL;
    for (uint32_t router = 0; router < 2; router++)
        domain->areas.at[1].vertices.at[domain_vertex_of(domain, router, 1)].flags |= OW_ROUTER_V;
}

static void check_generated(model_shape shape, uint32_t seeds, bool is_rough)
{
    const char *more = getenv("OSPFKIT_SEEDS");
    seeds = more ? (uint32_t)strtoul(more, NULL, 10) : seeds;
    for (shape.seed = 1; shape.seed <= seeds; shape.seed++) {
        route_domain *domain = generated(shape, shape.seed % 2 ? OW_V2 : OW_V3);
        if (is_rough && shape.areas)
            add_virtual_link(domain);
        if (is_rough)
            roughen(domain, shape.seed);
        char *name = mem_format("seed %u", (unsigned)shape.seed);
        check_sweep(domain, name);
        free(name);
    }
}

TEST(equals_recomputing_in_one_area)
{
    check_generated((model_shape){.routers = 24, .links = 50, .lans = 3, .externals = 20}, 4,
                    false);
    check_generated((model_shape){.routers = 16, .links = 15, .lans = 1}, 4, false);
}

TEST(equals_recomputing_in_areas_of_every_kind)
{
    check_generated((model_shape){0, .routers = 28, 48, .lans = 3, .areas = 5, 20}, 2, false);
    check_generated((model_shape){0, .routers = 24, 24, .lans = 2, .areas = 5, 20}, 2, false);
}

TEST(equals_recomputing_in_ill_kept_networks)
{
    check_generated((model_shape){.routers = 20, .links = 36, .lans = 3, .externals = 8}, 6, true);
    check_generated((model_shape){0, .routers = 24, 40, .lans = 3, .areas = 5, 20}, 2, true);
    check_generated((model_shape){0, .routers = 14, 24, .lans = 0, .areas = 1, 8}, 12, true);
}

/* RFC 2328 Figure 17, with a second way through the transit area and an area beyond router 1. */
TEST(equals_recomputing_across_virtual_links)
{
    static const char TRANSIT[] =
        "lan 10.0.0.0/24 4:100 5:20; link 1 6 10 10.0.16.0/30; virtual 1 4 2\n"
        "summary 1 10.1.12.0/30 1; summary 4 10.1.24.0/30 1; summary 1 10.2.0.0/30 5\n"
        "external 6 172.16.0.0/16 E1 5\n"
        "area 1; link 1 2 1 10.1.12.0/30; link 2 4 1 10.1.24.0/30; link 1 3 1 10.1.13.0/30\n"
        "link 3 5 1 10.1.35.0/30; link 3 4 4; flags 1 BV; flags 4 BV\n"
        "summary 4 10.0.0.0/24 100; summary 5 10.0.0.0/24 20; summary 1 10.0.16.0/30 10\n"
        "summary 1 10.2.0.0/30 5; asbr 1 6 10\n"
        "area 2; link 1 7 5 10.2.0.0/30; summary 1 10.0.0.0/24 22; asbr 1 6 10";
    check_sweep(lab_domain(OW_V2, TRANSIT), "OSPFv2");
    check_sweep(lab_domain(OW_V3_IPV4, TRANSIT), "OSPFv3");
}

/* More equal-cost hops than a bit mask holds. */
TEST(equals_recomputing_with_many_next_hops)
{
    string text = {0};
    string_add(&text, "stub 2 10.9.0.0/24 1");
    for (unsigned link = 0; link < 70; link++)
        string_add(&text, "; link 1 %u 1 10.0.%u.0/30", 3 + link % 2, link);
    string_add(&text, "; link 3 2 1; link 4 2 1; link 2 5 1 10.1.0.0/30");
    check_sweep(lab_domain(OW_V2, string_text(&text)), "70 links");
    vec_free(&text);
}

TEST(ranks_a_cut_router_first_and_says_who_loses_what)
{
    route_domain *domain = lab_domain(
        OW_V2, "link 1 2 1; link 2 3 1; stub 1 10.1.0.0/24 1; stub 2 10.2.0.0/24 1\n"
               "stub 3 10.3.0.0/24 1; link 3 4 1; link 2 4 5; external 2 172.16.0.0/16 E2 1");
    failure_impacts impacts;
    assert_true(sweep_run(domain, NULL, &impacts));
    assert_int_equal(impacts.count, 4 + 4);
    /* Either way router 1 loses three prefixes, and the others lose its one; but 2's own is
     * excused. */
    const failure_impact *worst = &impacts.at[0];
    assert_int_equal(worst->failed.kind, FAILURE_LINK);
    assert_int_equal(worst->routes_lost, 3 + 3);
    worst = &impacts.at[1];
    assert_int_equal(worst->failed.kind, FAILURE_ROUTER);
    assert_int_equal(domain->routers.at[worst->failed.index].id, lab_id(2));
    assert_int_equal(worst->routes_lost, 2 + 2 * 2);
    assert_int_equal(worst->routers_losing, 3);
    assert_int_equal(worst->prefixes_lost, 3);
    assert_int_equal(worst->losses.count, 2);
    assert_int_equal(worst->losses.at[1].routers.count, 2);
    failure_impacts_free(&impacts);
    domain_free(domain);
}

static bool refuse(void *context, uint64_t done, uint64_t total)
{
    assert_in_range(done, 0, total);
    *(bool *)context = true;
    return false;
}

TEST(stops_when_the_watcher_says_so)
{
    route_domain *domain = generated((model_shape){1, .routers = 30, .links = 90}, OW_V2);
    bool asked = false;
    failure_impacts impacts;
    bool done = sweep_run(domain, &(watcher){refuse, &asked}, &impacts);
    assert_true(asked);
    assert_false(done);
    assert_int_equal(impacts.count, 0);
    domain_free(domain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equals_recomputing_in_one_area),
        cmocka_unit_test(equals_recomputing_in_areas_of_every_kind),
        cmocka_unit_test(equals_recomputing_in_ill_kept_networks),
        cmocka_unit_test(equals_recomputing_across_virtual_links),
        cmocka_unit_test(equals_recomputing_with_many_next_hops),
        cmocka_unit_test(ranks_a_cut_router_first_and_says_who_loses_what),
        cmocka_unit_test(stops_when_the_watcher_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
