#include "db/store/connection.h"

#include "db/base/text.h"
#include "db/store/schema.h"

#include <unistd.h>

struct prepared {
    const char *sql;
    sqlite3_stmt *statement;
};

/* SQLite's file format, 1.3. */
enum { HEADER_SIZE = 100, USER_VERSION_OFFSET = 60 };

enum { OPEN_PATIENCE_MS = 10000, RETRY_PAUSE_MS = 10 };

static const struct trouble {
    int code;
    store_result result;
    const char *words;
    const char *advice;
} troubles[] = {
    {SQLITE_BUSY, STORE_RETRY, "is locked", "Another program is writing to it; let that finish."},
    {SQLITE_PROTOCOL, STORE_RETRY, "is locked", "Try again."},
    {SQLITE_FULL, STORE_RETRY, "cannot grow", "What was committed is safe. Free some space."},
    {SQLITE_IOERR, STORE_RETRY, "cannot be read or written",
     "What was committed is safe. Check the disk, its free space and any quota."},
    {SQLITE_NOMEM, STORE_RETRY, "cannot be used", "Free some memory."},
    {SQLITE_CANTOPEN, STORE_RETRY, "cannot be opened",
     "Check that its folder exists, and that you may make or use -wal and -shm files there."},
    {SQLITE_READONLY, STORE_RETRY, "cannot be written",
     "You need write permission on it, its folder, and any -wal and -shm files beside it."},
    {SQLITE_ERROR, STORE_FAILED, "is damaged",
     "Build it again from its sources, or salvage it with the sqlite3 shell's .recover."},
};

static bool check(connection *file, int code)
{
    if (code == SQLITE_OK || file->result != STORE_OK)
        return file->result == STORE_OK;
    const struct trouble *trouble = troubles;
    while (trouble->code != code && trouble->code != SQLITE_ERROR)
        trouble++;
    int system = code == SQLITE_IOERR ? sqlite3_system_errno(file->db) : 0;
    file->result = trouble->result;
    return fail(&file->why, "The store %s %s: %s.\n%s", file->path, trouble->words,
                system ? strerror(system) : sqlite3_errmsg(file->db), trouble->advice);
}

static sqlite3_stmt *prepare(connection *file, const char *sql)
{
    for_each (const struct prepared, known, &file->statements)
        if (known->sql == sql)
            return known->statement;
    sqlite3_stmt *statement = NULL;
    if (check(file, sqlite3_prepare_v2(file->db, sql, -1, &statement, NULL)))
        vec_push(&file->statements, (struct prepared){sql, statement});
    return statement;
}

static int bind_value(sqlite3_stmt *query, int position, const sql_value *value)
{
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(query, position, value->number);
    case SQLITE_TEXT:
        return sqlite3_bind_text(query, position, value->data, -1, SQLITE_STATIC);
    case SQLITE_BLOB:
        return sqlite3_bind_blob(query, position, value->data, (int)value->number, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(query, position);
    }
}

sqlite3_stmt *sql_query(connection *file, const char *sql, const sql_value *values, size_t count)
{
    sqlite3_stmt *query = file->result == STORE_OK ? prepare(file, sql) : NULL;
    for (size_t i = 0; query && i < count; i++)
        check(file, bind_value(query, (int)i + 1, &values[i]));
    return query;
}

bool sql_next(connection *file, sqlite3_stmt *query)
{
    int code = file->result == STORE_OK ? sqlite3_step(query) : SQLITE_DONE;
    if (code == SQLITE_ROW)
        return true;
    if (code != SQLITE_DONE)
        check(file, code);
    sqlite3_reset(query);
    return false;
}

int64_t sql_number(connection *file, sqlite3_stmt *query, int64_t otherwise)
{
    int64_t number = otherwise;
    while (sql_next(file, query))
        number = sqlite3_column_int64(query, 0);
    return number;
}

void sql_script(connection *file, const char *sql)
{
    if (file->result == STORE_OK)
        check(file, sqlite3_exec(file->db, sql, NULL, NULL, NULL));
}

void connection_begin(connection *file)
{
    file->result = STORE_OK;
    sql_script(file, "BEGIN IMMEDIATE");
}

store_result connection_commit(connection *file, problem *why)
{
    sql_script(file, "COMMIT");
    if (file->result != STORE_OK) {
        sqlite3_exec(file->db, "ROLLBACK", NULL, NULL, NULL);
        *why = file->why;
    }
    return file->result;
}

static void refuse(connection *file, const char *what)
{
    file->result = STORE_FAILED;
    fail(&file->why, "%s %s", file->path, what);
}

static void check_identity(connection *file, int64_t application, int64_t format)
{
    if (file->result != STORE_OK)
        return;
    if (application != STORE_APPLICATION_ID || format < 1)
        refuse(file, "is another program's SQLite file, not an ospfkit store.\n"
                     "Name a store, which `ospf-pcap --db NEW.db CAPTURE` makes.");
    else if (format > STORE_FORMAT)
        refuse(file, "is a store in a newer format than this release knows.\nUpgrade ospfkit.");
}

/*
 * Looks at the header before SQLite does, which might roll back or checkpoint a file that is not
 * ours. It goes through SQLite's descriptor, since closing another would drop this process's locks.
 */
