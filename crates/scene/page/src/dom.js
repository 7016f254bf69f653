/** The page's elements. Text from the map only ever becomes text nodes. */

/** @typedef {Node | string | false | undefined} Child */

/** @type {(id: string) => HTMLElement} */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

export const canvas = /** @type {HTMLCanvasElement} */ (byId("map"));

/**
 * Gives `parent` these children alone, and hides it if there are none.
 * @type {(parent: HTMLElement, ...children: Child[]) => HTMLElement}
 */
export function fill(parent, ...children) {
  parent.replaceChildren(.../** @type {Node[]} */ (children.filter(Boolean)));
  parent.hidden = !parent.firstChild;
  return parent;
}

/** `kind` is a tag, and after a dot any class. @type {(kind: string, ...children: Child[]) => HTMLElement} */
export function element(kind, ...children) {
  const [tag, className = ""] = kind.split(".");
  return fill(Object.assign(document.createElement(tag), { className }), ...children);
}

/** @type {(className: string, onclick: () => void, ...children: Child[]) => HTMLElement} */
export const button = (className, onclick, ...children) =>
  Object.assign(element(`button.${className}`, ...children), { onclick });

/** @type {(name: string, onclick: () => void) => HTMLElement} */
export const closer = (name, onclick) => Object.assign(button("close", onclick, "✕"), { ariaLabel: name });

/** @type {(...children: Child[]) => HTMLElement} */
export const remark = (...children) => element("p", element("small", ...children));

/** An element that is there for its looks alone, and so shows though it is empty. @type {(kind: string) => HTMLElement} */
export const swatch = kind => Object.assign(element(kind), { hidden: false });

/** @type {(entry: string[]) => HTMLElement} */
export const pairOf = ([name, value]) => element("p.pair", element("small", name), value);

/**
 * Calls `show` unless `work` is done before one would notice the wait.
 * @type {(work: Promise<unknown>, show: () => void) => void}
 */
export function ifSlow(work, show) {
  const NOTICED_MILLISECONDS = 200;
  const timer = setTimeout(show, NOTICED_MILLISECONDS);
  work.then(() => clearTimeout(timer));
}

/** Such as "2,500 nodes". @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(count: number) => string} */
export const grouped = count => count.toLocaleString("en");
