#include "db/store/held.h"

#include "db/base/text.h"
#include "db/lsdb/announced.h"

typedef struct decoding {
    connection *file;
    int64_t lsa;
    const lsdb_entry *entry;
    int64_t position;
} decoding;

/* Values that are left out are NULL. */
typedef struct held_link {
    const char *kind;
    sql_value neighbor, network, interface;
    ow_text address;
    uint32_t cost;
} held_link;

static void add_link(decoding *to, const held_link *link)
{
    SQL_RUN(to->file,
            "INSERT INTO held_link"
            " (lsa, position, kind, neighbor, network, address, interface, cost)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            sql_int(to->lsa), sql_int(to->position++), sql_text(link->kind), link->neighbor,
            link->network, sql_text_or_null(link->address.s), link->interface, sql_int(link->cost));
}

static void add_prefix(void *context, const announced *item)
{
    static const char *const kinds[] = {
        [ANNOUNCED_STUB] = "stub",         [ANNOUNCED_NETWORK] = "network",
        [ANNOUNCED_ON_LINK] = "link",      [ANNOUNCED_SUMMARY] = "summary",
        [ANNOUNCED_EXTERNAL] = "external", [ANNOUNCED_NSSA] = "nssa",
    };
    decoding *to = context;
    ow_external_lsa external = item->external ? *item->external : (ow_external_lsa){0};
    ow_text prefix = ow_prefix_text(&item->prefix);
    ow_text forwarding = ow_address_text(&external.forwarding);
    SQL_RUN(to->file,
            "INSERT INTO held_prefix"
            " (lsa, position, kind, prefix, cost, network, metric_type, tag, forwarding)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            sql_int(to->lsa), sql_int(to->position++), sql_text(kinds[item->kind]),
            sql_text(prefix.s), sql_int(item->cost),
            sql_int_if(item->kind == ANNOUNCED_NETWORK, item->network),
            sql_int_if(item->external, external.type2 ? 2 : 1),
            sql_int_if(external.has_tag, external.tag), sql_text_or_null(forwarding.s));
}

/* RFC 2328 A.4.2, RFC 5340 A.4.3. On an unnumbered link, Link Data is an ifIndex. */
static void add_router_link(decoding *to, const char *kind, const ow_router_link *from)
{
    bool v2 = to->entry->lsa.dialect == OW_V2, transit = from->type == OW_LINK_TRANSIT;
    held_link link = {
        .kind = kind,
        .neighbor = sql_int_if(!(v2 && transit), from->id),
        .network = sql_int_if(transit, v2 ? from->id : from->neighbor_interface),
        .cost = from->metric,
    };
    if (!to->entry->partial && v2 && from->data >> 24)
        link.address = ow_id_text(from->data);
    else
        link.interface = sql_int_if(!to->entry->partial, from->data);
    add_link(to, &link);
}

static void add_router_links(decoding *to, const ow_lsa *lsa)
{
    static const char *const kinds[] = {
        [OW_LINK_POINT_TO_POINT] = "point-to-point",
        [OW_LINK_TRANSIT] = "transit",
        [OW_LINK_VIRTUAL] = "virtual",
    };
    ow_router_lsa body = ow_router_body(lsa);
    for (ow_router_link link; ow_next_router_link(&body, &link);)
        if (link.type < COUNT_OF(kinds) && kinds[link.type])
            add_router_link(to, kinds[link.type], &link);
}

static void add_members(decoding *to, const ow_lsa *lsa)
{
    ow_network_lsa body = ow_network_body(lsa);
    for (uint32_t router; ow_next_attached_router(&body, &router);)
        add_link(to, &(held_link){"member", sql_int(router)});
}

void held_refresh(connection *file, int64_t lsa, const lsdb_entry *entry)
{
    const ow_lsa_header *header = &entry->lsa.header;
    bool ages = entry->seen != TIME_UNKNOWN && !(header->age & OW_DO_NOT_AGE);
    bool is_router = entry->lsa.kind == OW_LSA_ROUTER;
    ow_bytes raw_name = ow_lsa_host_name(&entry->lsa);
    string name = {0};
    string_add_printable(&name, raw_name.data, raw_name.size);
    SQL_RUN(file,
            "REPLACE INTO held (lsa, seen, expires, partial, age, sequence, checksum, length,"
            " router_flags, host_name) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            sql_int(lsa), sql_int(entry->seen),
            sql_int_if(ages, entry->seen + (OW_MAX_AGE - ow_lsa_age(header)) * SECOND),
            sql_int(entry->partial), sql_int(ow_lsa_age(header)), sql_int(header->sequence),
            sql_int(header->checksum), sql_int(header->length),
            is_router ? sql_int(ow_router_body(&entry->lsa).flags) : SQL_NULL,
            sql_text_or_null(name.at));
    vec_free(&name);
}

void held_add(connection *file, int64_t lsa, const lsdb_entry *entry)
{
    decoding to = {file, lsa, entry};
    held_refresh(file, lsa, entry);
    announced_visit(&entry->lsa, add_prefix, &to);
    if (entry->lsa.kind == OW_LSA_ROUTER)
        add_router_links(&to, &entry->lsa);
    else if (entry->lsa.kind == OW_LSA_NETWORK)
        add_members(&to, &entry->lsa);
}

void held_remove(connection *file, int64_t lsa)
{
    SQL_RUN(file, "DELETE FROM held WHERE lsa = ?", sql_int(lsa));
    SQL_RUN(file, "DELETE FROM held_link WHERE lsa = ?", sql_int(lsa));
    SQL_RUN(file, "DELETE FROM held_prefix WHERE lsa = ?", sql_int(lsa));
}
