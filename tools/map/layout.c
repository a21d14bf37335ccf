#include "tools/map/layout.h"

#include <errno.h>
#include <math.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

/* neato draws better, in time that grows with the square of the nodes. */
enum { MAX_NEATO_NODES = 150, POINTS_PER_INCH = 72 };

/* A link, between the ranks of its nodes. */
typedef struct spring {
    uint32_t from;
    uint32_t to;
    bool to_network;
} spring;

static int compare_ids(const void *left, const void *right)
{
    const chart_node *const *a = left, *const *b = right;
    return strverscmp((*a)->id.s, (*b)->id.s);
}

/* By node. The picture must not depend on who is DR, or on the order of links in an LSA. */
static uint32_t *rank_nodes(const chart *map)
{
    VEC(const chart_node *) sorted = {0};
    for_each (const chart_node, node, &map->nodes)
        vec_push(&sorted, node);
    vec_sort(&sorted, compare_ids);
    uint32_t *ranks = mem_zeroed(sorted.count, sizeof *ranks);
    for (uint32_t i = 0; i < sorted.count; i++)
        ranks[sorted.at[i] - map->nodes.at] = i;
    vec_free(&sorted);
    return ranks;
}

static int compare_springs(const void *left, const void *right)
{
    const spring *a = left, *b = right;
    return a->from != b->from ? COMPARE(a->from, b->from) : COMPARE(a->to, b->to);
}

static void write_springs(const chart *map, const uint32_t *ranks, FILE *out)
{
    VEC(spring) springs = {0};
    for_each (const chart_link, link, &map->links)
        if (link->kind != EDGE_VIRTUAL) {
            uint32_t a = ranks[link->ends[0].node], b = ranks[link->ends[1].node];
            vec_push(&springs, (spring){MIN(a, b), MAX(a, b), link->kind == EDGE_TRANSIT});
        }
    vec_sort(&springs, compare_springs);
    for_each (const spring, it, &springs)
        fprintf(out, "%u -- %u%s;\n", it->from, it->to, it->to_network ? " [len=1.5]" : "");
    vec_free(&springs);
}

/* Only numbers go to Graphviz, so no name from the network can upset it. */
static void write_skeleton(const chart *map, const uint32_t *ranks, FILE *out)
{
    fputs("strict graph { start=1; pack=30; node [shape=circle, label=\"\", fixedsize=true];\n",
          out);
    if (map->nodes.count <= MAX_NEATO_NODES)
        fputs("layout=neato; start=self; overlap=prism; overlap_scaling=1; epsilon=0.00001;\n"
              "node [width=1]; edge [len=2.5];\n",
              out);
    else
        fputs("layout=sfdp; overlap=prism; overlap_scaling=-5; repulsiveforce=1.3;\n"
              "node [width=0.9];\n",
              out);
    for (uint32_t n = 0; n < map->nodes.count; n++)
        fprintf(out, "%u;\n", n);
    write_springs(map, ranks, out);
    fputs("}\n", out);
}

static FILE *scratch_file(void)
{
    FILE *file = tmpfile();
    if (!file)
        cli_fail("cannot make a temporary file for Graphviz: %s.", strerror(errno));
    return file;
}

static void run_graphviz(FILE *skeleton, FILE *result)
{
    char program[] = "dot", quiet[] = "-q", format[] = "-Tplain";
    char *words[] = {program, quiet, format, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(skeleton), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(result), STDOUT_FILENO);
    pid_t child;
    int error = posix_spawnp(&child, program, &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        cli_fail("--html needs Graphviz to lay out the map, and cannot run `dot`: %s.\n"
                 "Install the package graphviz.",
                 strerror(error));
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
}

/* Reads lines such as "node 7 1.25 3.5 ...". Returns how many there were. */
static uint32_t read_positions(FILE *result, position *positions, uint32_t count)
{
    static const char start[] = "node ";
    uint32_t placed = 0;
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, result) >= 0) {
        if (strncmp(line, start, strlen(start)) != 0)
            continue;
        char *rest;
        unsigned long node = strtoul(line + strlen(start), &rest, 10);
        double x = strtod(rest, &rest), y = strtod(rest, NULL);
        if (node < count) {
            positions[node] = (position){(int32_t)lround(x * POINTS_PER_INCH),
                                         (int32_t)lround(y * POINTS_PER_INCH)};
            placed++;
        }
    }
    free(line);
    return placed;
}

/* Screens are wide, so the picture is turned until its longest axis lies flat. */
static void lay_flat(position *positions, uint32_t count)
{
    double x = 0, y = 0, xx = 0, yy = 0, xy = 0;
    for (const position *at = positions; at < positions + count; at++) {
        x += at->x;
        y += at->y;
        xx += (double)at->x * at->x;
        yy += (double)at->y * at->y;
        xy += (double)at->x * at->y;
    }
    double angle = atan2(2 * (xy * count - x * y), (xx - yy) * count - x * x + y * y) / 2;
    for (position *at = positions; at < positions + count; at++)
        *at = (position){(int32_t)lround(at->x * cos(angle) + at->y * sin(angle)),
                         (int32_t)lround(at->y * cos(angle) - at->x * sin(angle))};
}

position *layout_chart(const chart *map)
{
    uint32_t count = map->nodes.count, *ranks = rank_nodes(map);
    FILE *skeleton = scratch_file(), *result = scratch_file();
    write_skeleton(map, ranks, skeleton);
    rewind(skeleton);
    run_graphviz(skeleton, result);
    rewind(result);
    position *ranked = mem_zeroed(count, sizeof *ranked);
    if (read_positions(result, ranked, count) != count)
        cli_fail("Graphviz did not lay out the map.\n"
                 "It needs its neato and sfdp engines: `dot -K?` lists those that it has.");
    fclose(skeleton);
    fclose(result);

    lay_flat(ranked, count);
    position *positions = mem_zeroed(count, sizeof *positions);
    for (uint32_t n = 0; n < count; n++)
        positions[n] = ranked[ranks[n]];
    free(ranked);
    free(ranks);
    return positions;
}
