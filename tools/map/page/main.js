// Puts the page together, and shows each choice in the panel and on the map.

import { detailOf } from "./details.js";
import { button, byId, fill, html, number, svg } from "./dom.js";
import { failuresTab, findingsTab, overviewTab } from "./lists.js";
import { areaClass, camera, drawMap, fitMap, light, symbolOf } from "./map.js";
import { instances, report } from "./model.js";
import { areaTag } from "./parts.js";
import { indexTerms } from "./search.js";
import { choose, currentChoice, onChoice } from "./selection.js";
import { readableTime, timelineTab } from "./timeline.js";

const ZOOM_STEP = 1.6;
const LEGEND_AREAS = 6;

let shown = instances[0];

/**
 * @param {HTMLElement} holder
 * @param {number} chosen
 */
function pressOnly(holder, chosen) {
  [...holder.children].forEach((child, place) => {
    child.ariaPressed = `${place === chosen}`;
  });
}

/** @param {number} chosen */
function openTab(chosen) {
  choose({ kind: "nothing" });
  pressOnly(byId("tabs"), chosen);
  [...byId("lists").children].forEach((list, place) => {
    list.toggleAttribute("hidden", place !== chosen);
  });
}

function drawTabs() {
  /** @type {[name: string, count: number, contents: Content][]} */
  const tabs = [
    ["Overview", 0, overviewTab(shown)],
    ["Findings", shown.findings.length, findingsTab(shown)],
    ["Failures", 0, failuresTab(shown)],
    ["Timeline", shown.events.length, timelineTab(shown, () => openTab(3))],
  ];
  const buttons = tabs.map(([name, count], place) =>
    button("tab", () => openTab(place), name, count > 0 && html("span.count", number(count))),
  );
  fill(byId("tabs"), buttons);
  fill(byId("lists"), ...tabs.map(([, , contents]) => html("div.scroller", contents)));
  openTab(0);
}

function drawLegend() {
  const areas = [...shown.areas.keys()].filter((area) => shown.areas[area].routers > 0);
  /** @type {[name: string, present: boolean, network: boolean, roles: string[]][]} */
  const symbols = [
    ["Router", true, false, []],
    ["Area border", shown.nodes.some((node) => node.roles.includes("abr")), false, ["abr"]],
    ["AS boundary", shown.nodes.some((node) => node.roles.includes("asbr")), false, ["asbr"]],
    ["Network", shown.nodes.some((node) => node.network), true, []],
  ];
  /** @type {(name: string, classes: string, picture: Content) => HTMLElement} */
  const key = (name, classes, picture) =>
    html("span", svg("svg", { viewBox: "-1.4 -1.4 2.8 2.8", class: classes }, picture), name);
  /** @type {(name: string, classes: string) => Content} */
  const line = (name, classes) =>
    shown.links.some((link) => link.state === classes || link.type === classes) &&
    key(name, `link ${classes} ${areaClass(0)}`, svg("path", { class: "line", d: "M-1.4 0H1.4" }));
  fill(
    byId("legend"),
    symbols.map(
      ([name, present, network, roles]) =>
        present &&
        key(
          name,
          `${network ? "network" : "router"} ${areaClass(0)}`,
          symbolOf({ network, roles }),
        ),
    ),
    areas.length > 1 && areas.length <= LEGEND_AREAS && areas.map((area) => areaTag(shown, area)),
    line("Virtual link", "virtual"),
    line("One-way", "one-way"),
    line("Leftover", "leftover"),
    line("Not seen", "not-seen"),
    line("Failed", "failed"),
    shown.nodes.some((node) => node.alarm) &&
      key("Error", "", svg("circle", { class: "alarm", r: 0.7 })),
    html("span.hurt-key", html("i"), "Loses most routes"),
  );
}

/** @param {number} place */
function showInstance(place) {
  shown = instances[place];
  pressOnly(byId("instances"), place);
  indexTerms(shown);
  drawTabs();
  drawLegend();
  drawMap(shown);
}

/** @param {Detail} detail */
function drawDetail({ title, subtitle, body }) {
  const close = button("close", () => choose({ kind: "nothing" }), "×");
  close.ariaLabel = "Close";
  const heading = html(
    "div.heading",
    html("div", html("p.faint", subtitle), html("h2", title)),
    close,
  );
  fill(byId("detail"), heading, html("div.scroller", body));
}

/** @param {Choice} choice */
async function showChoice(choice) {
  for (const entry of document.querySelectorAll(".current")) entry.classList.remove("current");
  const detail = await detailOf(shown, choice);
  if (choice !== currentChoice()) return;
  if (detail) drawDetail(detail);
  byId("detail").hidden = !detail;
  byId("lists").hidden = !!detail;
  light(choice.kind === "spot" ? choice.spotlight : (detail?.spotlight ?? {}));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.key === "Escape") choose({ kind: "nothing" });
  if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  byId("search").focus();
}

function toggleTheme() {
  const { classList } = document.documentElement;
  classList.toggle("dark", !classList.contains("dark"));
}

function start() {
  const source = report.sources.join(", ");
  document.title = `${source} · OSPF map`;
  document.documentElement.classList.toggle(
    "dark",
    matchMedia("(prefers-color-scheme: dark)").matches,
  );
  fill(byId("source"), source);
  fill(byId("moment"), report.at && `${readableTime(report.at)} UTC`);
  fill(
    byId("instances"),
    instances.map(({ name }, place) => button("segment", () => showInstance(place), name)),
  );
  byId("theme").addEventListener("click", toggleTheme);
  byId("zoom-in").addEventListener("click", () => camera.zoom(ZOOM_STEP));
  byId("zoom-out").addEventListener("click", () => camera.zoom(1 / ZOOM_STEP));
  byId("zoom-fit").addEventListener("click", fitMap);
  addEventListener("keydown", onKey);
  onChoice(showChoice);
  showInstance(0);
}

start();
