/* What people call routers. Names are made printable as they enter, and so are safe to show. */
#pragma once

#include "db/base/hash.h"
#include "db/base/text.h"

#include <ospfwire/bytes.h>

enum { MAX_NAME_SIZE = 255 };

/* All zeros, or a null pointer, is a table in which no router has a name. */
typedef struct name_table {
    VEC(struct router_name) entries;
    hash_index by_id;
} name_table;

/* A router's first name is the one shown; later ones are aliases. Long names are cut. */
void names_add(name_table *names, uint32_t router, ow_bytes name);
/* Adds the names of routers that have none yet. */
void names_merge(name_table *names, const name_table *more);
void names_free(name_table *names);

const char *names_get(const name_table *names, uint32_t router); /* null if it has none */
/* Adds each router that has this name, in any letter case, to the set `routers`. */
void names_find(const name_table *names, const char *name, u32_vec *routers);

typedef struct router_label {
    char s[MAX_NAME_SIZE + 20];
} router_label;

router_label names_short(const name_table *names, uint32_t router); /* "core1" or "10.0.0.1" */
router_label names_full(const name_table *names, uint32_t router);  /* "core1 (10.0.0.1)" */

/* Adds the first few, short and set apart by commas, and then "and N more". */
void string_add_routers(string *to, const name_table *names, const u32_vec *routers);
