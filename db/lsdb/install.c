/* Installing, flushing and aging: RFC 2328 13.1, 13.2 and 14, as one who only watches sees them. */
#include "db/lsdb/internal.h"

/* Each hop adds InfTransDelay to an age, so an LSA can seem this much older than it is. */
#define FLOODING_ALLOWANCE (10 * SECOND)
#define LOOK_AHEAD (1500 * SECOND)

static bool ages(const ow_lsa_header *header, timestamp seen)
{
    return seen != TIME_UNKNOWN && !(header->age & OW_DO_NOT_AGE);
}

ow_lsa_header header_aged(ow_lsa_header header, timestamp seen, timestamp now)
{
    if (ages(&header, seen) && now > seen)
        header.age = (uint16_t)MIN(ow_lsa_age(&header) + (now - seen) / SECOND, OW_MAX_AGE);
    return header;
}

static timestamp birth(const ow_lsa_header *header, timestamp seen)
{
    return seen - ow_lsa_age(header) * SECOND;
}

static timestamp expiry(const ow_lsa_header *header, timestamp seen)
{
    return ages(header, seen) ? birth(header, seen) + OW_MAX_AGE * SECOND : TIME_NEVER;
}

static bool is_flush(const ow_lsa_header *header)
{
    return ow_lsa_age(header) == OW_MAX_AGE;
}

static int compare_sequences(uint32_t a, uint32_t b)
{
    return COMPARE((int32_t)a, (int32_t)b);
}

static record_notes *notes_of(lsdb_record *record)
{
    if (!record->notes)
        record->notes = mem_zeroed(1, sizeof *record->notes);
    return record->notes;
}

/* Drops what is empty, and sets the alarm for whatever of the rest runs out first. */
static void tidy(lsdb *db, lsdb_record *record)
{
    const lsdb_entry *entry = &record->entry;
    timestamp due = record->bytes ? expiry(&entry->lsa.header, entry->seen) : TIME_NEVER;
    record_notes *notes = record->notes;
    if (notes && notes->grave.until)
        due = MIN(due, notes->grave.until);
    if (notes && notes->rumour.until)
        due = MIN(due, notes->rumour.until);
    if (notes && !notes->grave.until && !notes->rumour.until) {
        free(notes);
        record->notes = NULL;
    }
    if (!record->bytes && !record->notes) {
        record_drop(db, record);
    } else if (due < record->alarm && due <= db->horizon) { /* one too early is simply set again */
        record->alarm = due;
        heap_push(&db->alarms, (uint64_t)due, (uint32_t)(record - db->records.at));
    }
}

static void announce(const lsdb *db, lsdb_change change)
{
    for_each (const lsdb_subscriber, subscriber, &db->subscribers)
        subscriber->listener(subscriber->context, &change);
}

static void withdraw(lsdb *db, lsdb_record *record, lsdb_outcome outcome, timestamp time)
{
    uint8_t *bytes = record->bytes;
    if (!bytes)
        return;
    record->bytes = NULL;
    db->live--;
    announce(db, (lsdb_change){outcome, time, &record->entry, NULL});
    free(bytes);
}

static void set_alarms_up_to(lsdb *db, timestamp horizon)
{
    db->horizon = horizon;
    db->taken = 0;
    for_each (lsdb_record, record, &db->records)
        if (record->bytes || record->notes)
            tidy(db, record);
}

timestamp lsdb_next_alarm(lsdb *db)
{
    if (db->horizon != TIME_NEVER)
        set_alarms_up_to(db, TIME_NEVER);
    return db->alarms.count ? (timestamp)db->alarms.at[0].key : TIME_NEVER;
}

void lsdb_advance(lsdb *db, timestamp now)
{
    /*
     * Nearly every LSA is refreshed long before it would run out, so alarms are set only for what
     * is due soon. Where too little happens to pay for these rounds, every alarm is set instead.
     */
    if (now > db->horizon) {
        bool paid_for = db->records.count <= (db->taken + 256) * 16;
        set_alarms_up_to(db, paid_for && now < TIME_LIMIT ? now + LOOK_AHEAD : TIME_NEVER);
    }
    while (db->alarms.count && (timestamp)db->alarms.at[0].key <= now) {
        heap_node alarm = heap_pop(&db->alarms);
        lsdb_record *record = &db->records.at[alarm.item];
        timestamp time = (timestamp)alarm.key;
        if (record->alarm != time)
            continue;
        record->alarm = TIME_NEVER;
        db->now = MAX(db->now, time);
        if (expiry(&record->entry.lsa.header, record->entry.seen) <= time)
            withdraw(db, record, LSDB_EXPIRED, time);
        if (record->notes && record->notes->grave.until <= time)
            record->notes->grave.until = 0;
        if (record->notes && record->notes->rumour.until <= time)
            record->notes->rumour.until = 0;
        tidy(db, record);
    }
    db->now = MAX(db->now, now);
}

