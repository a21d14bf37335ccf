/* What a model's border routers announce: RFC 2328 12.4.3 and RFC 3101 3, by brute force. */
#pragma once

#include "tests/support/model.h"

typedef struct model_summary {
    uint32_t area;
    uint32_t border;
    uint32_t address; /* or an ASBR's ID */
    uint32_t cost;
    uint8_t length;
    bool of_asbr;
} model_summary;

typedef struct model_translation {
    uint32_t border;
    uint32_t external;
} model_translation;

typedef struct model_borders {
    VEC(model_summary) summaries;
    VEC(model_translation) translations;
} model_borders;

model_borders model_borders_of(const model *net);
void model_borders_free(model_borders *borders);
