/* Where a chart's nodes go. Graphviz decides, run as a program. */
#pragma once

#include "tools/map/chart.h"

/* In Graphviz's points. */
typedef struct position {
    int32_t x;
    int32_t y;
} position;

/* By node; the same chart always gives the same. Release it with free(). Exits if it fails. */
position *layout_chart(const chart *map);
