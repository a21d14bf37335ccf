/* Prompts and the commands typed at them, which tell things that their output does not. */
#pragma once

#include "db/ingest/dump/contents.h"

typedef struct command {
    const char *text; /* within its line */
    label host;
    label process;
    label vrf;
    bool about_ospf;
    bool v3;
    bool ipv4;      /* OSPFv3's IPv4 address family */
    bool filtered;  /* it asks for only some LSAs of a kind */
    kind_set kinds; /* those that it asks for */
} command;

/* False unless the line is a prompt, a command or both. */
bool command_read(const char *line, command *typed);

/* Is this a router's answer to a command that it could not run? */
bool command_was_refused(const char *line);
