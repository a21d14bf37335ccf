// The picture: areas, links and nodes at Graphviz's positions, and what stands out among them.

import { Camera } from "./camera.js";
import { byId, fill, groupBy, svg } from "./dom.js";
import { Labeller } from "./labels.js";
import { linkTitle } from "./model.js";
import { choose, choosePart } from "./selection.js";

const AREA_COLOURS = 8;
const MAX_RADIUS = 13;
const MIN_RADIUS = 2.2;
/** With more nodes in view, only what stands out gets costs and addresses, and only hubs a name. */
const CROWD = 150;
const NAMES_FROM_AFAR = 14;
/** Dimmed routers keep their names if there are no more than these. */
const DIMMED_NAMES = 40;
/** Routers are drawn with a radius of 1, and scaled. */
const ROUTER_ARROWS = "M-.48-.2H.44M.2-.44.46-.2.2.04M.48.26H-.44M-.2.02-.46.26-.2.5";

const surface = byId("map");
export const camera = new Camera(surface, redraw);

/** @type {MapNode[]} routers before networks, and the best connected first */
let ranked = [];
/** @type {MapLink[]} */
let drawnLinks = [];
/** @type {Map<MapNode | MapLink, SVGElement>} */
const shapes = new Map();
/** @type {Set<MapNode | MapLink>} */
let lit = new Set();
/** @type {Spotlight} */
let spot = {};

/** @param {number} area */
export function areaClass(area) {
  return `area-${area % AREA_COLOURS}`;
}

/** @param {MapLink} link */
function curveOf({ ends: [{ node: a }, { node: b }], bend }) {
  return `M${a.x} ${a.y}Q${bend.x} ${bend.y} ${b.x} ${b.y}`;
}

/**
 * @param {MapNode | MapLink} part
 * @param {SVGElement} shape
 */
function register(part, shape) {
  shapes.set(part, shape);
  shape.addEventListener("click", (event) => {
    event.stopPropagation();
    if (!camera.dragged) choosePart(part, event.shiftKey);
  });
  return shape;
}

/** @param {MapLink} link */
function drawLink(link) {
  const d = curveOf(link);
  const classes = `link ${link.type} ${link.state} ${areaClass(link.area)}`;
  const title = svg("title", {}, linkTitle(link));
  const paths = [svg("path", { class: "reach", d }), svg("path", { class: "line", d })];
  return register(link, svg("g", { class: classes }, title, paths));
}

/** @param {Pick<MapNode, "network" | "roles" | "alarm">} node */
export function symbolOf({ network, roles, alarm }) {
  if (network)
    return [svg("rect", { class: "body", x: -0.5, y: -0.5, width: 1, height: 1, rx: 0.22 })];
  return [
    roles.includes("abr")
      ? svg("rect", {
          class: "body border",
          x: -0.98,
          y: -0.98,
          width: 1.96,
          height: 1.96,
          rx: 0.5,
        })
      : svg("circle", { class: "body", r: 1 }),
    svg("path", { class: "glyph", d: ROUTER_ARROWS }),
    roles.includes("asbr") &&
      svg("path", { class: "external", d: "M.86-1.32 1.32-.86.86-.4.4-.86Z" }),
    alarm && svg("circle", { class: "alarm", cx: -0.86, cy: -0.86, r: 0.4 }),
  ];
}

/** @param {MapNode} node */
function drawNode(node) {
  const kind = node.network ? "network" : "router";
  const shape = svg(
    "g",
    {
      class: `node ${kind} ${node.state} ${areaClass(node.areas[0])}`,
      transform: `translate(${node.x} ${node.y})`,
      "data-id": node.id,
      style: `--weight: ${Math.min(1 + node.links.length / 30, 2.4)}`,
    },
    svg("title", {}, node.name ? `${node.name} (${node.id})` : node.id),
    svg("g", { class: "symbol" }, svg("circle", { class: "ring", r: 1.6 }), symbolOf(node)),
  );
  return register(node, shape);
}

/**
 * An area's tint is one broad stroke along all its links.
 * @param {Instance} instance
 */
