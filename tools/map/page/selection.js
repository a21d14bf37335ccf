// What the reader has chosen. Any part of the page may choose; main.js shows the choice.

/** @type {Choice} */
let current = { kind: "nothing" };
/** @type {((choice: Choice) => void)[]} */
const listeners = [];

export function currentChoice() {
  return current;
}

/** @param {(choice: Choice) => void} listener */
export function onChoice(listener) {
  listeners.push(listener);
}

/** @param {Choice} choice */
export function choose(choice) {
  current = choice;
  for (const listener of listeners) listener(choice);
}

/**
 * A router becomes the far end of paths if a first one is waiting, or is to be paired with it.
 * @param {MapNode | MapLink} part
 */
export function choosePart(part, pair = false) {
  if ("ends" in part) return choose({ kind: "link", link: part });
  const paired = current.kind === "node" ? current.node : "from" in current && current.from;
  const from = (pair || current.kind === "start") && paired;
  if (from && from !== part && !from.network) return choose({ kind: "paths", from, to: part });
  return choose({ kind: "node", node: part });
}
