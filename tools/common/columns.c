#include "tools/common/columns.h"

#include "tools/common/terminal.h"

static void add_cell(columns *grid, const char *text, size_t size)
{
    uint32_t column = grid->cell_count % grid->count;
    uint32_t start = grid->cells.count;
    string_add_printable(&grid->cells, text, size);
    string_add_bytes(&grid->cells, "", 1);
    uint32_t width = (uint32_t)utf8_length(grid->cells.at + start);
    grid->width[column] = MAX(grid->width[column], width);
    grid->used[column] |= size > 0 && grid->cell_count >= grid->count;
    grid->cell_count++;
}

columns columns_new(const char *titles)
{
    columns grid = {.count = 1};
    for (const char *c = titles; *c && grid.count < MAX_COLUMNS; c++)
        grid.count += *c == '|';
    for (uint32_t column = 0; column < grid.count; column++) {
        grid.right[column] = *titles == '>';
        titles += grid.right[column];
        size_t length = strcspn(titles, "|");
        add_cell(&grid, titles, length);
        titles += length + (titles[length] == '|');
    }
    return grid;
}

void columns_add(columns *grid, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    grid->scratch.count = 0;
    string_add_list(&grid->scratch, format, arguments);
    va_end(arguments);
    add_cell(grid, grid->scratch.at, grid->scratch.count);
}

void columns_skip(columns *grid, uint32_t cells)
{
    while (cells-- > 0)
        add_cell(grid, "", 0);
}

/* Padding is owed until more text follows, so that no line ends in spaces. */
static const char *print_row(const columns *grid, const char *cell, FILE *out, int indent)
{
    int owed = indent;
    for (uint32_t column = 0; column < grid->count; column++, cell += strlen(cell) + 1) {
        if (!grid->used[column])
            continue;
        int slack = (int)(grid->width[column] - utf8_length(cell));
        owed += grid->right[column] ? slack : 0;
        if (*cell) {
            fprintf(out, "%*s%s", owed, "", cell);
            owed = 0;
        }
        owed += 2 + (grid->right[column] ? 0 : slack);
    }
    return cell;
}

void columns_print(columns *grid, FILE *out, int indent)
{
    columns_skip(grid, (grid->count - grid->cell_count % grid->count) % grid->count);
    uint32_t rows = grid->cell_count / grid->count;
    const char *cell = grid->cells.at;
    progress_clear();
    for (uint32_t row = 0; rows > 1 && row < rows; row++) {
        fputs(row ? "" : style_code(out, STYLE_BOLD), out);
        cell = print_row(grid, cell, out, indent);
        fprintf(out, "%s\n", row ? "" : style_code(out, STYLE_PLAIN));
    }
    vec_free(&grid->cells);
    vec_free(&grid->scratch);
}