function drawAreas(instance) {
  const physical = instance.links.filter((link) => link.type !== "virtual");
  const areas = [...groupBy(physical, (link) => link.area)];
  if (areas.length < 2) return [];
  return areas.map(([area, links]) =>
    svg("path", { class: areaClass(area), d: links.map(curveOf).join("") }),
  );
}

/** @param {Instance} instance */
export function drawMap(instance) {
  shapes.clear();
  drawnLinks = instance.links;
  ranked = [...instance.nodes].sort(
    (a, b) => Number(a.network) - Number(b.network) || b.links.length - a.links.length,
  );
  fill(byId("areas"), drawAreas(instance));
  fill(byId("links"), instance.links.map(drawLink));
  fill(byId("nodes"), ranked.map(drawNode).reverse());
  fitMap();
}

export function fitMap() {
  camera.fit(ranked);
}

/**
 * @param {Labeller} labeller
 * @param {boolean} close
 */
function placeLabels(labeller, close) {
  const wanted = (/** @type {MapNode | MapLink} */ part) => !lit.size || lit.has(part);
  const nodes = ranked.filter((node) => wanted(node) && camera.shows(node));
  const chosen = nodes.filter((node) => spot.chosen?.includes(node));
  const others = nodes.filter((node) => !chosen.includes(node));
  const links = close || lit.size ? drawnLinks.filter(wanted) : [];
  const ends = links.flatMap((link) =>
    [0, 1].filter((side) => camera.shows(link.ends[side].node)).map((side) => ({ link, side })),
  );
  const afar = !close && !lit.size;

  for (const node of afar ? nodes.slice(0, NAMES_FROM_AFAR) : nodes) labeller.reserve(node);
  for (const [link, from] of spot.arrows ?? []) labeller.arrow(link, from);
  for (const node of chosen) labeller.name(node, "chosen");
  for (const node of afar ? others.slice(0, NAMES_FROM_AFAR) : others)
    if (!node.network) labeller.name(node);
  for (const { link, side } of ends) labeller.cost(link, side);
  for (const node of afar ? [] : others) if (node.network) labeller.name(node);
  for (const { link, side } of ends) labeller.address(link, side);
  if (!close || !lit.size) return;
  const dimmed = ranked.filter((node) => !node.network && !lit.has(node) && camera.shows(node));
  for (const node of dimmed.length <= DIMMED_NAMES ? dimmed : []) labeller.name(node, "dimmed");
}

function isClose() {
  return ranked.filter((node) => camera.shows(node)).length <= CROWD;
}

function redraw() {
  const close = isClose();
  const { x, y, scale } = camera;
  const radius = Math.min(
    Math.max(scale * (close ? 22 : 16), MIN_RADIUS),
    MAX_RADIUS * (close ? 1 : 0.5),
  );
  byId("world").setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  surface.style.setProperty("--radius", `${radius / scale}`);
  surface.classList.toggle("afar", !close);
  const labeller = new Labeller(camera, close ? radius : radius * 1.7);
  placeLabels(labeller, close);
  fill(byId("labels"), labeller.labels);
}

/**
 * Dims all else. The camera moves only if what stands out cannot be seen well from where it is.
 * @param {Spotlight} spotlight
 */
export function light(spotlight) {
  const { chosen = [], nodes = [], links = [], hurt = [] } = spotlight;
  const parts = [...chosen, ...nodes, ...links, ...hurt];
  const points = parts.flatMap((part) =>
    "ends" in part ? part.ends.map((end) => end.node) : part,
  );
  const [chosenSet, hurtSet] = [new Set(chosen), /** @type {Set<unknown>} */ (new Set(hurt))];
  spot = spotlight;
  lit = new Set([...parts, ...points]);
  surface.classList.toggle("dimmed", lit.size > 0);
  for (const [part, shape] of shapes) {
    shape.classList.toggle("lit", lit.has(part));
    shape.classList.toggle("chosen", chosenSet.has(part));
    shape.classList.toggle("hurt", hurtSet.has(part));
  }
  if (!isClose() || !points.every((point) => camera.shows(point))) camera.fit([...new Set(points)]);
  camera.changed();
}

surface.addEventListener("click", () => {
  if (!camera.dragged) choose({ kind: "nothing" });
});
