// Small pieces that the panel's views share.

import { button, html, number } from "./dom.js";
import { areaClass } from "./map.js";
import { choosePart } from "./selection.js";

/**
 * @param {string} title
 * @param {Content[]} contents
 */
export function section(title, ...contents) {
  return html("section", html("h3", title), contents);
}

/**
 * @param {string} title
 * @param {boolean} open
 * @param {Content} contents
 */
export function fold(title, open, contents) {
  return Object.assign(html("details", html("summary", title), contents), { open });
}

/** @param {string[]} sentences */
export function notes(sentences) {
  return sentences.map((sentence) => html("p.note", sentence));
}

/** @param {[value: number, caption: string][]} values */
export function figures(values) {
  return html(
    "div.figures",
    values.map(([value, caption]) => html("div", html("strong", number(value)), caption)),
  );
}

/**
 * @param {string[]} titles one that starts with ">" heads a column of numbers
 * @param {Content[][]} rows
 */
export function grid(titles, rows) {
  const cell = (/** @type {string} */ tag, /** @type {number} */ column) =>
    titles[column].startsWith(">") ? `${tag}.number` : tag;
  const head = titles.map((title, column) => html(cell("th", column), title.replace(">", "")));
  const body = rows.map((row) =>
    html("tr", ...row.map((content, column) => html(cell("td", column), content))),
  );
  return html("div.grid", html("table", html("thead", html("tr", head)), html("tbody", body)));
}

/**
 * Shows the first `size` items, and more on request.
 * @template Item
 * @param {Item[]} items
 * @param {number} size
 * @param {(shown: Item[]) => Content} render
 * @returns {HTMLElement}
 */
export function paged(items, size, render) {
  const rest = items.length - size;
  const more = () => holder.replaceWith(paged(items, size * 4, render));
  const holder = html(
    "div",
    render(items.slice(0, size)),
    rest > 0 && button("more", more, `Show more (${number(rest)} left)`),
  );
  return holder;
}

/**
 * @param {MapNode | MapLink} part
 * @param {string} text
 */
export function partButton(part, text) {
  return button("text", () => choosePart(part), text);
}

/**
 * @param {Instance} instance
 * @param {string} id
 */
export function routerButton(instance, id) {
  const node = instance.byId.get(id);
  return node ? partButton(node, node.label) : id;
}

/**
 * @param {Content[]} items
 * @param {number} total
 * @returns {Content}
 */
export function inProse(items, total) {
  const rest = total - items.length;
  return [
    items.map((item, place) => [place > 0 && ", ", item]),
    rest > 0 && ` and ${number(rest)} more`,
  ];
}

/**
 * @param {Instance} instance
 * @param {number} area
 */
export function areaTag(instance, area) {
  return html(`span.area.${areaClass(area)}`, instance.areas[area].id);
}
