// What changed and when: a strip under the map, and a list in the panel.

import { button, byId, counted, fill, groupBy, html } from "./dom.js";
import { mentionButton } from "./lists.js";
import { report } from "./model.js";
import { notes } from "./parts.js";

const SLOTS = 160;

/** @param {string} time */
export function readableTime(time) {
  return `${time.slice(0, 10)} ${time.slice(11, 19)}`;
}

/** @param {NetworkEvent} event */
function toneOf({ event }) {
  if (/down|unreachable|lost/.test(event)) return "error";
  return /up|reachable|resumed|synchronised/.test(event) ? "good" : "warning";
}

/**
 * A mark for each moment at which something changed.
 * @param {NetworkEvent[]} events in order
 * @param {(event: NetworkEvent) => void} reveal
 */
function drawStrip(events, reveal) {
  const [first, last] = [events[0].time, report.at ?? ""];
  const span = Date.parse(last) - Date.parse(first) || 1;
  /** @param {NetworkEvent} event */
  const slotOf = ({ time }) => Math.round(((Date.parse(time) - Date.parse(first)) / span) * SLOTS);
  const marks = [...groupBy(events, slotOf)].map(([slot, group]) => {
    const event = group.find((it) => toneOf(it) === "error") ?? group[0];
    const mark = button(`mark.${toneOf(event)}`, () => reveal(event));
    mark.style.left = `${(slot / SLOTS) * 100}%`;
    mark.title = `${readableTime(event.time)}: ${event.message}`;
    return mark;
  });
  return [
    html("span", readableTime(first)),
    html("div.track", marks),
    html("span", readableTime(last)),
  ];
}

/**
 * Fills the strip, and returns the list.
 * @param {Instance} instance
 * @param {() => void} openTab
 */
export function timelineTab(instance, openTab) {
  const { events } = instance;
  const entries = new Map(
    events.map((event) => {
      const time = html(`span.time.${toneOf(event)}`, readableTime(event.time));
      return [event, mentionButton(instance, event, time, event.message)];
    }),
  );
  /** @param {NetworkEvent} event */
  const reveal = (event) => {
    openTab();
    entries.get(event)?.click();
    entries.get(event)?.scrollIntoView({ block: "center" });
  };
  fill(byId("strip"), events.length > 0 && drawStrip(events, reveal));
  if (!events.length) return html("p.empty", "The source has no history of changes.");
  const dropped = report.events_dropped;
  return [
    html("p.faint", "Latest first, in UTC. The map shows the network as it is at the end."),
    [...entries.values()].reverse(),
    dropped > 0 && notes([`${counted(dropped, "earlier change")} left out: see ospf-lsdb --log.`]),
  ];
}
