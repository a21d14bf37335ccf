#include "tools/common/findings.h"

#include "db/audit/adjacency/peering.h"
#include "db/audit/topology/topology.h"
#include "tools/common/terminal.h"

#include <errno.h>

enum { SHOWN_OF_A_CODE = 3, SHOWN_FRAMES = 6, INDENT = 4, LINE_WIDTH = 100 };

cli_group findings_group(findings_options *options)
{
    static const cli_option table[] = {
        {"check", 0, CLI_FLAG, offsetof(findings_options, check), NULL,
         "exit with status 1 if there is an error-level finding"},
        {"accept", 0, CLI_LIST, offsetof(findings_options, accept), "CODE[:SUBJECT]",
         "silence the findings with this code, or only the one with this subject"},
        {"accept-file", 0, CLI_LIST, offsetof(findings_options, accept_files), "FILE",
         "the same for each line of FILE; # starts a comment"},
        {"all-findings", 0, CLI_FLAG, offsetof(findings_options, unfolded), NULL,
         "list every finding, not only the first few of each code"},
        {0},
    };
    return (cli_group){"Findings", table, options};
}

/* Accepting. */

typedef VEC(char *) accept_rules;

static void add_rules_of_file(accept_rules *rules, const char *path)
{
    FILE *file = fopen(path, "re");
    char *line = NULL;
    size_t capacity = 0;
    while (file && getline(&line, &capacity, file) >= 0) {
        line[strcspn(line, "#")] = '\0';
        char *rest = line;
        for (const char *word; (word = strtok_r(rest, " \t\r\n", &rest));)
            vec_push(rules, mem_string(word));
    }
    if (!file || ferror(file))
        cli_fail("cannot read the accepted findings in %s: %s.", path, strerror(errno));
    free(line);
    fclose(file);
}

static bool rule_has_code(const char *rule, const char *code)
{
    size_t length = strcspn(rule, ":");
    return strncmp(rule, code, length) == 0 && code[length] == '\0';
}

static bool rule_matches(const char *rule, const finding *found)
{
    const char *colon = strchr(rule, ':');
    return rule_has_code(rule, found->kind->code) &&
           (!colon || strcmp(colon + 1, string_text(&found->subject)) == 0);
}

/* One file may serve every command, so any family's code will do. */
static void check_rule(const char *rule)
{
    const finding_kind *const families[] = {adjacency_finding_kinds, topology_finding_kinds};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (const finding_kind *kind = families[i]; kind->code; kind++)
            if (rule_has_code(rule, kind->code))
                return;
    cli_fail("cannot accept '%.100s': no finding has that code.\n"
             "Write CODE or CODE:SUBJECT, as it stands after the finding's severity.",
             rule);
}

static bool is_accepted(const accept_rules *rules, const finding *found)
{
    for_each (char *const, rule, rules)
        if (rule_matches(*rule, found))
            return true;
    return false;
}

void findings_review(findings *list, findings_options *options)
{
    accept_rules rules = {0};
    for_each (const char *const, rule, &options->accept)
        vec_push(&rules, mem_string(*rule));
    for_each (const char *const, path, &options->accept_files)
        add_rules_of_file(&rules, *path);
    for_each (char *const, rule, &rules)
        check_rule(*rule);

    uint32_t kept = 0;
    for_each (finding, found, list) {
        if (is_accepted(&rules, found))
            finding_free(found);
        else
            list->at[kept++] = *found;
    }
    options->accepted += list->count - kept;
    list->count = kept;
    findings_sort(list);

    for_each (char *, rule, &rules)
        free(*rule);
    vec_free(&rules);
}

int findings_status(const findings *list, const findings_options *options)
{
    return options->check && findings_count(list, SEVERITY_ERROR) ? EXIT_FOUND : EXIT_DONE;
}

/* Text. */

static void print_paragraph(FILE *out, const char *words)
{
    string safe = {0};
    string_add_printable(&safe, words, strlen(words));
    for (const char *rest = string_text(&safe); *rest; rest += strspn(rest, " ")) {
        size_t length = strlen(rest);
        if (length > LINE_WIDTH - INDENT) {
            const char *space = memrchr(rest, ' ', LINE_WIDTH - INDENT + 1);
            length = space ? (size_t)(space - rest) : strcspn(rest, " ");
        }
        fprintf(out, "%*s%.*s\n", INDENT, "", (int)length, rest);
        rest += length;
    }
    vec_free(&safe);
}

static void print_heading(const findings *list, uint32_t accepted, FILE *out)
{
    string counts = {0};
    for (severity level = 0; level < SEVERITY_COUNT; level++) {
        uint32_t count = findings_count(list, level);
        if (count == 0)
            continue;
        string_separate(&counts, ", ");
        string_add(&counts, "%u %s%s", count, severity_name(level),
                   level == SEVERITY_INFO ? "" : plural(count));
    }
    fprintf(out, "%sFindings%s: %s", style_code(out, STYLE_BOLD), style_code(out, STYLE_PLAIN),
            counts.count ? string_text(&counts) : "none");
    if (accepted)
        fprintf(out, " (%u accepted)", accepted);
    fputc('\n', out);
    vec_free(&counts);
}

