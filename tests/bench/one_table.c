/* Prints the seconds that it takes to turn LSAs into a graph, and then to compute a first table. */
#include "db/route/table.h"
#include "tests/bench/probe.h"

int main(int argc, char **argv)
{
    input *in = probe_load(argc, argv);
    double start = probe_seconds();
    route_domain *domain = domain_build(in->db, probe_instance(in));
    double built = probe_seconds();
    route_table *table = route_table_new(domain);
    route_compute(table, 0);
    printf("%.9f %.9f\n", built - start, probe_seconds() - built);
    route_table_free(table);
    domain_free(domain);
    input_free(in);
    return EXIT_DONE;
}
