// Builds elements. Strings become text nodes, so no text is ever read as markup.

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {string} className @param {(Node | string)[]} children */
export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

const SMALLEST_SCALE = 0.7;

/** Lets a drawing shrink to its panel for as long as it can be read. Then it scrolls. @param {SVGElement} svg @param {number} width */
export function shrinkable(svg, width) {
  svg.style.minWidth = `${width * SMALLEST_SCALE}px`;
  svg.style.maxWidth = `${width}px`;
  return svg;
}

/** @param {string} className @param {() => unknown} onClick @param {(Node | string)[]} children */
export function button(className, onClick, ...children) {
  const made = element("button", className, ...children);
  made.onclick = onClick;
  return made;
}

/** @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

const NOTICE_MS = 5000;
let noticeTimer = 0;

/** Bad news stays until it is clicked. @param {string} message */
export function notify(message, isBad = false) {
  clearTimeout(noticeTimer);
  if (!isBad) noticeTimer = setTimeout(() => (find("#notice").hidden = true), NOTICE_MS);
  find("#notice").hidden = false;
  find("#notice").textContent = isBad ? `✗ ${message}` : message;
  find("#notice").classList.toggle("bad", isBad);
}

/** @param {string} selector @param {"good" | "bad" | "busy"} tone @param {(Node | string)[]} children */
export function setStatus(selector, tone, ...children) {
  find(selector).className = `status ${tone}`;
  find(selector).replaceChildren(...children);
}

/** Shows what stands between backticks as code, unless one of them is itself meant. @param {string} text */
export function withCode(text) {
  const parts = text.split(/(?<=^|[\s(])`([^`]+)`(?=$|[\s).,;:?'…])/);
  if (parts.some((part) => part.includes("`"))) return [text];
  return parts.map((part, at) => (at % 2 ? element("code", "", part) : part));
}

/** @param {string[]} texts */
export const notes = (texts) => texts.map((text) => element("div", "note", text));

/** Says how many items a list leaves out, if any. @param {number} count */
export const unlisted = (count) => (count ? [element("p", "faint", `and ${count} more`)] : []);

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

/** @param {Source} file */
export function download({ name, text }) {
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name.slice(name.lastIndexOf("/") + 1);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
