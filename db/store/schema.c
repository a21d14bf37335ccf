#include "db/store/schema.h"

#include <stddef.h>

/* clang-format off */

#define QUOTED(text) #text
#define NUMBER(macro) QUOTED(macro)

/* The views use only what the plain sqlite3 shell has. */
#define DOTTED(id) \
    "(" id " >> 24) || '.' || (" id " >> 16 & 255) || '.'\n" \
    "    || (" id " >> 8 & 255) || '.' || (" id " & 255)"
#define DATE(time) \
    "strftime('%Y-%m-%d %H:%M:%f', nullif(" time ", -1) / 1000 / 1000.0, 'unixepoch')"
#define UNLESS_PARTIAL(row, value) "CASE WHEN NOT " row ".partial THEN " value " END"

/* Columns that name the LSA of the lsa_key `k`. A partial LSA's ID may be made up. */
#define PLACE_COLUMNS \
    "  k.instance_name AS instance,\n" \
    "  " DOTTED("nullif(k.area, -1)") " AS area,\n"
#define LSA_COLUMNS(row) \
    PLACE_COLUMNS \
    "  nullif(k.link, '') AS link, k.type_name AS type, k.type AS type_code,\n" \
    "  CASE WHEN NOT " row ".partial OR k.instance >> 8 = 2 AND k.type IN (1, 4)\n" \
    "    THEN " DOTTED("k.ls_id") " END AS id,\n" \
    "  " DOTTED("k.router") " AS router,\n"

/* The LSAs `h` that have not aged out by the end of the recording, with their keys `k`. */
#define CURRENT_LSAS "held h JOIN lsa_key k ON k.id = h.lsa"
#define IS_CURRENT(row) "(" row ".expires IS NULL OR " row ".expires > (SELECT last FROM span))"

/* OSPFv2: the origin of the network-LSA that the transit link `l` of the router-LSA `k` names. */
#define DESIGNATED_ROUTER \
    "(\n    SELECT nk.router FROM lsa_key nk CROSS JOIN held nh ON nh.lsa = nk.id\n" \
    "    WHERE nk.instance = k.instance AND nk.area = k.area AND nk.type = 2\n" \
    "    AND nk.ls_id = l.network AND " IS_CURRENT("nh") "\n" \
    "    ORDER BY nh.seen DESC LIMIT 1)"

/* A prefix of the network whose network-LSA has that ID and router, in the area of `k`. */
#define NETWORK_PREFIX(id, router) \
    "(SELECT min(p.prefix) FROM held_prefix p\n" \
    "    CROSS JOIN lsa_key pk ON pk.id = p.lsa CROSS JOIN held ph ON ph.lsa = p.lsa\n" \
    "    WHERE p.network = " id " AND pk.instance = k.instance AND pk.area = k.area\n" \
    "    AND pk.router = " router " AND " IS_CURRENT("ph") ")"