static void check_header(connection *file)
{
    uint8_t header[HEADER_SIZE] = {0};
    sqlite3_file *raw = NULL;
    if (!check(file, sqlite3_file_control(file->db, "main", SQLITE_FCNTL_FILE_POINTER, &raw)))
        return;
    raw->pMethods->xRead(raw, header, sizeof header, 0);
    ow_bytes head = {header, sizeof header};
    if (!store_recognise(head))
        refuse(file, "is not an ospfkit store.\nName a store, or a file that does not exist yet.");
    ow_cursor in = ow_cursor_over(head);
    ow_skip(&in, USER_VERSION_OFFSET);
    uint32_t format = ow_read_u32(&in);
    ow_skip(&in, 4);
    check_identity(file, ow_read_u32(&in), format);
}

/* The log may hold a newer header than the file does. */
static void check_live_header(connection *file)
{
    int64_t application = sql_number(file, sql_query(file, "PRAGMA application_id", NULL, 0), 0);
    int64_t format = sql_number(file, sql_query(file, "PRAGMA user_version", NULL, 0), 0);
    check_identity(file, application, format);
    if (file->result == STORE_OK)
        sqlite3_db_config(file->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
}

/* Spells the path so that SQLite takes none of it for a special name or a parameter. */
static string uri_of(const char *path, const char *parameters)
{
    string uri = {0};
    string_add(&uri, "file:%s", path[0] == '/' ? "" : "./");
    for (; *path; path++)
        string_add(&uri, "%%%02x", (uint8_t)*path);
    string_add(&uri, "?%s", parameters);
    return uri;
}

static void attach(connection *file, const char *parameters)
{
    string uri = uri_of(file->path, parameters);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    bool opened = check(file, sqlite3_open_v2(uri.at, &file->db, flags, NULL));
    vec_free(&uri);
    if (!opened)
        return;
    /* A file from elsewhere must not get to run SQL of its own. */
    sqlite3_db_config(file->db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(file->db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(file->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(file->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    sqlite3_busy_timeout(file->db, OPEN_PATIENCE_MS);
    if (file->opened_as.st_size > 0)
        check_header(file);
}

static bool look_at(connection *file, const char *path)
{
    *file = (connection){.path = mem_string(path)};
    if (stat(path, &file->opened_as) == 0 && !S_ISREG(file->opened_as.st_mode))
        refuse(file, "is not an ordinary file, so it cannot be a store.\nName a file.");
    return file->result == STORE_OK;
}

static bool is_blank(connection *file)
{
    return sql_number(file, sql_query(file, "PRAGMA schema_version", NULL, 0), 1) == 0;
}

/* Comes before WAL mode, so that the file's own header names the format from the first. */
static void create_if_blank(connection *file)
{
    if (!is_blank(file))
        return;
    sql_script(file, STORE_FILE_SETTINGS);
    sql_script(file, "BEGIN IMMEDIATE");
    if (is_blank(file))
        for (const char *const *statement = store_schema; *statement; statement++)
            sql_script(file, *statement);
    sql_script(file, "COMMIT");
}

/* SQLite does not wait for the lock that this takes. */
static void enter_wal_mode(connection *file)
{
    int code = SQLITE_BUSY;
    for (int waited = 0; file->result == STORE_OK && waited < OPEN_PATIENCE_MS;) {
        code = sqlite3_exec(file->db, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
        if (code != SQLITE_BUSY)
            break;
        waited += sqlite3_sleep(RETRY_PAUSE_MS);
    }
    check(file, code);
}

void connection_open_to_write(connection *file, const char *path)
{
    if (!look_at(file, path))
        return;
    attach(file, "mode=rwc");
    if (file->result == STORE_OK && sqlite3_db_readonly(file->db, "main"))
        refuse(file, "cannot be written.\nCheck its owner and permissions, or name another file.");
    create_if_blank(file);
    check_live_header(file);
    enter_wal_mode(file);
    sql_script(file, "PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 8388608");
}

/* Whether a writer is at work, or died and left commits in its log. */
static bool has_log(const char *path)
{
    static const char *const suffixes[] = {"-wal", "-journal"};
    char *real = realpath(path, NULL);
    bool found = false;
    for (size_t i = 0; real && i < COUNT_OF(suffixes); i++) {
        char *log = mem_format("%s%s", real, suffixes[i]);
        found |= access(log, F_OK) == 0;
        free(log);
    }
    free(real);
    return found;
}

/*
 * To take a lock in WAL mode SQLite makes two files, which it cannot do in a read-only folder and
 * does not remove if it is killed or may not write. So a store at rest is read without one.
 */
void connection_open_to_read(connection *file, const char *path)
{
    if (!look_at(file, path))
        return;
    file->unlocked = !has_log(path);
    attach(file, file->unlocked ? "mode=ro&immutable=1" : "mode=rw");
    sql_script(file, "BEGIN");
    check_live_header(file);
}

bool connection_disturbed(const connection *file)
{
    struct stat now;
    const struct stat *then = &file->opened_as;
    return file->unlocked && stat(file->path, &now) == 0 &&
           (now.st_size != then->st_size || now.st_mtim.tv_sec != then->st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != then->st_mtim.tv_nsec || has_log(file->path));
}

void connection_close(connection *file)
{
    for_each (const struct prepared, known, &file->statements)
        sqlite3_finalize(known->statement);
    vec_free(&file->statements);
    sqlite3_close(file->db);
    free(file->path);
    *file = (connection){0};
}

bool store_recognise(ow_bytes head)
{
    static const char magic[] = "SQLite format 3";
    return head.size >= sizeof magic && memcmp(head.data, magic, sizeof magic) == 0;
}
