// The panel for one router, network or link.

import { button, counted, html, number } from "./dom.js";
import { endsFrom, linkTitle } from "./model.js";
import {
  areaTag,
  figures,
  fold,
  grid,
  inProse,
  notes,
  paged,
  partButton,
  routerButton,
  section,
} from "./parts.js";
import { pathsDetail, tableSection } from "./routes.js";
import { choose } from "./selection.js";

const SHOWN_ITEMS = 20;

/** @type {Record<string, string>} */
const ROLES = {
  abr: "Area border router",
  asbr: "AS boundary router",
  dr: "Designated router",
  "virtual-link": "Virtual link end",
  default: "Originates a default",
};

/** @type {Record<State, string[]>} */
const STATES = {
  up: [],
  "one-way": ["Only one end lists this link, so no route uses it."],
  leftover: ["Known only from leftover LSAs: it is down or cut off."],
  failed: ["Failed in this what-if."],
  "not-seen": ["The source lacks the LSA that would describe this."],
};

const LINK_TYPES = {
  "point-to-point": "Point-to-point link",
  transit: "Link to a transit network",
  virtual: "Virtual link",
};

/**
 * @param {Instance} instance
 * @param {Loss} loss
 */
function lossItem(instance, loss) {
  const routers = loss.routers.map((id) => routerButton(instance, id));
  const prefixes = loss.prefixes.map((prefix) => instance.prefixes[prefix]);
  return html(
    "li",
    loss.router_count > routers.length
      ? counted(loss.router_count, "router")
      : inProse(routers, loss.router_count),
    loss.router_count === 1 ? " loses " : " lose ",
    inProse(prefixes, loss.prefix_count),
    ".",
  );
}

/**
 * @param {Instance} instance
 * @param {MapNode | MapLink} part
 */
function failureSection(instance, part) {
  const { failure } = part;
  if (!failure) return instance.unswept && section("If it fails", notes([instance.unswept]));
  const { rise_router: router, rise_prefix: prefix = -1 } = failure;
  const untold = failure.loss_count - failure.losses.length;
  const effects = html(
    "ul.prose",
    failure.losses.map((loss) => lossItem(instance, loss)),
    untold > 0 && html("li", `Other losses: ${counted(untold, "smaller group")} of routers.`),
    router &&
      html(
        "li",
        ["The cost from ", routerButton(instance, router), " to ", instance.prefixes[prefix]],
        ` rises by ${number(failure.rise)}.`,
      ),
  );
  return [
    section(
      "If it fails",
      figures([
        [failure.lost, "routes lost"],
        [failure.moved, "routes moved"],
        [failure.rise, "worst rise in cost"],
      ]),
    ),
    effects.hasChildNodes() &&
      fold("Who would be affected", "ends" in part || part.network, effects),
  ];
}

/**
 * @param {Instance} instance
 * @param {MapNode | MapLink} part
 */
function worstHit(instance, { failure }) {
  return failure?.worst_hit.map((node) => instance.nodes[node]);
}

/**
 * @param {Instance} instance
 * @param {MapNode} node
 */
function linksSection(instance, node) {
  /** @param {MapLink} link */
  const row = (link) => {
    const [near, far] = endsFrom(link, node);
    const end = node.network ? far : near;
    const remark = link.state === "up" ? link.type === "virtual" && link.type : link.state;
    return [
      [partButton(link, far.node.label), remark && [" ", html("span.badge", remark)]],
      end.address,
      `${end.cost ?? ""}`,
      areaTag(instance, link.area),
    ];
  };
  const titles = [node.network ? "Router" : "To", "Address", ">Cost", "Area"];
  return fold(
    counted(node.links.length, "link"),
    node.network,
    paged(node.links, SHOWN_ITEMS, (shown) => grid(titles, shown.map(row))),
  );
}

/**
 * @param {Instance} instance
 * @param {MapNode} node
 */
function findingsSection(instance, node) {
  const about = instance.findings.filter((finding) => finding.routers.includes(node.id));
  /** @param {Finding} finding */
  const item = ({ severity, message }) => html(`li.${severity}`, message);
  return (
    about.length > 0 &&
    fold(
      counted(about.length, "finding"),
      !!node.alarm,
      paged(about, SHOWN_ITEMS, (shown) => html("ul.prose", shown.map(item))),
    )
  );
}

/**
 * @param {Instance} instance
 * @param {MapNode} node
 * @returns {Promise<Detail>}
 */
async function nodeDetail(instance, node) {
  const routes = !node.network && node.state !== "not-seen" && node.state !== "failed";
  const start = () => choose({ kind: "start", from: node });
  const tags = html(
    "div.tags",
    node.areas.map((area) => areaTag(instance, area)),
    node.roles.map((role) => html("span.badge", ROLES[role])),
  );
  return {
    title: node.label,
    subtitle: node.network ? "Transit network" : `Router ${node.name ? node.id : ""}`,
    body: [
      tags,
      notes(STATES[node.state]),
      routes && html("div.actions", button("action.primary", start, "Paths from here to…")),
      node.dr && html("p", "Its designated router is ", routerButton(instance, node.dr), "."),
      failureSection(instance, node),
      findingsSection(instance, node),
      linksSection(instance, node),
      routes && (await tableSection(instance, node)),
    ],
    spotlight: { chosen: [node], links: node.links, hurt: worstHit(instance, node) },
  };
}

/**
 * @param {Instance} instance
 * @param {MapLink} link
 * @returns {Detail}
 */
function linkDetail(instance, link) {
  const subnet = instance.prefixes[link.prefix ?? -1];
  const rows = link.ends.map(({ node, address, cost }) => [
    partButton(node, node.label),
    address,
    `${cost ?? ""}`,
  ]);
  return {
    title: linkTitle(link),
    subtitle: subnet ? `${LINK_TYPES[link.type]}, ${subnet}` : LINK_TYPES[link.type],
    body: [
      html("div.tags", areaTag(instance, link.area)),
      notes(STATES[link.state]),
      section("Ends", grid(["End", "Address", ">Cost"], rows)),
      link.type !== "virtual" && failureSection(instance, link),
    ],
    spotlight: { chosen: [link], hurt: worstHit(instance, link) },
  };
}

/**
 * @param {Instance} instance
 * @param {Choice} choice
 * @returns {Promise<Detail | undefined>}
 */
export async function detailOf(instance, choice) {
  switch (choice.kind) {
    case "node":
      return nodeDetail(instance, choice.node);
    case "link":
      return linkDetail(instance, choice.link);
    case "paths":
      return pathsDetail(instance, choice);
    case "start": {
      const body = notes(["Click the other router on the map, or search for it."]);
      return { title: `${choice.from.label} → …`, subtitle: "Paths", body, spotlight: {} };
    }
    default:
      return undefined;
  }
}