const char *const store_schema[] = {
    "PRAGMA application_id = " NUMBER(STORE_APPLICATION_ID),
    "PRAGMA user_version = " NUMBER(STORE_FORMAT),

    "CREATE TABLE span ( -- one row. All times are microseconds since 1970; -1 is unknown\n"
    "  first INTEGER NOT NULL,\n"
    "  last INTEGER NOT NULL,\n"
    "  lateness INTEGER NOT NULL, -- the greatest observation.late\n"
    "  pruned INTEGER NOT NULL,   -- whether history before the first time was dropped\n"
    "  next_serial INTEGER NOT NULL\n"
    ")",
    "INSERT INTO span VALUES (-1, -1, 0, 0, 0)",

    "CREATE TABLE state ( -- what ospf-speaker keeps between runs\n"
    "  name TEXT PRIMARY KEY,\n"
    "  value INTEGER NOT NULL\n"
    ") WITHOUT ROWID",

    "CREATE TABLE lsa_key ( -- a row for each LSA, whatever its instance\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  instance INTEGER NOT NULL, -- the OSPF version times 256, plus the instance ID\n"
    "  area INTEGER NOT NULL,     -- -1 for AS scope\n"
    "  type INTEGER NOT NULL,\n"
    "  ls_id INTEGER NOT NULL,\n"
    "  router INTEGER NOT NULL,\n"
    "  link TEXT NOT NULL,        -- empty unless of link scope\n"
    "  instance_name TEXT NOT NULL,\n"
    "  type_name TEXT NOT NULL,\n"
    "  UNIQUE (instance, area, type, ls_id, router, link)\n"
    ")",

    "CREATE TABLE vantage ( -- where and from whom something was seen\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  instance INTEGER NOT NULL,\n"
    "  area INTEGER NOT NULL,\n"
    "  link TEXT NOT NULL,        -- empty if not known\n"
    "  sender INTEGER NOT NULL,   -- 0 if not known\n"
    "  partial INTEGER NOT NULL,  -- rebuilt from text that leaves fields out\n"
    "  instance_name TEXT NOT NULL,\n"
    "  UNIQUE (instance, area, link, sender, partial)\n"
    ")",

    "CREATE TABLE observation ( -- the record. Replay it by time, then serial\n"
    "  lsa INTEGER NOT NULL,      -- lsa_key.id; 0 for what concerns a whole area\n"
    "  time INTEGER NOT NULL,\n"
    "  serial INTEGER NOT NULL,\n"
    "  late INTEGER NOT NULL,     -- by how much its source's clock had stepped back\n"
    "  vantage INTEGER NOT NULL,\n"
    "  kind INTEGER NOT NULL,     -- 1 LSA, 2 header, 3 absence, 4 synchronisation, 5 to 8 gap\n"
    "  effect INTEGER NOT NULL,   -- 0 none, 1 noted, 2 refreshed, 3 added, 4 changed,\n"
    "                             -- 5 flushed, 6 retired\n"
    "  anchor INTEGER NOT NULL,   -- a replay of this LSA may start here\n"
    "  prefix TEXT,               -- of a summary or external LSA, unless only refreshed\n"
    "  metric INTEGER,\n"
    "  bytes BLOB,                -- as on the wire\n"
    "  PRIMARY KEY (lsa, time, serial)\n"
    ") WITHOUT ROWID",

    "CREATE TABLE held ( -- each LSA's last instance, unless it was flushed or retired\n"
    "  lsa INTEGER PRIMARY KEY,\n"
    "  seen INTEGER NOT NULL,\n"
    "  expires INTEGER,           -- null if it does not age\n"
    "  partial INTEGER NOT NULL,\n"
    "  age INTEGER NOT NULL,      -- when seen\n"
    "  sequence INTEGER NOT NULL,\n"
    "  checksum INTEGER NOT NULL,\n"
    "  length INTEGER NOT NULL,\n"
    "  router_flags INTEGER,\n"
    "  host_name TEXT\n"
    ")",

    "CREATE TABLE held_link ( -- of router-LSAs and network-LSAs\n"
    "  lsa INTEGER NOT NULL,\n"
    "  position INTEGER NOT NULL,\n"
    "  kind TEXT NOT NULL,\n"
    "  neighbor INTEGER,\n"
    "  network INTEGER,           -- the Link State ID of a transit link's network-LSA\n"
    "  address TEXT,\n"
    "  interface INTEGER,\n"
    "  cost INTEGER NOT NULL,\n"
    "  PRIMARY KEY (lsa, position)\n"
    ") WITHOUT ROWID",

    "CREATE TABLE held_prefix (\n"
    "  lsa INTEGER NOT NULL,\n"
    "  position INTEGER NOT NULL,\n"
    "  kind TEXT NOT NULL,\n"
    "  prefix TEXT NOT NULL,\n"
    "  cost INTEGER NOT NULL,\n"
    "  network INTEGER,           -- the Link State ID of the network-LSA that it belongs to\n"
    "  metric_type INTEGER,\n"
    "  tag INTEGER,\n"
    "  forwarding TEXT,\n"
    "  PRIMARY KEY (lsa, position)\n"
    ") WITHOUT ROWID",
    "CREATE INDEX held_prefix_by_network ON held_prefix (network) WHERE network IS NOT NULL",

    "CREATE VIEW recording AS SELECT\n"
    "  " DATE("first") " AS began,\n"
    "  " DATE("last") " AS ended\n"
    "FROM span",

    "CREATE VIEW lsas AS SELECT\n"
    LSA_COLUMNS("h")
    "  " UNLESS_PARTIAL("h", "printf('0x%08x', h.sequence)") " AS sequence,\n"
    "  " UNLESS_PARTIAL("h", "printf('0x%04x', h.checksum)") " AS checksum,\n"
    "  " UNLESS_PARTIAL("h", "h.age + CASE WHEN h.expires IS NULL THEN 0\n"
    "    ELSE ((SELECT last FROM span) - h.seen) / 1000000 END") " AS age,\n"
    "  " UNLESS_PARTIAL("h", "h.length") " AS length,\n"
    "  " DATE("h.seen") " AS seen\n"
    "FROM " CURRENT_LSAS " WHERE " IS_CURRENT("h"),

    "CREATE VIEW routers AS SELECT\n"
    PLACE_COLUMNS
    "  " DOTTED("k.router") " AS router, names.name,\n"
    "  max(h.router_flags & 1) AS abr, max(h.router_flags >> 1 & 1) AS asbr\n"
    "FROM " CURRENT_LSAS " LEFT JOIN (\n"
    "  SELECT k.router, min(h.host_name) AS name FROM " CURRENT_LSAS "\n"
    "  WHERE h.host_name IS NOT NULL AND " IS_CURRENT("h") " GROUP BY k.router\n"
    ") names ON names.router = k.router\n"
    "WHERE h.router_flags IS NOT NULL AND " IS_CURRENT("h") "\n"
    "GROUP BY k.instance, k.area, k.router",

    "CREATE VIEW links AS SELECT\n"
    PLACE_COLUMNS
    "  " DOTTED("k.router") " AS router, k.kind,\n"
    "  " DOTTED("k.far_router") " AS neighbor,\n"
    "  " NETWORK_PREFIX("k.network", "k.far_router") " AS network,\n"
    "  k.address, k.interface, k.cost\n"
    "FROM (\n"
    "  SELECT *, coalesce(l.neighbor, " DESIGNATED_ROUTER ") AS far_router\n"
    "  FROM " CURRENT_LSAS " JOIN held_link l ON l.lsa = h.lsa\n"
    "  WHERE l.kind <> 'member' AND " IS_CURRENT("h") "\n"
    ") k",

    "CREATE VIEW networks AS SELECT\n"
    PLACE_COLUMNS
    "  " NETWORK_PREFIX("k.ls_id", "k.router") " AS network,\n"
    "  " DOTTED("k.router") " AS designated_router,\n"
    "  " DOTTED("l.neighbor") " AS router\n"
    "FROM " CURRENT_LSAS " JOIN held_link l ON l.lsa = h.lsa\n"
    "WHERE l.kind = 'member' AND " IS_CURRENT("h"),

    "CREATE VIEW prefixes AS SELECT\n"
    PLACE_COLUMNS
    "  p.prefix, p.kind,\n"
    "  " DOTTED("k.router") " AS router,\n"
    "  p.cost, p.metric_type, p.tag, p.forwarding\n"
    "FROM " CURRENT_LSAS " JOIN held_prefix p ON p.lsa = h.lsa\n"
    "WHERE p.kind <> 'link' AND " IS_CURRENT("h"),

    "CREATE VIEW history AS SELECT\n"
    "  " DATE("o.time - o.late") " AS time,\n"
    "  CASE o.effect WHEN 2 THEN 'refreshed' WHEN 3 THEN 'added' WHEN 4 THEN 'changed'\n"
    "    WHEN 5 THEN 'flushed' WHEN 6 THEN 'retired' END AS event,\n"
    LSA_COLUMNS("v")
    "  " UNLESS_PARTIAL("v", "'0x' || lower(hex(substr(o.bytes, 13, 4)))") " AS sequence,\n"
    "  o.prefix, o.metric,\n"
    "  " DOTTED("nullif(v.sender, 0)") " AS sender,\n"
    "  nullif(v.link, '') AS seen_on, o.serial,\n"
    "  " UNLESS_PARTIAL("v", "lower(hex(o.bytes))") " AS hex\n"
    "FROM observation o JOIN lsa_key k ON k.id = o.lsa JOIN vantage v ON v.id = o.vantage\n"
    "WHERE o.effect >= 2",

    "CREATE VIEW changes AS SELECT\n"
    "  time, event, instance, area, type, id, router, sequence, prefix, metric, sender\n"
    "FROM history WHERE event <> 'refreshed' ORDER BY time, serial",

    "CREATE VIEW gaps AS SELECT v.instance_name AS instance,\n"
    "  " DOTTED("v.area") " AS area,\n"
    "  " DATE("o.time - o.late") " AS began,\n"
    "  (SELECT " DATE("e.time - e.late") "\n"
    "    FROM observation e CROSS JOIN vantage w ON w.id = e.vantage\n"
    "    WHERE e.lsa = 0 AND (e.time, e.serial) > (o.time, o.serial) AND e.effect > 0\n"
    "    AND w.instance = v.instance AND w.area = v.area\n"
    "    ORDER BY e.time, e.serial LIMIT 1) AS ended,\n"
    "  CASE o.kind WHEN 5 THEN 'not-running' WHEN 6 THEN 'no-adjacency'\n"
    "    WHEN 7 THEN 'history-dropped' WHEN 8 THEN 'not-printed' END AS cause\n"
    "FROM observation o JOIN vantage v ON v.id = o.vantage\n"
    "WHERE o.lsa = 0 AND o.kind >= 5 AND o.effect > 0 ORDER BY o.time, o.serial",

    NULL,
};
/* clang-format on */
