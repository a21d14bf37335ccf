/* What was found in all the texts of one run, before it is judged as a whole. */
#pragma once

#include "db/base/hash.h"
#include "db/ingest/dump/proof.h"

enum { MAX_DUMP_VIEWS = 4096, MAX_DUMP_ENTRIES = 1 << 22, MAX_DUMP_BYTES = 1 << 30 };

/* Empty if the text gives none. Long ones are cut. */
typedef struct label {
    char s[MAX_FREE_TEXT + 1];
} label;

/* A line that no rule matches. */
typedef struct stray {
    uint32_t line;
    label text;
} stray;

/* A set of ow_lsa_kind. */
typedef uint64_t kind_set;

/* What was typed at one router, within one file. */
typedef struct session {
    const char *file;
    label host;
    kind_set asked[2]; /* for OSPFv2 and OSPFv3: printed in detail and in full, be there any */
} session;

/* One OSPF process's database, as one session shows it. */
typedef struct view {
    uint32_t session;
    const vendor *vendor;
    instance_id instance; /* one of dump_instances, until it is chosen */
    uint32_t viewer;      /* its router ID, or 0 */
    label process;
    label vrf;       /* empty for the default one */
    u32_vec routers; /* those that originate its LSAs */
    bool chosen;
} view;

typedef struct entry {
    verdict verdict;
    uint32_t view;
    uint32_t line;
    uint32_t area;
    uint32_t link;   /* a number in `links`, or NONE */
    uint32_t offset; /* in `bytes`, if the verdict has any */
    ow_lsa_header header;
    ow_lsa_kind kind;
    bool named; /* the header holds at least its type, ID and advertising router */
    bool has_area;
    bool filtered; /* the command asked for only some LSAs */
    char *fault;   /* what is wrong with it, or null */
} entry;

/* A line of BIRD's listing, which has no LSAs as such. */
typedef enum fact_kind {
    FACT_ROUTER = 1,
    FACT_NETWORK,
    FACT_OTHER_ASBR,
    /* These belong to the last of the above. */
    FACT_POINT_TO_POINT,
    FACT_VIRTUAL,
    FACT_TRANSIT,
    FACT_STUB,
    FACT_MEMBER,
    FACT_SUMMARY,
    FACT_ASBR_SUMMARY,
    FACT_EXTERNAL,
    FACT_NSSA,
} fact_kind;

typedef struct fact {
    fact_kind kind;
    uint32_t view;
    uint32_t line;
    uint32_t area;
    uint32_t router;    /* for a network, and a link to one, its designated router */
    uint32_t interface; /* OSPFv3: that router's interface ID */
    uint32_t metric;
    uint32_t tag;
    bool type2;
    bool has_area;
    bool reachable;
    ow_prefix prefix;
    ow_address forwarding;
} fact;

typedef struct contents {
    VEC(char *) files;
    VEC(session) sessions;
    VEC(view) views;
    VEC(entry) entries;
    VEC(fact) facts;
    VEC(uint8_t) bytes;
    VEC(instance_id) instances; /* those of the chosen views */
    key_set links;              /* of label */
    bool too_much;              /* a limit was passed, and the rest dropped */
} contents;

/* Text shows no instance IDs, only the version and the address family. */
extern const instance_id dump_instances[3];

contents contents_empty(void);
void contents_free(contents *found);

label label_of(span text);
static inline bool label_is(const label *a, const label *b)
{
    return strcmp(a->s, b->s) == 0;
}

/* The index of the one like this, which is added if need be. */
uint32_t contents_session(contents *found, const char *file, const label *host);
uint32_t contents_view(contents *found, const view *like);

/* Takes over the entry's fault, and copies the LSA. */
void contents_add(contents *found, entry item, ow_bytes lsa);

static inline const view *entry_view(const contents *found, const entry *item)
{
    return &found->views.at[item->view];
}

static inline const session *view_session(const contents *found, const view *seen)
{
    return &found->sessions.at[seen->session];
}

ow_lsa entry_lsa(const contents *found, const entry *item);
