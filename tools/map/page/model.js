// The report's data, with its indexes turned into objects.

import { byId, groupBy } from "./dom.js";

/** @type {OspfReport} */
export const report = JSON.parse(byId("report").textContent ?? "");

const PARALLEL_SPREAD = 0.22;
const VIRTUAL_ARCH = 0.5;
const MAX_PARALLEL_GAP = 44;

/**
 * @param {MapLink[]} parallel links between the same two nodes
 */
function spread(parallel) {
  const [a, b] = parallel[0].ends.map((end) => end.node);
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const gap = Math.min(PARALLEL_SPREAD, MAX_PARALLEL_GAP / length);
  parallel.forEach((link, place) => {
    const arch = link.type === "virtual" ? VIRTUAL_ARCH : 0;
    const offset = (place - (parallel.length - 1) / 2) * gap + arch;
    link.bend = {
      x: (a.x + b.x) / 2 - (b.y - a.y) * offset,
      y: (a.y + b.y) / 2 + (b.x - a.x) * offset,
    };
  });
}

/**
 * @param {InstanceData} data
 * @param {MapNode[]} nodes
 */
function makeLinks(data, nodes) {
  /** @type {MapLink[]} */
  const links = data.links.map((link) => ({
    ...link,
    ends: link.ends.map((end) => ({ ...end, node: nodes[end.node] })),
    bend: { x: 0, y: 0 },
  }));
  for (const link of links) for (const end of link.ends) end.node.links.push(link);
  groupBy(links, (link) => `${link.ends.map((end) => end.node.id).sort()}`).forEach(spread);
  return links;
}

/**
 * @param {InstanceData} data
 * @returns {Instance}
 */
function makeInstance(data) {
  /** @type {MapNode[]} */
  const nodes = data.nodes.map((node) => ({
    ...node,
    label: node.name ?? node.id,
    links: [],
    attached: [],
    redistributed: [],
  }));
  const links = makeLinks(data, nodes);
  for (const [node, prefix] of data.attached) nodes[node].attached.push(prefix);
  for (const [node, prefix] of data.redistributed) nodes[node].redistributed.push(prefix);
  const instance = {
    ...data,
    nodes,
    links,
    byId: new Map(nodes.map((node) => [node.id, node])),
    findings: report.findings.filter((finding) => finding.instance === data.name),
    events: report.events.filter((event) => event.instance === data.name),
  };
  for (const failure of data.failures) failedPart(instance, failure).failure = failure;
  for (const finding of instance.findings.filter(({ severity }) => severity === "error"))
    for (const node of nodesNamed(instance, finding.routers)) node.alarm = true;
  return instance;
}

export const instances = report.instances.map(makeInstance);

/**
 * @param {Instance} instance
 * @param {Failure} failure
 * @returns {MapNode | MapLink}
 */
export function failedPart(instance, failure) {
  return instance.nodes[failure.node ?? -1] ?? instance.links[failure.link ?? -1];
}

/**
 * @param {Instance} instance
 * @param {string[]} ids those that are not on the map are left out
 */
export function nodesNamed(instance, ids) {
  return ids.flatMap((id) => instance.byId.get(id) ?? []);
}

/**
 * @param {MapLink} link
 * @param {MapNode} node
 * @returns {LinkEnd[]} the node's own end, then the far one
 */
export function endsFrom(link, node) {
  return link.ends[0].node === node ? link.ends : [link.ends[1], link.ends[0]];
}

/** @param {MapLink} link */
export function linkTitle(link) {
  return link.ends.map((end) => end.node.label).join(" – ");
}

/**
 * Where on the map a finding or an event is.
 * @param {Instance} instance
 * @param {Mention} mention
 * @returns {Spotlight}
 */
export function locate(instance, mention) {
  const named = nodesNamed(instance, [...mention.routers, ...mention.prefixes]);
  const among = new Set(named);
  const links = [...new Set(named.flatMap((node) => node.links))];
  const between = links.filter((link) => link.ends.every((end) => among.has(end.node)));
  const onSubnet = between.filter((link) =>
    mention.prefixes.includes(instance.prefixes[link.prefix ?? -1]),
  );
  if (between.length) return { chosen: [...named, ...(onSubnet.length ? onSubnet : between)] };
  return { chosen: named, links };
}

/** @type {Map<string, Promise<Table>>} */
const unpacked = new Map();

/** @param {string} packed */
function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return /** @type {Promise<Table>} */ (new Response(stream).json());
}

/**
 * @param {Instance} instance
 * @param {MapNode} router
 * @returns {Promise<Table | undefined>} nothing if the report leaves it out
 */
export async function tableOf(instance, router) {
  const packed = instance.tables[router.id];
  if (packed && !unpacked.has(packed)) unpacked.set(packed, unpack(packed));
  return unpacked.get(packed ?? "");
}
