// How a node of a tree is drawn.

import { shape } from "./dom.js";

export const HALF_BOX = 10;
/** As in the server's layout. */
const [LABEL_CHARACTERS, CHARACTER_WIDTH] = [16, 8];

/** @param {string} label */
function characters(label) {
  const shown = [...label.replace(/\r\n?|\n/g, "↵").replaceAll(" ", "␣")];
  if (shown.length > LABEL_CHARACTERS) shown.splice(LABEL_CHARACTERS - 1, Infinity, "…");
  return shown;
}

/** @param {string} label */
export const nodeWidth = (label) => characters(label).length * CHARACTER_WIDTH + 12;

/** @param {{label: string, rule: number | null}} node @param {number} x @param {number} y */
export function nodeShape({ label, rule }, x, y) {
  const width = nodeWidth(label);
  return shape(
    "g",
    { class: rule === null ? "terminal" : "nonterminal", transform: `translate(${x} ${y})` },
    shape("rect", { x: -width / 2, y: -HALF_BOX, width, height: 2 * HALF_BOX, rx: rule === null ? HALF_BOX : 3 }),
    shape("text", {}, characters(label).join("")),
  );
}
