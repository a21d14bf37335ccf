// A router's table, and the paths that the tables give.

import { button, counted, fill, html, number } from "./dom.js";
import { tableOf } from "./model.js";
import { grid, notes, paged, partButton, routerButton, section } from "./parts.js";
import { destinationsAt, pathsFrom, spotlightOn, trace } from "./paths.js";
import { choose } from "./selection.js";

const SHOWN_ROUTES = 100;
const SHOWN_PATHS = 16;
const SHOWN_DESTINATIONS = 200;

const ENDINGS = {
  forwarded: "loops",
  arrived: "",
  leaves: "leaves OSPF",
  dropped: "dropped: no route",
  unknown: "the rest is not in this report",
};

/** @param {Way} way */
function typeOf(way) {
  if (way.discard) return "range";
  return way.nssa ? `${way.type} nssa` : way.type;
}

/**
 * @param {Way} way
 * @param {number} cost
 */
function costOf(way, cost) {
  return way.type2_cost === null ? `${cost}` : `${way.type2_cost} (${cost})`;
}

/**
 * @param {Instance} instance
 * @param {Way} way
 */
function hopsOf(instance, way) {
  if (way.discard) return html("span.faint", "discard");
  return way.hops.map(({ router, address }) =>
    html(
      "div",
      router && routerButton(instance, router),
      html("span.faint", router ? address && ` (${address})` : (address ?? "direct")),
    ),
  );
}

/**
 * @param {Instance} instance
 * @param {MapNode} from
 */
export async function tableSection(instance, from) {
  const table = await tableOf(instance, from);
  if (!table) return section("Routing table", notes([instance.untabled ?? "It has none."]));

  const routed = instance.order.filter((prefix) => table.way[prefix] !== null);
  /** @param {number} prefix */
  const row = (prefix) => {
    const way = table.ways[table.way[prefix] ?? -1];
    const follow = () => choose({ kind: "paths", from, prefix });
    const name = button("text", follow, instance.prefixes[prefix]);
    return [name, typeOf(way), costOf(way, table.cost[prefix]), hopsOf(instance, way)];
  };
  const rows = html("div.routes");
  const filter = Object.assign(document.createElement("input"), {
    type: "search",
    placeholder: "Filter by prefix",
    ariaLabel: "Filter by prefix",
  });
  const refresh = () => {
    const matching = routed.filter((at) => instance.prefixes[at].includes(filter.value.trim()));
    const titles = ["Prefix", "Type", ">Cost", "Next hop"];
    fill(
      rows,
      paged(matching, SHOWN_ROUTES, (shown) => grid(titles, shown.map(row))),
    );
  };
  filter.addEventListener("input", refresh);
  refresh();
  const title = `Routing table · ${counted(routed.length, "route")}`;
  return section(title, notes(table.missing), filter, rows);
}

/**
 * @param {MapNode} from
 * @param {import("./paths.js").Path} path
 */
function pathItem(from, { legs, end }) {
  const routers = [from, ...legs.flatMap((leg) => leg.next?.router ?? [])];
  const ending = ENDINGS[end.fate];
  const broken = end.fate === "forwarded" || end.fate === "dropped";
  return html(
    "li",
    routers.map((router, place) => [place > 0 && " → ", partButton(router, router.label)]),
    ending && [" ", html(broken ? "span.badge.error" : "span.badge", ending)],
  );
}

/**
 * @param {Instance} instance
 * @param {import("./paths.js").Stop[]} stops
 */
function describePaths(instance, stops) {
  const paths = [];
  for (const path of pathsFrom(stops[0])) if (paths.push(path) > SHOWN_PATHS) break;
  const many = paths.length > SHOWN_PATHS;
  const rows = stops.map(({ router, way, cost = 0, fate }) => [
    partButton(router, router.label),
    way && typeOf(way),
    way && costOf(way, cost),
    way ? hopsOf(instance, way) : html("span.faint", ENDINGS[fate]),
  ]);
  return [
    section(
      many
        ? `The first ${number(SHOWN_PATHS)} paths; the map has all`
        : counted(paths.length, "path", "equal-cost paths"),
      html("ol.paths", ...paths.slice(0, SHOWN_PATHS).map((it) => pathItem(stops[0].router, it))),
    ),
    section("Each router's route", grid(["Router", "Type", ">Cost", "Next hop"], rows)),
  ];
}

/**
 * @param {Instance} instance
 * @param {Choice & { kind: "paths" }} choice
 * @param {number[]} destinations
 */
function destinationControls(instance, choice, destinations) {
  const { from, to } = choice;
  if (!to) return null;
  const menu = document.createElement("select");
  menu.ariaLabel = "Destination";
  for (const prefix of destinations.slice(0, SHOWN_DESTINATIONS))
    menu.add(new Option(instance.prefixes[prefix], `${prefix}`, false, prefix === choice.prefix));
  menu.addEventListener("change", () => choose({ ...choice, prefix: Number(menu.value) }));
  const reverse = () => choose({ kind: "paths", from: to, to: from });
  return html("div.actions", menu, !to.network && button("action", reverse, "Reverse"));
}

/**
 * @param {Instance} instance
 * @param {Choice & { kind: "paths" }} choice
 * @returns {Promise<Detail>}
 */
export async function pathsDetail(instance, choice) {
  const { from, to } = choice;
  const destinations = to ? destinationsAt(instance, to) : [];
  const prefix = choice.prefix ?? destinations.at(0);
  const title = `${from.label} → ${to?.label ?? instance.prefixes[prefix ?? -1]}`;
  if (prefix === undefined) {
    const body = notes(["The far router announces no prefix, so no table has a route to it."]);
    return { title, subtitle: "Paths", body, spotlight: { chosen: to ? [from, to] : [from] } };
  }
  const stops = await trace(instance, from, prefix);
  return {
    title,
    subtitle: `Paths to ${instance.prefixes[prefix]}, by each router's own table`,
    body: [destinationControls(instance, choice, destinations), describePaths(instance, stops)],
    spotlight: { ...spotlightOn(stops), nodes: to ? [to] : [] },
  };
}
