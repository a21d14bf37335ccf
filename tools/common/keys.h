/* Authentication keys from the command line or a file. No message ever quotes a secret. */
#pragma once

#include "tools/common/cli.h"

#include <ospfwire/ospfwire.h>

typedef struct key_options {
    cli_list keys;
    const char *file;
} key_options;

cli_group keys_group(key_options *options);

/* In the order given; all zeros is an empty one. Several keys may have one ID. */
typedef VEC(ow_key) keyring;

/* Exits on a bad key. Blots out the secrets in the program's arguments, so call it once. */
keyring keys_load(const key_options *options);
/* Overwrites the secret in one of the program's arguments, or `ps` would go on showing it. */
void keys_blot(const char *argument);
/* Wipes the secrets. */
void keys_free(keyring *ring);

/* One key as ID:SECRET, where /ALGORITHM or /hex may follow the ID; or a file of such lines. */
bool keys_add(keyring *ring, const char *text, problem *why);
bool keys_add_file(keyring *ring, const char *path, problem *why);

const ow_key *keys_find(const keyring *ring, uint32_t id); /* the first, or null */

/*
 * Tries the keys with the packet's key ID; for a simple password, every key. Returns the one that
 * fits, failing that the last one tried, or null if there was none to try.
 */
const ow_key *keys_verify(const keyring *ring, const ow_packet *packet, const ow_address *source,
                          ow_verdict *verdict);
