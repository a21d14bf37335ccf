/* Telling links apart: an interface, and the VLANs, circuits and tunnels that lie within it. */
#pragma once

#include "db/base/hash.h"
#include "db/base/text.h"

#include <ospfwire/address.h>

typedef enum tag_kind {
    TAG_IFINDEX,
    TAG_VLAN,
    TAG_DLCI,
    TAG_PPPOE,
    TAG_PSEUDOWIRE,
    TAG_GRE,
    TAG_IP_IN_IP,
    TAG_ERSPAN,
    TAG_TZSP,
    TAG_VXLAN,
    TAG_GENEVE,
} tag_kind;

/* Alike for both directions. Has no padding. */
typedef struct link_tag {
    uint32_t number; /* or NONE */
    uint16_t kind;
    ow_address ends[2]; /* ascending; or no addresses */
} link_tag;

enum { MAX_TAGS = 8, MAX_LINKS = 1 << 16 };

typedef struct link_path {
    uint32_t interface;
    uint32_t depth;
    link_tag tags[MAX_TAGS];
} link_path;

typedef struct known_link {
    char *name;
    uint32_t vlans[2]; /* the innermost, then the one around it; 0 for none */
    bool on_chosen_interface;
    bool in_chosen_vlan;
    bool carries_ospf;
} known_link;

typedef struct link_table {
    key_set keys;
    VEC(known_link) links;
    const char *interface; /* the selection */
    uint32_t vlans[2];     /* as in known_link; NONE first if any will do */
} link_table;

link_table links_new(void);
void links_free(link_table *table);

/* See frame_decoder_select. */
bool links_select(link_table *table, const char *interface, const char *vlan);

uint32_t links_add_interface(link_table *table, const char *name, uint32_t number);
/* Beyond MAX_LINKS, a new link counts as the one around it. */
uint32_t links_find(link_table *table, const link_path *path);

bool link_is_selected(const link_table *table, const known_link *link);
