/*
 * The file's format, which docs/store.md describes. Files that users hold must open for ever: any
 * change here needs a new format number, and a step that brings older files up to it.
 */
#pragma once

#define STORE_APPLICATION_ID 0x4F535046 /* "OSPF" */
#define STORE_FORMAT 1

#define STORE_FILE_SETTINGS "PRAGMA page_size = 4096"

/* observation.lsa for what concerns a whole area. */
enum { WHOLE_AREA = 0 };

/* observation.kind */
typedef enum stored_kind {
    STORED_LSA = 1,
    STORED_HEADER = 2,
    STORED_ABSENCE = 3,
    STORED_SYNC = 4,
    STORED_GAP_NOT_RUNNING = 5,
    STORED_GAP_NO_ADJACENCY = 6,
    STORED_GAP_HISTORY_DROPPED = 7,
    STORED_GAP_NOT_PRINTED = 8,
} stored_kind;

/* observation.effect. SQL relies on the order. */
typedef enum stored_effect {
    EFFECT_NONE = 0,
    EFFECT_NOTED = 1,
    EFFECT_REFRESHED = 2,
    EFFECT_ADDED = 3,
    EFFECT_CHANGED = 4,
    EFFECT_FLUSHED = 5,
    EFFECT_RETIRED = 6,
} stored_effect;

/* The statements that make a store, up to a null. */
extern const char *const store_schema[];
