// What the scripts of a block share. The page reads in full without them, so they make every control.
/* exported make, button, enable, all, keysOf, isModified, keyed */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {string} label @param {() => void} act */
function button(label, act) {
  const element = make("button", { type: "button" }, label);
  element.addEventListener("click", act);
  return element;
}

/** A disabled button would lose the focus, and the arrow keys with it. @param {Element} element @param {boolean} usable */
function enable(element, usable) {
  element.setAttribute("aria-disabled", String(!usable));
}

/** @param {ParentNode} root @param {string} selector @returns {HTMLElement[]} */
const all = (root, selector) => [...root.querySelectorAll(selector)];

/** @param {string | undefined} list */
const keysOf = (list) => (list ? list.split(" ") : []);

/** @param {KeyboardEvent} event */
const isModified = (event) => event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;

/** Keys are unique only within a step. @param {Element} element */
const scopeOf = (element) => element.closest(".step, .derivation");

/** What carries one of `keys` in the same step as `origin`. @param {Element} origin @param {string[]} keys */
function keyed(origin, keys) {
  const [scope, wanted] = [scopeOf(origin), new Set(keys)];
  return all(scope, "[data-key]").filter((element) => wanted.has(element.dataset.key) && scopeOf(element) === scope);
}
