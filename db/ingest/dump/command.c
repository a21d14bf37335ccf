#include "db/ingest/dump/command.h"

#include <ctype.h>
#include <strings.h>

/* What follows "r1#", "user@r1>", "<R1>", "[~R1]" or "user@host:~$", or null. */
static const char *skip_prompt(const char *line, label *host)
{
    size_t size = strcspn(line, " #>]$");
    if (size == 0 || !line[size] || line[size] == ' ' || (line[size] == ']' && *line != '['))
        return NULL;
    const char *name = line + strspn(line, "<[~*");
    const char *user_end = memchr(line, '@', size);
    name = user_end ? user_end + 1 : name;
    if (isdigit((uint8_t)*name) && name > line && !user_end)
        return NULL; /* a syslog priority */
    *host = label_of((span){name, strcspn(name, "(#>]$")});
    if (strcmp(host->s, "bird") == 0) /* alike on every router */
        *host = (label){0};
    return line + size + 1;
}

static bool next_word(const char **text, label *word)
{
    *text += strspn(*text, " \"'");
    size_t size = **text == '|' ? 1 : strcspn(*text, " \"'|");
    *word = label_of((span){*text, size});
    *text += size;
    return size > 0;
}

static bool abbreviates(const label *word, const char *keyword, size_t least)
{
    return strlen(word->s) >= least && strncasecmp(word->s, keyword, strlen(word->s)) == 0;
}

static bool abbreviates_any(const label *word, const char *const *keywords, size_t least)
{
    for (; *keywords; keywords++)
        if (abbreviates(word, *keywords, least))
            return true;
    return false;
}

static kind_set kinds_named(const label *word)
{
    static const struct {
        const char *keyword;
        ow_lsa_kind kind;
    } keywords[] = {
        {"router", OW_LSA_ROUTER},
        {"network", OW_LSA_NETWORK},
        {"summary", OW_LSA_SUMMARY},
        {"netsummary", OW_LSA_SUMMARY},
        {"inter-prefix", OW_LSA_SUMMARY},
        {"inter-area-prefix", OW_LSA_SUMMARY},
        {"asbr-summary", OW_LSA_ASBR_SUMMARY},
        {"asbrsummary", OW_LSA_ASBR_SUMMARY},
        {"inter-router", OW_LSA_ASBR_SUMMARY},
        {"inter-area-router", OW_LSA_ASBR_SUMMARY},
        {"external", OW_LSA_EXTERNAL},
        {"as-external", OW_LSA_EXTERNAL},
        {"ase", OW_LSA_EXTERNAL},
        {"nssa-external", OW_LSA_NSSA},
        {"type-7", OW_LSA_NSSA},
        {"link", OW_LSA_LINK},
        {"prefix", OW_LSA_INTRA_AREA_PREFIX},
        {"intra-prefix", OW_LSA_INTRA_AREA_PREFIX},
        {"intra-area-prefix", OW_LSA_INTRA_AREA_PREFIX},
        {"opaque-area", OW_LSA_OPAQUE},
        {"opaque-as", OW_LSA_OPAQUE},
        {"opaque-link", OW_LSA_OPAQUE},
    };
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (abbreviates(word, keywords[i].keyword, 1))
            return BIT(keywords[i].kind);
    return 0;
}

/* The words after "database". */
static void read_selection(const char *text, command *typed)
{
    const char *const *filters =
        PATTERNS("self-originate", "self-originated", "adv-router", "advertising-router",
                 "originate-router", "lsa-id", "max-age", "include", "exclude", "match", "except",
                 "grep", "section", "begin", "find", "head", "tail", "last");
    bool detailed = false, piped = false;
    for (label word, before = {0}; next_word(&text, &word); before = word) {
        uint32_t id;
        piped |= word.s[0] == '|';
        if (abbreviates_any(&before, PATTERNS("area", "vrf", "instance", "logical-system"), 3))
            continue;
        if (ow_parse_id(word.s, &id) || abbreviates_any(&word, filters, piped ? 1 : 3))
            typed->filtered = true;
        else if (abbreviates(&word, "detail", 2) || abbreviates(&word, "extensive", 5))
            detailed = true;
        else if (abbreviates(&before, "inter-area", 5) && abbreviates(&word, "router", 1))
            typed->kinds = BIT(OW_LSA_ASBR_SUMMARY);
        else if (!typed->kinds && !piped)
            typed->kinds = kinds_named(&word);
    }
    if (detailed && !typed->kinds)
        typed->kinds = ~(kind_set)0;
}

static void read_words(const char *text, command *typed)
{
    const char *selected = NULL;
    bool of_bird = false; /* the next word names its protocol */
    for (label word, before = {0}; next_word(&text, &word) && word.s[0] != '|'; before = word) {
        typed->about_ospf |= abbreviates(&word, "ospf", 1) || pattern_covers("ospf*", word.s);
        typed->v3 |= patterns_skip(PATTERNS("ipv6", "ospf3", "ospfv3", "ospf6*"), word.s) != NULL;
        typed->ipv4 |= pattern_skip("ipv4", word.s) != NULL;
        bool every = pattern_skip("all", word.s);
        if (abbreviates(&before, "instance", 4) || (abbreviates(&before, "vrf", 3) && !every))
            typed->vrf = word;
        else if ((of_bird || abbreviates(&before, "logical-system", 3)) && !every)
            typed->process = word;
        else if (typed->about_ospf && abbreviates_any(&word, PATTERNS("database", "lsdb"), 1) &&
                 !selected)
            selected = text;
        of_bird = (of_bird && every) || abbreviates_any(&word, PATTERNS("state", "topology"), 3);
    }
    if (selected)
        read_selection(selected, typed);
}

bool command_read(const char *line, command *typed)
{
    *typed = (command){0};
    const char *text = skip_prompt(line, &typed->host);
    const char *const *verbs = PATTERNS("show", "sho", "sh", "display", "dis", "ospfctl",
                                        "ospf6ctl", "birdc*", "vtysh", "sudo", "doas");
    if (!text && (line[0] == '$' || line[0] == '#') && line[1] == ' ')
        text = line + 1;
    if (!text && !patterns_skip(verbs, line))
        return false;
    typed->text = text ? text + (*text == ' ') : line;
    read_words(typed->text, typed);
    return true;
}

bool command_was_refused(const char *line)
{
    return patterns_skip(PATTERNS("% invalid", "% unknown", "% incomplete", "% ambiguous",
                                  "syntax error", "error:", "command authorization failed"),
                         line);
}
