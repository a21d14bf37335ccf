#include "db/ingest/capture/links.h"

enum { MAX_VLAN = 4095 };

typedef struct link_key {
    uint32_t outer; /* NONE for an interface */
    link_tag tag;
} link_key;

link_table links_new(void)
{
    return (link_table){.keys = KEY_SET(link_key), .vlans = {NONE}};
}

void links_free(link_table *table)
{
    for_each (known_link, link, &table->links)
        free(link->name);
    vec_free(&table->links);
    key_set_free(&table->keys);
}

static bool parse_vlan(const char *text, uint32_t *vlan)
{
    uint64_t number = 0;
    bool valid = strcmp(text, "none") == 0 || number_parse(text, MAX_VLAN, &number);
    *vlan = (uint32_t)number;
    return valid;
}

bool links_select(link_table *table, const char *interface, const char *vlan)
{
    table->interface = interface;
    if (!vlan)
        return true;
    char *outer = mem_string(vlan);
    char *inner = strchr(outer, '.');
    if (inner)
        *inner++ = '\0';
    bool valid = parse_vlan(inner ? inner : outer, &table->vlans[0]) &&
                 (!inner || parse_vlan(outer, &table->vlans[1]));
    free(outer);
    return valid;
}

static bool is_chosen_interface(const link_table *table, const char *name, uint32_t number)
{
    uint64_t wanted;
    return !table->interface || strcmp(table->interface, name) == 0 ||
           (number_parse(table->interface, NONE - 1, &wanted) && wanted == number);
}

uint32_t links_add_interface(link_table *table, const char *name, uint32_t number)
{
    link_key key = {.outer = NONE, .tag.number = table->links.count};
    vec_push(&table->links, (known_link){
                                .name = mem_string(name),
                                .on_chosen_interface = is_chosen_interface(table, name, number),
                            });
    return key_set_add(&table->keys, &key);
}

static char *inner_name(const char *outer, const link_tag *tag)
{
    static const char *const words[] = {
        [TAG_IFINDEX] = "ifindex",
        [TAG_VLAN] = "vlan",
        [TAG_DLCI] = "dlci",
        [TAG_PPPOE] = "pppoe",
        [TAG_PSEUDOWIRE] = "pseudowire",
        [TAG_GRE] = "gre",
        [TAG_IP_IN_IP] = "ipip",
        [TAG_ERSPAN] = "erspan",
        [TAG_TZSP] = "tzsp",
        [TAG_VXLAN] = "vxlan",
        [TAG_GENEVE] = "geneve",
    };
    string name = {0};
    string_add(&name, "%s %s", outer, words[tag->kind]);
    if (tag->number != NONE)
        string_add(&name, " %u", tag->number);
    if (tag->ends[0].family)
        string_add(&name, " %s-%s", ow_address_text(&tag->ends[0]).s,
                   ow_address_text(&tag->ends[1]).s);
    return name.at;
}

static known_link inner_link(const link_table *table, known_link link, const link_tag *tag)
{
    link.name = inner_name(link.name, tag);
    link.carries_ospf = false;
    link.on_chosen_interface |=
        is_chosen_interface(table, link.name, tag->kind == TAG_IFINDEX ? tag->number : NONE);
    if (tag->kind == TAG_VLAN) {
        link.vlans[1] = link.vlans[0];
        link.vlans[0] = tag->number;
        link.in_chosen_vlan |= link.vlans[0] == table->vlans[0] &&
                               (table->vlans[1] == 0 || link.vlans[1] == table->vlans[1]);
    }
    return link;
}

uint32_t links_find(link_table *table, const link_path *path)
{
    uint32_t link = path->interface;
    for (uint32_t i = 0; i < path->depth; i++) {
        link_key key = {link, path->tags[i]};
        uint32_t inner = key_set_find(&table->keys, &key);
        if (inner == NONE && table->links.count >= MAX_LINKS)
            break;
        if (inner == NONE) {
            known_link added = inner_link(table, table->links.at[link], &key.tag);
            vec_push(&table->links, added);
            inner = key_set_add(&table->keys, &key);
        }
        link = inner;
    }
    return link;
}

bool link_is_selected(const link_table *table, const known_link *link)
{
    bool untagged_as_wished = table->vlans[0] == 0 && link->vlans[0] == 0;
    return link->on_chosen_interface &&
           (table->vlans[0] == NONE || link->in_chosen_vlan || untagged_as_wished);
}
