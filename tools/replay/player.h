/* Playing a script to the routers on some interfaces, until told to stop, and cleaning up after. */
#pragma once

#include "speaker/machine/machine.h"
#include "tools/replay/script.h"

typedef struct player_options {
    cli_list interfaces;
    link_settings link;
    uint16_t cost;
    double speed; /* of the history */
    bool allow_other_routers;
    bool verbose;
    bool json;
} player_options;

/* False if it could not start, if a router was refused, or if one may have been left with LSAs. */
bool player_run(const script *s, const player_options *options, problem *why);
