#include "db/ingest/lines.h"

#include <ctype.h>

enum {
    ESCAPE = 0x1B,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT_CHARACTER = 0xFFFD,
    MAX_CHARACTER_SIZE = 4,
    SNIFF_SIZE = 512,
};

/* Decoding */

static uint32_t read_unit(ow_cursor *in, text_encoding encoding)
{
    uint32_t unit = 0;
    for (unsigned i = 0; i < encoding.unit_size; i++) {
        unsigned place = encoding.big_endian ? encoding.unit_size - 1 - i : i;
        unit |= (uint32_t)ow_read_u8(in) << 8 * place;
    }
    return unit;
}

/* A wide encoding shows by its byte-order mark, or else by most of its units being ASCII. */
static bool is_encoded_as(ow_bytes head, text_encoding encoding)
{
    ow_cursor in = ow_cursor_over((ow_bytes){head.data, MIN(head.size, SNIFF_SIZE)});
    size_t units = 0, ascii = 0;
    while (in.left >= encoding.unit_size) {
        uint32_t unit = read_unit(&in, encoding);
        if (units++ == 0 && unit == BYTE_ORDER_MARK)
            return true;
        ascii += unit > 0 && unit < 0x80;
    }
    return ascii > units / 2;
}

static text_encoding encoding_of(ow_bytes head)
{
    static const text_encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(wide); i++)
        if (is_encoded_as(head, wide[i]))
            return wide[i];
    return (text_encoding){1, false};
}

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_0x80[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t read_character(ow_cursor *in, text_encoding encoding)
{
    uint32_t code;
    if (encoding.unit_size == 1) {
        size_t size = utf8_decode(in->next, in->left, &code);
        ow_skip(in, size);
        return size ? code : from_windows_1252(ow_read_u8(in));
    }
    code = read_unit(in, encoding);
    ow_cursor after_pair = *in;
    uint32_t low = read_unit(&after_pair, encoding);
    if ((code & ~0x3FFU) == 0xD800 && (low & ~0x3FFU) == 0xDC00) { /* RFC 2781 2.2 */
        *in = after_pair;
        return 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
    }
    bool valid = ow_cursor_ok(in) && code <= 0x10FFFF && (code & ~0x7FFU) != 0xD800;
    return valid ? code : REPLACEMENT_CHARACTER;
}

/* RFC 3629 3. */
static void add_character(string *to, uint32_t code)
{
    static const uint8_t lead[] = {[1] = 0x00, [2] = 0xC0, [3] = 0xE0, [4] = 0xF0};
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t bytes[MAX_CHARACTER_SIZE];
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
    bytes[0] = (uint8_t)(lead[size] | code);
    string_add_bytes(to, bytes, size);
}

bool looks_like_text(ow_bytes head)
{
    text_encoding encoding = encoding_of(head);
    ow_cursor in = ow_cursor_over((ow_bytes){head.data, MIN(head.size, SNIFF_SIZE)});
    size_t characters = 0, odd = 0;
    for (uint32_t code, before = 0; in.left; characters++, before = code) {
        code = read_character(&in, encoding);
        bool from_terminal = (code >= '\a' && code <= '\r') || code == ESCAPE || before == '\r';
        odd += code < ' ' && !from_terminal;
    }
    return characters > 0 && odd <= characters / 32;
}

/* Lines */

line_reader lines_over(stream *in)
{
    return (line_reader){.in = in, .encoding = encoding_of(stream_peek(in, SNIFF_SIZE))};
}

/* Takes the next character, if there is one and it is `wanted` or any will do (NONE). */
static bool take_character(line_reader *lines, uint32_t wanted, uint32_t *code)
{
    ow_bytes ahead = stream_peek(lines->in, MAX_CHARACTER_SIZE);
    if (ahead.size == 0)
        return false;
    ow_cursor in = ow_cursor_over(ahead);
    *code = read_character(&in, lines->encoding);
    if (wanted != NONE && *code != wanted)
        return false;
    stream_consume(lines->in, ahead.size - in.left);
    return true;
}

static void take_plain_ascii(line_reader *lines)
{
    ow_bytes ahead = stream_peek(lines->in, 1);
    size_t size = 0, limit = lines->encoding.unit_size == 1 ? MIN(ahead.size, MAX_LINE_SIZE) : 0;
    while (size < limit && ahead.data[size] >= ' ' && ahead.data[size] < 0x80)
        size++;
    string_add_bytes(&lines->line, ahead.data, size);
    stream_consume(lines->in, size);
}

/* Among line feeds, a lone CR is a pager wiping its prompt: it parts text, but is not counted. */
static void end_line(line_reader *lines, uint32_t end)
{
    bool line_feed = end == '\n' || take_character(lines, '\n', &end);
    lines->saw_line_feed |= line_feed;
    lines->ends_passed += line_feed || !lines->saw_line_feed;
}

char *lines_next(line_reader *lines)
{
    if (lines->line.count > MAX_LINE_SIZE || stream_peek(lines->in, 1).size == 0)
        return NULL;
    lines->line.count = 0;
    lines->number = lines->ends_passed + 1;
    for (uint32_t code;;) {
        take_plain_ascii(lines);
        if (lines->line.count > MAX_LINE_SIZE)
            return NULL;
        lines->unended = !take_character(lines, NONE, &code);
        if (lines->unended)
            return lines->line.at;
        if (code == '\n' || code == '\r') {
            end_line(lines, code);
            return lines->line.at;
        }
        if (code != 0 && code != BYTE_ORDER_MARK)
            add_character(&lines->line, code);
    }
}

bool lines_finish(line_reader *lines, problem *why)
{
    bool too_long = lines->line.count > MAX_LINE_SIZE;
    vec_free(&lines->line);
    if (too_long)
        return fail(why, "%s:%u: the line is longer than %d bytes.\nIs this the right file?",
                    stream_name(lines->in), lines->number, MAX_LINE_SIZE);
    const char *error = stream_error(lines->in);
    return !error || fail(why, "%s: reading stopped after line %u: %s", stream_name(lines->in),
                          lines->number, error);
}

/* Blanks */

/* The size of the blank that `text` starts with, or 0. */
static size_t blank_size(const char *text)
{
    uint32_t code = (uint8_t)*text;
    /* Decoding stops at the terminating NUL, which continues no character. */
    size_t size = code < 0x80 ? 1 : utf8_decode((const uint8_t *)text, MAX_CHARACTER_SIZE, &code);
    bool blank = code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 ||
                 (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000;
    return blank ? size : 0;
}

char *line_trim(char *line)
{
    while (blank_size(line))
        line += blank_size(line);
    char *end = line;
    for (char *at = line; *at;) {
        size_t blank = blank_size(at);
        at += blank ? blank : 1;
        end = blank ? end : at;
    }
    *end = '\0';
    return line;
}

static void squeeze_blanks(char *line)
{
    char *out = line;
    for (const char *at = line; *at;) {
        size_t blank = blank_size(at);
        if (!blank)
            *out++ = *at++;
        else if (out > line && out[-1] != ' ')
            *out++ = ' ';
        at += blank;
    }
    out -= out > line && out[-1] == ' ';
    *out = '\0';
}

/* Terminals */

/* ECMA-48 5.3 to 5.6. `at` follows the ESC; `back` is how far the cursor moves to the left. */
static const char *skip_escape(const char *at, size_t *back)
{
    if (*at == ']')
        return at + strcspn(at, "\a\x1B");
    if (*at == '[') {
        const char *parameters = ++at;
        at += strspn(at, "0123456789:;<=>?");
        if (*at == 'D')
            *back = at == parameters ? 1 : strtoul(parameters, NULL, 10);
    }
    while (*at >= ' ' && *at < '0')
        at++;
    return at + (*at >= '0' && *at <= '~');
}

static void obey_controls(char *line)
{
    char *out = line;
    for (const char *at = line; *at;) {
        uint8_t byte = (uint8_t)*at++;
        size_t back = byte == '\b';
        if (byte == ESCAPE)
            at = skip_escape(at, &back);
        else if ((byte >= ' ' && byte != 0x7F) || byte == '\t')
            *out++ = (char)byte;
        while (back > 0 && out > line)
            back -= (*--out & 0xC0) != 0x80;
    }
    *out = '\0';
}

/* The size of `prompt` at the start of `text`, or 0. In a prompt, # stands for a number. */
static size_t prompt_size(const char *text, const char *prompt)
{
    const char *at = text;
    for (; *prompt; prompt++) {
        size_t size = *prompt == '#' ? strspn(at, "0123456789") : tolower((uint8_t)*at) == *prompt;
        if (size == 0)
            return 0;
        at += size;
    }
    return (size_t)(at - text);
}

static size_t any_prompt_size(const char *text, const char *const *prompts)
{
    size_t size = 0;
    for (; *prompts && size == 0; prompts++)
        size = prompt_size(text, *prompts);
    return size;
}

/* A pager's prompt stays at the start of a line when the codes that wiped it were mangled. */
static char *skip_pager_prompts(char *line)
{
    static const char *const prompts[] = {
        "--more--(#%)",
        "--more--",
        "-- more --",
        "<--- more --->",
        "---- more ----",
        "---(more)---",
        "---(more #%)---",
        "press any key to continue (q to quit)",
        "press q to quit, enter to print next line or any other key to print next page.",
        "lines #-#",
        "(end)",
        NULL};
    static const char *const mangled_codes[] = {" ",   "^h", "^m", "^[", "[#d",
                                                "[#m", "[m", "[k", NULL};
    for (size_t size; (size = any_prompt_size(line, prompts));)
        do
            line += size;
        while ((size = any_prompt_size(line, mangled_codes)));
    return line;
}

/* Editors and pagers spell out the CR of a CRLF, and it is copied so. */
static void drop_spelled_return(char *line)
{
    size_t size = strlen(line);
    if (size >= 2 && strcmp(line + size - 2, "^M") == 0)
        line[size - 2] = '\0';
}

char *line_tidy(char *line)
{
    obey_controls(line);
    drop_spelled_return(line);
    squeeze_blanks(line);
    return skip_pager_prompts(line);
}
