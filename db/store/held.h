/* The tables behind the views of the present: each LSA's last instance, decoded for SQL. */
#pragma once

#include "db/lsdb/lsdb.h"
#include "db/store/connection.h"

void held_add(connection *file, int64_t lsa, const lsdb_entry *entry);
/* For a new instance with the contents of the one before. */
void held_refresh(connection *file, int64_t lsa, const lsdb_entry *entry);
void held_remove(connection *file, int64_t lsa);
