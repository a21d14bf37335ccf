/* ospf-spf --root: routing tables, computed on all cores and written as they come. */
#pragma once

#include "tools/common/roots.h"
#include "tools/common/whatif.h"

typedef enum table_format { TABLES_AS_TEXT, TABLES_AS_JSON, TABLES_AS_CSV } table_format;

/* With `brief`, only each table's totals. */
void tables_show(const network *net, const whatif_report *report, root_choice roots,
                 table_format format, bool brief);
