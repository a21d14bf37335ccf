// Follows a packet from table to table. The tables come from ospf-spf; nothing is computed here.

import { endsFrom, tableOf } from "./model.js";

/**
 * @typedef {"forwarded" | "arrived" | "leaves" | "dropped" | "unknown"} Fate
 * @typedef {{ link?: MapLink, next?: Stop, address: string | null }} Leg
 * @typedef {{ router: MapNode, fate: Fate, way?: Way, cost?: number, legs: Leg[] }} Stop
 * @typedef {{ legs: Leg[], end: Stop, loops: boolean }} Path
 */

/**
 * Fills in what the router does with the packet, by its longest matching entry.
 * @param {Instance} instance
 * @param {Stop} stop
 * @param {number} prefix
 */
async function consult(instance, stop, prefix) {
  const table = await tableOf(instance, stop.router);
  if (!table) return;
  stop.fate = "dropped";
  for (let at = /** @type {number | null} */ (prefix); at !== null; at = instance.covering[at]) {
    const way = table.ways[table.way[at] ?? -1];
    if (stop.router.redistributed.includes(at) && (!way || way.type.startsWith("ext"))) {
      stop.fate = "leaves";
      return;
    }
    if (!way) continue;
    stop.way = way;
    stop.cost = table.cost[at];
    if (way.hops.some((hop) => hop.router)) stop.fate = "forwarded";
    else if (!way.discard) stop.fate = way.hops.some((hop) => hop.address) ? "leaves" : "arrived";
    return;
  }
}

/**
 * Every router that the packet can pass, the first one first.
 * @param {Instance} instance
 * @param {MapNode} from
 * @param {number} prefix
 */
export async function trace(instance, from, prefix) {
  /** @type {Map<MapNode, Stop>} */
  const stops = new Map();
  /** @param {MapNode} router */
  const stopAt = (router) => {
    const stop = stops.get(router) ?? { router, fate: "unknown", legs: [] };
    stops.set(router, stop);
    return stop;
  };
  stopAt(from);
  for (const stop of stops.values()) {
    await consult(instance, stop, prefix);
    for (const hop of stop.way?.hops ?? []) {
      const router = instance.byId.get(hop.router ?? "");
      const link = instance.links[hop.link ?? -1];
      if (router) stop.legs.push({ link, next: stopAt(router), address: hop.address });
    }
    if (stop.fate === "forwarded" && !stop.legs.length) stop.fate = "unknown";
  }
  return [...stops.values()];
}

/**
 * @param {Stop} stop
 * @param {Leg[]} before
 * @param {Stop[]} passed
 * @returns {Generator<Path>}
 */
export function* pathsFrom(stop, before = [], passed = []) {
  const loops = passed.includes(stop);
  if (loops || !stop.legs.length) {
    yield { legs: before, end: stop, loops };
    return;
  }
  for (const leg of stop.legs)
    if (leg.next) yield* pathsFrom(leg.next, [...before, leg], [...passed, stop]);
}

/**
 * @param {Stop[]} stops
 * @returns {Spotlight}
 */
export function spotlightOn(stops) {
  /** @type {Map<MapLink, MapNode>} */
  const arrows = new Map();
  for (const { router, legs } of stops)
    for (const { link, next } of legs) {
      if (!link) continue;
      arrows.set(link, router);
      const far = endsFrom(link, router)[1].node;
      const onward = far.network && far.links.find(({ ends }) => ends[0].node === next?.router);
      if (onward) arrows.set(onward, far);
    }
  const routersWhere = (/** @type {Fate[]} */ ...fates) =>
    stops.filter((stop) => fates.includes(stop.fate)).map((stop) => stop.router);
  return {
    chosen: [stops[0].router, ...routersWhere("arrived", "leaves"), ...arrows.keys()],
    hurt: routersWhere("dropped"),
    arrows,
  };
}

/**
 * The prefixes by which a router can be addressed. Its loopback, if it announces one, is first.
 * @param {Instance} instance
 * @param {MapNode} router
 */
export function destinationsAt(instance, router) {
  const shared = router.links.flatMap((link) => endsFrom(link, router)[1].node.attached);
  const networks = router.links.flatMap((link) =>
    link.type === "transit" ? (link.prefix ?? []) : [],
  );
  /** @param {number} prefix */
  const rank = (prefix) => {
    const text = instance.prefixes[prefix];
    if (text === `${router.id}/32`) return 0;
    if (shared.includes(prefix)) return 3;
    return text.endsWith(text.includes(":") ? "/128" : "/32") ? 1 : 2;
  };
  const own = [...router.attached, ...networks].sort((a, b) => rank(a) - rank(b));
  return [...new Set([...own, ...router.redistributed])];
}
