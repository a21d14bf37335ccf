/* Writes the JSON that db/ingest/snapshot.h reads. */
#pragma once

#include "tools/lsdb/selection.h"

void snapshot_print(const selection *chosen);
