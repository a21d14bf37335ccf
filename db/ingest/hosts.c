#include "db/ingest/hosts.h"

#include "db/ingest/lines.h"

#include <ospfwire/address.h>

#define ADVICE "Give a router ID and a name on each line, as in: 10.255.0.1 core1"

/* Beside blanks, what a spreadsheet puts between and around its cells. */
static const char separators[] = " ,;|\"";

typedef struct hosts_file {
    name_table *names;
    uint32_t named;
    uint32_t bad_lines;
    uint32_t first_bad_line;
} hosts_file;

static bool is_ipv6(char *word)
{
    ow_address address;
    word[strcspn(word, "%")] = '\0'; /* RFC 4007 11 */
    return ow_parse_address(word, &address);
}

static bool read_entry(hosts_file *file, char *line)
{
    line[strcspn(line, "#")] = '\0';
    char *rest, *word = strtok_r(line, separators, &rest);
    uint32_t router, named_before = file->named;
    if (!word)
        return true;
    if (!ow_parse_id(word, &router))
        return is_ipv6(word);
    for (; (word = strtok_r(NULL, separators, &rest)); file->named++)
        names_add(file->names, router, (ow_bytes){(const uint8_t *)word, strlen(word)});
    return file->named > named_before;
}

static bool read_entries(stream *in, name_table *names, const notifier *notices, problem *why)
{
    hosts_file file = {.names = names};
    line_reader lines = lines_over(in);
    for (char *line; (line = lines_next(&lines));)
        if (!read_entry(&file, line_tidy(line)) && file.bad_lines++ == 0)
            file.first_bad_line = lines.number;
    if (!lines_finish(&lines, why))
        return false;
    if (file.bad_lines && !file.named)
        return fail(why, "%s:%u: this line names no router, nor does any other.\n" ADVICE,
                    stream_name(in), file.first_bad_line);
    if (file.bad_lines)
        notify(notices, NOTICE_WARNING,
               "%s:%u: this line names no router (%u such line%s).\n" ADVICE, stream_name(in),
               file.first_bad_line, file.bad_lines, plural(file.bad_lines));
    return true;
}

bool hosts_read(const char *path, name_table *names, const notifier *notices, problem *why)
{
    stream *in = stream_open(path, why);
    if (!in)
        return false;
    bool ok = read_entries(in, names, notices, why);
    stream_close(in);
    return ok;
}
