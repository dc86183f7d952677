// Building elements. Every string becomes a text node, so none is ever read as markup.

/** Control characters, and those that reorder the text around them. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** @typedef {Node | string | false | undefined} Child */

/** @param {string} text */
export function printable(text) {
  return text.replace(UNPRINTABLE, (c) => (c === "\n" ? "\\n" : `\\u{${c.charCodeAt(0).toString(16)}}`));
}

/**
 * @param {HTMLElement} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const present = children.filter((child) => child !== false && child !== undefined);
  parent.replaceChildren(...present.map((child) => (typeof child === "string" ? printable(child) : child)));
  return parent;
}

/**
 * @param {string} selector A tag with its classes, such as `div.card.current`.
 * @param {...Child} children
 */
export function element(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag);
  made.className = classes.join(" ");
  return fill(made, ...children);
}

/**
 * @param {string} classes Such as `card.current`.
 * @param {() => void} press
 * @param {...Child} children
 */
export function button(classes, press, ...children) {
  const made = element(`button.${classes}`, ...children);
  made.addEventListener("click", press);
  return made;
}

/** @param {string} id */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {number} count */
export function numeral(count) {
  return count.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${numeral(count)} ${count === 1 ? noun : noun.replace(/y$/, "ie") + "s"}`;
}

/** @param {string} path */
export function fileName(path) {
  return path.slice(path.search(/[^/\\]*$/));
}
