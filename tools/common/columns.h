/* Text in aligned columns. Cells are made safe for a terminal. */
#pragma once

#include "db/base/text.h"

#include <stdio.h>

enum { MAX_COLUMNS = 16 };

typedef struct columns {
    uint32_t count;
    bool right[MAX_COLUMNS];
    bool used[MAX_COLUMNS];
    uint32_t width[MAX_COLUMNS];
    uint32_t cell_count;
    string cells; /* each ends with a zero byte */
    string scratch;
} columns;

/* Titles are set apart by '|'; one that starts with '>' is aligned right: "Prefix|>Cost". */
columns columns_new(const char *titles);

/* Adds the next cell; a row ends when it is full. */
void columns_add(columns *grid, const char *format, ...) PRINTF_LIKE(2, 3);
void columns_skip(columns *grid, uint32_t cells);

/* Prints and frees. Leaves out columns in which every cell is empty. */
void columns_print(columns *grid, FILE *out, int indent);
