// How a node of a tree is drawn.

import { shape } from "./dom.js";

export const HALF_BOX = 10;
/** How much further apart the levels are if edges have fields on them. */
export const FIELD_HEIGHT = 14;
/** What the word on a leaf of a repaired tree means. */
export const REPAIRS = {
  missing: "The input lacks this token, and the repair has put it in",
  skipped: "The repair has dropped this text",
};
/** As in the server's layout. */
const [LABEL_CHARACTERS, CHARACTER_WIDTH] = [16, 8];

/** @param {string} label */
function characters(label) {
  const shown = [...label.replace(/\r\n?|\n/g, "↵").replaceAll(" ", "␣")];
  if (shown.length > LABEL_CHARACTERS) shown.splice(LABEL_CHARACTERS - 1, Infinity, "…");
  return shown;
}

/** @typedef {Named & {label: string, rule: number | null, repair?: Repair}} Drawn */

/** @param {Drawn} node */
function boxWidth({ label, nodeName, repair }) {
  const suffix = repair ?? nodeName;
  const named = suffix === null ? 0 : 1 + characters(suffix).length;
  return (characters(label).length + named) * CHARACTER_WIDTH + 12;
}

/** With its field. @param {Drawn} node */
export const nodeWidth = (node) => Math.max(boxWidth(node), characters(node.field ?? "").length * CHARACTER_WIDTH);

/** @param {Drawn} node @param {number} x @param {number} y @param {number} rise how far above the box its field is */
export function nodeShape(node, x, y, rise = 10) {
  const { label, rule, field, nodeName, repair } = node;
  const width = boxWidth(node);
  const text = shape("text", {}, shape("tspan", { class: "spelling" }, characters(label).join("")));
  if (repair) text.append(" ", shape("tspan", { class: "repair" }, repair));
  if (nodeName !== null) text.append(" ", shape("tspan", { class: "node-name" }, characters(nodeName).join("")));
  const made = shape(
    "g",
    { class: rule === null ? "terminal" : "nonterminal", transform: `translate(${x} ${y})` },
    shape("rect", { x: -width / 2, y: -HALF_BOX, width, height: 2 * HALF_BOX, rx: rule === null ? HALF_BOX : 3 }),
    text,
  );
  if (repair) made.classList.add(repair);
  if (field !== null) made.append(shape("text", { class: "field", y: -HALF_BOX - rise }, characters(field).join("")));
  return made;
}