/*
 * After a flush an LSA may come back with the same or a lower sequence number, so only its age
 * tells it from a copy that was still on its way: the copy was born before the flush. In doubt it
 * is taken as new, because routers that hear a stale copy flush it again and so put that right.
 */
static bool is_late_copy(const lsdb_record *record, const ow_lsa_header *header, timestamp time)
{
    const grave *dead = record->notes ? &record->notes->grave : NULL;
    if (!dead || !dead->until || compare_sequences(header->sequence, dead->sequence) > 0)
        return false;
    bool same = header->sequence == dead->sequence && header->checksum == dead->checksum;
    if (time == TIME_UNKNOWN || dead->flushed == TIME_UNKNOWN)
        return same;
    if (time < dead->flushed + (same ? OW_MIN_LS_ARRIVAL * SECOND : 0))
        return true;
    bool forerunner = header->sequence != dead->sequence && header->sequence != OW_INITIAL_SEQUENCE;
    timestamp allowance = FLOODING_ALLOWANCE;
    if ((same || forerunner) && dead->born != TIME_UNKNOWN)
        allowance = MIN(allowance, MAX(dead->flushed - dead->born, 0) / 2);
    return birth(header, time) < dead->flushed - allowance;
}

static int compare_with_held(const lsdb_record *record, const ow_lsa_header *header, timestamp time)
{
    const lsdb_entry *held = &record->entry;
    if (header->sequence != held->lsa.header.sequence)
        return compare_sequences(header->sequence, held->lsa.header.sequence);
    timestamp later = MAX(time, held->seen);
    ow_lsa_header ours = header_aged(held->lsa.header, held->seen, later);
    ow_lsa_header theirs = header_aged(*header, time, later);
    return ow_lsa_compare(&theirs, &ours);
}

static bool is_news(const lsdb_record *record, const observation *seen)
{
    const ow_lsa_header *header = &seen->lsa.header;
    const lsdb_entry *held = &record->entry;
    if (record->bytes && (held->partial || seen->partial)) /* the header is made up */
        return held->partial && (!seen->partial || !ow_lsa_same_contents(&held->lsa, &seen->lsa));
    if (record->bytes && compare_with_held(record, header, seen->time) <= 0)
        return false;
    if (!is_flush(header))
        return !is_late_copy(record, header, seen->time);
    const grave *dead = record->notes ? &record->notes->grave : NULL;
    if (!dead || !dead->until || compare_sequences(header->sequence, dead->sequence) > 0)
        return true;
    /* The same flush again is news only if it comes after the LSA's return. */
    return record->bytes && seen->time >= held->seen;
}

static lsdb_outcome flush(lsdb *db, lsdb_record *record, const observation *seen)
{
    const lsdb_entry *held = &record->entry;
    bool dated = record->bytes && ages(&held->lsa.header, held->seen);
    notes_of(record)->grave = (grave){
        .until = seen->time == TIME_UNKNOWN ? TIME_NEVER : db->now + OW_MAX_AGE * SECOND,
        .flushed = seen->time,
        .born = dated ? birth(&held->lsa.header, held->seen) : TIME_UNKNOWN,
        .sequence = seen->lsa.header.sequence,
        .checksum = seen->lsa.header.checksum,
    };
    withdraw(db, record, LSDB_FLUSHED, seen->time);
    return LSDB_FLUSHED;
}

static lsdb_outcome install(lsdb *db, lsdb_record *record, const observation *seen)
{
    lsdb_entry *entry = &record->entry;
    lsdb_entry before = *entry;
    uint8_t *old = record->bytes;
    ow_bytes bytes = seen->lsa.bytes;
    lsdb_outcome outcome = !old                                            ? LSDB_ADDED
                           : ow_lsa_same_contents(&entry->lsa, &seen->lsa) ? LSDB_REFRESHED
                                                                           : LSDB_CHANGED;
    if (old && before.lsa.bytes.size == bytes.size && db->subscribers.count == 0)
        memcpy(old, bytes.data, bytes.size); /* nobody will ask for the old instance */
    else
        record->bytes = mem_copy(bytes.data, bytes.size);
    *entry = (lsdb_entry){before.key, seen->sender, seen->lsa, seen->time, seen->partial};
    entry->lsa.bytes.data = record->bytes;
    db->live += !old;
    bool returned = !old && record->notes && record->notes->grave.until;
    announce(db, (lsdb_change){outcome, seen->time, old ? &before : NULL, entry, returned});
    if (old != record->bytes)
        free(old);
    return outcome;
}

