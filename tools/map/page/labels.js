// Names, costs and addresses. They keep their size at any zoom; those without room are left out.

import { svg } from "./dom.js";

const CELL = 4;
const MAX_LABEL_LENGTH = 28;
const NAME = { advance: 6.9, height: 12 };
const COST = { advance: 6.4, height: 13 };
const ADDRESS = { advance: 6, height: 8 };
/** How far from the router an address may start, and how far beside the link. */
const ADDRESS_PLACES = [4, 10, 16, 24, 34, 48].flatMap((step) =>
  [13, -13, 9, -9, 16, -16].map((beside) => [step, beside]),
);
/** Links shorter than this on the screen go without labels. */
const MIN_LINK_LENGTH = 56;

/** Which cells of the screen are taken. */
class Occupancy {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.taken = new Uint8Array(this.columns * this.rows);
  }

  /**
   * Takes a box, turned by `angle` about its centre, unless part of it is taken or off the screen.
   * @param {Point} centre
   * @param {number} width
   * @param {number} height
   */
  claim(centre, width, height, angle = 0, force = false) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const cells = [];
    for (let along = -width / 2; along <= width / 2; along += CELL - 1)
      for (let across = -height / 2; across <= height / 2; across += CELL - 1) {
        const column = Math.floor((centre.x + along * cos - across * sin) / CELL);
        const row = Math.floor((centre.y + along * sin + across * cos) / CELL);
        const inside = column >= 0 && row >= 0 && column < this.columns && row < this.rows;
        if (!force && (!inside || this.taken[row * this.columns + column])) return false;
        if (inside) cells.push(row * this.columns + column);
      }
    for (const cell of cells) this.taken[cell] = 1;
    return true;
  }
}

/**
 * The direction from a node in which it has the fewest links comes first.
 * @param {MapNode} node
 */
function freeSides(node) {
  const sides = [
    { x: 0, y: 1 },
    { x: 0, y: -1 },
    { x: 1, y: 0 },
    { x: -1, y: 0 },
  ];
  /** @param {Point} side */
  const crowding = (side) =>
    node.links.reduce((worst, { bend }) => {
      const [dx, dy] = [bend.x - node.x, bend.y - node.y];
      const towards = (dx * side.x + dy * side.y) / (Math.hypot(dx, dy) || 1);
      return Math.max(worst, side.y ? towards : towards - 0.35);
    }, 0);
  return sides.sort((a, b) => crowding(a) - crowding(b));
}

export class Labeller {
  /** @type {SVGElement[]} */
  labels = [];

  /**
   * @param {import("./camera.js").Camera} camera
   * @param {number} radius of a router on the screen
   */
  constructor(camera, radius) {
    this.camera = camera;
    this.radius = radius;
    this.room = new Occupancy(camera.width, camera.height);
  }

  /** @param {MapNode} node */
  reserve(node) {
    const size = this.radius * (node.network ? 1.2 : 1.8);
    this.room.claim(this.camera.toScreen(node), size, size, 0, true);
  }

  /**
   * @param {MapNode} node
   * @param {"chosen" | "dimmed" | ""} standing a chosen node is named even over something else
   */
  name(node, standing = "") {
    const insist = standing === "chosen";
    const letters = [...node.label];
    const text =
      letters.length > MAX_LABEL_LENGTH
        ? `${letters.slice(0, MAX_LABEL_LENGTH - 1).join("")}…`
        : node.label;
    const width = text.length * (node.network ? ADDRESS : NAME).advance;
    const at = this.camera.toScreen(node);
    const gap = this.radius * (insist ? 1.6 : node.network ? 0.7 : 1.15) + 5;
    const places = freeSides(node).map((side) => ({
      x: at.x + side.x * (gap + width / 2),
      y: at.y + side.y * (gap + NAME.height / 2),
    }));
    const place =
      places.find((centre) => this.room.claim(centre, width, NAME.height)) ??
      (insist && this.room.claim(places[0], width, NAME.height, 0, true) && places[0]);
    if (place)
      this.labels.push(
        svg("text", { class: `${node.network ? "subnet" : "name"} ${standing}`, ...place }, text),
      );
  }

  /**
   * The point `distance` pixels along a link from one end, and the link's direction there.
   * @param {MapLink} link
   * @param {number} side
   * @param {number} distance
   */
  along(link, side, distance) {
    const [a, b, c] = [link.ends[side].node, link.bend, link.ends[1 - side].node].map((point) =>
      this.camera.toScreen(point),
    );
    const length = Math.hypot(c.x - a.x, c.y - a.y);
    const t = distance / (length || 1);
    const mix = (/** @type {Point} */ p, /** @type {Point} */ q) => ({
      x: p.x + (q.x - p.x) * t,
      y: p.y + (q.y - p.y) * t,
    });
    const [near, far] = [mix(a, b), mix(b, c)];
    return { ...mix(near, far), angle: Math.atan2(far.y - near.y, far.x - near.x), length };
  }

  /**
   * @param {MapLink} link
   * @param {number} side
   */
  cost(link, side) {
    const text = `${link.ends[side].cost ?? ""}`;
    const width = text.length * COST.advance + 7;
    for (const step of text ? [0, 12, 24, 40] : []) {
      const distance = this.radius + 10 + width / 2 + step;
      const { x, y, length } = this.along(link, side, distance);
      if (length < MIN_LINK_LENGTH || distance > length * (link.type === "transit" ? 0.7 : 0.45))
        return;
      if (!this.room.claim({ x, y }, width, COST.height)) continue;
      const box = { x: x - width / 2, y: y - COST.height / 2, width, height: COST.height, rx: 6.5 };
      this.labels.push(svg("g", { class: "cost" }, svg("rect", box), svg("text", { x, y }, text)));
      return;
    }
  }

  /**
   * Beside the link, from its own end outward. The two ends take opposite sides.
   * @param {MapLink} link
   * @param {number} side
   */
  address(link, side) {
    const text = link.type === "virtual" ? "" : (link.ends[side].address ?? "");
    const width = text.length * ADDRESS.advance;
    for (const [step, beside] of text ? ADDRESS_PLACES : []) {
      const distance = this.radius + step + width / 2;
      const { x, y, angle, length } = this.along(link, side, distance);
      if (distance + width / 2 > length - 8 || (link.type !== "transit" && distance > length / 2))
        return;
      const centre = { x: x + Math.sin(angle) * beside, y: y - Math.cos(angle) * beside };
      if (!this.room.claim(centre, width, ADDRESS.height, angle)) continue;
      const degrees = (angle * 180) / Math.PI + (Math.cos(angle) < 0 ? 180 : 0);
      const transform = `translate(${centre.x} ${centre.y}) rotate(${degrees})`;
      this.labels.push(svg("text", { class: "address", transform }, text));
      return;
    }
  }

  /**
   * @param {MapLink} link
   * @param {MapNode} from
   */
  arrow(link, from) {
    const side = link.ends[0].node === from ? 0 : 1;
    const share = link.type === "transit" && side === 0 ? 0.65 : 0.5;
    const { x, y, angle } = this.along(link, side, this.along(link, side, 0).length * share);
    const transform = `translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`;
    this.labels.push(svg("path", { class: "arrow", d: "M-6-6L7 0-6 6-3 0Z", transform }));
  }
}
