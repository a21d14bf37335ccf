#include "tests/support/story.h"

#include "tests/support/random.h"

enum { CAST_SIZE = 12, RECENT = 8 };

typedef struct character {
    uint32_t sequence;
    uint32_t metric;
} character;

static row *make(observation seen, ow_lsa_kind kind, uint32_t number, uint32_t metric)
{
    uint8_t buffer[128];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    ow_dialect dialect = instance_dialect(seen.instance);
    ow_lsa_header header = seen.lsa.header;
    header.type = ow_lsa_type_of(dialect, kind);
    header.id = 0x0A000000 | number << 8;
    header.advertising_router = 0x01010101;
    ow_address address =
        dialect == OW_V2 ? ow_ipv4(header.id) : ow_ipv6((uint8_t[16]){0xFD, 0, (uint8_t)number});
    ow_prefix prefix = ow_prefix_of(address, 24);

    size_t start = ow_begin_lsa(&out, dialect, &header);
    if (kind == OW_LSA_SUMMARY)
        ow_write_summary_body(&out, dialect, &(ow_summary_lsa){prefix, .metric = metric});
    else if (kind == OW_LSA_EXTERNAL)
        ow_write_external_body(&out, dialect, &(ow_external_lsa){prefix, .metric = metric});
    else
        ow_write_link_body(&out, &(ow_link_lsa){(uint8_t)metric, .address = address}, NULL, 0);
    ow_finish_lsa(&out, start);
    seen.lsa = ow_lsa_view(ow_built(&out), dialect);
    return row_new(&seen, seen.time);
}

row *story_summary(timestamp time, uint8_t number, uint32_t sequence, uint16_t age, uint32_t metric)
{
    observation seen = {OBSERVED_LSA, time, instance_of(2, 0),
                        .lsa.header = {.age = age, .sequence = sequence}};
    return make(seen, OW_LSA_SUMMARY, number, metric);
}

static timestamp pause_between(uint64_t *seed)
{
    static const timestamp pauses[] = {0, 0, 1, SECOND / 3, SECOND, 7 * SECOND, 200 * SECOND};
    return random_below(seed, 100) ? pauses[random_below(seed, COUNT_OF(pauses))] : 3000 * SECOND;
}

static row *next_event(uint64_t *seed, character *cast, timestamp time)
{
    static const ow_lsa_kind kinds[] = {OW_LSA_SUMMARY, OW_LSA_EXTERNAL, OW_LSA_LINK};
    uint32_t number = random_below(seed, CAST_SIZE), event = random_below(seed, 20);
    character *who = &cast[number];
    ow_lsa_kind kind = kinds[number % COUNT_OF(kinds)];
    observation seen = {
        .kind = OBSERVED_LSA,
        .time = time,
        .instance = instance_of(kind == OW_LSA_LINK || number > CAST_SIZE / 2 ? 3 : 2, 0),
        .area = random_below(seed, 8) == 0,
        .link = random_below(seed, 8) ? "eth0" : "eth1",
        .sender = random_below(seed, 3),
        .lsa.header.age = (uint16_t)(random_below(seed, 30) | (number == 1 ? OW_DO_NOT_AGE : 0)),
        .cause = (gap_cause)random_below(seed, 3),
    };
    static const observation_kind others[] = {OBSERVED_HEADER, OBSERVED_HEADER, OBSERVED_ABSENCE,
                                              OBSERVED_SYNC, OBSERVED_GAP};
    bool is_flush = event >= 17;
    if (event < COUNT_OF(others))
        seen.kind = others[event];
    else if (event < 10)
        who->metric++;
    who->sequence += !is_flush && seen.kind == OBSERVED_LSA;
    seen.lsa.header.sequence = OW_INITIAL_SEQUENCE + who->sequence;
    if (seen.kind == OBSERVED_HEADER)
        seen.lsa.header.sequence += random_below(seed, 3);
    if (is_flush)
        seen.lsa.header.age = OW_MAX_AGE;
    row *item = make(seen, kind, number, who->metric);
    if (is_flush)
        who->sequence = UINT32_MAX;
    return item;
}

rows story_generate(uint64_t seed, uint32_t length)
{
    rows story = {0};
    character cast[CAST_SIZE] = {0};
    for (timestamp time = STORY_START; story.count < length; time += pause_between(&seed)) {
        row *item;
        if (story.count > RECENT && random_below(&seed, 4) == 0) {
            observation copy = story.at[story.count - 1 - random_below(&seed, RECENT)]->seen;
            copy.time = time;
            item = row_new(&copy, time);
        } else {
            item = next_event(&seed, cast, time);
        }
        vec_push(&story, item);
    }
    return story;
}

lsdb *story_database(const rows *story, timestamp time)
{
    lsdb *db = lsdb_new();
    for_each (row *const, item, story)
        if ((*item)->seen.time <= time)
            lsdb_observe(db, &(*item)->seen);
    if (time != TIME_NEVER)
        lsdb_advance(db, time);
    return db;
}

lsdb *story_read(reader *source, timestamp time, bool skip)
{
    lsdb *db = lsdb_new();
    problem why;
    read_result result;
    if (skip)
        source->skip_to(source, time);
    for (observation seen; (result = source->next(source, &seen, &why)) == READ_ONE;)
        if (seen.time <= time)
            lsdb_observe(db, &seen);
    if (time != TIME_NEVER)
        lsdb_advance(db, time);
    source->close(source);
    if (result == READ_END)
        return db;
    lsdb_free(db);
    return NULL;
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *describe_lsa(const lsdb *db, const char *what, const lsdb_key *key,
                          const ow_lsa_header *header, timestamp seen)
{
    return mem_format("%s %x area %u %s type %x %x: %x %x age %u at %jd", what, key->instance,
                      key->area, key->link ? lsdb_link_name(db, key->link) : "-", key->type,
                      key->id, header->sequence, header->checksum, header->age, (intmax_t)seen);
}

string story_describe(lsdb *db)
{
    VEC(char *) lines = {0};
    uint32_t position = 0;
    for (const lsdb_entry *entry; (entry = lsdb_next(db, &position));)
        vec_push(&lines, describe_lsa(db, entry->partial ? "partial" : "held", &entry->key,
                                      &entry->lsa.header, entry->seen));
    lsdb_lacks lacks = lsdb_lacking(db);
    for_each (const lsdb_lack, lack, &lacks)
        vec_push(&lines, describe_lsa(db, "lacks", &lack->key, &lack->header, lack->seen));
    for_each (const lsdb_area, area, lsdb_areas_of(db)) {
        const lsdb_gap *gap = lsdb_open_gap(area);
        if (gap || area->synchronised)
            vec_push(&lines, mem_format("area %x %u: gap %jd %d", area->instance, area->id,
                                        gap ? (intmax_t)gap->from : 0, gap ? (int)gap->cause : -1));
    }
    vec_sort(&lines, compare_lines);
    string text = {0};
    string_add(&text, "at %jd\n", (intmax_t)lsdb_now(db));
    for_each (char *, line, &lines) {
        string_add(&text, "%s\n", *line);
        free(*line);
    }
    vec_free(&lines);
    vec_free(&lacks);
    lsdb_free(db);
    return text;
}
