#include "db/ingest/lines.h"
#include "tests/support/unit.h"

#define BYTES(literal) ((ow_bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

static void expect_lines(ow_bytes text, const char *wanted)
{
    stream *in = stream_over("text", text);
    line_reader lines = lines_over(in);
    string found = {0};
    for (const char *line; (line = lines_next(&lines));)
        string_add(&found, "%u:%s%s", lines.number, line, lines.unended ? "" : "|");
    problem why;
    assert_true(lines_finish(&lines, &why));
    assert_string_equal(string_text(&found), wanted);
    vec_free(&found);
    stream_close(in);
}

TEST(lines_end_in_any_manner_and_are_numbered_as_editors_do)
{
    expect_lines(BYTES(""), "");
    expect_lines(BYTES("a\n\nb"), "1:a|2:|3:b");
    expect_lines(BYTES("a\r\nb\r\n"), "1:a|2:b|");
    expect_lines(BYTES("a\rb\r"), "1:a|2:b|");
    expect_lines(BYTES("a\nmore\rb\nc\n"), "1:a|2:more|2:b|3:c|");
}

TEST(every_encoding_becomes_utf8)
{
    const char *wanted = "1:ab\xC3\xA9\xE2\x82\xAC|";
    expect_lines(BYTES("ab\xC3\xA9\xE2\x82\xAC\n"), wanted);
    expect_lines(BYTES("\357\273\277ab\xC3\xA9\xE2\x82\xAC\n"), wanted);
    expect_lines(BYTES("ab\xE9\x80\n"), wanted);
    expect_lines(BYTES("\377\376a\0b\0\xE9\0\xAC\x20\r\0\n\0"), wanted);
    expect_lines(BYTES("\0a\0b\0\xE9\x20\xAC\0\n"), wanted);
    expect_lines(BYTES("\xFF\xFE\0\0a\0\0\0b\0\0\0\xE9\0\0\0\xAC\x20\0\0\n\0\0\0"), wanted);
}

TEST(utf16_pairs_are_joined_and_halves_replaced)
{
    expect_lines(BYTES("\xFE\xFF\xD8\x08\xDF\x45"), "1:\xF0\x92\x8D\x85"); /* RFC 2781 5 */
    expect_lines(BYTES("\xFE\xFF\xD8\x08\0a\0"), "1:\357\277\275a\357\277\275");
}

TEST(a_secret_comes_through_as_it_was_typed)
{
    expect_lines(BYTES("--More--  a\tb\b\x1B[0m\n"), "1:--More--  a\tb\b\x1B[0m|");
    char line[] = "\xC2\xA0\ta  \xC2\xA0z \xE3\x80\x80";
    assert_string_equal(line_trim(line), "a  \xC2\xA0z");
}

TEST(tidying_leaves_what_a_terminal_showed)
{
    static const char *const cases[][2] = {
        {" \ta \xC2\xA0 b ", "a b"},
        {"\x1B[1;31ma\x1B[0m", "a"},
        {"\x1B]0;title\az", "z"},
        {"\x1B]0;title\x1B\\z", "z"},
        {"a\xC3\xA9\bz", "az"},
        {"\b\bz\x1B", "z"},
        {"abc\x1B[2Dz", "az"},
        {"--More--(45%) z", "z"},
        {" --More-- ^H^H^H   ^H^H^Hz", "z"},
        {"  ---- More ----[42D    [42D z", "z"},
        {"[kernel] --More--", "[kernel] --More--"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *line = mem_string(cases[i][0]);
        assert_string_equal(line_tidy(line), cases[i][1]);
        free(line);
    }
}

TEST(text_is_told_from_other_bytes)
{
    assert_true(looks_like_text(BYTES("r1#\r\0\r\0\x1B[K\b\xE9")));
    assert_true(looks_like_text(BYTES("r\0001\0#\0")));
    assert_false(looks_like_text(BYTES("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\1\0")));
    assert_false(looks_like_text(BYTES("")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_end_in_any_manner_and_are_numbered_as_editors_do),
        cmocka_unit_test(every_encoding_becomes_utf8),
        cmocka_unit_test(utf16_pairs_are_joined_and_halves_replaced),
        cmocka_unit_test(a_secret_comes_through_as_it_was_typed),
        cmocka_unit_test(tidying_leaves_what_a_terminal_showed),
        cmocka_unit_test(text_is_told_from_other_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
