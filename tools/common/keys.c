#include "tools/common/keys.h"

#include "db/ingest/lines.h"

#include <stddef.h>

static const cli_option key_table[] = {
    {"key", 0, CLI_LIST, offsetof(key_options, keys), "ID:SECRET",
     "an authentication key or password; repeatable. ID/ALGORITHM:SECRET also names the algorithm"},
    {"key-file", 0, CLI_TEXT, offsetof(key_options, file), "FILE",
     "read keys from FILE, one ID:SECRET to a line"},
    {0},
};

cli_group keys_group(key_options *options)
{
    return (cli_group){"Authentication", key_table, options};
}

/* What comes before the colon. It is not quoted, in case it is the start of a secret. */
static bool parse_label(char *label, ow_key *key, bool *hex, problem *why)
{
    uint64_t id;
    if (!number_parse(strsep(&label, "/"), UINT32_MAX, &id))
        return fail(why, "a key's ID must be a number.\nWrite it as ID:SECRET.");
    key->id = (uint32_t)id;
    for (const char *word; (word = strsep(&label, "/"));) {
        if (strcmp(word, "hex") == 0) {
            *hex = true;
            continue;
        }
        key->algorithm = ow_algorithm_named(word);
        if (key->algorithm == OW_ANY_ALGORITHM)
            return fail(why,
                        "key %u names an unknown algorithm.\nUse md5, hmac-sha-1, hmac-sha-256, "
                        "hmac-sha-384 or hmac-sha-512.",
                        key->id);
    }
    return true;
}

static void wipe_secret(ow_bytes secret)
{
    /* The ring owns its secrets; only the library's view of them is constant. */
    union {
        const uint8_t *viewed;
        uint8_t *owned;
    } data = {secret.data};
    explicit_bzero(data.owned, secret.size);
    free(data.owned);
}

static bool parse_secret(const char *text, bool hex, ow_key *key, problem *why)
{
    size_t size = strlen(text);
    if (size == 0)
        return fail(why, "key %u has no secret.\nWrite it as ID:SECRET.", key->id);
    ow_builder secret = ow_builder_over(mem_zeroed(size, 1), size);
    bool valid = !hex || ow_write_hex(&secret, text);
    if (!hex)
        ow_write_bytes(&secret, (ow_bytes){(const uint8_t *)text, size});
    key->secret = ow_built(&secret);
    if (!valid)
        wipe_secret(key->secret);
    return valid || fail(why, "the secret of key %u is not pairs of hex digits.", key->id);
}

bool keys_add(keyring *ring, const char *text, problem *why)
{
    const char *colon = strchr(text, ':');
    if (!colon)
        return fail(why, "a key has no ID.\nWrite it as ID:SECRET; for a simple password any ID "
                         "will do.");
    ow_key key = {0};
    bool hex = false;
    char *label = mem_format("%.*s", (int)(colon - text), text);
    bool valid = parse_label(label, &key, &hex, why) && parse_secret(colon + 1, hex, &key, why);
    free(label);
    if (valid)
        vec_push(ring, key);
    return valid;
}

static bool add_lines(keyring *ring, line_reader *lines, const char *path, problem *why)
{
    for (char *line; (line = lines_next(lines));) {
        problem cause;
        char *text = line_trim(line);
        bool valid = *text == '\0' || *text == '#' || keys_add(ring, text, &cause);
        explicit_bzero(text, strlen(text));
        if (!valid)
            return fail(why, "%s, line %u: %s", path, lines->number, cause.message);
    }
    return true;
}

bool keys_add_file(keyring *ring, const char *path, problem *why)
{
    stream *in = stream_open(path, why);
    if (!in)
        return false;
    uint32_t before = ring->count;
    line_reader lines = lines_over(in);
    bool valid = add_lines(ring, &lines, path, why);
    valid &= lines_finish(&lines, why);
    stream_close(in);
    return valid && (ring->count > before ||
                     fail(why, "%s holds no key.\nWrite one ID:SECRET to a line.", path));
}

void keys_blot(const char *argument)
{
    char *colon = strchr(argument, ':');
    if (colon)
        memset(colon + 1, 'x', strlen(colon + 1));
}

keyring keys_load(const key_options *options)
{
    keyring ring = {0};
    problem why;
    for_each (const char *, text, &options->keys) {
        if (!keys_add(&ring, *text, &why))
            cli_fail("--key: %s", why.message);
        keys_blot(*text);
    }
    if (options->file && !keys_add_file(&ring, options->file, &why))
        cli_fail("%s", why.message);
    return ring;
}

void keys_free(keyring *ring)
{
    for_each (const ow_key, key, ring)
        wipe_secret(key->secret);
    vec_free(ring);
}

const ow_key *keys_find(const keyring *ring, uint32_t id)
{
    for_each (const ow_key, key, ring)
        if (key->id == id)
            return key;
    return NULL;
}

const ow_key *keys_verify(const keyring *ring, const ow_packet *packet, const ow_address *source,
                          ow_verdict *verdict)
{
    const ow_auth *auth = &packet->auth;
    const ow_key *tried = NULL;
    *verdict = OW_NOT_VERIFIED;
    for_each (const ow_key, key, ring) {
        if (auth->type != OW_AUTH_SIMPLE && !(ow_auth_has_digest(auth) && key->id == auth->key_id))
            continue;
        tried = key;
        *verdict = ow_verify_packet(packet, key, source);
        if (*verdict != OW_NOT_VERIFIED)
            break;
    }
    return tried;
}
