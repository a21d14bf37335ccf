/* Giving up privileges, once the sockets are open and before any thread is started. */
#pragma once

#include "db/base/problem.h"

#include <sys/types.h>

typedef struct identity {
    uid_t user;
    gid_t group;
} identity;

identity identity_current(void);
bool identity_of_user(const char *name, identity *found, problem *why);
/*
 * For root, whose file this is or would be: the owner of its folder or, if that is root, of the
 * file itself. For anyone else, themselves.
 */
identity identity_for_file(const char *path);

/* Becomes `who`, with no capability and no way to gain one. */
bool privileges_drop(identity who, problem *why);

/* Says that CAP_NET_RAW is missing, and how to get it. Returns false. */
bool privileges_lacking(problem *why);
