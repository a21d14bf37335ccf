// Building elements. Strings become text nodes, so nothing from the network is parsed as markup.

/**
 * @param {Element} parent
 * @param {Content[]} contents
 */
function append(parent, contents) {
  for (const content of contents) {
    if (Array.isArray(content)) append(parent, content);
    else if (content) parent.append(content);
  }
}

/**
 * @param {Element} parent
 * @param {Content[]} contents
 */
export function fill(parent, ...contents) {
  parent.replaceChildren();
  append(parent, contents);
}

/**
 * @param {string} selector a tag with its classes, such as "p.note"
 * @param {Content[]} contents
 */
export function html(selector, ...contents) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  append(element, contents);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Content[]} contents
 */
export function svg(tag, attributes, ...contents) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  append(element, contents);
  return element;
}

/**
 * @param {string} classes set apart by dots
 * @param {(self: HTMLElement) => void} action
 * @param {Content[]} contents
 */
export function button(classes, action, ...contents) {
  const element = html(`button.${classes}`, ...contents);
  element.addEventListener("click", () => action(element));
  return element;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${number(count)} ${count === 1 ? noun : plural}`;
}

/**
 * @template Item, Key
 * @param {Item[]} items
 * @param {(item: Item) => Key} keyOf
 */
export function groupBy(items, keyOf) {
  /** @type {Map<Key, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
