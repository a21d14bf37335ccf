/* The speaker's state in Prometheus's text format. */
#pragma once

#include "tools/speaker/service.h"

void metrics_write(const service *s, string *text);
