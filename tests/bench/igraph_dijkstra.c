/*
 * A peer: prints the seconds that igraph takes for one root's distances in a source's first area,
 * with a call for each root, and with one for many, which builds its adjacency lists only once.
 */
#include "db/route/domain.h"
#include "tests/bench/probe.h"

#include <igraph/igraph.h>

enum { SAMPLE = 500 };

static double seconds_for_a_root(const igraph_t *graph, const igraph_vector_t *costs,
                                 igraph_integer_t roots, igraph_integer_t at_once)
{
    igraph_matrix_t distances;
    igraph_matrix_init(&distances, 0, 0);
    double start = probe_seconds();
    for (igraph_integer_t root = 0; root < roots; root += at_once)
        igraph_distances_dijkstra(graph, &distances, igraph_vss_range(root, root + at_once),
                                  igraph_vss_all(), costs, IGRAPH_OUT);
    double seconds = probe_seconds() - start;
    igraph_matrix_destroy(&distances);
    return seconds / (double)roots;
}

int main(int argc, char **argv)
{
    input *in = probe_load(argc, argv);
    route_domain *domain = domain_build(in->db, probe_instance(in));
    const domain_area *area = domain->areas.at;

    igraph_vector_int_t ends;
    igraph_vector_t costs;
    igraph_vector_int_init(&ends, 0);
    igraph_vector_init(&costs, 0);
    for_each (const uint32_t, number, &area->arc_edges) {
        const domain_edge *edge = &area->edges.at[*number];
        igraph_vector_int_push_back(&ends, edge->from);
        igraph_vector_int_push_back(&ends, edge->to);
        igraph_vector_push_back(&costs, edge->cost);
    }
    igraph_t graph;
    igraph_create(&graph, &ends, area->vertices.count, IGRAPH_DIRECTED);
    igraph_integer_t roots = MIN(area->vertices.count, SAMPLE);
    printf("%.9f ", seconds_for_a_root(&graph, &costs, roots, 1));
    printf("%.9f\n", seconds_for_a_root(&graph, &costs, roots, roots));

    igraph_destroy(&graph);
    igraph_vector_destroy(&costs);
    igraph_vector_int_destroy(&ends);
    domain_free(domain);
    input_free(in);
    return EXIT_DONE;
}