/* Whether it settled a rumour. */
static bool confirm_rumour(lsdb_record *record, const ow_lsa_header *arrived)
{
    rumour *heard = record->notes ? &record->notes->rumour : NULL;
    if (!heard || !heard->until || compare_sequences(arrived->sequence, heard->header.sequence) < 0)
        return false;
    if (arrived->sequence == heard->header.sequence && is_flush(&heard->header) &&
        !is_flush(arrived))
        return false;
    heard->until = 0;
    return true;
}

static lsdb_outcome take_lsa(lsdb *db, lsdb_record *record, const observation *seen)
{
    bool settled = confirm_rumour(record, &seen->lsa.header);
    if (!is_news(record, seen))
        return settled ? LSDB_NOTED : LSDB_NO_NEWS;
    return is_flush(&seen->lsa.header) ? flush(db, record, seen) : install(db, record, seen);
}

static lsdb_outcome take_header(lsdb_record *record, const observation *seen)
{
    const ow_lsa_header *header = &seen->lsa.header;
    const ow_lsa_header *held = record->bytes ? &record->entry.lsa.header : NULL;
    if (!held && is_flush(header))
        return confirm_rumour(record, header) ? LSDB_NOTED : LSDB_NO_NEWS;
    if (held && !is_flush(header) && held->sequence == header->sequence &&
        held->checksum == header->checksum)
        return LSDB_NO_NEWS; /* at most the ages differ */
    if (held && (record->entry.partial || compare_with_held(record, header, seen->time) <= 0))
        return LSDB_NO_NEWS;
    if (is_late_copy(record, header, seen->time))
        return LSDB_NO_NEWS;
    rumour *heard = &notes_of(record)->rumour;
    if (heard->until && compare_sequences(header->sequence, heard->header.sequence) <= 0)
        return LSDB_NO_NEWS;
    /* Word of a flush matters for as long as the instance that it would have removed. */
    timestamp until =
        held && is_flush(header) ? expiry(held, record->entry.seen) : expiry(header, seen->time);
    *heard = (rumour){until, seen->time, seen->area, *header};
    return LSDB_NOTED;
}

static lsdb_outcome take_absence(lsdb *db, lsdb_record *record, const observation *seen)
{
    if (!record->bytes || seen->time < record->entry.seen)
        return LSDB_NO_NEWS;
    if (record->notes)
        record->notes->rumour.until = 0;
    withdraw(db, record, LSDB_RETIRED, seen->time);
    return LSDB_RETIRED;
}

static lsdb_outcome take(lsdb *db, const observation *seen, const record_name *name)
{
    const ow_lsa_header *header = &seen->lsa.header;
    /* Where time has stepped back, an LSA may have aged out before it is read. */
    if (seen->time < db->now && seen->kind != OBSERVED_ABSENCE &&
        (is_flush(header) ? seen->time != TIME_UNKNOWN && seen->time < db->now - OW_MAX_AGE * SECOND
                          : expiry(header, seen->time) <= db->now))
        return LSDB_NO_NEWS;
    db->taken++;
    lsdb_record *record = record_find(db, name);
    if (!record)
        record = record_add(db, &name->key);
    lsdb_outcome outcome = seen->kind == OBSERVED_LSA      ? take_lsa(db, record, seen)
                           : seen->kind == OBSERVED_HEADER ? take_header(record, seen)
                                                           : take_absence(db, record, seen);
    if (outcome != LSDB_NO_NEWS || !record->bytes)
        tidy(db, record);
    return outcome;
}

static lsdb_outcome observe(lsdb *db, const observation *seen, const record_name *name)
{
    if (seen->time > db->now)
        lsdb_advance(db, seen->time);
    if (seen->time != TIME_UNKNOWN && (db->start == TIME_UNKNOWN || seen->time < db->start))
        db->start = seen->time;
    if (seen->kind == OBSERVED_TIME)
        return LSDB_NO_NEWS;

    uint32_t known_areas = db->areas.count;
    lsdb_area *area = area_for(db, seen->instance, seen->area);
    if (!area) {
        db->refused++;
        return LSDB_NO_NEWS;
    }
    if (seen->kind == OBSERVED_SYNC)
        return area_synchronise(area, seen->time);
    if (seen->kind == OBSERVED_GAP)
        return area_open_gap(area, seen->time, seen->cause);
    lsdb_outcome outcome = take(db, seen, name);
    return outcome == LSDB_NO_NEWS && db->areas.count > known_areas ? LSDB_NOTED : outcome;
}

lsdb_outcome lsdb_observe(lsdb *db, const observation *seen)
{
    record_name name;
    record_name_of(db, seen, &name);
    return observe(db, seen, &name);
}

void lsdb_observe_all(lsdb *db, const observation *seen, uint32_t count)
{
    record_name names[LSDB_BATCH];
    for (uint32_t i = 0; i < count; i++)
        record_name_of(db, &seen[i], &names[i]);
    if (count)
        records_prefetch(db, names, count);
    for (uint32_t i = 0; i < count; i++)
        observe(db, &seen[i], &names[i]);
}
