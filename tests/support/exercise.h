/* For fuzz targets: carries what a parser produced on through the database and SPF. */
#pragma once

#include "db/ingest/reader.h"
#include "db/lsdb/lsdb.h"

/* Builds each instance's domain, and computes the tables of its first few routers. */
void exercise_database(const lsdb *db);

/* Feeds a new database with all that the reader gives, closes it, and goes on. Takes null too. */
void exercise_reader(reader *source);

/* Shows a payload as text, and carries its LSAs through their readers, the database and SPF. */
void exercise_payload(ow_bytes payload);