static void print_place(const finding *found, FILE *out)
{
    string place = {0};
    if (found->instance)
        string_add(&place, "%s", instance_text(found->instance).s);
    if (found->has_area) {
        string_separate(&place, ", ");
        string_add(&place, "area %s", ow_id_text(found->area).s);
    }
    for (uint32_t i = 0; i < MIN(found->frames.count, SHOWN_FRAMES); i++) {
        string_separate(&place, ", ");
        if (i == 0)
            string_add(&place, "frame%s ", plural(found->frames.count));
        string_add(&place, "%ju", (uintmax_t)found->frames.at[i]);
    }
    if (place.count)
        fprintf(out, "  %s(%s%s)%s", style_code(out, STYLE_DIM), string_text(&place),
                found->frames.count > SHOWN_FRAMES ? ", ..." : "", style_code(out, STYLE_PLAIN));
    vec_free(&place);
}

static void print_finding(const finding *found, FILE *out)
{
    static const style styles[SEVERITY_COUNT] = {STYLE_RED, STYLE_YELLOW, STYLE_BOLD};
    string subject = {0};
    string_add_printable(&subject, string_text(&found->subject), found->subject.count);
    fprintf(out, "  %s%s%s %s%s%s", style_code(out, styles[found->severity]),
            severity_name(found->severity), style_code(out, STYLE_PLAIN), found->kind->code,
            subject.count ? ":" : "", string_text(&subject));
    print_place(found, out);
    fputc('\n', out);
    print_paragraph(out, string_text(&found->message));
    vec_free(&subject);
}

/* A run of findings of one kind and severity. Advice that they share is given once. */
static void print_run(const finding *run, uint32_t count, bool unfolded, FILE *out)
{
    uint32_t shown = unfolded || count <= SHOWN_OF_A_CODE + 1 ? count : SHOWN_OF_A_CODE;
    fputc('\n', out);
    for (uint32_t i = 0; i < shown; i++) {
        print_finding(&run[i], out);
        if (i + 1 == shown || strcmp(run[i].advice, run[i + 1].advice) != 0)
            print_paragraph(out, run[i].advice);
    }
    if (shown < count)
        fprintf(out, "  ... and %u more %s; --all-findings lists them.\n", count - shown,
                run->kind->code);
}

void findings_print(const findings *list, const findings_options *options, FILE *out)
{
    print_heading(list, options->accepted, out);
    for (uint32_t first = 0, end = 0; first < list->count; first = end) {
        const finding *run = &list->at[first];
        while (end < list->count && list->at[end].kind == run->kind &&
               list->at[end].severity == run->severity)
            end++;
        print_run(run, end - first, options->unfolded, out);
    }
}

/* JSON. */

static void write_lsa_key(json_writer *json, const lsdb_key *key)
{
    json_open_object(json, NULL);
    if (ow_lsa_scope(instance_dialect(key->instance), key->type) == OW_SCOPE_AS)
        json_put_null(json, "area");
    else
        json_put_id(json, "area", key->area);
    json_put_uint(json, "type", key->type);
    json_put_id(json, "id", key->id);
    json_put_id(json, "advertising_router", key->advertising_router);
    json_close_object(json);
}

static void write_evidence(json_writer *json, const finding *found)
{
    json_open_array(json, "routers");
    for_each (const uint32_t, router, &found->routers)
        json_put_id(json, NULL, *router);
    json_close_array(json);
    json_open_array(json, "prefixes");
    for_each (const ow_prefix, prefix, &found->prefixes)
        json_put_prefix(json, NULL, prefix);
    json_close_array(json);
    json_open_array(json, "frames");
    for_each (const uint64_t, number, &found->frames)
        json_put_uint(json, NULL, *number);
    json_close_array(json);
    json_open_array(json, "lsas");
    for_each (const lsdb_key, key, &found->lsas)
        write_lsa_key(json, key);
    json_close_array(json);
}

void findings_write_json(json_writer *json, const findings *list)
{
    json_open_array(json, "findings");
    for_each (const finding, found, list) {
        json_break(json);
        json_open_object(json, NULL);
        json_put_string(json, "code", found->kind->code);
        json_put_string(json, "subject", string_text(&found->subject));
        json_put_string(json, "severity", severity_name(found->severity));
        json_put_string(json, "message", string_text(&found->message));
        json_put_string(json, "advice", found->advice);
        json_put_string(json, "instance",
                        found->instance ? instance_text(found->instance).s : NULL);
        json_put_string(json, "area", found->has_area ? ow_id_text(found->area).s : NULL);
        write_evidence(json, found);
        json_close_object(json);
    }
    json_close_array(json);
}
