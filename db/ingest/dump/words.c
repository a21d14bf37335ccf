#include "db/ingest/dump/words.h"

#include "db/ingest/dump/pattern.h"

#include <ctype.h>
#include <strings.h>

/* clang-format off */
const word lsa_kind_words[] = {
    {"e-*", OW_LSA_UNKNOWN}, /* RFC 8362 */
    {"*opaq*", OW_LSA_OPAQUE}, {"opq*", OW_LSA_OPAQUE}, {"router?info*", OW_LSA_OPAQUE},
    {"grace*", OW_LSA_OPAQUE}, {"*-te-*", OW_LSA_OPAQUE}, {"ri", OW_LSA_OPAQUE},
    {"*nssa*", OW_LSA_NSSA}, {"typ*7*", OW_LSA_NSSA},
    {"intra*", OW_LSA_INTRA_AREA_PREFIX}, {"inp", OW_LSA_INTRA_AREA_PREFIX},
    {"*asb*", OW_LSA_ASBR_SUMMARY}, {"as summ*", OW_LSA_ASBR_SUMMARY},
    {"sum*router*", OW_LSA_ASBR_SUMMARY}, {"inter*router*", OW_LSA_ASBR_SUMMARY},
    {"interarrtr*", OW_LSA_ASBR_SUMMARY}, {"iar", OW_LSA_ASBR_SUMMARY},
    {"*ext*", OW_LSA_EXTERNAL}, {"ase", OW_LSA_EXTERNAL},
    {"*sum*", OW_LSA_SUMMARY}, {"inter*", OW_LSA_SUMMARY}, {"iap", OW_LSA_SUMMARY},
    {"router*", OW_LSA_ROUTER}, {"rtr", OW_LSA_ROUTER}, {"*2001", OW_LSA_ROUTER},
    {"net*", OW_LSA_NETWORK}, {"*2002", OW_LSA_NETWORK},
    {"link*", OW_LSA_LINK}, {"lnk", OW_LSA_LINK},
    {"*", OW_LSA_UNKNOWN},
    {0}};

const word link_type_words[] = {
    {"*stub*", OW_LINK_STUB},
    {"*trans*", OW_LINK_TRANSIT},
    {"*virtual*", OW_LINK_VIRTUAL}, {"vlink", OW_LINK_VIRTUAL},
    {"*point*", OW_LINK_POINT_TO_POINT}, {"p-2-p", OW_LINK_POINT_TO_POINT},
    {"p2p*", OW_LINK_POINT_TO_POINT}, {"*router*", OW_LINK_POINT_TO_POINT},
    {0}};

/* In these, a word comes before any shorter one that it starts with. */
const word option_words[] = {
    {"tos-capability", 0x01}, {"type 7/5 translation", OW_OPTION_P},
    {"upward", 0}, {"downward", OW_OPTION_DN}, {"none", 0}, {"null", 0}, {"bit", 0},
    {"abr", OW_ROUTER_B << OPTION_FLAGS_SHIFT}, {"asbr", OW_ROUTER_E << OPTION_FLAGS_SHIFT},
    {"virtual", OW_ROUTER_V << OPTION_FLAGS_SHIFT}, {"nt", OW_ROUTER_NT << OPTION_FLAGS_SHIFT},
    {"v6", OW_OPTION_V6 | OPTION_OF_V3}, {"r", OW_OPTION_R | OPTION_OF_V3},
    {"af", OW_OPTION_AF}, {"at", OW_OPTION_AT}, {"dc", OW_OPTION_DC}, {"dn", OW_OPTION_DN},
    {"m/t", 0x01}, {"mt", 0x01}, {"mc", 0x04}, {"ea", OW_OPTION_V2_L}, {"e", OW_OPTION_E},
    {"nssa", OW_OPTION_N}, {"n", OW_OPTION_N}, {"p", OW_OPTION_P}, {"l", OW_OPTION_V3_L},
    {"o", OW_OPTION_O}, {"x", 0},
    {0}};

/* An OSPFv3 external's E is read as a router's. Its F and T show in the fields that follow. */
const word flag_words[] = {
    {"none", 0}, {"abr", OW_ROUTER_B}, {"asbr", OW_ROUTER_E}, {"vl-endpoint", OW_ROUTER_V},
    {"virtual", OW_ROUTER_V}, {"vlink", OW_ROUTER_V}, {"shortcut", 0x20}, {"nt", OW_ROUTER_NT},
    {"n", OW_ROUTER_NT}, {"b", OW_ROUTER_B}, {"e", OW_ROUTER_E}, {"v", OW_ROUTER_V}, {"w", 0x08},
    {"f", 0}, {"t", 0},
    {0}};

const word prefix_option_words[] = {
    {"none", 0}, {"bit", 0}, {"nu", OW_PREFIX_NU}, {"la", OW_PREFIX_LA}, {"mc", 0x04},
    {"dn", OW_PREFIX_DN}, {"p", OW_PREFIX_P}, {"n", 0x20}, {"x", 0},
    {0}};
/* clang-format on */

bool words_choose(const word *choices, span text, uint32_t *value)
{
    char whole[MAX_FREE_TEXT + 1] = "";
    memcpy(whole, text.at, MIN(text.size, MAX_FREE_TEXT));
    for (; choices->text; choices++) {
        if (pattern_covers(choices->text, whole)) {
            *value = choices->value;
            return true;
        }
    }
    return false;
}

/* Names may run together, as in "VEB". Null unless they make up a whole word. */
static const char *read_run(const word *names, const char *text, uint32_t *bits)
{
    do {
        const word *name = names;
        while (name->text && strncasecmp(text, name->text, strlen(name->text)) != 0)
            name++;
        if (!name->text)
            return NULL;
        *bits |= name->value;
        text += strlen(name->text);
    } while (isalnum((uint8_t)*text));
    return text;
}

const char *words_read_bits(const word *names, const char *text, uint32_t *bits)
{
    for (;;) {
        text += strspn(text, " ,:|()*/-");
        bool denied = strncasecmp(text, "no ", 3) == 0;
        uint32_t named = 0;
        const char *end = read_run(names, denied ? text + 3 : text, &named);
        if (!end)
            return text;
        *bits |= denied ? 0 : named;
        text = end;
    }
}
