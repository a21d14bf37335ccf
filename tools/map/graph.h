/*
 * Charts in other programs' formats. All instances go into one graph; where there are several, a
 * node's ID starts with its instance and a space.
 */
#pragma once

#include "tools/map/chart.h"

/* For Graphviz: undirected, with the cost and address at each end of a link. */
void graph_write_dot(const charts *maps, FILE *out);

/* For networkx, Gephi and yEd: an edge for each direction, with its `cost`. */
void graph_write_graphml(const charts *maps, FILE *out);
