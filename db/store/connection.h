/*
 * An open store file, and a short way to run SQL on it. The first error sticks: later statements do
 * nothing and give no rows, and the caller checks once, at the end of its transaction.
 */
#pragma once

#include "db/store/store.h"

#include <sqlite3.h>
#include <sys/stat.h>

typedef struct connection {
    sqlite3 *db;
    char *path;
    store_result result;
    problem why; /* unless `result` is STORE_OK */
    bool unlocked;
    struct stat opened_as;
    VEC(struct prepared) statements;
} connection;

/* Creates the store if need be. Whether or not these work, the connection must be closed. */
void connection_open_to_write(connection *file, const char *path);
/* Leaves nothing on the disk, and so may go without a lock: see connection_disturbed. */
void connection_open_to_read(connection *file, const char *path);
void connection_close(connection *file);

/* Whether a writer has come since the file was opened without a lock. If so, read it again. */
bool connection_disturbed(const connection *file);

/* Clears the error, and takes the write lock. */
void connection_begin(connection *file);
/* Commits; or, after an error, rolls back and says why. */
store_result connection_commit(connection *file, problem *why);

/* Text and bytes must last as long as the statement is stepped. */
typedef struct sql_value {
    int type;
    int64_t number; /* or the size of a blob */
    const void *data;
} sql_value;

#define SQL_NULL ((sql_value){SQLITE_NULL})

static inline sql_value sql_int(int64_t number)
{
    return (sql_value){SQLITE_INTEGER, number};
}

static inline sql_value sql_int_if(bool known, int64_t number)
{
    return known ? sql_int(number) : SQL_NULL;
}

/* Null and empty text are NULL. */
static inline sql_value sql_text_or_null(const char *text)
{
    return text && *text ? (sql_value){SQLITE_TEXT, 0, text} : SQL_NULL;
}

static inline sql_value sql_text(const char *text)
{
    return (sql_value){SQLITE_TEXT, 0, text ? text : ""};
}

static inline sql_value sql_blob(ow_bytes bytes)
{
    return bytes.size ? (sql_value){SQLITE_BLOB, (int64_t)bytes.size, bytes.data} : SQL_NULL;
}

/* `sql` must be a constant: it is prepared once, and found again by its address. */
sqlite3_stmt *sql_query(connection *file, const char *sql, const sql_value *values, size_t count);
/* Steps to the next row. Whoever stops before the last one calls sqlite3_reset. */
bool sql_next(connection *file, sqlite3_stmt *query);
/* Runs a query to its end, and gives the first column of its last row, or else `otherwise`. */
int64_t sql_number(connection *file, sqlite3_stmt *query, int64_t otherwise);
/* Runs statements that take no values. */
void sql_script(connection *file, const char *sql);

#define SQL_QUERY(file, sql, ...) \
    sql_query(file, sql, (sql_value[]){__VA_ARGS__}, COUNT_OF(((sql_value[]){__VA_ARGS__})))
#define SQL_RUN(file, ...) ((void)sql_number(file, SQL_QUERY(file, __VA_ARGS__), 0))
