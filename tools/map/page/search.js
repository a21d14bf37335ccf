// Finding a router or a network by name, ID, address or prefix.

import { button, byId, fill, html } from "./dom.js";
import { choosePart } from "./selection.js";

const SHOWN_MATCHES = 8;

const field = /** @type {HTMLInputElement} */ (byId("search"));
const results = byId("results");

/** @typedef {{ text: string, node: MapNode, why: string }} Term */
/** @type {Term[]} */
let terms = [];

/** @param {Instance} instance */
export function indexTerms(instance) {
  /** @type {(node: MapNode, texts: (string | null)[], why: string) => Term[]} */
  const termsOf = (node, texts, why) =>
    texts.flatMap((text) => (text ? { text: text.toLowerCase(), node, why } : []));
  const prefixes = (/** @type {number[]} */ list) => list.map((at) => instance.prefixes[at]);
  const { nodes, links } = instance;
  terms = [
    nodes.map((node) => termsOf(node, [node.name, node.id], node.network ? "network" : "router")),
    links.flatMap(({ ends }) => ends.map((end) => termsOf(end.node, [end.address], "interface"))),
    nodes.map((node) => termsOf(node, prefixes(node.attached), "attached")),
    nodes.map((node) => termsOf(node, prefixes(node.redistributed), "external")),
  ].flat(2);
}

/**
 * @param {string} text
 * @returns {string | undefined} an address as "4" or "6" and then its bits
 */
function bitsOf(text) {
  /** @type {(parts: string[], radix: number, size: number) => string} */
  const join = (parts, radix, size) =>
    parts.map((part) => Number.parseInt(part, radix).toString(2).padStart(size, "0")).join("");
  if (/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) return `4${join(text.split("."), 10, 8)}`;
  if (!/^[\da-f]*:[\da-f:]+$/.test(text)) return undefined;
  const [head, tail = ""] = text.split("::").map((half) => join(half.match(/\w+/g) ?? [], 16, 16));
  return `6${head.padEnd(128 - tail.length, "0")}${tail}`;
}

/**
 * Lower is better: the whole text, its start, a prefix that holds the address, any part.
 * @param {string} text
 * @param {string} query
 * @param {string | undefined} address the query's bits
 */
function rankOf(text, query, address) {
  if (text === query) return 0;
  const [network, length] = text.split("/");
  const bits = address && Number(length) > 0 && bitsOf(network)?.slice(0, Number(length) + 1);
  if (bits && address.startsWith(bits)) return 2 - Number(length) / 129;
  if (text.startsWith(query)) return 2;
  return text.includes(query) ? 3 : Number.POSITIVE_INFINITY;
}

/** @param {string} query */
function matchesOf(query) {
  const address = bitsOf(query);
  const ranked = terms
    .map((term) => ({ term, rank: rankOf(term.text, query, address) }))
    .filter(({ rank }) => Number.isFinite(rank))
    .sort((a, b) => a.rank - b.rank);
  /** @type {Map<MapNode, Term>} */
  const best = new Map();
  for (const { term } of ranked)
    if (best.size < SHOWN_MATCHES && !best.has(term.node)) best.set(term.node, term);
  return [...best.values()];
}

/** @param {Term} term */
function resultOf({ text, node, why }) {
  const pick = () => {
    field.value = "";
    fill(results);
    choosePart(node);
  };
  const remark = text === node.label.toLowerCase() ? why : `${why} ${text}`;
  return button("result", pick, html("span", node.label), html("span.faint", remark));
}

function showMatches() {
  const query = field.value.trim().toLowerCase();
  const matches = query ? matchesOf(query) : [];
  fill(results, matches.map(resultOf), !!query && !matches.length && html("p.empty", "No match"));
}

/** @param {KeyboardEvent} event */
function steer(event) {
  const stops = [field, ...results.querySelectorAll("button")];
  const place = stops.indexOf(/** @type {HTMLButtonElement} */ (event.target));
  if (event.key === "Enter" && place === 0) stops.at(1)?.click();
  if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
  event.preventDefault();
  stops[place + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
}

field.addEventListener("input", showMatches);
field.addEventListener("focus", showMatches);
byId("finder").addEventListener("keydown", steer);
addEventListener("pointerdown", ({ target }) => {
  if (target instanceof Node && !byId("finder").contains(target)) fill(results);
});
